package tabular

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

var mills = scenario.Layer{Role: scenario.RoleExistingPlants, NameField: "name", Field: "tonnes"}

func onDisk(t *testing.T, layer scenario.Layer, content string) scenario.Layer {
	t.Helper()
	layer.Path, layer.AbsPath = "mills.csv", filepath.Join(t.TempDir(), "mills.csv")
	if err := os.WriteFile(layer.AbsPath, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return layer
}

func summary(points *Points) string {
	column := func(name string) int {
		return slices.IndexFunc(points.Columns, func(c string) bool { return strings.EqualFold(c, name) })
	}
	var rows []string
	for _, p := range points.Rows {
		rows = append(rows, fmt.Sprintf("%s %.9g %.9g %s", p.Values[column("name")], p.X, p.Y, p.Values[column("tonnes")]))
	}
	return strings.Join(rows, "|")
}

func wantRefusal(t *testing.T, err error, words ...string) {
	t.Helper()
	if !problem.IsInput(err) {
		t.Fatalf("got %v, want a refusal with %q", err, words)
	}
	for _, word := range append(words, "mills.csv") {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("%q lacks %q", err, word)
		}
	}
}

func encoded(as encoding.Encoding, text string) string {
	data, _ := as.NewEncoder().String(text)
	return data
}

const (
	clean      = "name,lat,lon,tonnes\nÑielol,-38.8,-72.6,1234.5\nVilcún,-38.85,-72.55,20000\n"
	cleanReads = "Ñielol -72.6 -38.8 1234.5|Vilcún -72.55 -38.85 20000"
)

func TestEverySpellingReadsAlike(t *testing.T) {
	for name, content := range map[string]string{
		"clean":            clean,
		"UTF-8 BOM":        "\ufeff" + clean,
		"UTF-16 with tabs": encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(clean, ",", "\t")),
		"UTF-16 unmarked":  encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"DOS":              encoded(charmap.CodePage850, strings.ReplaceAll(clean, "\n", "\r\n")+"\x1a"),
		"Macintosh":        encoded(charmap.Macintosh, strings.ReplaceAll(clean, "\n", "\r")),
		"spaces":           strings.ReplaceAll(clean, ",", "   "),
		"pipes":            strings.ReplaceAll(clean, ",", " | "),
		"no last newline":  strings.TrimSpace(clean),
		"misleading title": "Mills, latitude, longitude\n\n" + clean,
		"quote in title":   "\"Mills of 2026\n" + clean,
		"separator hint":   "sep=,\n" + clean + "# end\n",
		"row of totals":    clean + "TOTAL:,-77.65,-145.15,21234.5\n",
		"header repeated":  strings.Replace(clean, "Vilcún", "name,lat,lon,tonnes\nVilcún", 1),
		"Spanish Excel": encoded(charmap.Windows1252,
			"Sitios 2026;;;;\r\n;;;;\r\nNAME;Latitud;Longitud;Tonnes;\r\nÑielol;-38,80;-72,60;1.234,5;\r\n;;;;\r\nVilcún;-38,85;-72,55;20.000;\r\n"),
		"quoted groups":   "name,Latitude (°),LONG_DD,tonnes\n\"Ñielol\", \"-38.8\" ,-72.6,\"1,234.5\"\nVilcún,-38.85,-72.55,\"20,000\"\n",
		"typeset numbers": "name;lat;lng;tonnes\nÑielol;−38.8;−72.6;1\u00a0234,5\nVilcún;-38.85;-72.55;2E+04\n",
		"sexagesimal":     "name,lat,lon,tonnes\nÑielol,38°48'00\"S,72°36' O,1234.5\nVilcún,S 38 51,72.55W,20000\n",
		"angles settle":   "name;lat;lon;tonnes\nÑielol;-38,800;-72,600;1234,5\nVilcún;-38,850;-72,550;20.000\n",
	} {
		t.Run(name, func(t *testing.T) {
			points, err := ReadPoints(onDisk(t, mills, content))
			if err != nil {
				t.Fatal(err)
			}
			if got := summary(points); got != cleanReads || !points.LatLon {
				t.Errorf("got %q, in degrees %v", got, points.LatLon)
			}
		})
	}
}

func TestDecimalMarkComesFromTheFileOrTheScenario(t *testing.T) {
	const header = "name;Coordenada Este;UTM_N;tonnes;area\n"
	for _, c := range []struct{ rows, decimal, want string }{
		{"a;705200;5700300;1.234;7\n", ",", "a 705200 5700300 1234"},
		{"a;705200;5700300;1.234;7\n", ".", "a 705200 5700300 1.234"},
		{"a;705.200;5.700.300;1.234;7\n", "", "a 705200 5700300 1234"},
		{"a;705200;5700300;1,234;0.25\n", "", "a 705200 5700300 1234"},
		{"a;705200;5700300;1,234;0,250\n", "", "a 705200 5700300 1.234"},
		{"a;705200.5;5700300;1,234;7\nb;1;2;3,5;7\n", "", "a 705200.5 5700300 1.234|b 1 2 3.5"},
	} {
		layer := mills
		layer.Decimal = c.decimal
		points, err := ReadPoints(onDisk(t, layer, header+c.rows))
		if err != nil || summary(points) != c.want || points.LatLon {
			t.Errorf("%q: got %v, %v, want %q", c.rows, points, err, c.want)
		}
	}
}

