package etl_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// shapes writes a table of EWKT in the grid's system, which no GDAL tool needs to make or read. Rows are "WKT|values".
func (p *place) shapes(name, columns string, rows ...string) {
	p.write(name, "geom|"+columns+"\nSRID=32718;"+strings.Join(rows, "\nSRID=32718;")+"\n")
}

func outline(x, y, sideKM float64) string {
	return strings.Replace(square(x, y, sideKM)[1:], "))", ")", 1)
}

func stands(path string) scenario.Layer {
	return scenario.Layer{Role: scenario.RoleBiomass, Path: path, Unit: "t/yr", Field: "t"}
}

func TestClosedLinesAreAreas(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.shapes("r.csv", "n", "MULTILINESTRING("+outline(3, 3, 1)+","+outline(2, 2, 4)+")|1", "LINESTRING"+outline(10, 10, 2)+"|2")
	p.warns(p.load(scenario.Layer{Role: scenario.RoleRegion, Path: "r.csv"}), "3 closed lines")
	p.has(areaKM2, 16-1+4, 1e-9)
	p.load(scenario.Layer{Role: scenario.RoleConstraint, Path: "r.csv", BufferM: 50})
	p.has(areaKM2, 19+28*0.05, 1e-3) // with a rim along 28 km of outline
	p.shapes("roads.csv", "n", "LINESTRING"+outline(2, 2, 4)+"|1", "LINESTRING(701000 5691000,709000 5691000)|2")
	p.warns(p.load(scenario.Layer{Role: scenario.RoleConstraint, Path: "roads.csv", BufferM: 50}), "1 closed line among open ones")
	p.has(areaKM2, 24*0.1, 1e-2)

	p.shapes("track.csv", "n", "LINESTRING(701000 5691000,703000 5691000,703000 5693000,701000 5693000,701000 5691008)|1")
	p.load(scenario.Layer{Role: scenario.RoleRegion, Path: "track.csv"})
	p.has(areaKM2, 4, 1e-9)

	sides := []string{"LINESTRING(701000 5691000,705000 5691000)|1", "LINESTRING(701000 5691000,701000 5694000)|2", "LINESTRING(705000 5691000,703000 5692500,701000 5694000)|3"}
	p.shapes("sides.csv", "n", sides...)
	p.warns(p.load(scenario.Layer{Role: scenario.RoleRegion, Path: "sides.csv"}), "1 closed line")
	p.has(areaKM2, 6, 1e-9)
	p.warns(p.load(scenario.Layer{Role: scenario.RoleConstraint, Path: "sides.csv", BufferM: 50}), "closed outlines")
	p.shapes("braid.csv", "n", append(sides, "LINESTRING(705000 5691000,709000 5691000)|4")...)
	p.refuses(scenario.Layer{Role: scenario.RoleRegion, Path: "braid.csv"}, "needs polygons")
}

func TestTotalsOfNestedAreasCountOnce(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	counties := []string{"POLYGON" + square(1, 1, 4) + "|300", "POLYGON" + square(5, 1, 4) + "|100", "POLYGON" + square(12, 12, 4) + "|50"}
	p.shapes("levels.csv", "t", append(counties,
		"POLYGON"+square(0, 0, 20)+"|451", "POLYGON"+square(1, 1, 8)+"|400", "POLYGON"+square(12, 12, 4)+"|50")...)
	p.warns(p.load(stands("levels.csv")), "left out 3 polygons")
	p.has(total, 450, 1e-9)

	p.shapes("other.csv", "t", append(counties, "POLYGON"+square(0, 0, 20)+"|900")...)
	p.warns(p.load(stands("other.csv")), "overlap")
	p.has(total, 1350, 1e-9)

	holed := strings.TrimSuffix(square(0, 0, 10), ")") + "," + outline(1, 1, 4) + "," + outline(5.5, 1, 4) + ")"
	p.shapes("cities.csv", "t", "POLYGON"+holed+"|400", counties[0], "POLYGON"+square(5.5, 1, 4)+"|100")
	if summary := p.load(stands("cities.csv")); summary.Warnings != nil {
		t.Errorf("areas in the holes of another gave %q", summary.Warnings)
	}
	p.has(total, 800, 1e-9)
}

