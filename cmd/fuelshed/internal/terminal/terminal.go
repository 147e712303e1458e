// Package terminal shows progress: a bar that redraws on a terminal, plain lines anywhere else, or JSON for a program.
package terminal

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/term"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/optimize"
)

const (
	barWidth       = 20
	redrawEvery    = 100 * time.Millisecond
	plainLineEvery = 2 * time.Second
	eraseLine      = "\r\x1b[K"
)

// Terminal is a progress.Reporter that writes to standard error.
type Terminal struct {
	out io.Writer
	// screen is nil unless out is a terminal.
	screen *os.File
	asJSON bool

	mu          sync.Mutex
	stage       string
	began       time.Time
	done, total int
	detail      string
	lastLine    time.Time
	redraw      *time.Timer
}

// New reports to out.
func New(out io.Writer) *Terminal {
	t := &Terminal{out: out}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		t.screen = file
	}
	return t
}

// Stage implements progress.Reporter.
func (t *Terminal) Stage(name string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.endStage()
	t.stage, t.began, t.lastLine = name, time.Now(), time.Time{}
	t.done, t.total, t.detail = 0, 0, ""
	if t.screen == nil {
		t.write(event{Kind: "stage", Text: name}, name)
	}
	t.draw()
}

// Step implements progress.Reporter.
func (t *Terminal) Step(done, total int, doing string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	changed := doing != t.detail
	t.done, t.total, t.detail = done, total, doing
	if t.screen == nil && (changed || time.Since(t.lastLine) >= plainLineEvery) {
		t.plainLine(event{Kind: "step", Text: doing, Done: done, Total: total}, fmt.Sprintf("%d/%d %s", done, total, doing))
	}
}

// Search implements progress.Reporter.
func (t *Terminal) Search(npv, bound float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.total, t.detail = 0, "no plan yet"
	if !math.IsInf(npv, 0) {
		t.detail = "best NPV " + figure.Whole(npv)
		if !math.IsInf(bound, 0) {
			t.detail += ", gap " + figure.Gap(optimize.Plan{NPV: npv, Bound: bound}.Gap())
		}
	}
	if t.screen == nil && time.Since(t.lastLine) >= plainLineEvery {
		t.plainLine(event{Kind: "search", Text: t.detail}, t.detail)
	}
}

// Note implements progress.Reporter.
func (t *Terminal) Note(text string) { t.printLine("note", "  ", text) }

// Warn implements progress.Reporter.
func (t *Terminal) Warn(text string) { t.printLine("warning", "warning: ", text) }

// Fail says why a command ended. Call it after Finish.
func (t *Terminal) Fail(text string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.write(event{Kind: "fault", Text: text}, "fuelshed: "+text)
}

// Finish ends the last stage. Call it before writing results to standard output.
func (t *Terminal) Finish() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.endStage()
}

func (t *Terminal) printLine(kind, prefix, text string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.screen != nil {
		fmt.Fprint(t.out, eraseLine)
	}
	t.write(event{Kind: kind, Text: text}, Printable(prefix+text))
	t.draw()
}

func (t *Terminal) plainLine(e event, text string) {
	t.lastLine = time.Now()
	t.write(e, fmt.Sprintf("  %s (%.1f s)", Printable(text), time.Since(t.began).Seconds()))
}

func (t *Terminal) endStage() {
	if t.screen != nil && t.stage != "" {
		t.redraw.Stop()
		fmt.Fprintf(t.out, "%s%-22s %5.1f s\n", eraseLine, t.stage, time.Since(t.began).Seconds())
	}
	t.stage = ""
}

func (t *Terminal) draw() {
	if t.screen == nil || t.stage == "" {
		return
	}
	line := fmt.Sprintf("%-22s %5.1f s  ", t.stage, time.Since(t.began).Seconds())
	if t.total > 0 {
		filled := min(barWidth*t.done/t.total, barWidth)
		line += strings.Repeat("█", filled) + strings.Repeat("░", barWidth-filled) + "  "
	}
	runes := []rune(line + Printable(t.detail))
	// A line that wraps cannot be erased.
	if width, _, err := term.GetSize(int(t.screen.Fd())); err == nil && width > 1 && len(runes) >= width {
		runes = runes[:width-1]
	}
	fmt.Fprint(t.out, eraseLine, string(runes))

	if t.redraw != nil {
		t.redraw.Stop()
	}
	t.redraw = time.AfterFunc(redrawEvery, func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.draw()
	})
}

// Printable replaces control characters, so that a name from a layer cannot send commands to the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
