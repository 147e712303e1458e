package reports_test

import (
	"archive/zip"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/app/risk"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/reports"
)

// awkwardSite is a formula, markup and a quote at once.
const awkwardSite = `=1+1<b>&'x`

func valley(t *testing.T) *scenario.Scenario {
	t.Helper()
	sc, err := scenario.Read("testdata/valley/scenario.toml")
	must(t, err)
	return sc
}

// valleyWithEverything adds road hauls, terms, a runner-up and sensitivity, so that every part of a report has something to show.
func valleyWithEverything(t *testing.T) *scenario.Scenario {
	sc := valley(t)
	sc.Supply.Distance = scenario.DistanceRoad
	sc.Optimize.Budget = new(20e6)
	sc.Optimize.Require, sc.Optimize.Forbid = []string{awkwardSite}, []string{"Río Frío"}
	sc.Optimize.Alternatives, sc.Optimize.AlternativeDistanceKM, sc.Optimize.Sensitivity = 1, 5, true
	return sc
}

func run(t *testing.T, pool *pgxpool.Pool, sc *scenario.Scenario) pipeline.Outcome {
	t.Helper()
	outcome, err := pipeline.Run(t.Context(), pool, sc, pipeline.Options{Reporter: progress.Silent{}})
	must(t, err)
	return outcome
}

// runEverything publishes valleyWithEverything and a risk study of it, and returns its NPV.
func runEverything(t *testing.T, pool *pgxpool.Pool) float64 {
	t.Helper()
	sc := valleyWithEverything(t)
	npv := run(t, pool, sc).Plan.NPV
	design := risk.Design{Draws: 4, Seed: 1, Gap: 0.01, Ranges: scenario.Risk{ElectricityPrice: []float64{0.3, 1.2}, HaulCost: []float64{1.1, 1.5}}}
	_, err := risk.Run(t.Context(), pool, risk.Request{Scenario: sc, Design: design, Workers: 2, Reporter: progress.Silent{}})
	must(t, err)
	return npv
}

func load(t *testing.T, pool *pgxpool.Pool, sc *scenario.Scenario) {
	t.Helper()
	_, err := pipeline.Load(t.Context(), pool, sc, progress.Silent{})
	must(t, err)
}

func write(t *testing.T, pool *pgxpool.Pool, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, reports.Write(t.Context(), pool, "valley", path))
	return path
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

func unzipped(t *testing.T, path string) string {
	t.Helper()
	archive, err := zip.OpenReader(path)
	must(t, err)
	defer archive.Close()
	var all strings.Builder
	for _, file := range archive.File {
		content, err := file.Open()
		must(t, err)
		_, err = io.Copy(&all, content)
		must(t, err)
	}
	return all.String()
}

func wantClose(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6*max(math.Abs(want), 1)) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing", part)
		}
	}
}

func wantNoText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if at := strings.Index(text, part); at >= 0 {
			t.Errorf("%q is present, in %q", part, text[max(at-60, 0):at+len(part)])
		}
	}
}
