package pipeline_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// newForest is the valley with stands, constraints, road hauls, a town and thinned cell centres, so that it has every step.
func newForest(t *testing.T) valley {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.writeStands(1, 40)
	v.Edit(valleyForest, "path = 'stands.csv'\nfield = 'value'\nunit = 't/yr'"+inUTM)
	v.Edit("[layers.candidates]\npath = \"sites.csv\"\ncrs = \"EPSG:32718\"\nname_field = \"name\"", "[candidates]\nspacing_km = 4")
	v.addRandomConstraints(rand.New(rand.NewPCG(14, 1)))
	v.addRoads([4]float64{0, 4.1, 20, 5.83}, [4]float64{7, 0, 9, 10})
	v.Write("towns.csv", "x,y,mwh\n"+testplace.Point(9.7, 7.2, ",")+",9000\n")
	v.Add("[layers.consumers]\npath = 'towns.csv'\ndemand_field = 'mwh'" + inUTM)
	v.Edit("radius_km = 8", "radius_km = 8\ndistance = 'road'")
	v.Edit("[costs]", "heat_per_mwh = 1\n[costs]\nheat_pipe_per_km = 300_000\naccess_road_per_km = 50_000")
	v.Edit("investment = 3_000_000", "investment = 3_000_000\nheat_mwh_per_year = 9000")
	return v
}

// writeStands gives the same stands in the same order every time, and the first of them its own tonnes.
func (v valley) writeStands(firstTonnes float64, count int) {
	stands := valued(blobs(rand.New(rand.NewPCG(14, 2)), count, 1), func() float64 { return 2000 })
	stands[0] = strings.Replace(stands[0], ";2000", fmt.Sprint(";", firstTonnes), 1)
	v.shapes("stands.csv", stands...)
}

// madeSince lists the keys of the layers that were made after one.
func (v valley) madeSince(layerID string) string {
	return v.Text(`select key from fuelshed.layers where layer_id > ` + layerID + ` and key not like 'derived.coverage%' order by key collate "C"`)
}

func (v valley) lastLayer() string { return v.Text("select max(layer_id) from fuelshed.layers") }

func (v valley) wantMade(want string, change func()) {
	v.Helper()
	last := v.lastLayer()
	change()
	v.load()
	if got := strings.NewReplacer("(", "", ")", "", "published.", "").Replace(v.madeSince(last)); got != want {
		v.Errorf("made again: %s\nwant: %s", got, want)
	}
}

func TestAChangeRedoesWhatItTouchesAndEqualsAFreshLoad(t *testing.T) {
	v := newForest(t)
	v.load()
	const sites = "select site from valley.candidates order by 1"
	before := v.Text(sites)
	v.wantMade("candidates reach reach_tonnes", func() { v.Edit("heat_per_mwh = 1", "heat_per_mwh = 40") })
	if v.Text(sites) == before {
		t.Error("the price moved no candidate, so no haul was put to the test")
	}
	v.wantAsFromScratch("a new price")
	v.wantMade("layers.biomass balance cells fuel reach_tonnes wood", func() { v.writeStands(500, 40) })
	v.wantAsFromScratch("new tonnes")
	v.writeStands(500, 20)
	v.wantAsFromScratch("fewer stands")
}

// elsewhere is the scenario under another name, in another folder, with the same files.
func (v valley) elsewhere(name string) *scenario.Scenario {
	text, err := os.ReadFile(v.Path)
	v.Must(err)
	v.Must(os.MkdirAll(filepath.Join(filepath.Dir(v.Path), name), 0o700))
	v.Write(name+"/scenario.toml", strings.NewReplacer(`"valley"`, `"`+name+`"`, "path = '", "path = '../", `path = "`, `path = "../`).Replace(string(text)))
	sc, err := scenario.Read(filepath.Join(filepath.Dir(v.Path), name, "scenario.toml"))
	v.Must(err)
	return sc
}

func (v valley) wantSameAsValley(name string) {
	v.Helper()
	for _, query := range []string{
		"table %s.cells order by fid", "table %s.reach_sets order by site", "table %s.load_balance order by position",
		"table %s.siting_mask order by fid", "select site, plant_type, npv::real from %s.plants order by fid",
	} {
		v.WantText(v.Text(fmt.Sprintf(query, "valley")), fmt.Sprintf(query, name))
	}
}

