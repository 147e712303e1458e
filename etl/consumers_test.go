package etl_test

import (
	"testing"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func TestEachPatchOfHeatIsOneConsumer(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	// Pixels are 4 ha. The U's arms meet only in its last row, and its tail hangs on by a corner. The first column is off the grid.
	p.raster("heat.tif", "-a_srs "+utm, asciiGrid(west-200, north, 200,
		"100 0 100 0 0 8",
		"100 0 100 0 0 500",
		"100 100 100 0 0 0",
		"0 0 0 100 8 0",
	))
	const demands = "string_agg(round(value) || ' on ' || round(ST_Area(geom) / 1e4), ', ' order by feature_id) from features"
	layer := scenario.Layer{Role: scenario.RoleConsumers, Path: "heat.tif"}
	p.refuses(layer, "unit")

	layer.Unit = scenario.UnitMWhPerYear
	p.load(layer)
	p.says(demands, "808 on 36, 508 on 8")
	layer.MinMWhPerHa = 3
	p.load(layer)
	p.says(demands, "800 on 32, 500 on 4")

	layer.Unit, layer.MinMWhPerHa = scenario.UnitMWhPerHaYear, 100
	p.load(layer)
	p.has("sum(value) from features", 2000, 1e-3)
	layer.MinMWhPerHa = 500
	p.refuses(layer, "min_mwh_per_ha")
}

func TestABlankDemandIsNoDemand(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.write("c.csv", "name,lon,lat,mwh\nSchool,-72.65,-38.8,\nMill,-72.6,-38.8,5000\n")
	const demands = "string_agg(coalesce(value::text, 'unlimited'), ' ' order by feature_id) from features"
	layer := scenario.Layer{Role: scenario.RoleConsumers, Path: "c.csv"}
	p.load(layer)
	p.says(demands, "unlimited unlimited")

	layer.DemandField = "mwh"
	p.warns(p.load(layer), "blank for 1 of 2 consumers")
	p.says(demands, "0 5000")

	layer.Unit = scenario.UnitMWhPerHaYear
	p.refuses(layer, "only a raster")
}
