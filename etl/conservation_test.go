package etl_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// unitsPerM is roughly how long a metre is in each system: degrees, Mercator, UTM, equal-area, polyconic, Mollweide.
var systems = []struct {
	crs       string
	unitsPerM float64
}{
	{"EPSG:4326", 1e-5}, {"EPSG:3857", 1.3}, {utm, 1}, {"EPSG:32719", 1}, {"EPSG:6933", 1}, {"EPSG:5880", 1}, {"ESRI:54009", 1},
	{"+proj=tmerc +lon_0=-71 +datum=WGS84 +units=ft", 3.3},
}

// scatter writes a raster of random size, offset and turn, and returns its outline as an SQL polygon in the grid's system.
func (p *place) scatter(random *rand.Rand, crs string, unitsPerM float64) (outline string, pixels int) {
	var x, y float64
	p.must(p.Tx.QueryRow(p.Context(), "select st_x(p), st_y(p) from st_transform(st_point($1, $2, 32718), $3::text) p",
		west+random.Float64()*20_000, north-random.Float64()*20_000, crs).Scan(&x, &y))
	pixelM := 30 * math.Pow(300, random.Float64())
	side := func() int { return 2 + random.IntN(min(200, int(30_000/pixelM))) }
	columns, rows, pixel := side(), side(), pixelM*unitsPerM
	sin, cos := math.Sincos(float64(random.IntN(2)) * random.Float64() * 2 * math.Pi)
	tall := (0.6 + random.Float64()) * float64(1-2*random.IntN(2))
	a, b, d, e := pixel*cos, -pixel*sin*tall, pixel*sin, pixel*cos*tall
	x, y = x-(a*float64(columns)+b*float64(rows))/2, y-(d*float64(columns)+e*float64(rows))/2
	p.write("even.asc", asciiGrid(0, 0, 1, filled("3", columns, rows)...))
	p.write("b.vrt", fmt.Sprintf(`<VRTDataset rasterXSize="%d" rasterYSize="%d"><SRS>%s</SRS><GeoTransform>%v,%v,%v,%v,%v,%v</GeoTransform>
		<VRTRasterBand dataType="Byte" band="1"><SimpleSource><SourceFilename relativeToVRT="1">even.asc</SourceFilename></SimpleSource>
		</VRTRasterBand></VRTDataset>`, columns, rows, crs, x, a, b, y, d, e))
	return fmt.Sprintf("st_transform(st_affine(st_segmentize(st_makeenvelope(0, 0, %d, %d), 0.1), %v, %v, %v, %v, %v, %v), '%s', 32718)",
		columns, rows, a, b, d, e, x, y, crs), columns * rows
}

// PostGIS, which shares no code with the loader's overlay, says how many hectares of the raster lie in each cell.
func TestTonnesAndHectaresAreConservedCellByCell(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	random := rand.New(rand.NewPCG(4, 2))
	for trial := range 2 * len(systems) {
		system := systems[trial%len(systems)]
		outline, pixels := p.scatter(random, system.crs, system.unitsPerM)
		p.near(system.crs+" per pixel", p.load(biomass("b.vrt", "t/yr")).SourceTonnes, 3*float64(pixels), 1e-7)

		layer, perHectare := biomass("b.vrt", "t/ha/yr"), 3.0
		if trial%3 == 0 {
			layer, perHectare = scenario.Layer{Role: scenario.RoleBiomassType, Path: "b.vrt"}, 1
		}
		summary := p.load(layer)
		inside := ask[float64](p, total)
		hectares := func(geometry string) string { return "st_area(st_transform(" + geometry + ", 4326)::geography) / 1e4" }
		p.near(system.crs+" whole", inside+summary.OutsideGridTonnes+summary.OutsideGridHectares["3"], perHectare*ask[float64](p, hectares(outline)), 1e-4)
		worst := ask[float64](p, fmt.Sprintf(`max(abs(coalesce(value, 0) / %v - %s))
			from (select %s offset 0) raster (outline), generate_series(0, 399) id left join cells on cell_id = id,
			st_translate(st_makeenvelope(700000, 5709000, 701000, 5710000, 32718), id %% 20 * 1000, id / 20 * -1000) cell`,
			perHectare, hectares("st_intersection(outline, cell)"), outline))
		if worst > 0.1 {
			t.Errorf("trial %d, %s: a cell of 100 ha is wrong by %.3f ha", trial, summary.Description, worst)
		}
	}
}

