package etl_test

import (
	"fmt"
	"runtime"
	"syscall"
	"testing"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// peakMB is the most memory that this process, or the largest of its children, has held.
func peakMB(b *testing.B, who int) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(who, &usage); err != nil {
		b.Fatal(err)
	}
	if runtime.GOOS == "darwin" {
		return float64(usage.Maxrss) / (1 << 20)
	}
	return float64(usage.Maxrss) / (1 << 10)
}

func benchmarkRaster(b *testing.B, cells, pixels int, crs, corners string) {
	p := newPlace(b)
	p.grid.Columns, p.grid.Rows = cells, cells
	p.run(fmt.Sprintf("gdal_create --config GDAL_CACHEMAX 16 -q -outsize %d %[1]d -ot Float32 -burn 2 -co TILED=YES -co COMPRESS=DEFLATE -a_srs %s -a_ullr %s b.tif",
		pixels, crs, corners))
	for b.Loop() {
		p.near("tonnes", p.load(biomass("b.tif", "t/yr")).SourceTonnes, 2*float64(pixels*pixels), 1e-6)
	}
	b.ReportMetric(peakMB(b, syscall.RUSAGE_SELF), "MB-self")
	b.ReportMetric(peakMB(b, syscall.RUSAGE_CHILDREN), "MB-GDAL")
}

func BenchmarkHundredMillionPixels(b *testing.B) {
	benchmarkRaster(b, 300, 10_000, "EPSG:4326", "-72.6 -38.8 -69.4 -41.3")
}

func BenchmarkMillionCells(b *testing.B) {
	benchmarkRaster(b, 1000, 1000, utm, "700300 5709700 1700300 4709700")
}

func BenchmarkHundredThousandStands(b *testing.B) {
	p := newPlace(b)
	p.grid.Columns, p.grid.Rows = 200, 200
	var stands []string
	for i := range 100_000 {
		stands = append(stands, fmt.Sprintf("POLYGON%s;class %d;1", square(float64(i%400)/2, 19-float64(i/400)/2, 0.5), i%5))
	}
	p.vector("stands.gpkg", "-segmentize 50", stands...)
	for b.Loop() {
		p.load(scenario.Layer{Role: scenario.RoleBiomassType, Path: "stands.gpkg", Field: "name"})
		p.has(total, 2_500_000, 0.005)
	}
}
