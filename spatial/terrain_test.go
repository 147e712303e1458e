package spatial_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

func TestDistancesReachBeyondTheGrid(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 10, 10, forest+"[layers.roads]\npath = 'r'\n[layers.power_grid]\npath = 'g'\n")
	p.raster("biomass", "", everywhere(1)).
		vector("roads", shapes("LINESTRING(-3 -50,-3 50)")).
		vector("power_grid", shapes("POINT(0.5 0.5)", box(8, 8, 10, 10))).build()

	p.wantNumber(3.5, "select min(road_km) from cells")
	p.wantNumber(12.5, "select max(road_km) from cells")
	p.wantNumber(5, "select grid_km from cells where cell_id = $1", p.at(3, 4))
	p.wantNumber(0, "select grid_km from cells where cell_id = $1", p.at(9, 9))
	p.wantNumber(2, "select count(*) from substations")
	p.wantWarning("outside the grid, 3.0 km away")
}

// A few lines take the search by blocks, and many the search by cells.
func TestDistancesEqualThePlainMinimum(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	for _, lines := range []int{1, 12, 400} {
		t.Run(fmt.Sprint(lines), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(lines), 1))
			var roads []string
			for range lines {
				x, y := random.Float64()*50-10, random.Float64()*40-10
				roads = append(roads, fmt.Sprintf("LINESTRING(%g %g,%g %g)", x, y, x+random.NormFloat64(), y+random.NormFloat64()))
			}
			p := newPlace(t, pool, 29, 21, forest+"[layers.roads]\npath = 'r'\n[candidates]\nspacing_km = 20\n")
			p.raster("biomass", "", everywhere(1)).vector("roads", shapes(roads...)).build()
			p.wantNumber(29*21, `select count(*) from cells
				where abs(road_km - ST_Distance(ST_Centroid(geom), (select ST_Collect(geom) from roads)) / 1000) < 1e-9`)
		})
	}
}

func TestSlopeOfAPlaneIsTheSameAtEdgesAndHoles(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 7, 7, forest+"[layers.elevation]\npath = 'e'\n")
	p.raster("biomass", "", everywhere(1)).raster("elevation", "", func(x, y float64) float64 {
		if x == 3.5 && y == 3.5 {
			return math.NaN()
		}
		return 30*x + 40*y
	}).build()

	degrees := math.Atan(0.05) * 180 / math.Pi
	p.wantNumber(degrees, "select min(slope_deg) from cells")
	p.wantNumber(degrees, "select max(slope_deg) from cells")
	p.wantNumber(48, "select count(slope_deg) from cells")
}

func TestEveryLayerThatMissesTheRegionIsListed(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 6, 6, forest+"[layers.region]\npath = 'a'\n[layers.roads]\npath = 'far.shp'\n")
	p.vector("region", shapes(box(0, 0, 2, 6))).vector("roads", shapes("LINESTRING(506 0,506 9)")).
		raster("biomass", "", func(x, _ float64) float64 {
			if x < 3 {
				return math.NaN()
			}
			return 1
		})
	_, err := p.tryBuild()
	if !problem.IsInput(err) || !strings.Contains(err.Error(), "biomass.tif") || !strings.Contains(err.Error(), "500 km away") {
		t.Errorf("got %v", err)
	}
}
