package etl_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func vrtOf(source string) string {
	return `<VRTDataset rasterXSize="2" rasterYSize="1"><SRS>EPSG:32718</SRS><GeoTransform>700000,1000,0,5710000,0,-1000</GeoTransform>
		<VRTRasterBand dataType="Int32" band="1"><SimpleSource><SourceFilename relativeToVRT="1">` + source + `</SourceFilename>
		</SimpleSource></VRTRasterBand></VRTDataset>`
}

// zip takes pairs of name and content.
func (p *place) zip(name string, entries ...string) {
	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	for i := 0; i < len(entries); i += 2 {
		entry, err := writer.Create(entries[i])
		p.must(err)
		fmt.Fprint(entry, entries[i+1])
	}
	p.must(writer.Close())
	p.write(name, archive.String())
}

func TestLayersDoNotLeadOntoTheNetwork(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		w.WriteHeader(http.StatusNotFound)
	}))
	defer server.Close()

	p.write("remote.vrt", vrtOf("/vsicurl/"+server.URL+"/b.tif"))
	p.write("nested.vrt", vrtOf("remote.vrt"))
	p.write("disguised.tif", vrtOf(server.URL+"/b.tif"))
	p.write("features.vrt", `<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>`+server.URL+`/a.json</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>`)
	p.zip("zipped.zip", "b.vrt", p.read("remote.vrt"))
	for _, name := range []string{"remote.vrt", "nested.vrt", "disguised.tif", "features.vrt", "zipped.zip"} {
		p.refuses(scenario.Layer{Role: scenario.RoleRegion, Path: name}, "network")
	}

	// These get as far as GDAL, so only its settings stand in their way.
	p.write("service.xml", `<OGRWFSDataSource><URL>`+server.URL+`/wfs</URL></OGRWFSDataSource>`)
	p.refuses(scenario.Layer{Role: scenario.RoleRegion, Path: "service.xml"})
	p.write("linked.geojson", `{"type": "FeatureCollection", "crs": {"type": "link", "properties": {"href": "`+server.URL+`/crs"}},
		"features": [{"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [705200, 5700300]}}]}`)
	p.refuses(scenario.Layer{Role: scenario.RoleConsumers, Path: "linked.geojson"}, "network")
	p.write("t.csv", "x,y\n705200,5700300\n")
	p.refuses(scenario.Layer{Role: scenario.RoleConsumers, Path: "t.csv", CRS: server.URL + "/crs"}, "not a known")
	if got := requests.Load(); got != 0 {
		t.Fatalf("the server had %d requests", got)
	}
	p.run("ogrinfo -ro -so -al linked.geojson")
	if requests.Load() == 0 {
		t.Error("GDAL left to itself made no request either, so this test proves nothing")
	}
}

func TestTruncatedFilesAreRefused(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	var stands []string
	for i := range 400 {
		stands = append(stands, fmt.Sprintf("POLYGON%s;stand %d;1", square(float64(i%20), float64(i/20), 0.5), i))
	}
	for damaged, name := range map[string]string{
		"a.shp": "a.shp", "b.dbf": "b.shp", "c.gpkg": "c.gpkg", "d.geojson": "d.geojson", "e.fgb": "e.fgb", "f.shp.zip": "f.shp.zip",
		"g.kml": "g.kml", "h.tif": "h.tif", "i.asc": "i.asc", "j.bin": "j.bin",
	} {
		layer := biomass(name, "t/yr")
		if name < "h" {
			p.vector(name, "", stands...)
			layer.Field = "amount"
		} else {
			p.raster(name, map[string]string{"j.bin": "-of ENVI"}[name]+" -a_srs "+utm, asciiGrid(west, north, 100, filled("7", 200, 200)...))
		}
		whole := p.read(damaged)
		p.write(damaged, whole[:len(whole)*3/4])
		p.refuses(layer, "truncated")
	}
	p.write("empty.tif", "")
	p.refuses(biomass("empty.tif", "t/yr"), "empty")
	p.refuses(biomass("absent.tif", "t/yr"), "no such file")
}

