package pipeline_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

type valley struct{ *testplace.Valley }

func newValley(t *testing.T) valley { return valley{testplace.NewValley(t)} }

func (v valley) try(options pipeline.Options) (pipeline.Outcome, error) {
	return pipeline.Run(v.Context(), v.Pool, v.Scenario(), options)
}

func (v valley) run(options pipeline.Options) pipeline.Outcome {
	v.Helper()
	outcome, err := v.try(options)
	v.Must(err)
	return outcome
}

func (v valley) wantError(err error, isKind bool, parts ...string) {
	v.Helper()
	if !isKind {
		v.Fatalf("wrong kind of error: %v", err)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			v.Errorf("no %q in: %v", part, err)
		}
	}
}

func isInfeasible(err error) bool {
	_, is := errors.AsType[*problem.Infeasible](err)
	return is
}

// onStage does something as a stage begins.
type onStage struct {
	progress.Silent
	name string
	do   func()
}

func (o onStage) Stage(name string) {
	if name == o.name {
		o.do()
	}
}

const (
	plants   = "select site, plant_type from valley.plants order by site"
	statuses = "select status from fuelshed.runs order by run_id"
)

func TestOnePlantFromTwoCells(t *testing.T) {
	v := newValley(t)
	v.DiscountAndTax()
	// A is 3 km from the one cell and 5 km from the other; B is further from both.
	v.Forest(func(east, north int) float64 {
		return map[[2]int]float64{{2, 8}: 6000, {2, 0}: 8000}[[2]int{east, north}]
	})
	v.Edit("radius_km = 8", "radius_km = 8\ndetour_factor = 1.5")
	v.run(pipeline.Options{})

	const fuel = 6000*(20+4.5) + 4000*(20+7.5)
	v.WantText("(A,small)", plants)
	// By hand: 750,000 less 257,000 of fuel is 493,000. Tax is 20% of that less 300,000 of depreciation,
	// which leaves 454,400 a year. The annuity factor for 10 years at 3% is 8.530203.
	v.WantText("(454400,38600,391969)", "select round(cash_flow), round(tax), round(discounted_cash_flow) from valley.report_cash_flows where year = 5")
	v.WantNumber(876_124.17, "select npv from fuelshed.runs join valley.publication using (run_id) where gap < 1e-9 and proved")
	v.WantText("(1,6000,4.5,24.5) (0.5,4000,7.5,27.5)", "select share::real, tonnes_per_year::real, haul_km, cost_per_t from valley.supply_cells order by cell_id")
	v.WantText("(2,2,t,32718)", "select area_km2, ST_NumGeometries(geom), ST_IsValid(geom), ST_SRID(geom) from valley.supply_areas")
	v.WantText("(A,t,small) (B,f,small) (C,f,) (D,f,)", "select site, chosen, standalone_type from valley.candidates order by site")

	v.Edit("[optimize]", "[optimize]\nmodel = 'binary'")
	v.run(pipeline.Options{})
	v.WantNumber(testplace.NPV(3_000_000, 750_000-fuel-4000*27.5), "select npv from valley.plants")
	v.WantText("(1,10000) (2,14000)", "select run_id, tonnes_per_year::real from fuelshed.run_plants order by run_id")
}

func TestEveryPublishedColumnIsDescribedAndEveryGeometryTypedAndIndexed(t *testing.T) {
	v := newValley(t)
	v.run(pipeline.Options{})
	const columns = `from pg_class c join pg_attribute a on attrelid = c.oid and attnum > 0
		where relnamespace = 'valley'::regnamespace and relkind in ('r', 'v') and `
	v.WantText("", "select relname, attname "+columns+"(col_description(c.oid, attnum) is null or obj_description(c.oid) is null)")
	v.WantText("", "select relname "+columns+`attname = 'geom' and (postgis_typmod_srid(atttypmod) <> 32718
		or postgis_typmod_type(atttypmod) = 'Geometry' or to_regclass('valley.' || relname || '_geom') is null
		or not exists (select from pg_attribute where attrelid = c.oid and attnum = 1 and attname = 'fid'))`)
	if _, err := v.Pool.Exec(t.Context(), "update valley.cells set tonnes_per_year = 1"); err == nil {
		t.Error("a published table took an edit")
	}
}

