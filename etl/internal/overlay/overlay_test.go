package overlay

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/outline"
)

func TestCoverageOfATriangleThatLeavesTheGrid(t *testing.T) {
	want := map[image.Point]float64{{0, 0}: 1, {1, 0}: 0.75, {2, 0}: 0.25, {0, 1}: 0.25}
	for _, ring := range [][]Point{{{-1, 0}, {3, 0}, {-1, 2}}, {{-1, 2}, {3, 0}, {-1, 0}, {-1, 2}}} {
		got := map[image.Point]float64{}
		new(Coverage).Each([][]Point{ring}, image.Rect(0, 0, 5, 5), func(col, row int, area float64) { got[image.Pt(col, row)] = area })
		for cell, area := range want {
			if math.Abs(got[cell]-area) > 1e-12 || len(got) != len(want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	}
}

func TestOutlinesCoverExactlyThePickedPixels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var coverage Coverage
	for range 300 {
		box := image.Rect(3, 5, 4+random.IntN(20), 6+random.IntN(20))
		left, density := map[image.Point]float64{}, random.Float64()
		for i := range box.Dx() * box.Dy() {
			if random.Float64() < density {
				left[box.Min.Add(image.Pt(i%box.Dx(), i/box.Dx()))] = 1
			}
		}
		for _, polygon := range outline.Trace(box, func(pixel image.Point) bool { return left[pixel] == 1 }) {
			rings := make([][]Point, len(polygon))
			for i, ring := range polygon {
				for _, corner := range ring {
					rings[i] = append(rings[i], Point{float64(corner.X), float64(corner.Y)})
				}
			}
			coverage.Each(rings, box, func(col, row int, area float64) { left[image.Pt(col, row)] -= area })
			for _, ring := range rings {
				seen := map[Point]bool{}
				for _, corner := range ring[1:] {
					if seen[corner] {
						t.Fatalf("ring %v touches itself", ring)
					}
					seen[corner] = true
				}
			}
		}
		for pixel, area := range left {
			if area != 0 {
				t.Fatalf("pixel %v is off by %v", pixel, area)
			}
		}
	}
}

func TestOnlyValidPolygonsArePlain(t *testing.T) {
	square := func(x, y, side float64) []float64 {
		return []float64{x, y, x + side, y, x + side, y + side, x, y + side, x, y}
	}
	for name, c := range map[string]struct {
		polygons [][][]float64
		plain    bool
	}{
		"a hole and an island beside": {[][][]float64{{square(0, 0, 9), square(1, 1, 2)}, {square(10, 0, 1)}}, true},
		"a repeated corner":           {[][][]float64{{{0, 0, 1, 0, 1, 0, 1, 1, 0, 0}}}, true},
		"a bow tie":                   {[][][]float64{{{0, 0, 2, 2, 2, 0, 0, 2, 0, 0}}}, false},
		"a spike":                     {[][][]float64{{{0, 0, 2, 0, 5, 0, 2, 0, 2, 2, 0, 0}}}, false},
		"a flat triangle":             {[][][]float64{{{0, 0, 1, 1, 3, 3, 0, 0}}}, false},
		"a hole outside":              {[][][]float64{{square(0, 0, 2), square(5, 5, 1)}}, false},
		"a hole in a hole":            {[][][]float64{{square(0, 0, 9), square(1, 1, 5), square(2, 2, 1)}}, false},
		"a part within another":       {[][][]float64{{square(0, 0, 9)}, {square(1, 1, 1)}}, false},
		"parts that share an edge":    {[][][]float64{{square(0, 0, 1)}, {square(1, 0, 1)}}, false},
	} {
		if got := new(Inspector).IsPlain(c.polygons); got != c.plain {
			t.Errorf("%s: plain is %v", name, got)
		}
	}
}