func TestAPointStandsForItsReportedArea(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.shapes("w.csv", "km2", "POINT(705000 5695000)|12", "MULTIPOINT((712000 5705000),(717000 5705000))|5", "POLYGON"+square(12, 2, 2)+"|99", "POINT(701000 5709000)|")
	p.warns(p.load(scenario.Layer{Role: scenario.RoleConstraint, Path: "w.csv", AreaKM2Field: "KM2"}), "no area for 1 point")
	p.has("sum(st_area(geom)) / 1e6 from features", 12+5+4, 1e-9)
}

func TestShapesCrossTheAntimeridianTheShortWay(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.grid = grid.Grid{SRID: 3460, West: 2_120_000, North: 4_035_000, CellSizeM: 1000, Columns: 30, Rows: 30}
	const across = "POLYGON((179.95 -16.85,-179.95 -16.85,-179.95 -16.75,179.95 -16.75,179.95 -16.85))"
	p.vector("r.gpkg", "-a_srs EPSG:4326", across+";here;", "POLYGON((88 0,89 0,89 1,88 0));far;")
	p.write("r.csv", "geom|n\nSRID=4326;"+across+"|1\n")
	p.exec("create table reserve as select st_geomfromtext('" + across + "', 4326)")
	want := ask[float64](p, "st_area('"+across+"'::geography) / 1e6")
	for _, layer := range []scenario.Layer{{Path: "r.gpkg"}, {Path: "r.csv"}, {Table: "reserve"}} {
		layer.Role = scenario.RoleConstraint
		p.warns(p.load(layer), "antimeridian")
		p.has(areaKM2, want, 0.002)
	}
}

func TestAxesSwappedNearTheGridAreNoticed(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.grid = grid.Grid{SRID: 2180, West: 500_000, North: 515_000, CellSizeM: 1000, Columns: 40, Rows: 40}
	sites := scenario.Layer{Role: scenario.RoleCandidates, Path: "s.csv", CRS: "EPSG:2180"}
	p.write("s.csv", "X,Y\n480000,530000\n")
	p.refuses(sites, "swapped")
	p.write("s.csv", "X,Y\n502000,512000\n")
	p.warns(p.load(sites), "often the northing")
	sites.XField, sites.YField = "Y", "X"
	if summary := p.load(sites); summary.Warnings != nil {
		t.Errorf("stated axes gave %q", summary.Warnings)
	}
	p.has("st_x(geom) from features", 512_000, 0)
}

func TestTablesOfShapes(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	hex := ask[string](p, "'SRID=32718;POINT(705200 5700300)'::geometry::text")
	for _, content := range []string{
		"Sites of 2030\n\"name\";\"geom\";\"t\"\n\"A\";\"SRID=32718;POINT Z (705200 5700300 9)\";2,5\n\"B\";;0\n",
		"name,the_geom,t\nA," + hex + ",2.5\n",
		"geom,t\nSRID=32718;POINT(705200 5700300),2.5\nTotal,2.5\n",
		"WKT,t\n\"SRID=32718;POLYGON" + square(5, 10, 1) + "\",2.5\n",
	} {
		p.write("s.csv", content)
		p.load(stands("s.csv"))
		p.says("string_agg(cell_id || ' ' || round(value::numeric, 6), '|') from cells", "185 2.500000")
	}
	for rows, words := range map[string]string{
		"POINT(705200 5700300)|1": "set crs", "SRID=32718;POINT(705200 5700300)|1\nSRID=4326;POINT(-72 -38)|1": "line 3",
		"SRID=32718;POINT(705200|1": "not a shape",
	} {
		p.write("s.csv", "geometry|t\n"+rows+"\n")
		p.refuses(stands("s.csv"), words)
	}
}

