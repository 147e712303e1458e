package problem

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
)

// Guard runs work and turns a panic in it into an error that names the line.
// Every goroutine that works on a user's data needs its own.
func Guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error at %s: %v; please report it", panicSite(), cause)
		}
	}()
	return work()
}

func panicSite() string {
	var callers [16]uintptr
	// Skip runtime.Callers, this function and Guard's deferred one.
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers[:])])
	for {
		frame, more := frames.Next()
		if !strings.HasPrefix(frame.Function, "runtime.") || !more {
			return fmt.Sprintf("%s:%d", filepath.Base(frame.File), frame.Line)
		}
	}
}

// Split undoes errors.Join, at any depth.
func Split(err error) []error {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return []error{err}
	}
	var all []error
	var texts []string
	for _, one := range joined.Unwrap() {
		all = append(all, Split(one)...)
		texts = append(texts, one.Error())
	}
	// fmt.Errorf with several %w unwraps the same way, but has words of its own to keep.
	if strings.Join(texts, "\n") != err.Error() {
		return []error{err}
	}
	return all
}
