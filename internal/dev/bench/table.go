package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"runtime"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/atomicfile"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/optimize"
)

// table is a result, with a note on how it was measured.
type table struct {
	head []string
	rows [][]string
	note string
}

func (t table) markdown() string {
	var text strings.Builder
	line := func(cells []string) { text.WriteString("| " + strings.Join(cells, " | ") + " |\n") }
	line(t.head)
	text.WriteString("|---|" + strings.Repeat("--:|", len(t.head)-1) + "\n")
	for _, row := range t.rows {
		line(row)
	}
	fmt.Fprintf(&text, "\n%s Measured on %s.\n", t.note, machine())
	return text.String()
}

func machine() string {
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // Linux only
	if match := regexp.MustCompile(`model name\s*: (.+)`).FindSubmatch(info); match != nil {
		processor = string(match[1])
	}
	return fmt.Sprintf("%s of %s, %s, %s", figure.Count(runtime.GOMAXPROCS(0), "core"), processor, runtime.GOOS, runtime.Version())
}

// rewrite replaces what lies between a table's markers in a page.
func rewrite(path, name, markdown string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	opening, closing := "<!-- bench:"+name+" -->\n", "<!-- /bench:"+name+" -->"
	before, rest, _ := strings.Cut(string(page), opening)
	_, after, found := strings.Cut(rest, closing)
	if !found {
		return fmt.Errorf("%s lacks the markers %q and %q", path, opening, closing)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, before+opening+markdown+closing+after)
		return err
	})
}

func seconds(s float64) string {
	switch {
	case s < 0.1:
		return fmt.Sprintf("%.3f s", s)
	case s < 10:
		return fmt.Sprintf("%.2f s", s)
	}
	return fmt.Sprintf("%.0f s", s)
}

func percent(share float64) string { return fmt.Sprintf("%.2f%%", 100*share) }

// shortfall is how far a plan is below the bound of another, as a share of that bound.
func shortfall(plan, reference optimize.Plan) float64 {
	return max(reference.Bound-plan.NPV, 0) / math.Abs(reference.Bound)
}

// proof is the time that a proof took, or else how far the search had come when it was stopped.
func proof(plan optimize.Plan) string {
	switch {
	case plan.Status == optimize.Optimal:
		return seconds(plan.Seconds)
	case !plan.Found():
		return "*no plan*"
	case math.IsInf(plan.Bound, 1):
		return "*no bound*"
	}
	return "*gap " + percent(plan.Gap()) + "*"
}
