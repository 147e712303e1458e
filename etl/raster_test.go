package etl_test

import (
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func TestRasterFormatsReadAlike(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	ascii := asciiGrid(west+300, north-300, 700, "1 2", "3 4")
	for name, options := range map[string]string{
		"cog.tif": "-of COG", "b.asc": "-of AAIGrid", "b.gpkg": "-of GPKG -ot Float32", "b.img": "-of HFA", "b.nc": "-of netCDF",
		"-world <file> & more.TIF": "-co PROFILE=BASELINE -co TFW=YES",
	} {
		p.raster(name, "-a_srs "+utm+" "+options, ascii)
		p.load(biomass(name, "t/yr"))
		p.says("string_agg(value::real::text, ' ' order by cell_id) from cells", "1 2 3 4")
	}
	p.write("notepad.txt", "\ufeff"+strings.ReplaceAll(ascii, "\n", "\r\n"))
	layer := biomass("notepad.txt", "t/yr")
	p.refuses(layer, "crs")
	layer.CRS = utm
	p.near("Esri ASCII from Notepad", p.load(layer).SourceTonnes, 10, 1e-9)

	p.write("b.asc", asciiGrid(west, north, 1000, "nan 1,5", "NA 1.000,25"))
	p.near("Esri ASCII that GDAL would misread", p.load(biomass("b.asc", "t/yr")).SourceTonnes, 1001.75, 1e-9)

	p.write("matrix.txt", strings.Join(filled("1,5", 20, 20), "\r\n"))
	p.near("bare matrix", p.load(biomass("matrix.txt", "t")).SourceTonnes, 60, 1e-9)
	p.write("short.txt", strings.Join(filled("1", 20, 19), "\n"))
	p.refuses(biomass("short.txt", "t"), "19 rows")
}

func TestGeoPackageOfARasterAndFeatures(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.raster("both.gpkg", "-ot Float32 -co RASTER_TABLE=mask -a_srs "+utm, asciiGrid(west, north, 1000, "1 1"))
	p.vector("both.gpkg", "-update -nln limit", "POLYGON"+square(1, 1, 3)+";;")
	layer := scenario.Layer{Role: scenario.RoleRegion, Path: "both.gpkg"}
	p.refuses(layer, "both a raster and features")
	for name, want := range map[string]float64{"mask": 2, "limit": 9} {
		layer.Layer = name
		p.load(layer)
		p.has(areaKM2, want, 1e-9)
	}
	layer.Layer = "limits"
	p.refuses(layer, `"limit"`)
}

func TestStoredValuesBecomeTrueOnes(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	for _, c := range []struct {
		options, values string
		nodata          *float64
		want            float64
	}{
		{"-ot Byte -a_nodata 255 -a_scale 0.5 -a_offset 1", "100 255 40", nil, 72},
		{"-ot Float32", "10.0 nan 20.0", nil, 30},
		{"-ot Float32 -a_nodata -3.4028234663852886e38", "10 -3.4028234663852886e38 20", nil, 30},
		{"-ot Float32", "10 -3.4028234663852886e38 20", new(-3.4e38), 30},
		{"-ot Float32", "10 -0.1 20", new(-0.1), 30},
		{"-ot UInt32 -a_nodata 4294967295", "16777217 4294967295 0", nil, 16777217},
		{"-ot Byte -b 1 -mask 1 -a_offset 1", "10 0 20", nil, 32},
		{"-ot Byte -b 1 -b 1 -colorinterp_2 alpha -a_offset 1", "10 0 20", nil, 32},
		{"-ot Float32 -a_nodata 1e20", "10 1e20 20", nil, 30},
		{"-ot Float32 -a_nodata 9999.9 -mo odd=length", "10 9999.9 20", nil, 30},
		{"-ot Byte", "250 255 20", nil, 525},
	} {
		p.raster("b.tif", "-a_srs "+utm+" "+c.options, asciiGrid(west, north, 1000, c.values))
		layer := biomass("b.tif", "t/yr")
		layer.NoData = c.nodata
		p.near(c.options, p.load(layer).SourceTonnes, c.want, 1e-9)
	}
	p.raster("b.bin", "-of ENVI -ot Float32 -a_srs "+utm, asciiGrid(west, north, 1000, "10 0"))
	p.write("b.bin", p.read("b.bin")[:4]+"\x00\x00\x80\x7f")
	p.near("infinity", p.load(biomass("b.bin", "t/yr")).SourceTonnes, 10, 1e-9)
}

func TestDoubtfulRastersAreRefused(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	for _, c := range []struct {
		role                   scenario.Role
		options, values, words string
	}{
		{scenario.RoleBiomass, "", "10 -9999", "nodata = -9999"},
		{scenario.RoleBiomass, "-ot UInt16", "10 65535", "nodata = 65535"},
		{scenario.RoleElevation, "-a_nodata 0", "10 32767", "nodata = 32767"},
		{scenario.RoleCandidates, "-ot Byte", "0 1 255", "nodata = 255"},
		{scenario.RoleBiomass, "-ot Byte", "10 255", "nodata = 255"},
		{scenario.RoleBiomass, "-b 1 -b 1", "10 20", "set band"},
		{scenario.RoleBiomass, "-a_srs EPSG:32719", "10 20", "overlap"},
		{scenario.RoleBiomass, "-a_srs EPSG:4326", "10 20", "set crs"},
		{scenario.RoleElevation, "", "10 -32768", "nodata = -32768"},
		{scenario.RoleElevation, "", "10 -32000", "nodata = -32000"},
		{scenario.RoleBiomassType, "", "2.5 3", "not a class"},
		{scenario.RoleBuildingTax, "", "0.5 1.2", "0.005 for 0.5%"},
		{scenario.RoleConstraint, "", "1 -9999", "nodata = -9999"},
		{scenario.RoleRegion, "", "0 0", "every pixel"},
		{scenario.RoleRoads, "", "0 1", "must be features"},
	} {
		if !strings.Contains(c.options, "-a_srs") {
			c.options += " -a_srs " + utm
		}
		p.raster("r.tif", c.options, asciiGrid(west, north, 1000, c.values))
		p.refuses(scenario.Layer{Role: c.role, Path: "r.tif", Unit: "t/yr"}, c.words)
	}
	p.refuses(scenario.Layer{Role: scenario.RoleRegion, Path: "r.tif", Where: "value = 1"}, "where has no effect")

	p.raster("r.tif", "-a_srs "+utm, asciiGrid(west, north, 1000, "10 -1 65535"))
	twoSentinels := biomass("r.tif", "t/yr")
	twoSentinels.NoData = new(-1.0)
	p.warns(p.load(twoSentinels), "65535 often stands for no data")
}

func TestClassesKeepTheirShareOfEachCell(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.raster("types.tif", "-ot Byte -a_srs "+utm, asciiGrid(west-500, north, 500, "7 1 3", "7 3 3"))
	summary := p.load(scenario.Layer{Role: scenario.RoleBiomassType, Path: "types.tif"})
	p.says("string_agg(cell_id || ' ' || class || ' ' || round(value), ', ' order by class) from cells", "0 1 25, 0 3 75")
	p.near("outside", summary.OutsideGridHectares["7"], 50, 1e-3)
}

func TestMeansWeighOnlyWhatHasData(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.raster("r.tif", "-a_nodata 0 -b 1 -b 1 -scale_1 0 1 0 1 -scale_2 0 1 0 2 -a_srs "+utm, asciiGrid(west, north, 750, "100 400 0"))
	const values = "string_agg(concat(class, cell_id, ':', value::real), ' ' order by class, cell_id) from cells"
	p.load(scenario.Layer{Role: scenario.RoleElevation, Path: "r.tif", Band: 1})
	p.says(values, "0:175 1:400")
	p.load(scenario.Layer{Role: scenario.RoleElevation, Path: "r.tif", Band: 1, Unit: "ft"})
	p.says(values, "0:53.34 1:121.92")
	p.load(scenario.Layer{Role: scenario.RoleRoadDistance, Path: "r.tif", Band: 1, Unit: "m"})
	p.says(values, "0:0.175 1:0.4")
	p.load(scenario.Layer{Role: scenario.RoleEnvironment, Path: "r.tif", Band: 1, SiteBand: 2})
	p.says(values, "per_site0:350 per_site1:800 per_t0:175 per_t1:400")
}

func TestMasksBecomePolygonsAndSites(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.raster("mask.tif", "-a_srs "+utm, asciiGrid(west-1000, north-1000, 1000, "5 0 1 1 1", "0 0 1 2 1", "0 0 1 1 0"))
	mask := scenario.Layer{Role: scenario.RoleConstraint, Path: "mask.tif", Values: []float64{1, 5}, BufferM: 500}
	if summary := p.load(mask); summary.Warnings != nil {
		t.Errorf("outlines should be valid as traced: %q", summary.Warnings)
	}
	p.has("min(st_xmin(geom)) from features", west-1500, 1e-9) // a pixel beyond the grid, with its buffer
	mask.BufferM = 0
	p.load(mask)
	p.has(areaKM2, 8, 1e-9) // the pixel that touches the grid is read too
	p.raster("zeros.tif", "-a_nodata 0 -a_srs "+utm, asciiGrid(west, north, 1000, "0 1 2"))
	p.load(scenario.Layer{Role: scenario.RoleConstraint, Path: "zeros.tif", Values: []float64{0, 1}})
	p.has(areaKM2, 2, 1e-9)
	mask.Values = []float64{3}
	p.warns(p.load(mask), "forbids nothing")

	p.load(scenario.Layer{Role: scenario.RoleCandidates, Path: "mask.tif", Values: []float64{2}})
	p.says("string_agg(st_astext(geom), ' ') from features", "POINT(702500 5707500)")
	box, err := p.Extent(t.Context(), p.located(scenario.Layer{Role: scenario.RoleRegion, Path: "mask.tif", Values: []float64{2}}), 32718)
	if err != nil || box.XMin != 702_000 || box.XMax != 703_000 || box.YMin != 5_707_000 || box.YMax != 5_708_000 {
		t.Errorf("extent of the picked pixel: %v, %v", box, err)
	}

	for pixelM, sites := range map[float64]float64{100: 1, 1000: 1, 3000: 9} {
		p.raster("site.tif", "-a_srs "+utm, asciiGrid(west+2200, north-2200, pixelM, "0 1"))
		p.load(scenario.Layer{Role: scenario.RoleCandidates, Path: "site.tif"})
		p.has("count(*)::float8 from features", sites, 0)
	}
}

func TestReprojectedMaskHasNoSeams(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.raster("zone.tif", "-a_srs EPSG:4326", asciiGrid(-72.65, -38.76, 0.0002, filled("1", 600, 300)...))
	p.load(scenario.Layer{Role: scenario.RoleCandidateZone, Path: "zone.tif"})
	p.says("count(*) || ' tiles, ' || st_nrings(st_union(geom)) || ' ring' from features", "6 tiles, 1 ring")
	p.has(areaKM2, ask[float64](p, "st_area(st_transform(st_makeenvelope(-72.65, -38.82, -72.53, -38.76, 4326), 32718)) / 1e6"), 1e-5)
}
