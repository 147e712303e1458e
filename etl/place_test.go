package etl_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/etl"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const west, north, utm = 700_000, 5_710_000, "EPSG:32718"

// place is a made-up area of 20 by 20 cells of 1 km, with a folder for its files and an open transaction.
type place struct {
	testing.TB
	etl.Loader
	dir     string
	grid    grid.Grid
	layerID int64
}

func newPlace(t testing.TB) *place {
	pool := testdb.New(t)
	tx, err := pool.Begin(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = tx.Rollback(t.Context()) })
	return &place{
		TB: t, Loader: etl.Loader{Tx: tx, Pool: pool}, dir: t.TempDir(),
		grid: grid.Grid{SRID: 32718, West: west, North: north, CellSizeM: 1000, Columns: 20, Rows: 20},
	}
}

func (p *place) must(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *place) write(name, content string) {
	p.Helper()
	p.must(os.WriteFile(filepath.Join(p.dir, name), []byte(content), 0o600))
}

func (p *place) read(name string) string {
	p.Helper()
	content, err := os.ReadFile(filepath.Join(p.dir, name))
	p.must(err)
	return string(content)
}

// run takes words apart at spaces, and then any arguments as they are.
func (p *place) run(words string, args ...string) {
	p.Helper()
	all := append(strings.Fields(words), args...)
	cmd := exec.Command(all[0], all[1:]...)
	cmd.Dir = p.dir
	if out, err := cmd.CombinedOutput(); err != nil {
		p.Fatalf("%s: %v\n%s", words, err, out)
	}
}

// asciiGrid is an Esri ASCII grid with its north-west corner at x, y.
func asciiGrid(x, y, pixel float64, rows ...string) string {
	return fmt.Sprintf("ncols %d\nnrows %d\nxllcorner %.10f\nyllcorner %.10f\ncellsize %.12f\n%s\n",
		len(strings.Fields(rows[0])), len(rows), x, y-pixel*float64(len(rows)), pixel, strings.Join(rows, "\n"))
}

func filled(value string, columns, rows int) []string {
	return strings.Split(strings.Repeat("\n"+strings.Repeat(value+" ", columns), rows), "\n")[1:]
}

// raster converts an ASCII grid with gdal_translate.
func (p *place) raster(name, options, ascii string) {
	p.Helper()
	p.write("source.asc", ascii)
	p.run("gdal_translate -q "+options, "source.asc", "./"+name)
}

// vector converts rows of "WKT;name;amount", in the grid's system, with ogr2ogr.
func (p *place) vector(name, options string, rows ...string) {
	p.Helper()
	p.write("source.csv", "WKT;Name;Amount\n"+strings.Join(rows, "\n")+"\n")
	p.write("source.csvt", "WKT,String,Real")
	if !strings.Contains(options, "_srs") {
		options += " -a_srs " + utm
	}
	p.run("ogr2ogr -oo KEEP_GEOM_COLUMNS=NO "+options, "./"+name, "source.csv")
}

// square has its south-west corner at x, y kilometres from the grid's.
func square(x, y, sideKM float64) string {
	left, bottom, side := west+x*1000, north-20_000+y*1000, sideKM*1000
	return fmt.Sprintf("((%[1]f %[2]f,%[3]f %[2]f,%[3]f %[4]f,%[1]f %[4]f,%[1]f %[2]f))", left, bottom, left+side, bottom+side)
}

func biomass(path, unit string) scenario.Layer {
	return scenario.Layer{Role: scenario.RoleBiomass, Path: path, Unit: unit}
}

func (p *place) located(layer scenario.Layer) scenario.Layer {
	if layer.Path != "" {
		layer.AbsPath = filepath.Join(p.dir, layer.Path)
	}
	return layer
}

func (p *place) try(layer scenario.Layer) (etl.Summary, error) {
	p.layerID++
	return p.Load(p.Context(), etl.Job{LayerID: p.layerID, Layer: p.located(layer), Grid: p.grid, Years: 10})
}

func (p *place) load(layer scenario.Layer) etl.Summary {
	p.Helper()
	summary, err := p.try(layer)
	p.must(err)
	return summary
}

// refuses checks that a layer is bad input, and that the message has the source and each of the words.
func (p *place) refuses(layer scenario.Layer, words ...string) {
	p.Helper()
	_, err := p.try(layer)
	p.isInput(err, append(words, layer.Source())...)
}

func (p *place) isInput(err error, words ...string) {
	p.Helper()
	if !problem.IsInput(err) {
		p.Errorf("wanted bad input naming %q, got %v", words, err)
		return
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			p.Errorf("%q lacks %q", err, word)
		}
	}
}

func (p *place) warns(summary etl.Summary, words string) {
	p.Helper()
	if !strings.Contains(strings.Join(summary.Warnings, "\n"), words) {
		p.Errorf("warnings %q lack %q", summary.Warnings, words)
	}
}

// ask selects from "cells" or "features", the rows of the last layer loaded.
func ask[T any](p *place, query string) (value T) {
	p.Helper()
	p.must(p.Tx.QueryRow(p.Context(), `with cells as (select * from fuelshed.layer_cells where layer_id = $1),
		features as (select * from fuelshed.layer_features where layer_id = $1 order by feature_id) select `+query, p.layerID).Scan(&value))
	return value
}

func (p *place) near(what string, got, want, share float64) {
	p.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		p.Errorf("%s: got %.10g, want %.10g", what, got, want)
	}
}

func (p *place) has(query string, want, share float64) {
	p.Helper()
	p.near(query, ask[float64](p, query), want, share)
}

func (p *place) says(query, want string) {
	p.Helper()
	if got := ask[string](p, query); got != want {
		p.Errorf("%s: got %q, want %q", query, got, want)
	}
}

const (
	total   = "sum(value) from cells"
	areaKM2 = "st_area(st_union(geom)) / 1e6 from features"
	names   = "string_agg(name, '|') from features"
)
