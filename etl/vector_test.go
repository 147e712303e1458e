package etl_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

var towns = []string{"POINT(705200 5700300);Ñielol;1.5", "POINT(715200 5700300);Vilcún;20", "POINT(710000 5695000);Pillán;"}

func consumers(path string) scenario.Layer {
	return scenario.Layer{Role: scenario.RoleConsumers, Path: path, NameField: "NAME", DemandField: "amount", Where: "name <> 'Pillán'"}
}

func (p *place) hasTowns(layer scenario.Layer) {
	p.Helper()
	p.load(layer)
	p.says("string_agg(concat_ws(' ', name, value, round(st_x(geom)), round(st_y(geom)), st_srid(geom)), '|' order by value) from features",
		"Ñielol 1.5 705200 5700300 32718|Vilcún 20 715200 5700300 32718")
}

func TestVectorFormatsReadAlike(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	const degrees = " -s_srs EPSG:32718 -t_srs EPSG:4326"
	for name, options := range map[string]string{
		"t.gpkg": "", "t.fgb": "-s_srs EPSG:32718 -t_srs EPSG:3857", "-t.shp": "", "t.shp.zip": "", "t.geojson": degrees,
		"t.kml": degrees, "t.kmz": "-f LIBKML", "t.csv": "-lco GEOMETRY=AS_XY" + degrees,
		"wkt.csv": "-lco GEOMETRY=AS_WKT" + degrees,
	} {
		p.vector(name, options, towns...)
		layer := consumers(name)
		if strings.HasSuffix(name, ".csv") {
			layer.CRS = "4326"
		}
		p.hasTowns(layer)
	}
	p.run("gzip t.geojson")
	p.hasTowns(consumers("t.geojson.gz"))
}

func TestLegacyEncodings(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	for _, encoding := range []string{"ISO-8859-1", "CP850", "UTF-8"} {
		p.vector(encoding+".shp", "-lco ENCODING="+encoding, towns...)
		p.must(os.Remove(filepath.Join(p.dir, encoding+".cpg")))
		p.hasTowns(consumers(encoding + ".shp"))
	}
	p.write("ISO-8859-1.cpg", "UTF-8")
	p.hasTowns(consumers("ISO-8859-1.shp"))

	p.vector("polish.shp", "-lco ENCODING=CP1250", "POINT(705200 5700300);Łódź;1")
	p.write("polish.cpg", "1252")
	p.load(scenario.Layer{Role: scenario.RoleCandidates, Path: "polish.shp", NameField: "name", Encoding: "cp1250"})
	p.says(names, "Łódź")

	p.vector("t.geojson", "", towns...)
	for _, encoding := range []string{"UTF-16", "CP1252"} {
		p.run("iconv -f UTF-8 -t " + encoding + " -o other.geojson t.geojson")
		p.hasTowns(consumers("other.geojson"))
	}
}

func TestDirtyGeometryComesOutValidAndFlat(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.vector("r.gpkg", "",
		"POLYGON((702000 5692000,706000 5696000,706000 5692000,702000 5696000,702000 5692000));bow tie;",
		"MULTIPOLYGON("+square(10, 10, 2)+","+square(11, 10, 2)+");overlapping parts;",
		"POLYGON ZM((700000 5700000 1 2,701000 5700000 1 2,701000 5701000 1 2,700000 5701000 1 2));open;",
		"CURVEPOLYGON(CIRCULARSTRING(714000 5695000,716000 5695000,714000 5695000));round;",
		"GEOMETRYCOLLECTION(POINT(705000 5705000),POLYGON"+square(1, 15, 1)+");mixed;",
		"POLYGON((702000 5699000,703000 5699000,702000 5699000));flat;", "POLYGON EMPTY;empty;", "POINT EMPTY;empty;", ";null;")
	summary := p.load(scenario.Layer{Role: scenario.RoleCandidateZone, Path: "r.gpkg", NameField: "name"})
	p.says("string_agg(name || ' ' || round(st_area(geom) / 1e4), '|') from features",
		"bow tie 800|overlapping parts 600|open 100|round 314|mixed 100")
	p.says("bool_and(st_isvalid(geom) and st_ndims(geom) = 2 and st_geometrytype(geom) like '%Polygon')::text from features", "true")
	p.warns(summary, "3 features with no geometry")
	p.warns(summary, "1 feature with no area")

	p.load(scenario.Layer{Role: scenario.RoleConstraint, Path: "r.gpkg", Where: "name = 'mixed'"})
	p.says("string_agg(st_geometrytype(geom), ' ') from features", "ST_Point ST_Polygon")
}

