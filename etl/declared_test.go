package etl_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/etl"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/coverage"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// vrt writes a raster of 1 km pixels from the grid's corner. Each band is the XML within its element.
func (p *place) vrt(name, system string, columns int, bands ...string) {
	text := fmt.Sprintf(`<VRTDataset rasterXSize="%d" rasterYSize="1"><SRS>%s</SRS><GeoTransform>700000,1000,0,5710000,0,-1000</GeoTransform>`, columns, system)
	for i, band := range bands {
		text += fmt.Sprintf(`<VRTRasterBand dataType="Int16" band="%d">%s</VRTRasterBand>`, i+1, band)
	}
	p.write(name, text+"</VRTDataset>")
}

// pixelsOf puts a source of one row at a column of a VRT.
func pixelsOf(name string, at, columns int) string {
	return fmt.Sprintf(`<SimpleSource><SourceFilename relativeToVRT="1">%s</SourceFilename><SourceBand>1</SourceBand>
		<SrcRect xOff="0" yOff="0" xSize="%[3]d" ySize="1"/><DstRect xOff="%[2]d" yOff="0" xSize="%[3]d" ySize="1"/></SimpleSource>`, name, at, columns)
}

func elevation(path string) scenario.Layer {
	return scenario.Layer{Role: scenario.RoleElevation, Path: path}
}

const cellValues = "string_agg(cell_id || ':' || round(value::numeric, 2)::float8, ' ' order by cell_id) from cells"

// cellsThatAre counts the cells' worth of probes in a state.
func cellsThatAre(state rune, summary etl.Summary) float64 {
	return 400 * float64(strings.Count(summary.Reading.Probes, string(state))) / float64(len(summary.Reading.Probes))
}

func TestGroundThatNoSourceCoversIsNoData(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.write("a.asc", asciiGrid(0, 0, 1, "500 0"))
	p.write("alpha.asc", asciiGrid(0, 0, 1, "32767 0"))
	p.vrt("clipped.vrt", utm, 2, pixelsOf("a.asc", 0, 2), "<ColorInterp>Alpha</ColorInterp>"+pixelsOf("alpha.asc", 0, 2))
	p.near("hidden cells", cellsThatAre(coverage.Gap, p.load(elevation("clipped.vrt"))), 1, 0)
	p.says(cellValues, "0:500")

	p.vrt("gap.vrt", utm, 5, pixelsOf("a.asc", 0, 2)+pixelsOf("a.asc", 3, 2))
	p.vrt("outer.vrt", utm, 6, pixelsOf("gap.vrt", 1, 5))
	summary := p.load(elevation("outer.vrt"))
	p.says(cellValues, "1:500 2:0 4:500 5:0")
	p.near("cells in gaps", cellsThatAre(coverage.Gap, summary), 2, 0)
	p.near("cells beyond", cellsThatAre(coverage.Beyond, summary), 394, 0)
}

func TestFlagsBesideTheNoDataAreNotAmounts(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	withNoData := func(none, row string) {
		p.write("b.asc", strings.Replace(asciiGrid(west, north, 1000, row), "cellsize", "nodata_value "+none+"\ncellsize", 1))
	}
	layer := inUTM(biomass("b.asc", "t/yr"))
	withNoData("32767", "800 32766 32762 32767")
	p.refuses(layer, "set nodata = [32762, 32766]")
	withNoData("-9999", "800 -9998 -9999")
	p.refuses(inUTM(elevation("b.asc")), "set nodata = -9998")
	withNoData("10000", "800 10001 10000")
	p.refuses(layer, "set nodata = 10001")
	withNoData("9999", "0 10000 9999")
	p.load(layer)
	withNoData("32767", "31000 32766 32767")
	p.load(layer)
	p.has(total, 63766, 1e-9)
	p.write("b.asc.aux.xml", `<PAMDataset><Metadata><MDI key="valid_range">0, 32000</MDI></Metadata></PAMDataset>`)
	p.warns(p.load(layer), "32766, outside the valid_range")
}

