package spatial_test

import (
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

const siting = `[layers.region]
path = 'a'
[layers.candidate_zone]
path = 'z'
[layers.elevation]
path = 'e'
[layers.roads]
path = 'r'
[layers.power_grid]
path = 'g'
[layers.consumers]
path = 'c'
[[layers.constraints]]
name = 'park'
path = 'p'
forbids = ['siting']
[candidates]
max_elevation_m = 650
max_slope_deg = 10
max_road_km = 4.5
max_grid_km = 5.5
`

// sitingLayers cut one row or column after another from a square of 10 by 10 cells.
func (p *place) sitingLayers() *place {
	return p.raster("biomass", "", everywhere(1)).
		vector("region", shapes(box(0, 0, 9.2, 10))).
		vector("candidate_zone", shapes(box(0, 0, 10, 9))).
		vector("constraints[park]", shapes(box(8, 0, 10, 10))).
		raster("elevation", "", func(_, y float64) float64 { return 100 * y }).
		vector("roads", shapes("LINESTRING(0 -20,0 20)")).
		vector("power_grid", shapes("LINESTRING(-20 0,20 0)")).
		vector("consumers", []feature{{wkt: box(0, 0, 1, 1), name: "Town", value: new(700.0)}, {wkt: "POINT(4 9)", name: "Town"}})
}

func TestFiltersAreCountedInOrder(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 10, 10, forest+siting)
	ledger := p.sitingLayers().build()

	p.wantRows("90 | 81 | 72 | 56 | 56 | 35 | 30", "select remaining::text from candidate_funnel order by position")
	p.wantNumber(30, "select sum(ST_Area(geom)) / 1e6 from siting_mask")
	p.wantRows("E4500_N500 4.5 0.5 Town (E500_N500) 3.5 700", `select concat_ws(' ', site, road_km, grid_km, consumer, consumer_km, consumer_demand_mwh)
		from candidates order by cell_id desc limit 1`)
	if why := ledger.WhyNoCandidates(); why != "" {
		t.Error(why)
	}
}

func TestTheFilterThatRemovesTheLastCandidatesIsNamed(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 10, 10, forest+strings.Replace(siting, "max_slope_deg = 10", "max_slope_deg = 5", 1))
	if why := p.sitingLayers().build().WhyNoCandidates(); !strings.Contains(why, "56 places") || !strings.Contains(why, "max_slope_deg") {
		t.Errorf("got %q", why)
	}
}

func TestPlannersSitesAreJudgedWhereTheyStand(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 10, 10, forest+siting+"max_consumer_km = 5\n[layers.candidates]\npath = 's'\n")
	p.sitingLayers().vector("candidates", []feature{
		{wkt: "POINT(4.4 0.2)", name: "Near"}, {wkt: "POINT(4.6 0.2)", name: "Far"},
		{wkt: "POINT(1 1)", name: "Twin"}, {wkt: "POINT(2 1)", name: "Twin"}, {wkt: "POINT(2 1)", name: "Twin"}, {wkt: "POINT(3 0)"},
		{wkt: "POINT(-1 1)", name: "Sea"}, {wkt: "POINT(9.4 1)", name: "Abroad"}, {wkt: "POINT(9.1 1)", name: "Park"},
		{wkt: "POINT(1 9.5)", name: "North"}, {wkt: "POINT(1 7.5)", name: "Hill"},
	}).build()

	p.wantRows("E3000_N0 3 | Near 4.4 | Twin (E1000_N1000) 1 | Twin (E2000_N1000) 2 | Twin (E2000_N1000) #2 2",
		`select site || ' ' || road_km from candidates order by site collate "C"`)
	p.wantRows("Abroad: outside the region | Far: more than 4.5 km from a road (max_road_km) | Hill: elevation above 650 m (max_elevation_m)"+
		" | North: outside the candidate zone | Park: in park | Sea: outside the grid",
		"select site || ': ' || reason from rejected_candidates order by site")
}

func TestThinningKeepsTheCheapestConnectionAndRequiredSites(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 10, 5, forest+`[layers.power_grid]
path = 'g'
[layers.consumers]
path = 'c'
[candidates]
spacing_km = 5
[finance]
years = 10
heat_per_mwh = 30
[costs]
power_line_per_km = 100_000
heat_pipe_per_km = 500_000
max_heat_pipe_km = 2
[[plant_types]]
name = 'a'
power_mw = 1
hours_per_year = 8000
electric_efficiency = 0.2
heat_mwh_per_year = 10_000
[optimize]
require = ['E1500_N4500']
`)
	p.raster("biomass", "", everywhere(1)).
		vector("power_grid", shapes("LINESTRING(0 0,10 0)")).
		vector("consumers", shapes("POINT(8.5 3.5)")).build()

	// The western block hugs the power line; in the eastern one, heat pays for a longer line.
	p.wantRows("E1500_N4500 | E2500_N500 | E8500_N3500", "select site from candidates order by site")
}

func TestThinningWeighsTaxCompensationAndTheDemandForHeat(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 12, 3, forest+`[layers.power_grid]
path = 'g'
[layers.consumers]
path = 'c'
[layers.building_tax]
path = 'b'
[layers.environment]
path = 'e'
[candidates]
spacing_km = 3
[finance]
years = 10
heat_per_mwh = 30
building_tax_rate = 0.01
[costs]
power_line_per_km = 100_000
heat_pipe_per_km = 500_000
max_heat_pipe_km = 0.5
environment_per_site = 50_000
[[plant_types]]
name = 'a'
power_mw = 1
hours_per_year = 8000
electric_efficiency = 0.2
heat_mwh_per_year = 10_000
investment = 2_000_000
`)
	// A row further from the line costs 100,000. Each block's reason to move is worth a little more or less than that.
	p.raster("biomass", "", everywhere(1)).
		vector("power_grid", shapes("LINESTRING(0 0,12 0)")).
		raster("building_tax", "", func(x, y float64) float64 {
			return map[[2]int]float64{{1, 1}: -0.006, {10, 1}: -0.004}[[2]int{int(x), int(y)}] + 0.01
		}).
		vector("environment", []feature{
			{wkt: box(3, 0, 6, 1), class: "per_site", value: new(160_000.0)}, {wkt: box(9, 0, 12, 1), class: "per_site", value: new(60_000.0)},
		}).
		vector("consumers", []feature{{wkt: "POINT(6.5 2.5)", value: new(600.0)}, {wkt: "POINT(8.5 1.5)", value: new(400.0)}}).build()

	p.wantRows("E1500_N1500 | E4500_N1500 | E8500_N1500 | E10500_N500", "select site from candidates order by ST_X(geom)")
}
