package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
)

func TestTheTextbookModelAgreesWithBruteForce(t *testing.T) {
	for seed := range synth.Seeds(20) {
		p := synth.Small(seed).Problem()
		p.Budget, p.RequireOneOf = nil, nil
		for i := range p.Sites {
			p.Sites[i].Required, p.Sites[i].Forbidden = false, false
		}
		in, _ := optimize.NewInstance(p)
		for _, model := range []optimize.Model{optimize.Mixed, optimize.Binary} {
			plan, err := solveTextbook(t.Context(), in, optimize.Settings{Model: model, TimeLimit: time.Minute}, "cbc")
			want := synth.BruteForce(in, model)
			if err != nil || plan.Found() == math.IsInf(want, -1) || plan.Found() && math.Abs(plan.NPV-want) > 1e-5*max(math.Abs(want), 1) {
				t.Errorf("seed %d, %s: got %+v, %v; want %g", seed, model, plan, err, want)
			}
		}
	}
}

func TestEveryTableHasItsPlaceInThePage(t *testing.T) {
	page, err := os.ReadFile("../../../docs/benchmarks.md")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(path, page, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, p := range parts {
		if err := rewrite(path, p.name, "new table\n"); err != nil {
			t.Error(err)
		}
	}
	after, _ := os.ReadFile(path)
	if text := string(after); strings.Count(text, "new table") != len(parts) || strings.Contains(text, "Measured on") ||
		strings.Count(text, "\n## ") != strings.Count(string(page), "\n## ") {
		t.Errorf("the page became:\n%s", text)
	}
	if rewrite(path, "absent", "") == nil {
		t.Error("a table with no markers was accepted")
	}
}
