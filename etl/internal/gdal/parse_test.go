package gdal

import (
	"bufio"
	"reflect"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/model/grid"
)

const dump = `ALTER TABLE "public"."features" ADD COLUMN "a ""b""" VARCHAR;
ALTER TABLE "public"."features" ADD COLUMN "n" FLOAT8;
COPY "public"."features" ("fuelshed_geometry", "a ""b""", "n") FROM STDIN;
0102	one\	two\
three\\	\N
\.
`

const report = "INFO: Open of `a.shp'\n      using driver `ESRI Shapefile' successful.\n\nLayer name: a: b\nGeometry: Point\nFeature Count: 3\n" +
	"Extent: (1.5, -2.0) - (3.0, 4.0)\nLayer SRS WKT:\nGEOGCRS[\"WGS 84\",\n    ID[\"EPSG\",4326]]\nFeature Count: Integer (0.0)\nLayer name: String (0.0)\n"

func TestDumpKeepsAwkwardText(t *testing.T) {
	var rows []Feature
	err := parseDump(bufio.NewReader(strings.NewReader(dump)), "fid", func(f Feature) error { rows = append(rows, f); return nil })
	if err != nil || len(rows) != 1 {
		t.Fatal(rows, err)
	}
	if row := rows[0]; row.Fields[0].Name != `a "b"` || *row.Values[0] != "one\ttwo\nthree\\" || row.Values[1] != nil || len(row.EWKB) != 2 {
		t.Errorf("got %+v", row)
	}
}

func TestFieldsAreNotTakenForTheReportsOwnLines(t *testing.T) {
	got := parseLayers(report)
	want := LayerInfo{
		Driver: "ESRI Shapefile", Name: "a: b", Spatial: true, OnlyPoints: true, Features: 3, IDName: "fid", Fields: []string{"Feature Count", "Layer name"},
		Extent: grid.Bounds{XMin: 1.5, YMin: -2, XMax: 3, YMax: 4},
		CRS:    `GEOGCRS["WGS 84",ID["EPSG",4326]]`,
	}
	if len(got) != 1 || !reflect.DeepEqual(got[0], want) || got[0].CRS.Name() != "EPSG:4326" {
		t.Errorf("got %+v", got)
	}
}

func TestDateFieldsAreFoundWithOrWithoutAWidth(t *testing.T) {
	const fields = `Data axis to CRS axis mapping: 2,1
old: Date (10.0)
cut: Date
at: Time NOT NULL
seen: DateTime (UTC)
mixed: DateTime (mixed timezones) UNIQUE
local: DateTime (-03:00), alternative name="Local"
made: DateTime DEFAULT CURRENT_TIMESTAMP
a: Date: String (0.0)
note: Date, comment=type: Date
`
	want := []string{"Feature Count", "Layer name", "old", "cut", "at", "seen", "mixed", "local", "made", "a: Date", "note"}
	if got := parseLayers(report + fields)[0].Fields; !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
}

func FuzzToolOutput(f *testing.F) {
	f.Add(dump)
	f.Add(report)
	f.Fuzz(func(t *testing.T, output string) {
		parseLayers(output)
		_ = parseDump(bufio.NewReader(strings.NewReader(output)), "fid", func(row Feature) error {
			if len(row.Values) != len(row.Fields) {
				t.Fatalf("%d values for %d fields", len(row.Values), len(row.Fields))
			}
			return nil
		})
	})
}
