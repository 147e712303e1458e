package roads

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/plane"
)

// partsWithin counts the groups of lines that come within gapM of one another, by trying every pair.
func partsWithin(lines []Line, gapM float64) int {
	type owned struct {
		plane.Span
		line int
	}
	var spans []owned
	part := make([]int, len(lines))
	for i, line := range lines {
		part[i] = i
		for j := 1; j < len(line.Points); j++ {
			spans = append(spans, owned{plane.Span{A: line.Points[j-1], B: line.Points[j]}, i})
		}
	}
	for _, s := range spans {
		for _, other := range spans {
			_, toA := s.Nearest(other.A)
			_, toB := s.Nearest(other.B)
			if _, _, crosses := s.Crossing(other.Span); crosses || math.Sqrt(min(toA, toB)) <= gapM {
				from, to := part[s.line], part[other.line]
				for i := range part {
					if part[i] == from {
						part[i] = to
					}
				}
			}
		}
	}
	slices.Sort(part)
	return len(slices.Compact(part))
}

// Vertices on a coarse lattice give overlaps, shared points, rings and roads drawn twice.
func TestTangledRoads(t *testing.T) {
	for seed := range uint64(1000) {
		random := rand.New(rand.NewPCG(seed, 9))
		lines := make([]Line, 2+random.IntN(6))
		for i := range lines {
			x, y := random.IntN(8), random.IntN(8)
			lines[i] = Line{Points: []Point{km(float64(x)/10, float64(y)/10)}, Factor: 1}
			for range 1 + random.IntN(4) {
				step := [][2]int{{1, 0}, {-2, 0}, {0, 2}, {0, -1}, {1, 1}, {-2, 1}, {3, -2}}[random.IntN(7)]
				x, y = x+step[0], y+step[1]
				lines[i].Points = append(lines[i].Points, km(float64(x)/10, float64(y)/10))
			}
		}
		snapM := []float64{0, 60, 120}[seed%3]
		n, places := join(lines, snapM), scatter(random, 6, 0.8)
		if got, want := len(n.Islands)+1, partsWithin(lines, max(snapM, touchM)); got != want {
			t.Fatalf("seed %d: %d parts, want %d", seed, got, want)
		}
		hauls, err := n.hauls(t.Context(), places, places, 100)
		if err != nil {
			t.Fatal(err)
		}
		for from, reach := range hauls {
			if len(n.Islands) == 0 && len(reach.Cells) != len(places) {
				t.Fatalf("seed %d: one network, but %d reaches only %v", seed, from, reach.Cells)
			}
			for i, to := range reach.Cells {
				back := slices.Index(hauls[to].Cells, int32(from))
				there := float64(reach.HaulKM[i])
				if back < 0 || math.Abs(there-float64(hauls[to].HaulKM[back])) > 1e-5 || there < plane.Distance(places[from], places[to])/1000-1e-5 {
					t.Fatalf("seed %d: %d to %d is %v km, and back %v", seed, from, to, there, hauls[to])
				}
			}
		}
	}
}
