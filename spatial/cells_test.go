package spatial_test

import (
	"math"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

const balance = "select item || ' ' || round(tonnes_per_year::numeric, 1) from load_balance order by position"

const twoTypes = `[layers.biomass_type]
path = 'cover.tif'
[[biomass_types]]
code = 2
heat_gj_per_t = 10
yield_t_per_ha_year = 3
purchase_per_t = 8
[[biomass_types]]
code = 3
heat_gj_per_t = 14
yield_t_per_ha_year = 1
[[biomass_types]]
code = 33
yield_t_per_ha_year = 1
[costs]
purchase_per_t = 20
`

func (p *place) landCover() *place {
	return p.raster("biomass_type", "2", everywhere(20)).raster("biomass_type", "3", everywhere(20)).raster("biomass_type", "9", everywhere(60))
}

func TestYieldsGiveTonnesAndWeighTheMeans(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 1, 1, twoTypes)
	p.landCover().build()
	p.wantRows("80 11 11", "select concat_ws(' ', tonnes_per_year, heat_gj_per_t, purchase_per_t) from cells")
	p.wantWarning("the class 33")
}

func TestChargesByPlace(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 2, 1, forest+`[layers.environment]
path = 'e'
field = 't'
site_field = 's'
[layers.building_tax]
path = 'b'
field = 'rate'
[costs]
environment_per_t = 1
`)
	p.raster("biomass", "", everywhere(1)).
		vector("building_tax", []feature{{wkt: box(1, 0, 2, 1), value: new(0.02)}}).
		vector("environment", []feature{
			{wkt: box(0, 0, 0.75, 1), class: "per_t", value: new(5.0)},
			{wkt: box(0, 0, 0.75, 1), class: "per_site", value: new(900.0)},
		}).build()
	p.wantRows("4 | 1", "select environment_per_t::text from cells order by cell_id")
	p.wantRows("(,900) | (0.02,)", "select (building_tax_rate, environment_per_site)::text from candidates order by cell_id")
}

func TestTheHighestOfOverlappingChargesApplies(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 3, 1, forest+"[layers.environment]\npath = 'e'\nfield = 't'\nsite_field = 's'\n[costs]\nenvironment_per_t = 1\n")
	wide, narrow := box(0, 0, 2.5, 1), box(0, 0, 1.25, 1)
	p.raster("biomass", "", everywhere(1)).vector("environment", []feature{
		{wkt: wide, class: "per_t", value: new(2.0)}, {wkt: narrow, class: "per_t", value: new(10.0)},
		{wkt: box(2, 0, 2.25, 1), class: "per_t", value: new(10.0)},
		{wkt: wide, class: "per_site", value: new(900.0)}, {wkt: narrow, class: "per_site", value: new(5.0)},
	}).build()
	p.wantRows("10 | 4 | 3.5", "select environment_per_t::text from cells order by cell_id")
	p.wantRows("900 | 900 | 900", "select environment_per_site::text from candidates order by cell_id")
}

func TestFuelWithNoRoadDistanceIsRefused(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 2, 1, forest+"[layers.road_distance]\npath = 'd.tif'\nunit = 'km'\n")
	p.raster("biomass", "", everywhere(1)).raster("road_distance", "", func(x, _ float64) float64 { return math.Sqrt(x - 1) })
	if _, err := p.tryBuild(); !problem.IsInput(err) || !strings.Contains(err.Error(), "d.tif") {
		t.Errorf("got %v", err)
	}
}

func TestMillsTakeTheirNearestFuelFirst(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 8, 1, forest+"[layers.existing_plants]\npath = 'm'\nfield = 'tonnes'\n[supply]\nradius_km = 3\n")
	p.raster("biomass", "", everywhere(100)).vector("existing_plants", []feature{
		{wkt: "POINT(0.5 0.5)", name: "West", value: new(250.0)},
		{wkt: "POINT(2.4 0.5)", name: "Middle", value: new(70.0)},
		{wkt: "POINT(10.5 0.5)", name: "Beyond", value: new(900.0)},
	}).build()

	p.wantRows("Beyond 7 100 | Middle 2 70 | West 0 100 | West 1 100 | West 2 30 | West 3 20",
		"select concat_ws(' ', name, cell_id, tonnes_per_year) from existing_supply_cells order by name, cell_id")
	p.wantRows("3 80 | 4 100 | 5 100 | 6 100", "select concat_ws(' ', cell_id, tonnes_per_year) from available_fuel order by cell_id")
	p.wantRows("bought by existing plants 420.0 | left for new plants 380.0", balance+" offset 5")
	p.wantNumber(80, "select reach_tonnes_per_year from candidates where cell_id = 0")
	p.wantWarning("Beyond needs 900 t a year, and finds 100")
}
