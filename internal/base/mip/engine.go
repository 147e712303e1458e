package mip

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/process"
)

// The files in a solver's scratch folder.
const (
	modelFile    = "model.mps"
	startFile    = "start.txt"
	solutionFile = "solution.txt"
)

// overrun is how long a solver may take past the deadline before it is killed.
const overrun = time.Second

const (
	// Solvers look at the clock seldom, and one that is killed takes its solution with it. So
	// a solver's own limit is earlier than the deadline, by this share of the time or these seconds.
	marginShare, mostMarginSeconds = 0.15, 5
	// A solver that used this share of its time may have been stopped by the limit, whatever it says.
	nearLimit = 0.9
)

// Engine is a solver's program. Each runs on one thread, so that its answer does not depend on the machine.
type Engine struct {
	Name    string
	path    string
	dialect dialect
}

// dialect is how one solver is spoken to.
type dialect interface {
	// prepare writes what the solver needs besides the model, and returns its arguments.
	// Seconds is its time limit, or +Inf.
	prepare(dir string, m *Model, job Job, seconds float64) ([]string, error)
	// bound finds a proved lower limit on the cost in a line of the log.
	bound(line string) (float64, bool)
	// stopped reports whether a line of the log says that the time ran out.
	stopped(line string) bool
	// readSolution fills in the result's Values and Infeasible. If the solver finished
	// before its time limit, and the file proves a better Bound, it sets that too.
	readSolution(lines *bufio.Scanner, m *Model, job Job, finished bool, result *Result) error
}

// Job says how far to solve a model.
type Job struct {
	Gap      float64   // relative to the cost of the best solution
	Deadline time.Time // zero for none
	Seed     uint64
	Start    []float64 // a feasible value for each column; optional
	// OnBound, if set, hears of each better lower limit on the cost.
	OnBound func(float64)
}

// Result is what a solver says, unchecked.
type Result struct {
	Infeasible bool
	Values     []float64 // by column; nil if it has no solution
	Bound      float64   // lower limit on the cost; -Inf for none
}

// FindEngine finds "highs" or "cbc" on the PATH. "auto" or "" takes the first of these that is there.
func FindEngine(name string) (Engine, error) {
	var sought []string
	for _, engine := range []Engine{{Name: "highs", dialect: highs{}}, {Name: "cbc", dialect: cbc{}}} {
		if name != engine.Name && name != "auto" && name != "" {
			continue
		}
		var err error
		if engine.path, err = exec.LookPath(engine.Name); err == nil {
			return engine, nil
		}
		sought = append(sought, engine.Name)
	}
	if len(sought) == 0 {
		return Engine{}, &problem.Input{Place: "engine", Cause: fmt.Sprintf("%q is unknown", name), Remedy: "use auto, highs or cbc"}
	}
	return Engine{}, fmt.Errorf("the milp method needs the program %s on the PATH; install it (scripts/setup.sh does), or use the exact method, which needs none",
		strings.Join(sought, " or "))
}

// Solve runs the solver on m. Passing the deadline is no error: the result has what was known by then.
func (e Engine) Solve(ctx context.Context, m *Model, job Job) (Result, error) {
	dir, remove, err := process.Scratch()
	if err != nil {
		return Result{}, err
	}
	defer remove()
	limited := ctx
	if !job.Deadline.IsZero() {
		var cancel context.CancelFunc
		limited, cancel = context.WithDeadline(ctx, job.Deadline.Add(overrun))
		defer cancel()
	}
	result := Result{Bound: math.Inf(-1)}
	err = e.solveIn(limited, dir, m, job, &result)
	if err != nil && limited.Err() != nil {
		return Result{Bound: result.Bound}, ctx.Err()
	}
	return result, err
}

func (e Engine) solveIn(ctx context.Context, dir string, m *Model, job Job, result *Result) error {
	err := writeFile(dir, modelFile, func(w io.Writer) error { return m.WriteMPS(cancellable{ctx, w}) })
	if err != nil {
		return err
	}
	seconds := math.Inf(1)
	if !job.Deadline.IsZero() {
		left := time.Until(job.Deadline).Seconds()
		if seconds = left - min(marginShare*left, mostMarginSeconds); seconds <= 0 {
			return nil
		}
	}
	arguments, err := e.dialect.prepare(dir, m, job, seconds)
	if err != nil {
		return err
	}
	finished := true
	log := &logReader{onLine: func(line string) {
		finished = finished && !e.dialect.stopped(line)
		if bound, found := e.dialect.bound(line); found && bound > result.Bound {
			result.Bound = bound
			if job.OnBound != nil {
				job.OnBound(bound)
			}
		}
	}}
	cmd := process.Command(ctx, e.path, arguments...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log

	// The exit status tells little: highs exits 0 on an infeasible model and 1 at a time limit.
	began := time.Now()
	err = cmd.Run()
	finished = finished && time.Since(began).Seconds() < nearLimit*seconds
	if cmd.ProcessState != nil && cmd.ProcessState.Exited() {
		if readErr := e.readSolution(dir, m, job, finished, result); readErr == nil || err == nil {
			err = readErr
		}
	}
	// CBC calls a model infeasible when its time runs out during preprocessing.
	result.Infeasible = result.Infeasible && finished
	if err != nil {
		return fmt.Errorf("%s failed: %w; its log ends: %s", e.path, err, strings.Join(log.tail, " | "))
	}
	return nil
}

func (e Engine) readSolution(dir string, m *Model, job Job, finished bool, result *Result) error {
	file, err := os.Open(filepath.Join(dir, solutionFile))
	if errors.Is(err, os.ErrNotExist) {
		return errors.New("it wrote no solution")
	} else if err != nil {
		return err
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	return errors.Join(e.dialect.readSolution(lines, m, job, finished, result), lines.Err())
}

func writeFile(dir, name string, write func(io.Writer) error) error {
	file, err := os.Create(filepath.Join(dir, name))
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// cancellable is a writer that fails once its context has ended.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}

// logReader passes on each whole line written to it, and keeps the last few for an error message.
type logReader struct {
	onLine  func(string)
	partial string
	tail    []string
}

func (l *logReader) Write(p []byte) (int, error) {
	const tailLines = 4
	lines := strings.Split(l.partial+string(p), "\n")
	l.partial = lines[len(lines)-1]
	for _, line := range lines[:len(lines)-1] {
		if line = strings.TrimSpace(line); line != "" {
			l.onLine(line)
			l.tail = append(l.tail[max(len(l.tail)+1-tailLines, 0):], line)
		}
	}
	return len(p), nil
}

// parseFinite refuses the infinities too, which CBC writes as 1e+50 or more.
func parseFinite(text string) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil && math.Abs(v) < 1e49
}

func formatFloat(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// roundedBound reads a lower limit that was rounded for a log, and lowers it by a unit of its last digit.
func roundedBound(text string) (float64, bool) {
	digits, exponent, _ := strings.Cut(text, "e")
	_, decimals, _ := strings.Cut(digits, ".")
	power, _ := strconv.Atoi(exponent)
	v, valid := parseFinite(text)
	return v - math.Pow10(power-len(decimals)), valid
}
