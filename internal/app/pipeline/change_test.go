package pipeline_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

var nightly = pipeline.Options{IfChanged: true}

// lines is a GeoJSON layer of two-point lines, given in km.
func lines(ends ...[4]float64) string {
	var parts []string
	for _, e := range ends {
		parts = append(parts, "[["+testplace.Point(e[0], e[1], ",")+"],["+testplace.Point(e[2], e[3], ",")+"]]")
	}
	return `{"type":"MultiLineString","coordinates":[` + strings.Join(parts, ",") + `]}`
}

func (v valley) addRoads(ends ...[4]float64) {
	v.Write("roads.geojson", lines(ends...))
	v.Add("[layers.roads]\npath = 'roads.geojson'\ncrs = 'EPSG:32718'")
}

func TestOnlyWhatIsStaleIsRedone(t *testing.T) {
	v := newValley(t)
	// A slanting road gives every cell a cost of its own, so that only one supply is the best.
	v.addRoads([4]float64{0, 4.1, 20, 5.83})
	v.Edit("[costs]", "[costs]\ncollection_per_t_km = 0.37")
	v.run(nightly)
	const redone = `select key from fuelshed.layers where loaded_at > (select max(started_at) from fuelshed.runs)
		and key not like 'derived.coverage%' order by key collate "C"`

	v.Forest(func(_, _ int) float64 { return 300 }) // the same content, written later
	v.Edit("[grid]", "# A comment.\nschedule = '@daily'\n[grid]")
	if !v.run(nightly).Skipped {
		t.Error("nothing changed, yet the run was not skipped")
	}

	v.Edit("electricity_per_mwh = 100", "electricity_per_mwh = 105")
	if outcome := v.run(nightly); outcome.Skipped || outcome.PlanChanged {
		t.Errorf("after a change of price: skipped %v, plan changed %v", outcome.Skipped, outcome.PlanChanged)
	}
	v.WantText("", redone)

	v.Forest(func(east, _ int) float64 { return float64(500 - 24*east) })
	if !v.run(nightly).PlanChanged {
		t.Error("the forest moved, and the plan did not")
	}
	v.WantText("(derived.wood) (layers.biomass) (published.balance) (published.cells) (published.fuel) (published.reach_tonnes)", redone)
	v.WantText("(succeeded) (skipped) (succeeded) (succeeded)", statuses)

	v.Edit(`name = "valley"`, `name = "scratch"`)
	v.run(pipeline.Options{})
	for _, query := range []string{
		"table %s.cells order by fid", "table %s.reach_sets order by site", "table %s.load_balance order by position",
		"select site, reach_cells, contested_cells, standalone_npv, chosen from %s.candidates order by fid",
		"select site, cell_id, share::real, cost_per_t from %s.supply_cells order by fid",
		"select site, plant_type, npv::real from %s.plants order by fid",
	} {
		v.WantText(v.Text(fmt.Sprintf(query, "scratch")), fmt.Sprintf(query, "valley"))
	}
}

func TestLastPlanStaysWhileWithinTheGap(t *testing.T) {
	v := newValley(t)
	v.Edit("gap = 0\nmax_plants = 2", "gap = 0.05\nmax_plants = 1")
	richerIn := func(west, east float64) {
		v.Forest(func(column, _ int) float64 { return map[bool]float64{true: west, false: east}[column < 10] })
	}
	richerIn(500, 200)
	v.run(nightly)
	first := v.Text(plants)

	richerIn(300, 330)
	v.run(nightly)
	v.WantText(first, plants)

	v.Edit("gap = 0.05", "gap = 0")
	v.run(nightly)
	v.WantText("(C,large)", plants)
}

func TestJumpInTonnesIsHeldBackUntilAcceptedByHand(t *testing.T) {
	v := newValley(t)
	v.run(nightly)
	v.Forest(func(_, _ int) float64 { return 140 })
	_, err := v.try(pipeline.Options{Scheduled: true})
	v.wantError(err, problem.IsInput(err), "held back", "28,000", "60,000")
	v.WantNumber(60_000, "select sum(tonnes_per_year) from valley.cells")
	v.run(pipeline.Options{})
	v.WantNumber(28_000, "select sum(tonnes_per_year) from valley.cells")
}

// onLoad does something as the first layer is about to be read, after all were fingerprinted.
type onLoad struct {
	progress.Silent
	do func()
}

func (o onLoad) Step(int, int, string) { o.do() }

func TestFileThatChangesWhileItIsReadIsNoticed(t *testing.T) {
	v := newValley(t)
	_, err := v.try(pipeline.Options{Reporter: onLoad{do: sync.OnceFunc(func() { v.Write("biomass.txt", "300 300") })}})
	v.wantError(err, err != nil && !problem.IsInput(err), "biomass.txt", "changed while")
}

func TestLoadWithdrawsOnlyAPlanThatNoLongerFits(t *testing.T) {
	v := newValley(t)
	v.run(pipeline.Options{})
	const shown = "select run_id, (select count(*) from valley.plants), (select count(*) from fuelshed.run_plants) from valley.publication"
	_, err := pipeline.Load(t.Context(), v.Pool, v.Scenario(), nil)
	v.Must(err)
	v.WantText("(1,2,2)", shown)

	v.Forest(func(_, _ int) float64 { return 310 })
	ledger, err := pipeline.Check(t.Context(), v.Pool, v.Scenario(), nil)
	if err != nil || ledger.Tonnes() != 62_000 {
		t.Errorf("check found %v t, and %v", ledger.Tonnes(), err)
	}
	v.WantText("(1,2,2)", shown)

	_, err = pipeline.Load(t.Context(), v.Pool, v.Scenario(), nil)
	v.Must(err)
	v.WantText("(,0,2)", shown)
}

func TestPruningKeepsThePublishedRun(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.Add("[operations]\nkeep_runs = 2")
	for range 5 {
		v.run(nightly)
	}
	v.WantText("(1,succeeded) (4,skipped) (5,skipped)", "select run_id, status from fuelshed.runs order by run_id")
}

func TestSecondRunWaitsForTheFirst(t *testing.T) {
	v := newValley(t)
	sc, second := v.Scenario(), make(chan pipeline.Outcome, 1)
	v.run(pipeline.Options{Reporter: onStage{name: "Solving", do: func() {
		go func() {
			outcome, _ := pipeline.Run(t.Context(), v.Pool, sc, nightly)
			second <- outcome
		}()
		testdb.Await(t, v.Pool, "select exists (select from pg_stat_activity where datname = current_database() and wait_event = 'advisory')")
		v.Must(pipeline.Reap(t.Context(), v.Pool))
		v.WantText("(running)", statuses)
	}}})
	if !(<-second).Skipped {
		t.Error("the second run did not see what the first published")
	}
}