func TestDeclaredUnitsAreHeard(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.write("a.asc", asciiGrid(0, 0, 1, "1000"))
	p.vrt("feet.vrt", "EPSG:32718+6360", 1, pixelsOf("a.asc", 0, 1))
	p.load(elevation("feet.vrt"))
	p.has(total, 1000*1200/3937.0, 1e-9)

	p.write("a.asc.aux.xml", `<PAMDataset><PAMRasterBand band="1"><UnitType>g m-2</UnitType></PAMRasterBand></PAMDataset>`)
	p.vrt("b.vrt", utm, 1, pixelsOf("a.asc", 0, 1))
	p.refuses(biomass("b.vrt", "t"), "g m-2", "per area")
	p.warns(p.load(biomass("b.vrt", "t/ha")), "multiplied by 0.01")
	p.has(total, 10*100/10, 1e-3)

	p.write("c.asc", asciiGrid(0, 0, 1, "1000"))
	p.write("c.asc.aux.xml", `<PAMDataset><PAMRasterBand band="1"><UnitType>Mg/ha</UnitType></PAMRasterBand></PAMDataset>`)
	p.vrt("outer.vrt", utm, 2, pixelsOf("b.vrt", 0, 1)+pixelsOf("c.asc", 1, 1))
	p.warns(p.load(biomass("outer.vrt", "t/ha")), `"g m-2" and "Mg/ha"`)
}

func TestAttributeTables(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.write("b.asc", asciiGrid(west, north, 1000, "7 9 7 0"))
	table := `<FieldDefn index="0"><Name>Value</Name><Type>0</Type><Usage>5</Usage></FieldDefn>
		<FieldDefn index="1"><Name>Stock</Name><Type>1</Type><Usage>0</Usage></FieldDefn>
		<FieldDefn index="2"><Name>Kind</Name><Type>2</Type><Usage>0</Usage></FieldDefn>
		<Row index="0"><F>9</F><F>1.5</F><F>oak</F></Row><Row index="1"><F>7</F><F>40</F><F>pine</F></Row>`
	p.write("b.asc.aux.xml", `<PAMDataset><PAMRasterBand band="1"><GDALRasterAttributeTable>`+table+`</GDALRasterAttributeTable></PAMRasterBand></PAMDataset>`)
	layer := inUTM(biomass("b.asc", "t/yr"))
	p.refuses(layer, `["Stock"]`, "set field")
	p.vrt("b.vrt", utm, 4, pixelsOf("b.asc", 0, 4))
	p.refuses(biomass("b.vrt", "t/yr"), `["Stock"]`)
	layer.Field = "stock"
	p.refuses(layer, "holds 0", "no row")
	layer.NoData = new(0.0)
	p.load(layer)
	p.says(cellValues, "0:40 1:1.5 2:40")
	layer.Role, layer.Unit, layer.Field = scenario.RoleBiomassType, "", "kind"
	p.load(layer)
	p.says("string_agg(class, ' ' order by cell_id) from cells", "pine oak pine")

	p.write("e.asc", asciiGrid(west, north, 1000, "7 9"))
	p.write("t.csv", "VALUE,COUNT,DRYBIO\n9,1,6\n7,1,2.5\n")
	p.run("ogr2ogr -oo AUTODETECT_TYPE=YES e.asc.vat.dbf t.csv")
	layer = inUTM(biomass("e.asc", "t/yr"))
	layer.Field = "drybio"
	p.load(layer)
	p.says(cellValues, "0:2.5 1:6")
}