func TestLayersHoldMoreKindsThanTheyDeclare(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	for name, options := range map[string]string{"r.shp": "", "curved.gpkg": "-nlt MULTISURFACE", "r.geojson": ""} {
		p.vector(name, options, "POLYGON"+square(1, 1, 1)+";one;", "MULTIPOLYGON("+square(3, 3, 1)+","+square(5, 5, 1)+");two;")
		p.load(scenario.Layer{Role: scenario.RoleRegion, Path: name})
		p.has(areaKM2, 3, 1e-9)
	}
}

func TestRolesOfFeatures(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.vector("f.gpkg", "", "MULTIPOINT(701000 5701000,720000 5690000);pair;0.25", "POLYGON"+square(2, 2, 2)+";lot;0.5",
		"\"LINESTRING(100000 5680000,100000 5720000)\";\"far\taway\\ \n\"\"road\"\"\";3")
	layer := func(role scenario.Role) scenario.Layer {
		return scenario.Layer{Role: role, Path: "f.gpkg", NameField: "name", Field: "amount", Where: "amount < 1"}
	}
	const rows = "string_agg(concat_ws(' ', feature_id, name, class, value, st_geometrytype(geom)), '|') from features"
	roads, mills, environment, stands := layer(scenario.RoleRoads), layer(scenario.RoleExistingPlants), layer(scenario.RoleEnvironment), layer(scenario.RoleBiomass)
	roads.Where, mills.Unit, mills.TonnesPerMW, environment.SiteField, stands.Unit = "amount = 3", "MW", 1000, "amount", "t/yr"
	p.load(roads)
	p.says(rows, "1 far\taway\\ \n\"road\" 3 ST_LineString")
	p.load(mills)
	p.says(rows, "1 pair 250 ST_Point|2 lot 500 ST_Point")
	p.load(environment)
	p.says(rows, "1 lot per_t 0.5 ST_Polygon|2 lot per_site 0.5 ST_Polygon")
	p.load(scenario.Layer{Role: scenario.RoleCandidates, Path: "f.gpkg", Where: "amount < 1"})
	p.says(rows, "1 ST_Point|2 ST_Point|3 ST_Point")
	p.load(stands)
	p.has(total, 0.75, 1e-9)
	p.has(total+" where cell_id = 399", 0.125, 1e-9)

	stands.Unit = "t/ha/yr"
	p.refuses(stands, "feature 1", "no hectares")
	tax := layer(scenario.RoleBuildingTax)
	tax.Where = ""
	p.refuses(tax, "feature 3", "tax rate")
	tax.Field = ""
	p.refuses(tax, "set field")
	tax.Field = "rate"
	p.refuses(tax, `"rate"`, `"Amount"`)
	p.refuses(scenario.Layer{Role: scenario.RoleRegion, Path: "f.gpkg", Where: "name = 'lots'"}, "picks none", `"lot"`)
	p.refuses(scenario.Layer{Role: scenario.RoleRegion, Path: "f.gpkg", Where: "name = 'pair'"}, "polygons")
	p.refuses(scenario.Layer{Role: scenario.RoleConstraint, Path: "f.gpkg", Where: "amount = 3"}, "overlap")
	p.refuses(scenario.Layer{Role: scenario.RoleElevation, Path: "f.gpkg"}, "must be a raster")

	box, err := p.Extent(t.Context(), p.located(scenario.Layer{Role: scenario.RoleRegion, Path: "f.gpkg", Where: "name = 'lot'"}), 32718)
	if err != nil || box.XMin != 702_000 || box.YMax != 5_694_000 {
		t.Errorf("extent of the lot: %v, %v", box, err)
	}
}

func TestChoiceAmongLayers(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.run("mkdir roads")
	p.vector("roads/paved.shp", "", towns[0])
	p.vector("roads/-gravel.shp", "", towns[1])
	layer := scenario.Layer{Role: scenario.RoleRoads, Path: "roads", NameField: "name"}
	p.run("ogr2ogr -f KML -t_srs EPSG:4326 roads.kml roads")
	p.refuses(scenario.Layer{Role: scenario.RoleRoads, Path: "roads.kml"}, "paved", "gravel", "set layer")
	for name, want := range map[string]string{"PAVED": "Ñielol", "-gravel": "Vilcún", "": "Ñielol|Vilcún"} {
		layer.Layer = name
		p.load(layer)
		p.says("string_agg(name, '|' order by st_x(geom)) from features", want)
	}
}

