package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

type said struct {
	*testing.T
	stdout, stderr string
}

func invoke(t *testing.T, wantStatus int, args ...string) said {
	t.Helper()
	var stdout, stderr strings.Builder
	if status := execute(t.Context(), args, &stdout, &stderr); status != wantStatus {
		t.Fatalf("%v: exit status %d, want %d\n%s", args[0], status, wantStatus, stderr.String())
	}
	return said{t, stdout.String(), stderr.String()}
}

func onValley(v *testplace.Valley, wantStatus int, command string, flags ...string) said {
	v.Helper()
	return invoke(v.T, wantStatus, append([]string{command, v.Path, "--database", v.URL}, flags...)...)
}

func (s said) has(text string, parts ...string) {
	s.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			s.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func (s said) results(parts ...string) { s.Helper(); s.has(s.stdout, parts...) }
func (s said) remarks(parts ...string) { s.Helper(); s.has(s.stderr, parts...) }

func (s said) wantPlan(status, model string, plants int) {
	s.Helper()
	var plan struct {
		Status, Model string
		Plants        []json.RawMessage
	}
	if err := json.Unmarshal([]byte(s.stdout), &plan); err != nil || plan.Status != status || plan.Model != model || len(plan.Plants) != plants {
		s.Errorf("got %s (%v), want %s, %s and %d plants", s.stdout, err, status, model, plants)
	}
}

func TestMisuseExitsWith2(t *testing.T) {
	invoke(t, exitBadInput, "run").remarks("--help")
	invoke(t, exitBadInput, "rnu").remarks("run")
	invoke(t, exitBadInput, "run", "s.toml", "--gap", "wide").remarks("--gap")
	invoke(t, exitBadInput, "risk", "s.toml", "--draws", "0").remarks("--draws")
	invoke(t, exitBadInput, "load", filepath.Join(t.TempDir(), "absent.toml")).remarks("absent.toml")
}

func TestInitNeverOverwrites(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "study")
	invoke(t, exitDone, "init", dir).results("scenario.toml")
	invoke(t, exitBadInput, "init", dir).remarks("exists")
}

func TestRunPrintsItsPlanOrWhyThereIsNone(t *testing.T) {
	testdb.SkipIfShort(t)
	v := testplace.NewValley(t)
	run := onValley(v, exitDone, "run", "--alternatives", "1")
	run.results("large", "proved within 0.000%", "Run 1 is published")
	run.remarks("60,000  harvestable", "no runner-up 1")

	flags := []string{"--json", "--if-changed", "--model", "binary", "--gap", "0.01"}
	onValley(v, exitDone, "run", flags...).wantPlan("optimal", "binary", 2)
	onValley(v, exitDone, "run", flags...).wantPlan("skipped", "", 0)
	onValley(v, exitBadInput, "run", "--method", "guess").remarks("guess")

	v.Edit("max_plants = 2", "min_plants = 4")
	v.Edit("investment = 3_000_000", "investment = 3_000_000\nmax = 0")
	onValley(v, exitInfeasible, "run", "--json").wantPlan("infeasible", "mixed", 0)

	v.Write("sites.csv", "name,x,y\nSea,"+testplace.Point(-1, 5, ",")+"\n")
	run = onValley(v, exitInfeasible, "run", "--json")
	run.wantPlan("infeasible", "mixed", 0)
	run.remarks("on the grid")

	v.Edit("discount_rate = 0", "discount_rate = 8")
	onValley(v, exitBadInput, "run")
	v.WantText("(succeeded) (succeeded) (skipped) (failed) (infeasible) (infeasible) (failed)", "select status from fuelshed.runs order by run_id")
}

func TestCheckListsEveryProblemAndPublishesNothing(t *testing.T) {
	v := testplace.NewValley(t)
	onValley(v, exitDone, "check").results("No problems found")

	v.Edit("discount_rate = 0", "discount_rate = 8")
	v.Edit("haul_per_t_km", "hual_per_t_km")
	v.Write("biomass.txt", "1 2 3\n")
	v.Write("far.geojson", `{"type":"LineString","coordinates":[[200000,5700000],[200000,5710000]]}`)
	v.Add("[layers.roads]\npath = 'far.geojson'\ncrs = 'EPSG:32718'\n[layers.elevation]\npath = 'absent.tif'")
	check := onValley(v, exitBadInput, "check")
	check.remarks("line 29", "haul_per_t_km", "biomass.txt", "far.geojson", "absent.tif")
	if count := strings.Count(check.stderr, "fuelshed: "); count != 5 {
		t.Errorf("%d problems, want each of 5 once:\n%s", count, check.stderr)
	}
	v.WantText("(,0)", "select to_regnamespace('valley'), count(*) from fuelshed.layers")
}