const unusedRows = `select count(*) from (
	select layer_id from fuelshed.layers union select layer_id from fuelshed.layer_cells union select layer_id from fuelshed.layer_features
	union select layer_id from fuelshed.layer_wood union select layer_id from fuelshed.layer_places
	except select layer_id from fuelshed.layer_uses) as unused`

func TestScenariosShareStepsUntilNoneUsesThem(t *testing.T) {
	v := newForest(t)
	v.run(pipeline.Options{})
	last := v.lastLayer()
	_, err := pipeline.Run(t.Context(), v.Pool, v.elsewhere("twin"), pipeline.Options{})
	v.Must(err)
	v.WantText("(layout)", "select key from fuelshed.layers where key !~ '^(published|derived.coverage)' and layer_id > "+last)
	v.wantSameAsValley("twin")
	v.WantText("(t,t)", "select count(*) > 0, bool_and(warning like '../%') from twin.report_warnings where warning ~ 'stands|roads'")

	const inventories = "select count(*) from fuelshed.layers where key = 'layers.biomass'"
	v.writeStands(500, 40)
	v.load()
	v.WantNumber(2, inventories)
	testdb.Exec(v, v.Pool, "drop schema twin cascade")
	v.load()
	v.WantNumber(1, inventories)
	v.WantNumber(0, unusedRows)
}

// One scenario gives up the layers that the other is in the middle of taking over. Then both run on new ones at once.
func TestScenariosThatRunAtOnceAreBothRight(t *testing.T) {
	v := newForest(t)
	v.run(pipeline.Options{})
	const totals = "select sum(tonnes_per_year)::real, (select sum(tonnes_per_year)::real from %s.report_fuel_mix) from %[1]s.cells"
	first, twin := v.Text(fmt.Sprintf(totals, "valley")), v.elsewhere("twin")
	_, err := pipeline.Run(t.Context(), v.Pool, twin, pipeline.Options{Reporter: onStage{name: "Building masks and sets", do: func() {
		v.writeStands(500, 30)
		v.run(pipeline.Options{})
	}}})
	v.Must(err)
	v.WantText(first, fmt.Sprintf(totals, "twin"))

	v.writeStands(900, 35)
	var runs sync.WaitGroup
	for _, sc := range []*scenario.Scenario{v.Scenario(), twin} {
		runs.Go(func() {
			if _, err := pipeline.Run(t.Context(), v.Pool, sc, pipeline.Options{}); err != nil {
				t.Error(err)
			}
		})
	}
	runs.Wait()
	v.wantSameAsValley("twin")
	v.WantNumber(0, unusedRows)
}

func TestTooManySitesAreRefusedBeforeTheFuelIsRead(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.Edit("[layers.candidates]\npath = \"sites.csv\"\ncrs = \"EPSG:32718\"\nname_field = \"name\"", "")
	v.Edit("cell_size_m = 1000", "cell_size_m = 40") // which the forest's matrix does not fit
	_, err := v.try(pipeline.Options{})
	v.wantError(err, problem.IsInput(err) && !strings.Contains(err.Error(), "biomass.txt"), "limit is 100,000")
}

// counting notes each count that is below the one before it in its stage, or above its total.
type counting struct {
	progress.Silent
	last, steps int
	wrong       []string
}

func (c *counting) Stage(string) { c.last = 0 }

func (c *counting) Step(done, total int, doing string) {
	if done < c.last || done >= total {
		c.wrong = append(c.wrong, fmt.Sprintf("%d/%d %s", done, total, doing))
	}
	c.last, c.steps = done, c.steps+1
}

func TestCountsNeverRunBackwards(t *testing.T) {
	v, counts := newForest(t), new(counting)
	v.run(pipeline.Options{Reporter: counts})
	if counts.steps < 10 || counts.wrong != nil {
		t.Errorf("of %d steps, these are wrong: %q", counts.steps, counts.wrong)
	}
}
