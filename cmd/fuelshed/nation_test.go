package main

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

const nationScenario = `name = "nation"
[grid]
crs = "EPSG:3035"
cell_size_m = 1000
[layers]
biomass = { path = "biomass.asc", crs = "EPSG:3035", unit = "t/yr" }
elevation = { path = "elevation.asc", crs = "EPSG:3035" }
roads = { path = "roads.geojson", crs = "EPSG:3035" }
power_grid = { path = "power.geojson", crs = "EPSG:3035" }
consumers = { path = "towns.csv", crs = "EPSG:3035" }
candidates = { path = "sites.csv", crs = "EPSG:3035" }
constraints = [{ name = "parks", path = "parks.csv", crs = "EPSG:3035", forbids = ["harvest"], buffer_m = 9000 }]
[supply]
radius_km = 40
[finance]
years = 20
discount_rate = 0.08
electricity_per_mwh = 105
heat_per_mwh = 20
[costs]
purchase_per_t = 24
collection_per_t_km = 0.3
haul_per_t_km = 0.39
power_line_per_km = 95_000
access_road_per_km = 60_000
heat_pipe_per_km = 650_000
max_heat_pipe_km = 8
[[plant_types]]
name = "small"
power_mw = 5
hours_per_year = 7500
electric_efficiency = 0.25
heat_mwh_per_year = 20_000
investment = 17e6
[[plant_types]]
name = "large"
power_mw = 20
hours_per_year = 7500
electric_efficiency = 0.28
heat_mwh_per_year = 50_000
investment = 68e6
[optimize]
gap = 0.0005
min_plants = %[1]d
max_plants = %[1]d
`

// writeNation makes a synthetic square country with one site in 200 cells and one plant in 10,000.
func writeNation(b *testing.B, dir string, sideKM int) string {
	const west, south = 3_800_000, 2_700_000
	random := rand.New(rand.NewPCG(1, 5))
	write := func(name string, fill func(w *bufio.Writer)) {
		file, err := os.Create(filepath.Join(dir, name))
		if err != nil {
			b.Fatal(err)
		}
		w := bufio.NewWriter(file)
		fill(w)
		if w.Flush() != nil || file.Close() != nil {
			b.Fatal("cannot write", name)
		}
	}
	// waves is a smooth random field with unit variance.
	waves := func(lengthKM float64) func(x, y float64) float64 {
		var parts [8][3]float64
		for i := range parts {
			parts[i] = [3]float64{random.NormFloat64() / lengthKM, random.NormFloat64() / lengthKM, 7 * random.Float64()}
		}
		return func(x, y float64) (sum float64) {
			for _, p := range parts {
				sum += math.Sin(p[0]*x+p[1]*y+p[2]) / 2
			}
			return sum
		}
	}
	raster := func(name string, at func(x, y float64) float64) {
		write(name, func(w *bufio.Writer) {
			fmt.Fprintf(w, "ncols %d\nnrows %[1]d\nxllcorner %d\nyllcorner %d\ncellsize 1000\n", sideKM, west, south)
			for cell := range sideKM * sideKM {
				fmt.Fprintf(w, "%.1f\n", at(float64(cell%sideKM), float64(cell/sideKM)))
			}
		})
	}
	point := func(x, y float64) string { return fmt.Sprintf("%.0f,%.0f", west+1000*x, south+1000*y) }
	anywhere := func() (x, y float64) { return float64(sideKM) * random.Float64(), float64(sideKM) * random.Float64() }
	points := func(name string, cellsEach int) {
		write(name, func(w *bufio.Writer) {
			fmt.Fprintln(w, "x,y")
			for range sideKM * sideKM / cellsEach {
				fmt.Fprintln(w, point(anywhere()))
			}
		})
	}
	lines := func(name string, cellsEach int) {
		var all []string
		for range sideKM * sideKM / cellsEach {
			x, y := anywhere()
			heading, steps := 7*random.Float64(), make([]string, 60)
			for i := range steps {
				steps[i], heading = "["+point(x, y)+"]", heading+0.2*random.NormFloat64()
				x, y = x+math.Cos(heading), y+math.Sin(heading)
			}
			all = append(all, `{"type":"Feature","properties":{},"geometry":{"type":"LineString","coordinates":[`+strings.Join(steps, ",")+"]}}")
		}
		write(name, func(w *bufio.Writer) {
			fmt.Fprintf(w, `{"type":"FeatureCollection","features":[%s]}`, strings.Join(all, ",\n"))
		})
	}

	richness, clearings, hills := waves(25), waves(6), waves(15)
	raster("biomass.asc", func(x, y float64) float64 {
		if clearings(x, y) < -0.55 {
			return 0
		}
		return 120 * math.Exp(0.45*richness(x, y)+0.35*random.NormFloat64())
	})
	raster("elevation.asc", func(x, y float64) float64 { return 900 + 200*hills(x, y) })
	lines("roads.geojson", 400)
	lines("power.geojson", 2500)
	points("towns.csv", 1000)
	points("sites.csv", 200)
	points("parks.csv", 3000)
	write("scenario.toml", func(w *bufio.Writer) { fmt.Fprintf(w, nationScenario, (sideKM*sideKM+5000)/10_000) })
	return filepath.Join(dir, "scenario.toml")
}

// BenchmarkNation times a whole run from files, as a process, on 100,000 cells and on a million.
func BenchmarkNation(b *testing.B) {
	program := filepath.Join(b.TempDir(), "fuelshed")
	if output, err := exec.Command("go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	for _, sideKM := range []int{316, 1000} {
		b.Run(fmt.Sprint(sideKM, "km"), func(b *testing.B) {
			path := writeNation(b, b.TempDir(), sideKM)
			for b.Loop() {
				b.StopTimer()
				run := exec.Command(program, "run", path)
				run.Env = append(os.Environ(), "FUELSHED_DATABASE_URL="+testdb.URL(b))
				if testing.Verbose() {
					run.Stdout, run.Stderr = os.Stdout, os.Stderr
				}
				b.StartTimer()
				if err := run.Run(); err != nil {
					b.Fatal(err)
				}
				// Linux counts this in kilobytes.
				b.ReportMetric(float64(run.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MB")
			}
		})
	}
}
