package main

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

func TestReportAndExportWriteEachFormat(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	const valley = "../../reports/testdata/valley/scenario.toml"
	url, dir := testdb.URL(t), t.TempDir()
	call := func(wantStatus int, args ...string) (stdout, stderr string) {
		t.Helper()
		var out, errs bytes.Buffer
		if status := execute(t.Context(), append(args, "--database", url), &out, &errs); status != wantStatus {
			t.Fatalf("%v: status %d, want %d\n%s", args, status, wantStatus, &errs)
		}
		return out.String(), errs.String()
	}
	written := func(command, scenario, name string, flags ...string) string {
		t.Helper()
		call(exitDone, append([]string{command, scenario, "-o", filepath.Join(dir, name)}, flags...)...)
		content, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}

	written("export", valley, "instance.json")
	if written("export", valley, "mixed.lp") == written("export", valley, "binary.lp", "--model", "binary") {
		t.Error("--model changed nothing")
	}
	refused := filepath.Join(dir, "refused")
	for complaint, args := range map[string][]string{
		"has published nothing":  {"report", valley, "-o", refused + ".html"},
		"use `fuelshed export`":  {"report", valley, "-o", refused + ".qgz"},
		"use `fuelshed report`":  {"export", valley, "-o", refused + ".xlsx"},
		"one of .html, .xlsx":    {"report", valley, "-o", refused + ".pdf"},
		"use mixed or binary":    {"export", valley, "-o", refused + ".mps", "--model", "linear"},
		"only to .mps and .lp":   {"export", valley, "-o", refused + ".csv", "--model", "mixed"},
		"folder does not exist":  {"export", valley, "-o", filepath.Join(refused, "x.mps")},
		`flag(s) "output" not s`: {"export", valley},
	} {
		if _, stderr := call(exitBadInput, args...); !strings.Contains(stderr, complaint) {
			t.Errorf("%v: got %q, want %q", args, stderr, complaint)
		}
	}

	npv := func(args ...string) float64 {
		stdout, _ := call(exitDone, append(args, "--gap", "0")...)
		var plan struct{ NPV float64 }
		if err := json.Unmarshal([]byte(stdout), &plan); err != nil {
			t.Fatal(err)
		}
		return plan.NPV
	}
	if ran, solved := npv("run", valley, "--json"), npv("solve", filepath.Join(dir, "instance.json")); ran <= 0 || math.Abs(solved/ran-1) > 1e-9 {
		t.Errorf("run gives %v, and the exported instance %v", ran, solved)
	}

	// What was published can be reported even when the scenario is no longer fit to run.
	bare := filepath.Join(dir, "bare.toml")
	if err := os.WriteFile(bare, []byte(`name = "valley"`), 0o600); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(written("report", bare, "report.html"), "<h1>Build 2 plants") || !strings.Contains(written("export", valley, "model.mps"), "ENDATA") {
		t.Error("the page or the MPS file is incomplete")
	}
}

func TestQGISAdviceNamesThePasswordFileAndNeverThePassword(t *testing.T) {
	got := qgisAdvice("postgresql://me@127.0.0.1/db?passfile=%2Fhome%2Fmy%20data%2Fpgpass", "it's.qgz")
	if want := `PGPASSFILE='/home/my data/pgpass' qgis 'it'\''s.qgz'`; !strings.HasSuffix(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := qgisAdvice("postgresql://me:secret@127.0.0.1/db", "x.qgz"); strings.Contains(got, "secret") || !strings.Contains(got, "~/.pgpass") {
		t.Errorf("got %q", got)
	}
}