func TestRunsWithNoPlanSayWhyAndLeaveTheLastOneWhole(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.run(pipeline.Options{})
	const published = "select run_id, site, npv, (select sum(tonnes_per_year) from valley.cells) from valley.plants order by site"
	before := v.Text(published)

	v.Forest(func(_, _ int) float64 { return 50 })
	v.Edit("investment = 7_000_000", "investment = 7_000_000\nmin = 1")
	_, err := v.try(pipeline.Options{})
	v.wantError(err, isInfeasible(err), "large", "25,000")

	v.Write("zone.geojson", `{"type":"Polygon","coordinates":[[[700000,5700000],[701000,5700000],[700000,5701000],[700000,5700000]]]}`)
	v.Add("[layers.candidate_zone]\npath = 'zone.geojson'\ncrs = 'EPSG:32718'")
	_, err = v.try(pipeline.Options{})
	v.wantError(err, isInfeasible(err), "4 places", "candidate zone")

	v.Write("biomass.txt", "1 2 3\n")
	v.Write("sites.csv", "name,x,y\nA,east,north\n")
	_, err = v.try(pipeline.Options{})
	v.wantError(err, problem.IsInput(err), "biomass.txt", "sites.csv")

	v.WantText("(succeeded) (infeasible) (infeasible) (failed)", statuses)
	v.WantText(before, published)
}

func TestInterruptedRunPublishesNothing(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	if _, err := pipeline.Run(ctx, v.Pool, v.Scenario(), pipeline.Options{Reporter: onStage{name: "Publishing", do: interrupt}}); err == nil {
		t.Fatal("the run went on")
	}
	v.WantText("(failed,interrupted,,0)", "select status, error, to_regnamespace('valley'), (select count(*) from fuelshed.layer_cells) from fuelshed.runs")
}

func TestSchemaOfAnotherIsLeftAlone(t *testing.T) {
	v := newValley(t)
	testdb.Exec(t, v.Pool, "create schema valley; create table valley.publication as select 7 as mine")
	_, err := v.try(pipeline.Options{})
	v.wantError(err, problem.IsInput(err), "did not create")
	v.WantText("(7)", "table valley.publication")
}

func TestDroppedTablesComeBackAndUsersOwnSurvive(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.run(pipeline.Options{})
	testdb.Exec(t, v.Pool, `create table valley.notes (geom geometry(Point, 4326)); insert into valley.notes values (null);
		create view valley.mine as select site, geom from valley.plants; drop table valley.siting_mask`)
	v.run(pipeline.Options{IfChanged: true})
	testdb.Exec(t, v.Pool, "insert into valley.notes values (ST_Point(1, 2, 4326))")
	v.WantText("(2,2,1)", "select (select count(*) from valley.notes), count(*), (select count(*) from valley.siting_mask) from valley.mine")

	// The same projection on another datum, so that the coordinates still fit.
	v.Edit(`crs = "EPSG:32718"`, `crs = "EPSG:31978"`)
	_, err := v.try(pipeline.Options{})
	v.wantError(err, problem.IsInput(err), "mine")
	testdb.Exec(t, v.Pool, "drop view valley.mine")
	v.run(pipeline.Options{})
	v.WantText("(31978)", "select distinct ST_SRID(geom) from valley.supply_areas")

	testdb.Exec(t, v.Pool, "drop schema valley cascade")
	v.run(pipeline.Options{IfChanged: true})
	v.WantNumber(200, "select count(*) from valley.cells")
}

func TestTooLargeAProblemIsRefusedWithASizeThatFits(t *testing.T) {
	v := newValley(t)
	v.Edit("cell_size_m = 1000", "cell_size_m = 2")
	_, err := v.try(pipeline.Options{})
	v.wantError(err, problem.IsInput(err), "50,000,000", "cell_size_m = 4")
}