func TestJoinByCode(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.shapes("counties.csv", "fips", "POLYGON"+square(0, 0, 3)+"|01001", "POLYGON"+square(9, 9, 1)+"|01001", "POLYGON"+square(5, 5, 1)+"|01003")
	layer := stands("counties.csv")
	layer.Factor, layer.Join = 2, &scenario.Join{Path: "t.csv", AbsPath: p.dir + "/t.csv", On: "FIPS", Column: "code"}
	p.write("t.csv", "Residues by county\ncode;year;t\n1001;2030;100,5\n1003;2030;20\n1005;2030;7\n1001;2040;1\n")
	before := p.fingerprint(layer)
	p.refuses(layer, `several rows for its code "1001"`)
	layer.Where = "year = 2030"
	p.warns(p.load(layer), `"1005"`)
	p.has(total, 241, 1e-9)
	p.has("max(value) from cells where cell_id = 209", 201.0/10, 1e-9)

	p.write("t.csv", "code,year,t\nAL1,2030,5\n")
	if p.fingerprint(layer) == before {
		t.Error("the joined table is not in the fingerprint")
	}
	layer.Where = ""
	p.refuses(layer, "none of its codes", "AL1")
	p.write("t.csv", "county,t\n1001,5\n")
	_, err := p.try(layer)
	p.isInput(err, "t.csv", `no column "code"`)

	p.shapes("counties.csv", "fips", "POLYGON"+square(0, 0, 3)+"|1", "POLYGON"+square(9, 9, 1)+"|")
	p.write("t.json", `{"type": "FeatureCollection", "features": [
		{"type": "Feature", "properties": {"code": "1", "t": 5}}, {"type": "Feature", "properties": {"code": "", "t": 900}}]}`)
	layer.Join.AbsPath = p.dir + "/t.json"
	p.warns(p.load(layer), "no row for 1 feature")
	p.has(total, 10, 1e-9) // a blank code matches nothing
}

func TestOpenStreetMapGivesTheWaysThatTrucksDrive(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	osm := `<osm version="0.6"><node id="2" lat="-38.8" lon="-72.6"/><node id="1" lat="-38.81" lon="-72.61"/>`
	for i, tags := range []string{
		"highway=primary", "highway=track bridge=yes", "highway=secondary tunnel=yes layer=-2", "highway=service access=no hgv=yes",
		"highway=footway", "waterway=river", "highway=residential hgv=no", "power=line voltage=220000;66000",
	} {
		osm += fmt.Sprintf(`<way id="%d"><nd ref="1"/><nd ref="2"/>`, i+1)
		for tag := range strings.FieldsSeq(tags) {
			key, value, _ := strings.Cut(tag, "=")
			osm += fmt.Sprintf(`<tag k=%q v=%q/>`, key, value)
		}
		osm += "</way>"
	}
	p.write("x.osm", osm+"</osm>")
	const ways = "string_agg(class || ' ' || coalesce(value, 0), '|') from features"
	roads := scenario.Layer{Role: scenario.RoleRoads, Path: "x.osm", Field: "highway"}
	p.warns(p.load(roads), "kept 4 and left out 4")
	p.says(ways, "primary 0|track 1|secondary -2|service 0")
	roads.Where = "highway = 'footway'"
	p.load(roads)
	p.says(ways, "footway 0")
	p.warns(p.load(scenario.Layer{Role: scenario.RolePowerGrid, Path: "x.osm", Layer: "lines", Where: "voltage >= 110000"}), "220000;66000")
	p.has("count(*)::float8 from features", 1, 0)

	const line = "LINESTRING(701000 5691000,709000 5691000)|"
	p.shapes("roads.csv", "osm_id|fclass|bridge|layer", line+"1|track_grade2|T|0", line+"2|cycleway|F|0")
	p.shapes("rivers.csv", "osm_id|fclass", line+"3|river")
	p.zip("free.zip", "gis_osm_roads_free_1.csv", p.read("roads.csv"), "gis_osm_waterways_free_1.csv", p.read("rivers.csv"))
	p.load(scenario.Layer{Role: scenario.RoleRoads, Path: "free.zip", Field: "fclass"})
	p.says(ways, "track_grade2 1")

	p.shapes("state.csv", "highway|bridge", line+"I-5|yes", line+"service|")
	p.load(scenario.Layer{Role: scenario.RoleRoads, Path: "state.csv", Field: "highway"})
	p.says(ways, "I-5 0|service 0")
	p.load(scenario.Layer{Role: scenario.RoleRoads, Path: "state.csv", Field: "highway", LevelField: "bridge"})
	p.says(ways, "I-5 1|service 0")
}

func TestFactorAndSeveralNoData(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	const shortTon = 0.90718474
	p.write("b.asc", asciiGrid(west, north, 1000, "10 -1 -2 30"))
	p.write("b.csv", "x,y,t\n700500,5700500,10\n700500,5700500,-1\n700500,5700500,-2\n700500,5700500,30\n")
	for _, layer := range []scenario.Layer{biomass("b.asc", "t/yr"), stands("b.csv")} {
		layer.CRS, layer.Factor, layer.NoDataList = utm, shortTon, []float64{-1, -2}
		if got := p.load(layer).SourceTonnes; math.Abs(got-40*shortTon) > 1e-9 {
			t.Errorf("%s: got %g t", layer.Path, got)
		}
	}
}
