package pipeline_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

const (
	inUTM        = "\ncrs = 'EPSG:32718'\n"
	valleyForest = "path = \"biomass.txt\"\nunit = \"t/yr\""
	balanceLines = "select item, round(tonnes_per_year) from valley.load_balance where tonnes_per_year > 0.001 order by position"
	harvestable  = "select sum(harvestable_tonnes_per_year) from valley.cells"
)

// pixels writes a raster over the valley, from the km coordinates of each pixel's middle.
func (v valley) pixels(name string, sideM int, at func(x, y float64) float64) {
	var text strings.Builder
	fmt.Fprintf(&text, "ncols %d\nnrows %d\nxllcorner 700000\nyllcorner 5700000\ncellsize %d\nNODATA_value -1\n", 20_000/sideM, 10_000/sideM, sideM)
	for y := 10_000 - sideM/2; y > 0; y -= sideM {
		for x := sideM / 2; x < 20_000; x += sideM {
			fmt.Fprintf(&text, "%g ", at(float64(x)/1000, float64(y)/1000))
		}
		text.WriteString("\n")
	}
	v.Write(name, text.String())
}

// shapes writes rows of "WKT;value".
func (v valley) shapes(name string, rows ...string) {
	v.Write(name, "WKT;value\n"+strings.Join(rows, "\n")+"\n")
}

func ringKM(xy ...float64) string {
	var points []string
	for i := 0; i < len(xy); i += 2 {
		points = append(points, testplace.Point(xy[i], xy[i+1], " "))
	}
	return "(" + strings.Join(points, ",") + ")"
}

func boxKM(west, south, east, north float64) string {
	return "POLYGON(" + ringKM(west, south, east, south, east, north, west, north, west, south) + ")"
}

