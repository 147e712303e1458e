// Package problem tells faults in the user's input apart from failures of the program.
package problem

import (
	"errors"
	"fmt"
	"strings"
)

// Input is a fault that the user can fix. It is never worth retrying.
type Input struct {
	File   string // or table
	Place  string // such as "line 12" or "layers.roads"
	Cause  string
	Remedy string
}

func (e *Input) Error() string {
	var parts []string
	for _, part := range []string{e.File, e.Place, e.Cause} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	text := strings.Join(parts, ": ")
	if e.Remedy != "" {
		text += "; " + e.Remedy
	}
	return text
}

// IsInput reports whether err, or any error joined into it, is an Input.
func IsInput(err error) bool {
	var input *Input
	return errors.As(err, &input)
}

// Infeasible is a proof that no plan exists, explained in the planner's words.
type Infeasible struct {
	Reason string
}

func (e *Infeasible) Error() string { return fmt.Sprintf("no plan is possible: %s", e.Reason) }

// ErrNoPlan means that the search stopped with neither a plan nor a proof that there is none.
var ErrNoPlan = errors.New("the search stopped before it found a plan; raise the time limit")