// netCDF writes a variable b of 2 by 3 values, whose dimensions are a name and evenly spaced coordinates each.
func (p *place) netCDF(name, mapping, unit string, slow, fast [3]string) {
	dimensions, axes := "", ""
	for i, axis := range [][3]string{slow, fast} {
		dimensions += fmt.Sprintf(`<Dimension name=%q size="%d"/>`, axis[0], 2+i)
		axes += fmt.Sprintf(`<Array name=%q><DataType>Float64</DataType><DimensionRef ref=%[1]q/><RegularlySpacedValues start=%q increment=%q/><Unit>%s</Unit></Array>`, axis[0], axis[1], axis[2], unit)
	}
	attribute := func(name, value string) string {
		if value == "" {
			return ""
		}
		return fmt.Sprintf(`<Attribute name=%q><DataType>String</DataType><Value>%s</Value></Attribute>`, name, value)
	}
	p.write("source.vrt", `<VRTDataset><Group name="/">`+dimensions+axes+
		`<Array name="crs"><DataType>Int32</DataType>`+attribute("spatial_ref", `LOCAL_CS["none"]`)+attribute("GeoTransform", mapping)+`</Array>`+
		fmt.Sprintf(`<Array name="b"><DataType>Float32</DataType><DimensionRef ref=%q/><DimensionRef ref=%q/>`, slow[0], fast[0])+
		`<InlineValues>1 2 3 4 5 6</InlineValues>`+attribute("grid_mapping", "crs")+attribute("units", "t/yr")+`</Array></Group></VRTDataset>`)
	p.run("gdalmdimtranslate -q -of netCDF source.vrt", name)
}

func TestNetCDFLiesWhereItsAxesSay(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	const stale = "695000 1000 0 5715000 0 -1000"
	east, southward, northward := [3]string{"x", "700500", "1000"}, [3]string{"y", "5709500", "-1000"}, [3]string{"y", "5708500", "1000"}
	layer := inUTM(biomass("b.nc", "t/yr"))
	for want, axes := range map[string][2][3]string{
		"0:1 1:2 2:3 20:4 21:5 22:6":  {southward, east},
		"0:4 1:5 2:6 20:1 21:2 22:3":  {northward, east},
		"0:1 1:4 20:2 21:5 40:3 41:6": {east, southward},
	} {
		p.netCDF("b.nc", stale, "", axes[0], axes[1])
		p.load(layer)
		p.says(cellValues, want)
	}
	p.netCDF("km.nc", "", "km", [3]string{"y", "5709.5", "-1"}, [3]string{"x", "700.5", "1"})
	p.load(inUTM(biomass("km.nc", "t/yr")))
	p.says(cellValues, "0:1 1:2 2:3 20:4 21:5 22:6")
	layer.Layer = "other"
	p.refuses(layer, `"other"`, `["b"]`)

	p.vrt("b.vrt", utm, 3, pixelsOf(`NETCDF:"b.nc":b`, 0, 3))
	p.warns(p.load(biomass("b.vrt", "t")), `declares the unit "t/yr"`)
	p.has("count(*)::float8 from cells", 3, 0)
	p.vrt("remote.vrt", utm, 3, pixelsOf(`NETCDF:"/vsizip/b.zip/b.nc":b`, 0, 3))
	p.refuses(biomass("remote.vrt", "t/yr"), "not a plain local file")
}

func TestAnEsriGridInAVRTIsReadWithTheSameCare(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.vrt("b.vrt", utm, 2, pixelsOf("a.asc", 0, 2))
	layer := biomass("b.vrt", "t/yr")
	p.write("a.asc", asciiGrid(0, 0, 1, "1 4t"))
	p.refuses(layer, `"4t"`)
	p.write("a.asc", asciiGrid(0, 0, 1, "1,200.0 30"))
	p.load(layer)
	p.has(total, 1230, 1e-9)
}

func TestAMissingDatumShiftIsNamed(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.grid = grid.Grid{SRID: 25832, West: 500_000, North: 5_520_000, CellSizeM: 1000, Columns: 20, Rows: 20}
	p.write("s.csv", "easting,northing\n3505000,5507000\n")
	sites := scenario.Layer{Role: scenario.RoleCandidates, Path: "s.csv", CRS: "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel"}
	p.warns(p.load(sites), "no datum shift")
	sites.CRS = "EPSG:31467"
	if summary := p.load(sites); summary.Warnings != nil {
		t.Errorf("a known datum gave %q", summary.Warnings)
	}
}