func TestEachPixelGoesToItsOwnCells(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.raster("b.tif", "-a_srs "+utm, asciiGrid(west-500, north, 1000, "10 20", "0 40"))
	summary := p.load(biomass("b.tif", "t/yr"))
	p.says("string_agg(cell_id || ':' || value::real, ' ' order by cell_id) from cells", "0:15 1:10 20:20 21:20")
	p.near("outside", summary.OutsideGridTonnes, 5, 1e-9)
	p.near("source", summary.SourceTonnes, 70, 1e-9)
	if want := "GeoTIFF, 2 x 2 pixels of 1000 m, EPSG:32718"; summary.Description != want || !summary.OnGrid || summary.Rows != 4 {
		t.Errorf("got %+v, want 4 cells of %s", summary, want)
	}
}

func TestWorldMapsWithEitherSeam(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	for _, westmost := range []float64{-180, 0, -72.6} {
		p.raster("world.tif", "-a_srs EPSG:4326", asciiGrid(westmost, 90, 1, filled("1", 360, 180)...))
		summary := p.load(biomass("world.tif", "t/ha/yr"))
		p.near("the earth's hectares", summary.SourceTonnes, 5.10066e10, 1e-3)
		p.has(total, 40_000, 1e-3)
	}
}

func TestPolygonsAreSharedByArea(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	holed := strings.TrimSuffix(square(4, 4, 3), ")") + "," + square(5, 5, 1)[1:]
	p.vector("stands.gpkg", "", "POLYGON"+square(-1, 19.5, 2)+";a quarter of a half is inside;80", "POLYGON"+holed+";holed;16",
		"POLYGON((712000 5692000,714000 5694000,714000 5692000,712000 5694000,712000 5692000));bow tie;8", ";nowhere;5")
	layer := biomass("stands.gpkg", "t/yr")
	layer.Field = "AMOUNT"
	summary := p.load(layer)
	p.says("string_agg(distinct value::real::text, ' ') || ' in ' || count(*) from cells", "10 2 in 13")
	p.near("outside", summary.OutsideGridTonnes, 75, 1e-9)
	p.near("source", summary.SourceTonnes, 109, 1e-9)
	p.warns(summary, "no geometry hold 5 t")

	layer.Unit = "t/ha"
	p.near("a stock per hectare", p.load(layer).SourceTonnes, (80*400+16*800+8*200)/10, 1e-3)
}

func TestGroundHectaresOnADistortedGrid(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.grid.West = 1_200_000
	p.vector("types.gpkg", "", "POLYGON"+square(502, 2, 10)+";pine;2")
	p.load(scenario.Layer{Role: scenario.RoleBiomassType, Path: "types.gpkg", Field: "amount"})
	p.has(total, ask[float64](p, "st_area(st_transform(st_geomfromtext('POLYGON"+square(502, 2, 10)+"', 32718), 4326)::geography) / 1e4"), 1e-5)
	p.says("min(class) from cells", "2")
}

func TestOverlappingTypesClaimGroundOnce(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.vector("types.gpkg", "", "POLYGON"+square(2, 2, 2)+";pine;", "POLYGON"+square(2, 2, 2)+";pine;",
		"POLYGON"+square(3, 2, 2)+";oak;", "POLYGON"+square(5, 2, 2)+";oak;")
	p.warns(p.load(scenario.Layer{Role: scenario.RoleBiomassType, Path: "types.gpkg", Field: "name"}), "overlap on about 600 ha")
	p.has(total+" where class = 'pine'", 400, 1e-3)
	p.has(total+" where class = 'oak'", 600, 1e-3)

	p.vector("stands.gpkg", "", "POLYGON"+square(2, 2, 2)+";pine;1", "POLYGON"+square(3, 2, 2)+";PINE;1")
	p.warns(p.load(scenario.Layer{Role: scenario.RoleBiomassType, Path: "stands.gpkg", Field: "name"}), `"pine" and "PINE"`)
	rates := biomass("stands.gpkg", "t/ha/yr")
	rates.Field = "amount"
	p.warns(p.load(rates), "overlap on about 200 ha, where their rates were added up")
	p.has(total, 800, 1e-3)
}