func TestBorrowedMarkIsAnnounced(t *testing.T) {
	points, err := ReadPoints(onDisk(t, mills, "name;lat;lon;tonnes\na;-38.8;-72.6;20.000\n"))
	if err != nil || len(points.Warnings) != 1 || !strings.Contains(points.Warnings[0], `"20.000" in column "tonnes" was read as 20,`) {
		t.Errorf("got %+v, %v", points, err)
	}
}

func TestRefusals(t *testing.T) {
	const header = "name,lat,lon,tonnes\n"
	for content, words := range map[string][]string{
		"":                                 {"nothing in it"},
		header:                             {"no row"},
		"name;x;y;tonnes\na;1;2;1.234\n":   {"line 2", "1.234 or 1234", "decimal"},
		"name;x;y;tonnes\na;1.5;2,5;1,234": {"line 2", "1234 or 1.234"},
		"name;x;y;tonnes\na;1;2;1.5\nb;1;2;1,5\n": {"line 3", "line 2", "decimal marks"},
		header + "a,-38,8,-72,6,10\n":             {"line 2", "6 values", "4 columns"},
		header + "\"a,1,2,3\n\"b\",1,2,3\n":       {"line 2", "quote"},
		header + "a,1,2,3\nb,1,2":                 {"line 3", "truncated"},
		header + "a,1,2,12 t\nb,1,2,1e999\n":      {"line 2", `"12 t"`, "line 3"},
		header + "a,-122.3,47.6,1\n":              {"swap"},
		header + "a,72W,38S,1\n":                  {"swap"},
		header + "a,5700300,705200,1\n":           {"crs"},
		header + "a,38°75',72,1\n":                {"not an angle"},
		"name,here,there,tonnes\na,1,2,3\n":       {`"here"`, "x_field"},
		"name,lat,lon,tons\na,1,2,3\n":            {`"tons"`, "set field"},
		"name,lat,lon,tonnes,Tonnes\na,1,2,3,4\n": {"2 columns"},
		"name,lat,latitude,lon,tonnes\na,1,2,3,4": {"more than two"},
		"\xd0\xcf\x11\xe0 old":                    {".xls"},
		"PK\x03\x04 cut":                          {"truncated"},
	} {
		_, err := ReadPoints(onDisk(t, mills, content))
		wantRefusal(t, err, words...)
	}
}

func TestRowsWithoutCoordinatesAreCounted(t *testing.T) {
	layer := mills
	layer.NoData = new(-9999.0)
	points, err := ReadPoints(onDisk(t, layer, "name,lat,lon,tonnes\n\"two\nlines\",1,2,-9999\nb,,,5\nc,NA,NA,6\nd,0,0,7\ne,3,4,n/a\nSource: survey\n"))
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"mills.csv: 4 rows have no coordinates and were left out (lines 4, 5, 6, 8)"}
	if got := summary(points); got != "two\nlines 2 1 |e 4 3 " || !slices.Equal(points.Warnings, want) {
		t.Errorf("got %q and %q", got, points.Warnings)
	}
}

func TestChoiceOfCoordinates(t *testing.T) {
	const both = "name,lat,lon,x,y,tonnes,,name \na,-38.8,-72.6,705200,5700300,1,,b\n"
	for _, c := range []struct {
		layer  scenario.Layer
		x      float64
		latLon bool
	}{
		{scenario.Layer{}, -72.6, true},
		{scenario.Layer{CRS: "EPSG:32718"}, 705200, false},
		{scenario.Layer{XField: "LAT", YField: "lon"}, -38.8, true},
		{scenario.Layer{XField: "x"}, 705200, false},
	} {
		points, err := ReadPoints(onDisk(t, c.layer, both))
		if err != nil || points.Rows[0].X != c.x || points.LatLon != c.latLon {
			t.Fatalf("%+v: got %+v, %v", c.layer, points, err)
		}
		if got := points.Columns[6:]; !slices.Equal(got, []string{"column_7", "name_8"}) {
			t.Errorf("the last columns are %q", got)
		}
	}
}

func checkPoints(t *testing.T, points *Points, err error) {
	t.Helper()
	if err != nil {
		if !problem.IsInput(err) {
			t.Fatal(err)
		}
		return
	}
	for _, p := range points.Rows {
		if len(p.Values) != len(points.Columns) || math.IsNaN(p.X+p.Y) || math.IsInf(p.X, 0) || math.IsInf(p.Y, 0) {
			t.Fatalf("columns %q, row %+v", points.Columns, p)
		}
	}
}

func FuzzPoints(f *testing.F) {
	f.Add([]byte(clean))
	f.Add([]byte("t\r\n\r\nname;x;y;tonnes\r\n\"a\"\"\n\";1.234,5;2 000;1,5e3\r\n"))
	f.Add([]byte("name lat lon tonnes\na 38°48'10\"S 72,5W 1\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		points, err := origin{Layer: mills}.points(data)
		checkPoints(t, points, err)
	})
}

func TestNumberParser(t *testing.T) {
	if got, err := NumberParser([]string{"pine", "2,5", "1.234"}, "")(" 1.234"); got != 1234 || err != nil {
		t.Errorf("with evidence: %v, %v", got, err)
	}
	if got, err := NumberParser(nil, ".")("1.234"); got != 1.234 || err != nil {
		t.Errorf("with a stated mark: %v, %v", got, err)
	}
	if got, err := NumberParser(nil, "")("NA"); !math.IsNaN(got) || err != nil {
		t.Errorf("with no value: %v, %v", got, err)
	}
	if _, err := NumberParser([]string{"1.234", "7"}, "")("1.234"); !problem.IsInput(err) {
		t.Errorf("in doubt: %v", err)
	}
}