func TestDamageThatGDALReadsPastIsRefused(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	for row, words := range map[string]string{"3 4 5": "5 values", "3 4t": `"4t"`, "3 1,234": "set decimal"} {
		p.write("b.asc", asciiGrid(west, north, 1000, "1 2", row))
		p.refuses(biomass("b.asc", "t/yr"), words)
	}
	p.vector("t.shp", "", towns...)
	p.vector("older.shp", "", towns[1:]...)
	p.write("t.dbf", p.read("older.dbf"))
	p.refuses(consumers("t.shp"), "3 shapes", "2 rows")
	p.must(os.Remove(filepath.Join(p.dir, "t.dbf")))
	p.refuses(consumers("t.shp"), ".dbf")
}

func TestArchives(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.vector("t.shp", "", towns...)
	entries := []string{"__MACOSX/data/._t.shp", "junk", "readme.txt", "a licence"}
	for _, extension := range []string{".shp", ".shx", ".dbf", ".prj"} {
		entries = append(entries, `data\T`+strings.ToUpper(extension), p.read("t"+extension))
	}
	p.zip("one.zip", entries...)
	p.hasTowns(consumers("one.zip"))
	p.zip("two.zip", append(entries, "rivers.shp", "")...)
	layer := consumers("two.zip")
	p.refuses(layer, "rivers.shp", "T.SHP", "set layer")
	layer.Layer = "t"
	p.hasTowns(layer)

	p.zip("escape.zip", "../t.shp", "")
	p.refuses(consumers("escape.zip"), "outside the archive")
	for claimed, words := range map[uint64]string{3 << 30: "over the limit of 2 GB", 2: "damaged"} {
		var archive bytes.Buffer
		writer := zip.NewWriter(&archive)
		entry, err := writer.CreateRaw(&zip.FileHeader{Name: "t.shp", CompressedSize64: 5, UncompressedSize64: claimed})
		p.must(err)
		fmt.Fprint(entry, "12345")
		p.must(writer.Close())
		p.write("large.zip", archive.String())
		p.refuses(consumers("large.zip"), words)
	}
}

func TestFileFingerprintFollowsContent(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	for _, name := range []string{"s.shp", "s.DBF", "s.prj", "tile.tif", "t.csv"} {
		p.write(name, "first")
	}
	p.write("inner.vrt", vrtOf("tile.tif"))
	p.write("outer.vrt", vrtOf("inner.vrt"))
	for _, c := range []struct {
		path, written string
		changes       bool
	}{
		{"s.shp", "s.DBF", true}, {"s.shp", "s.cpg", true}, {"s.shp", "s.qml", false}, {"s.shp", "other.dbf", false},
		{"outer.vrt", "tile.tif", true}, {"outer.vrt", "tile.tif.aux.xml", true}, {"tile.tif", "tile.tfw", true},
		{"tile.tif", "tile.tif.vat.dbf", true}, {"tile.tif", "tile.gfw", true}, {"tile.tif", "tile.gpkg", false}, {"tile.tif", "tile.tif.ovr", false},
		{"t.csv", "t.csvt", true}, {"*.tif", "new.tif", true}, {"*.tif", "new.shp", false}, {".", "newer.tif", true},
	} {
		layer := scenario.Layer{Path: c.path}
		before := p.fingerprint(layer)
		p.must(os.Chtimes(filepath.Join(p.dir, strings.Replace(c.path, "*", "tile", 1)), time.Time{}, time.Now().Add(time.Hour)))
		p.write(c.written, "second")
		if changed := p.fingerprint(layer) != before; changed != c.changes {
			t.Errorf("writing %s changed the fingerprint of %s: %v", c.written, c.path, changed)
		}
	}
}
