package mip

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

type highs struct{}

func (highs) prepare(dir string, m *Model, job Job, seconds float64) ([]string, error) {
	const optionsFile = "options.txt"
	options := fmt.Sprintf("threads = 1\nmip_rel_gap = %s\nrandom_seed = %d\n", formatFloat(job.Gap), job.Seed%math.MaxInt32)
	if !math.IsInf(seconds, 1) {
		options += fmt.Sprintf("time_limit = %s\n", formatFloat(seconds))
	}
	if err := os.WriteFile(filepath.Join(dir, optionsFile), []byte(options), 0o600); err != nil {
		return nil, err
	}
	arguments := []string{"--model_file", modelFile, "--options_file", optionsFile, "--solution_file", solutionFile}
	if job.Start == nil {
		return arguments, nil
	}
	// Before 1.12, HiGHS matches a start by position and not by name, so every column is listed, in order.
	return append(arguments, "--read_solution_file", startFile), writeFile(dir, startFile, func(file io.Writer) error {
		w := newTextWriter(file)
		w.text("Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective 0\n", fmt.Sprintf("# Columns %d\n", len(m.Columns)))
		for c, column := range m.Columns {
			w.text(column.Name, " ", formatFloat(job.Start[c]), "\n")
		}
		return w.Flush()
	})
}

var (
	highsFinalBound = regexp.MustCompile(`^Dual bound\s+(\S+)$`)
	// A row of the table of progress: source, nodes done, nodes queued, leaves, share explored, bound.
	highsProgressBound = regexp.MustCompile(`^(?:[A-Za-z]\s+)?\d\S*\s+\d\S*\s+\d\S*\s+[\d.]+%\s+(\S+)\s`)
)

// bound reads the log, which is the only place where HiGHS gives it.
func (highs) bound(line string) (float64, bool) {
	if match := highsFinalBound.FindStringSubmatch(line); match != nil {
		return parseFinite(match[1])
	}
	if match := highsProgressBound.FindStringSubmatch(line); match != nil {
		return roundedBound(match[1])
	}
	return 0, false
}

// stopped is never needed: HiGHS says so in its solution file.
func (highs) stopped(string) bool { return false }

func (highs) readSolution(lines *bufio.Scanner, m *Model, _ Job, _ bool, result *Result) error {
	next := func() string {
		lines.Scan()
		return lines.Text()
	}
	if next() != "Model status" {
		return errors.New("its solution file has no status")
	}
	switch status := next(); status {
	case "Infeasible", "Primal infeasible or unbounded": // with every column bounded, the model cannot be unbounded
		result.Infeasible = true
		return nil
	case "Optimal", "Time limit reached":
	default:
		return fmt.Errorf("it ended with the status %q", status)
	}
	for lines.Scan() && lines.Text() != "# Primal solution values" {
		continue
	}
	if next() != "Feasible" {
		return nil
	}
	next() // the objective
	if heading := next(); heading != fmt.Sprintf("# Columns %d", len(m.Columns)) {
		return fmt.Errorf("its solution has %q, but the model has %d columns", heading, len(m.Columns))
	}
	values := make([]float64, len(m.Columns))
	for c, column := range m.Columns {
		name, text, _ := strings.Cut(next(), " ")
		var valid bool
		if values[c], valid = parseFinite(text); !valid || name != column.Name {
			return fmt.Errorf("its solution has %q where a value of %s should be", lines.Text(), column.Name)
		}
	}
	result.Values = values
	return nil
}
