package mip

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
)

type cbc struct{}

func (cbc) prepare(dir string, m *Model, job Job, seconds float64) ([]string, error) {
	// To CBC a seed of 0 means the time of day.
	seed := strconv.FormatUint(1+job.Seed%(math.MaxInt32-1), 10)
	// The default preprocessing may add columns, and CBC 2.10 then aborts if it was given a start.
	arguments := []string{modelFile, "-preprocess", "on", "-ratioGap", formatFloat(job.Gap), "-randomCbcSeed", seed}
	if !math.IsInf(seconds, 1) {
		arguments = append(arguments, "-timeMode", "elapsed", "-seconds", formatFloat(seconds))
	}
	solve := []string{"-solve", "-solution", solutionFile}
	if job.Start == nil {
		return append(arguments, solve...), nil
	}
	return append(append(arguments, "-mipStart", startFile), solve...), writeFile(dir, startFile, func(file io.Writer) error {
		w := newTextWriter(file)
		for c, column := range m.Columns {
			if column.Integer {
				w.text(strconv.Itoa(c), " ", column.Name, " ", formatFloat(job.Start[c]), "\n")
			}
		}
		return w.Flush()
	})
}

// Only the summary is read: the lines of progress may be those of a search in a part of the model.
var cbcFinalBound = regexp.MustCompile(`^Lower bound:\s+(\S+)$`)

func (cbc) bound(line string) (float64, bool) {
	if match := cbcFinalBound.FindStringSubmatch(line); match != nil {
		return roundedBound(match[1])
	}
	return 0, false
}

func (cbc) stopped(line string) bool {
	return strings.Contains(line, "Stopped on time") || strings.Contains(line, "Exiting on maximum time")
}

func (cbc) readSolution(lines *bufio.Scanner, m *Model, job Job, finished bool, result *Result) error {
	lines.Scan()
	status, objective, _ := strings.Cut(lines.Text(), " - objective value ")
	cost, valid := parseFinite(strings.TrimSpace(objective))
	switch {
	case status == "Infeasible" || status == "Integer infeasible":
		result.Infeasible = true
		return nil
	case strings.HasPrefix(status, "Optimal") && !finished:
		// From 2.10.9 on, CBC can head an unfinished solution so (coin-or/Cbc issues 709 and 714). Only the log's bound holds.
	case strings.HasPrefix(status, "Optimal") && valid:
		// CBC may call a solution optimal, with no bound, once it is within the gap.
		result.Bound = max(result.Bound, cost-job.Gap*math.Abs(cost)/(1-min(job.Gap, 0.5)))
	case strings.HasPrefix(status, "Stopped") && (!valid || strings.Contains(status, "no integer solution")):
		return nil
	case !strings.HasPrefix(status, "Stopped"):
		return fmt.Errorf("it ended with the status %q", lines.Text())
	}

	values := make([]float64, len(m.Columns))
	for lines.Scan() {
		// Index, name, value and reduced cost, after ** where the value is out of bounds. Zeros are left out.
		fields := strings.Fields(strings.TrimPrefix(lines.Text(), "**"))
		if len(fields) < 3 {
			return fmt.Errorf("its solution has the line %q", lines.Text())
		}
		c, err := strconv.Atoi(fields[0])
		value, valid := parseFinite(fields[2])
		if err != nil || !valid || c < 0 || c >= len(values) || m.Columns[c].Name != fields[1] {
			return fmt.Errorf("its solution has the line %q", lines.Text())
		}
		values[c] = value
	}
	result.Values = values
	return nil
}