func TestDoubtfulSystemsAreRefused(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.vector("t.shp", "", towns...)
	p.must(os.Remove(filepath.Join(p.dir, "t.prj")))
	layer := consumers("t.shp")
	p.refuses(layer, "set crs")
	layer.CRS = "EPSG:99999"
	p.refuses(layer, "EPSG:99999", "not a known")
	layer.CRS = utm
	p.hasTowns(layer)

	point := func(coordinates string) string {
		return `{"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [` + coordinates + `]}}`
	}
	for name, c := range map[string]struct{ content, words string }{
		"swapped.csv":     {"name,lat,lon\nA,-72.6,-38.8\n", "swap"},
		"north.csv":       {"name,lat,lon\nA,-122.6,45.5\n", "swap"},
		"metres.csv":      {"name,x,y\nA,705200,5700300\n", "set crs"},
		"swapped.geojson": {point("-38.8, -72.6"), "swap"},
		"metres.geojson":  {point("705200, 5700300"), "set crs"},
	} {
		p.write(name, c.content)
		p.refuses(scenario.Layer{Role: scenario.RoleCandidates, Path: name}, c.words)
	}
	p.refuses(scenario.Layer{Role: scenario.RoleCandidates, Path: "metres.csv", CRS: utm, XField: "y", YField: "x"}, "swap")
	_, err := p.Extent(t.Context(), p.located(scenario.Layer{Role: scenario.RoleBiomass, Path: "swapped.geojson"}), 32718)
	p.isInput(err, "swapped.geojson", "were swapped")
	p.write("one.csv", "name,lat,lon\nA,-38.8,-72.6\nB,-72.6,-38.8\n")
	p.warns(p.load(scenario.Layer{Role: scenario.RoleCandidates, Path: "one.csv"}), "swapped; the first is line 3")
}

func TestSloppyGeoJSON(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.vector("t.geojson", "", towns...)
	clean := p.read("t.geojson")
	edit := func(from, to string) scenario.Layer {
		p.write("t.geojson", strings.Replace(clean, from, to, 1))
		return consumers("t.geojson")
	}
	p.hasTowns(edit("1.5", `"1,5"`))
	p.hasTowns(edit("Vilcún", "Vilc\xfan"))
	p.hasTowns(edit("Vilcún", "Vilcu\u0301n"))
	p.warns(p.load(edit("Pillán", "PILLÁN")), `took "PILLÁN" for "Pillán"`)
	p.refuses(edit("Vilcún", "Víl\xe7ún"), `"Víl\xe7ún" is not in UTF-8`)
	p.refuses(edit(`"Amount"`, `"AMOUNT"`), "spell")
	p.refuses(edit(`"Feature"`, `"feature"`), `"type": "Feature"`)
	p.refuses(edit("{", "// exported\n{"), "starts with {")
}

func TestFilterComesBeforeWhatCannotBeProjected(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	here, far := "POLYGON((-73 -39,-72 -39,-72 -38,-73 -39))", "POLYGON((14 0,15 0,15 1,14 0))"
	p.vector("world.gpkg", "-a_srs EPSG:4326", here+";here;", far+";far;")
	p.exec("create table world as select fid, st_geomfromtext(wkt, 4326) from (values (1, '" + here + "'), (2, '" + far + "')) land (fid, wkt)")
	for _, layer := range []scenario.Layer{{Path: "world.gpkg"}, {Table: "world"}} {
		layer.Role = scenario.RoleRegion
		// A table's far row is not fetched at all.
		if layer.Path != "" {
			p.refuses(layer)
			layer.Where = "fid = 1"
		}
		p.load(layer)
		p.has(areaKM2, 4820, 0.01)
	}
}

func TestFilterOnATableOfPoints(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.write("mills.csv", strings.Join([]string{
		"Nombre;Latitud;Longitud;Combustible;MW;Caldera", "A;-38,8;-72,6;Biomasa;2,5;1.200", "B;-38,8;-72,6;Biomasa;12;950,5", "C;-38,8;-72,6;Gas;30;2.000",
	}, "\r\n"))
	p.load(scenario.Layer{
		Role: scenario.RoleExistingPlants, Path: "mills.csv", NameField: "nombre", Field: "mw", Unit: "MW", TonnesPerMW: 10,
		Where: "combustible = 'Biomasa' and caldera > 1000 and mw < 3",
	})
	p.says("string_agg(name || ' ' || value, '|') from features", "A 25")
}
