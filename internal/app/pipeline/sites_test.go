package pipeline_test

import (
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

// The valley is two blocks of 10 km. In the western one, a place is cheapest by the road in the south
// or by the power line in the north, whichever connection costs more.
func TestNamedPlacesStayValidWhenAPriceMovesTheThinnedSite(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	const south, north, east = "E704500_N5700500", "E704500_N5709500", "E718500_N5704500"
	v.addRoads([4]float64{0, 0, 20, 0})
	v.Write("lines.csv", "WKT,kv\n\"LINESTRING(700000 5710000,720000 5710000)\",66\n")
	v.Edit("[layers.candidates]\npath = \"sites.csv\"", "[layers.power_grid]\npath = 'lines.csv'")
	v.Edit("name_field = \"name\"", "[candidates]\nspacing_km = 10")
	v.Edit("[costs]", "[costs]\npower_line_per_km = 1000\naccess_road_per_km = 2000")
	const western = "select site from valley.candidates where ST_X(geom) < 710000 order by site"
	v.run(pipeline.Options{})
	v.WantText("("+south+")", western)

	v.Edit("power_line_per_km = 1000", "power_line_per_km = 3000")
	v.run(pipeline.Options{})
	v.WantText("("+north+")", western)

	v.Edit("[optimize]", "[optimize]\nforbid = ['"+south+"']\nrequire = ['"+east+"']")
	v.run(pipeline.Options{IfChanged: true})
	v.WantText("("+south+")", western)
	v.WantNumber(0, "select count(*) from valley.plants where ST_X(geom) < 710000")
	v.WantNumber(1, "select count(*) from valley.plants where site = '"+east+"'")

	v.Edit("spacing_km = 10", "spacing_km = 10\nmax_road_km = 5")
	v.Edit(south+"'", south+"', 'E705500_N5700500', '"+north+"'")
	v.run(pipeline.Options{})
	v.WantNumber(0, "select count(*) from valley.plants where ST_X(geom) < 710000")
	v.WantNumber(1, "select count(*) from valley.report_warnings where warning like '%"+north+", which has no effect%'")

	v.Edit(east, "E718500_N5709500")
	_, err := v.try(pipeline.Options{})
	v.wantError(err, isInfeasible(err), "E718500_N5709500", "siting filter")

	v.Edit(north, "E704501_N5709500', 'E904500_N5709500', 'Nowhere")
	_, err = v.try(pipeline.Options{})
	v.wantError(err, problem.IsInput(err), "optimize.forbid", "E704501_N5709500", "E904500_N5709500", "Nowhere")
}