func closing(name, path, more string) string {
	return fmt.Sprintf("[[layers.constraints]]\nname = %q\npath = %q\nforbids = ['harvest']%s%s\n", name, path, inUTM, more)
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func inWesternHalf(x float64) bool { return math.Mod(x, 1) < 0.5 }

func (v valley) wantRunWarning(part string) {
	v.Helper()
	v.run(pipeline.Options{})
	if warnings := v.Text("select warning from valley.report_warnings"); !strings.Contains(warnings, part) {
		v.Errorf("no warning has %q: %s", part, warnings)
	}
}

func TestLakesTakeNoForestBesideThem(t *testing.T) {
	v := newValley(t)
	v.pixels("b.asc", 500, func(x, _ float64) float64 { return 50 * oneIf(inWesternHalf(x)) })
	v.pixels("water.asc", 500, func(x, y float64) float64 { return oneIf(!inWesternHalf(x) || y < 0.5) })
	v.Edit(valleyForest, "path = 'b.asc'\nunit = 't/yr'"+inUTM)
	v.Add(closing("lakes", "water.asc", ""))
	v.load()
	v.WantText(`("in the source",20000) ("in the region",20000) ("in lakes",1000) (harvestable,19000)`, balanceLines)
}

func TestOverlappingConstraintsCountOnce(t *testing.T) {
	v := newValley(t)
	v.Edit(valleyForest, valleyForest+"\nusable_fraction = 0.5")
	v.shapes("region.csv", boxKM(0, 0, 3, 4)+";", boxKM(2, 0, 5.4, 4)+";")
	v.shapes("park.csv", boxKM(0, 0, 1.5, 2)+";", boxKM(1, 0, 1.5, 2)+";")
	v.shapes("river.csv", "LINESTRING"+ringKM(-9, 0.5, 9, 0.5)+";")
	v.Add("[layers.region]\npath = 'region.csv'" + inUTM + closing("park", "park.csv", "") + closing("river'; --", "river.csv", "buffer_m = 250"))
	v.load()
	// The park is 3 km². The river's strip is 2.5 km² in the region, of which 0.75 is park.
	v.WantText(`("in the source",60000) ("outside the region",54000) ("not usable",3000) ("in the region",3000) `+
		`("in park",450) ("in river'; --",263) (harvestable,2288)`, strings.Replace(balanceLines, "(tonnes_per_year)", "(tonnes_per_year + 0.01)", 1))
	v.WantText("(0) (37.5)", "select harvestable_tonnes_per_year::real from valley.cells where cell_id in (180, 181) order by fid")
	v.WantNumber(18, "select sum(ST_Area(geom)) / 1e6 from valley.harvest_mask")
}

const pineAndOak = `[[biomass_types]]
code = 1
name = 'pine'
heat_gj_per_t = 10
purchase_per_t = 8
[[biomass_types]]
code = 2
name = 'oak'
heat_gj_per_t = 14
purchase_per_t = 16
`

func withPineYield(pine float64) string {
	return strings.NewReplacer("'pine'", fmt.Sprint("'pine'\nyield_t_per_ha_year = ", pine), "'oak'", "'oak'\nyield_t_per_ha_year = 1").Replace(pineAndOak)
}

func TestHeatAndPriceAreThoseOfTheWoodLeft(t *testing.T) {
	testdb.SkipIfShort(t)
	const cell = "select round(harvestable_tonnes_per_year), heat_gj_per_t::real, purchase_per_t::real from valley.cells where fid = "
	stands := func(v valley, pine, oak string) { v.shapes("b.csv", pine+";30000", oak+";10000") }
	for name, biomass := range map[string]func(valley){
		"polygons": func(v valley) { stands(v, boxKM(2, 5, 2.5, 6), boxKM(2.5, 5, 3, 6)) },
		"points":   func(v valley) { stands(v, "POINT"+ringKM(2, 5.5), "MULTIPOINT"+ringKM(2.6, 5.2, 2.9, 5.7)) },
	} {
		t.Run(name, func(t *testing.T) {
			v := newValley(t)
			biomass(v)
			v.pixels("types.asc", 500, func(x, _ float64) float64 { return 2 - oneIf(inWesternHalf(x)) })
			v.Edit(valleyForest, "path = 'b.csv'\nfield = 'value'\nunit = 't/yr'"+inUTM)
			v.Add("[layers.biomass_type]\npath = 'types.asc'" + inUTM + pineAndOak)
			v.load()
			v.WantText("(40000,11,10)", cell+"82")

			v.shapes("park.csv", boxKM(2.5, 0, 3, 10)+";")
			v.Add(closing("park", "park.csv", ""))
			v.run(pipeline.Options{})
			v.WantText("(30000,10,8)", cell+"82")
			v.WantText("(pine)", "select distinct biomass_type from valley.report_fuel_mix")
		})
	}
	t.Run("yields", func(t *testing.T) {
		v := newValley(t)
		v.shapes("types.csv", boxKM(0, 0, 2.5, 10)+";1", boxKM(2, 0, 20, 10)+";2")
		v.shapes("park.csv", boxKM(2.25, 0, 2.5, 10)+";")
		v.Edit("[layers.biomass]\n"+valleyForest, "[layers.biomass_type]\npath = 'types.csv'\nfield = 'value'"+inUTM+withPineYield(6))
		v.Add(closing("park", "park.csv", ""))
		v.load()
		v.WantText("(200,11,10)", cell+"82")
	})
}

func TestTotalsAreSpreadOnTheirTypes(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	const byColumn = "select cell_id % 19, round(sum(tonnes_per_year)) from valley.cells where tonnes_per_year > 0 group by 1 order by 1"
	v.Edit("bounds = [700000,", "bounds = [701000,")
	v.shapes("counties.csv", boxKM(0, 0, 10, 10)+";40000", boxKM(10, 0, 12, 10)+";600", boxKM(40, 0, 41, 1)+";7")
	v.pixels("types.asc", 500, func(x, _ float64) float64 { return oneIf(x < 2) + 2*oneIf(x > 3 && x < 5) })
	v.Edit(valleyForest, "path = 'counties.csv'\nfield = 'value'\nunit = 't/yr'\nspread = 'types'"+inUTM)
	v.Add("[layers.biomass_type]\npath = 'types.asc'" + inUTM + pineAndOak)
	v.wantRunWarning("1 feature, with 600 t a year, had none of the listed")
	v.WantText("(0,10000) (2,10000) (3,10000) (9,300) (10,300)", byColumn)
	v.WantText(`("in the source",40607) ("outside the grid",10007) ("in the region",30600) (harvestable,30600)`, balanceLines)

	v.Edit(pineAndOak, withPineYield(3))
	v.load()
	v.WantText("(0,15000) (2,5000) (3,5000) (9,300) (10,300)", byColumn)

	v.pixels("types.asc", 500, func(x, _ float64) float64 { return oneIf(x > 1) })
	v.wantRunWarning("had almost no listed types there")

	v.Edit("'counties.csv'\nfield = 'value'", "'types.asc'")
	_, err := v.try(pipeline.Options{})
	v.wantError(err, problem.IsInput(err), "types.asc", "raster", "spread")
}

const forwarderAndCable = `[[harvest_systems]]
name = 'forwarder'
max_slope_deg = 17
cost_per_t = 10
cost_per_t_km = 20
harvest_kg_per_t = 4
[[harvest_systems]]
name = 'cable'
max_slope_deg = 45
max_road_km = 0.8
cost_per_t = 16
cost_per_t_km = 5
harvest_kg_per_t = 9
`

func TestRidgesWithinCellsAreTooSteep(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	// The western half of each cell is a ridge of 35 degrees, so all cells have one mean height. The north has no heights.
	v.pixels("dem.asc", 50, func(x, y float64) float64 {
		if y > 9 {
			return -1
		}
		return 500 + 700*max(0, 0.25-math.Abs(math.Mod(x, 1)-0.25))
	})
	v.pixels("b.asc", 100, func(x, _ float64) float64 { return []float64{0, 30, 0, 0, 0, 0, 0, 10, 0, 0}[int(x*10)%10] })
	v.Edit(valleyForest, "path = 'b.asc'\nunit = 't/yr'"+inUTM)
	v.Add("[layers.elevation]\npath = 'dem.asc'" + inUTM + "[[harvest_systems]]\nname = 'forwarder'\nmax_slope_deg = 17\ncost_per_t = 15")
	v.wantRunWarning("8,000 t a year stand where")
	v.WantText(`("in the source",80000) ("in the region",80000) ("too steep or too far for any harvest system",54000) `+
		`("with no data to choose a harvest system by",8000) (harvestable,18000)`, balanceLines)
	v.WantText("(forwarder,0.25) (,0.75)", "select harvest_system, share::real from valley.harvest_systems where cell_id = 50 order by fid")

	v.Edit("max_slope_deg = 17", "max_slope_deg = 35")
	v.load()
	v.WantNumber(72_000, harvestable)
}

func TestWoodGoesToTheCheapestSystemThatReachesIt(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.Edit("radius_km = 8", "radius_km = 20")
	v.Edit("max_plants = 2", "min_plants = 1")
	v.addRoads([4]float64{-5, 5.03, 25, 5.03})
	v.Add(strings.Replace(forwarderAndCable, "max_slope_deg = 17", "max_road_km = 0.97", 1))
	v.run(pipeline.Options{})
	// From the road, 6,000 t stand on each km: the forwarder is cheaper to 0.4 km, and alone from 0.8 km.
	const collectionPerT = 0.03*10.3 + 0.4*14 + 0.4*19 + 0.17*27.7
	const bySystem = `select harvest_system, round(sum(tonnes_per_year)), (sum(tonnes_per_year * road_km) / sum(tonnes_per_year))::numeric(5, 4)
		from valley.harvest_systems group by 1 order by 1`
	v.WantText("(cable,4800,0.6000) (forwarder,6840,0.4043) (,48360,)", bySystem)
	v.WantNumber(collectionPerT, "select collection_per_t from valley.cells where fid = 82")
	v.WantNumber((0.57*4+0.4*9)/0.97, "select sum(harvest_kg_per_t * harvestable_tonnes_per_year) / 11640 from valley.cells")
	v.WantText("(t)", `select abs(sum(amount) / (select sum(s.tonnes_per_year * collection_per_t) from valley.supply_cells s join valley.cells using (cell_id)) - 1) < 1e-9
		from fuelshed.run_items where item = 'collection'`)

	const overlay = "select layer_id from fuelshed.layers where key = 'wood'"
	before := v.Text(overlay)
	v.Edit("cost_per_t = 10", "cost_per_t = 12")
	v.Edit("cost_per_t = 16", "cost_per_t = 18")
	v.load()
	v.WantText(before, overlay)
	v.WantNumber(2+collectionPerT, "select collection_per_t from valley.cells where fid = 82")

	v.pixels("km.asc", 500, func(x, _ float64) float64 { return x })
	v.Add("[layers.road_distance]\npath = 'km.asc'\nunit = 'km'" + inUTM)
	v.load()
	v.WantText("(cable,1500,0.7500) (forwarder,1500,0.2500) (,57000,)", bySystem)
}

// The road runs along y = 5.5, through a tunnel from x = 4.5 to 15.5. The forest stands above the tunnel, 2 km from its eastern end.
func TestWoodAboveATunnelGoesToItsEnd(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.Forest(func(east, north int) float64 { return map[[2]int]float64{{13, 5}: 10_000}[[2]int{east, north}] })
	v.Write("sites.csv", "name,x,y\nWest,"+testplace.Point(1.5, 5.5, ",")+"\n")
	v.shapes("roads.csv", "LINESTRING"+ringKM(0, 5.5, 4.5, 5.5)+";0", "LINESTRING"+ringKM(4.5, 5.5, 9, 5.5, 15.5, 5.5)+";-1")
	v.Edit("radius_km = 8", "radius_km = 20\ndistance = 'road'")
	v.Add("[layers.roads]\npath = 'roads.csv'\nlevel_field = 'value'" + inUTM + "[[harvest_systems]]\nname = 'skidder'\ncost_per_t = 1\nmax_road_km = 1\n")
	v.load()
	v.WantNumber(2, "select road_km from valley.cells where tonnes_per_year > 0")
	v.WantNumber(0, harvestable)
	v.Edit("max_road_km = 1", "max_road_km = 3")
	v.load()
	v.WantNumber(2+14, "select haul_km[1]::float8 from valley.reach_sets")
}
