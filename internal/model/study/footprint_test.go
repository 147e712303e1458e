package study

import (
	"math"
	"testing"

	"github.com/twpayne/go-geom"
)

func TestDistanceGoesToTheNearestPartOfAFootprint(t *testing.T) {
	var f Footprint
	f.Add(geom.NewPolygonFlat(geom.XY, []float64{
		0, 0, 4000, 0, 4000, 4000, 0, 4000, 0, 0,
		1000, 1000, 3000, 1000, 3000, 3000, 1000, 3000, 1000, 1000,
	}, []int{10, 20}))
	f.Add(geom.NewLineStringFlat(geom.XY, []float64{10_000, 0, 10_000, 4000}))
	f.Add(geom.NewPointFlat(geom.XY, []float64{20_000, 0}))
	for name, c := range map[string]struct{ x, y, withinKM, wantKM float64 }{
		"inside":               {500, 500, 0, 0},
		"in the hole":          {2000, 1500, 9, 0.5},
		"beside the line":      {8000, 2000, math.Inf(1), 2},
		"exactly in range":     {23_000, 4000, 5, 5},
		"in range of box only": {23_000, 4000, 4.9, math.Inf(1)},
	} {
		if got := f.distanceKM(c.x, c.y, c.withinKM); got != c.wantKM {
			t.Errorf("%s: got %v km, want %v", name, got, c.wantKM)
		}
	}
}
