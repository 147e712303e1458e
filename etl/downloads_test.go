package etl_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func inUTM(layer scenario.Layer) scenario.Layer {
	layer.CRS = utm
	return layer
}

func (p *place) mkdir(name string) { p.must(os.MkdirAll(filepath.Join(p.dir, name), 0o700)) }

func TestTilesGiveWhatTheWholeRasterDoes(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	random := rand.New(rand.NewPCG(1, 2))
	const side, pixel = 12, 700
	var values [side][side]string
	for i := range side * side {
		values[i/side][i%side] = strconv.Itoa(random.IntN(90))
	}
	window := func(left, top, right, bottom int) string {
		var rows []string
		for _, row := range values[top:bottom] {
			rows = append(rows, strings.Join(row[left:right], " "))
		}
		return asciiGrid(west-300+float64(left)*pixel, north-float64(top)*pixel, pixel, rows...)
	}
	const cells = "string_agg(cell_id || ' ' || round(value::numeric, 5), '|' order by cell_id) from cells"
	p.write("whole.asc", window(0, 0, side, side))
	p.load(inUTM(biomass("whole.asc", "t/yr")))
	want := ask[string](p, cells)

	// The tiles share their edge pixels, as those of SRTM do.
	x, y := 2+random.IntN(8), 2+random.IntN(8)
	p.mkdir("tiles/south")
	p.write("tiles/b.asc", window(0, 0, x+1, y+1))
	p.write("tiles/A.ASC", window(x, 0, side, y+1))
	p.zip("tiles/south/c.zip", "c.asc", window(0, y, side, side), "licence.txt", "free")
	p.write("tiles/legend.csv", "a,b\n")
	for _, path := range []string{"tiles", "tiles/**/[abc].*"} {
		if summary := p.load(inUTM(biomass(path, "t/yr"))); summary.Warnings != nil {
			t.Errorf("%s gave %q", path, summary.Warnings)
		}
		p.says(cells, want)
	}
}

func TestFilesThatAreNotTilesOfOneLayerAreRefused(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	p.mkdir("set")
	p.write("set/a.asc", asciiGrid(west, north, 1000, "1 2"))
	layer := inUTM(biomass("set", "t/yr"))
	for words, content := range map[string]string{
		"same ground": asciiGrid(west, north, 1000, "1 3"), "pixel size or alignment": asciiGrid(west+2500, north, 1000, "1 2"),
		"b.asc: the file cannot be read": "",
	} {
		p.write("set/b.asc", content)
		p.refuses(layer, words)
	}
	layer.Layer = "a"
	p.load(layer)
	p.has(total, 3, 1e-9)
	p.write("set/c.asc.crdownload", "ncols")
	p.refuses(layer, "c.asc.crdownload", "unfinished")
	p.refuses(biomass("set/*.tif", "t/yr"), "no file matches")
}

func TestSetsOfFeatures(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.mkdir("set")
	border := "POLYGON" + square(9, 0, 2) + "|pine|5"
	p.shapes("set/west.csv", "kind|t", "POLYGON"+square(0, 0, 2)+"|oak|1,5", border)
	p.shapes("set/east.csv", "kind|t", "POLYGON"+square(14, 0, 2)+"|pine|20.5", border)
	layer := stands("set")
	p.warns(p.load(layer), "counted once 1 feature")
	p.has(total, 27, 1e-9)
	p.shapes("north.csv", "t", "POLYGON((700000 5700000,702000 5702000,700000 5702000,700000 5700000))|4")
	p.shapes("south.csv", "t", "POLYGON((700000 5700000,702000 5700000,702000 5702000,700000 5700000))|4")
	p.load(stands("*th.csv"))
	p.has(total, 8, 1e-9) // the halves of a square have one box, but are two stands
	layer.Where = "kind = 'oak'"
	p.load(layer)
	p.has(total, 1.5, 1e-9)
	p.shapes("set/mills.csv", "kind|t|owner", "POINT(705000 5695000)|oak|lots|A")
	p.refuses(layer, "mills.csv", "set layer")
	layer.Path = "set/*.csv"
	p.refuses(layer, "mills.csv, line 2", "lots")
}

func TestArchivesWithinArchives(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	var inner []string
	for i := range 3 {
		p.shapes("part.csv", "t", fmt.Sprintf("POLYGON%s|%d", square(float64(3*i), 0, 2), 1<<i))
		p.zip("part.zip", "part.csv", p.read("part.csv"))
		inner = append(inner, fmt.Sprintf("part%d.zip", i), p.read("part.zip"))
	}
	p.zip("all.zip", append(inner, "manual.pdf", "%PDF")...)
	var packed bytes.Buffer
	compressed := gzip.NewWriter(&packed)
	writer := tar.NewWriter(compressed)
	p.must(writer.WriteHeader(&tar.Header{Name: "d/all.zip", Size: int64(len(p.read("all.zip")))}))
	fmt.Fprint(writer, p.read("all.zip"))
	p.must(writer.Close())
	p.must(compressed.Close())
	p.write("all.tar.gz", packed.String())
	for _, path := range []string{"all.zip", "all.tar.gz"} {
		p.load(stands(path))
		p.has(total, 7, 1e-9)
	}
	for range 3 {
		p.zip("all.zip", "all.zip", p.read("all.zip"))
	}
	p.refuses(stands("all.zip"), "nested more than 4 deep")

	// Each of these is within the limit, and the two together are not.
	var many bytes.Buffer
	entries := zip.NewWriter(&many)
	for i := range 9_999 {
		_, err := entries.CreateRaw(&zip.FileHeader{Name: strconv.Itoa(i)})
		p.must(err)
	}
	p.must(entries.Close())
	p.zip("many.zip", "a.zip", many.String(), "b.txt", "")
	p.refuses(stands("many.zip"), "over the limit")
}

func TestAnyFormatOpensInsideAnArchive(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	p := newPlace(t)
	for options, names := range map[string][]string{"-of ENVI": {"b.dat", "b.hdr"}, "-of GSAG": {"b.surfer"}} {
		p.raster(names[0], options, asciiGrid(west, north, 1000, "1 2", "3 4"))
		entries := []string{"readme.txt", "a licence"}
		for _, name := range names {
			entries = append(entries, name, p.read(name))
		}
		p.zip("b.zip", entries...)
		p.load(inUTM(biomass("b.zip", "t/yr")))
		p.has(total, 10, 1e-9)
	}
}
