package roads

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
)

// km places a point on a UTM-like grid, so that rounding is as it will be in use.
func km(x, y float64) Point { return Point{X: 700_000 + 1000*x, Y: 5_700_000 + 1000*y} }

func road(factor float64, xy ...float64) Line {
	line := Line{Factor: factor}
	for i := 0; i < len(xy); i += 2 {
		line.Points = append(line.Points, km(xy[i], xy[i+1]))
	}
	return line
}

// join is nil if no line has any length.
func join(lines []Line, snapM float64) *Network {
	var d Drawing
	for _, line := range lines {
		d.Add(line)
	}
	if d.Empty() {
		return nil
	}
	return d.Join(snapM)
}

func (n *Network) hauls(ctx context.Context, origins, cells []Point, radiusKM float64) ([]Hauls, error) {
	places, err := n.Locate(ctx, slices.Concat(origins, cells))
	if err != nil {
		return nil, err
	}
	all := make([]Hauls, len(origins))
	return all, NewRouter(n.Edges, places[len(origins):]).Hauls(ctx, places[:len(origins)], radiusKM, func(i int, h Hauls) error {
		all[i] = Hauls{slices.Clone(h.Cells), slices.Clone(h.HaulKM), slices.Clone(h.ChargedKM)}
		return nil
	})
}

const outOfReach = -1

func wantHaul(t *testing.T, n *Network, origin, cell Point, radiusKM, haulKM, chargedKM float64) {
	t.Helper()
	hauls, err := n.hauls(t.Context(), []Point{origin}, []Point{cell}, radiusKM)
	if err != nil {
		t.Fatal(err)
	}
	gotHaul, gotCharged := float64(outOfReach), float64(outOfReach)
	if len(hauls[0].Cells) > 0 {
		gotHaul, gotCharged = float64(hauls[0].HaulKM[0]), float64(hauls[0].ChargedKM[0])
	}
	if math.Abs(gotHaul-haulKM) > 1e-4 || math.Abs(gotCharged-chargedKM) > 1e-4 {
		t.Errorf("got %v km charged as %v, want %v as %v", gotHaul, gotCharged, haulKM, chargedKM)
	}
}

// A river runs north along x = 0, with a road 1 km from each bank and one bridge, at y = 20.
// The bridge overshoots both roads and shares no vertex with them. The east road is gravel.
func TestRiverWithOneBridge(t *testing.T) {
	n := join([]Line{road(1, -1, 0, -1, 30), road(1.5, 1, 0, 1, 30), road(1, -1.5, 20, 1.5, 20)}, 100)
	plant := km(-3, 5)

	// 2 to the road, 4 along it, 1 to the cell.
	wantHaul(t, n, plant, km(-2, 9), 50, 7, 7)
	// The cell is 7 km away as the crow flies: 2 + 15 north + 2 across + 15 south on gravel + 3.
	wantHaul(t, n, plant, km(4, 5), 50, 37, 2+15+2+22.5+3)
	wantHaul(t, n, plant, km(4, 5), 37, 37, 44.5)
	wantHaul(t, n, plant, km(4, 5), 36.999, outOfReach, outOfReach)
	// Beyond the road's end: 2 + 25 + a diagonal of 3 by 4.
	wantHaul(t, n, plant, km(-4, 34), 50, 32, 32)
	if len(n.Islands) != 0 {
		t.Errorf("islands: %v", n.Islands)
	}
}

func TestCheapestWayAndTheRadius(t *testing.T) {
	// 10 km of track at twice the cost, or 16 km of highway round it.
	n := join([]Line{road(2, 0, 0, 10, 0), road(1, 0, 0, 0, 3, 10, 3, 10, 0)}, 0)
	wantHaul(t, n, km(0, 0), km(10, 0), 20, 16, 16)
	wantHaul(t, n, km(0, 0), km(8, 0), 20, 8, 16)
	wantHaul(t, n, km(0, 0), km(9.5, 0), 20, 16.5, 17)
	wantHaul(t, n, km(0, 0), km(9.5, 0), 12, outOfReach, outOfReach)
}

func TestJoining(t *testing.T) {
	trunk := road(1, 0, 0, 5.05, 0, 10, 0)
	for name, c := range map[string]struct {
		others []Line
		cell   Point
		haulKM float64
	}{
		"crossing":             {[]Line{road(1, 5, -3, 5, 3)}, km(5, 3), 8},
		"crossing at a vertex": {[]Line{road(1, 5, -3, 5, 0, 5, 3)}, km(5, 3), 8},
		"T-junction":           {[]Line{road(1, 5, 0, 5, 3)}, km(5, 3), 8},
		"stops short":          {[]Line{road(1, 5, 0.08, 5, 3)}, km(5, 3), 8},
		"stops short, twice":   {[]Line{road(1, 5, 0.08, 5, 3), road(1, 5, 3, 5, 0.08), road(1, 10, 0, 10, 3, 5, 3)}, km(5, 3), 8},
		"stops too short":      {[]Line{road(1, 5, 0.11, 5, 3)}, km(5, 3), outOfReach},
		"gap in line":          {[]Line{road(1, 10.06, 0, 14, 0)}, km(14, 0), 14},
		"overlap in line":      {[]Line{road(1, 8, 0, 14, 0)}, km(14, 0), 14},
		"gap past a crossing":  {[]Line{road(1, 9.99, -1, 9.99, 1), road(1, 10.09, 0, 14, 0)}, km(14, 0), 14},
		"ring beside the road": {[]Line{road(1, 5, 0.05, 8, 4.05, 2, 4.05, 5, 0.05)}, km(8, 4.05), 10.05},
		"the other bank":       {[]Line{road(1, 10, 0, 10, 0.05, 2, 0.05), road(1, 2, 0.05, 2, 3)}, km(2, 3), 21},
	} {
		t.Run(name, func(t *testing.T) {
			n := join(append([]Line{trunk}, c.others...), 100)
			wantHaul(t, n, km(0, 0), c.cell, 50, c.haulKM, c.haulKM)
			if cutOff := len(n.Islands) > 0; cutOff != (c.haulKM == outOfReach) {
				t.Errorf("islands: %v", n.Islands)
			}
		})
	}
}

func TestIslands(t *testing.T) {
	ring := road(1, 0, 10, 3, 10, 3, 13, 0, 13, 0, 10)
	n := join([]Line{road(1, 0, 20, 1, 20), ring, road(1, 0, 0, 50, 0), road(1, 1, 20, 1, 22)}, 100)
	islands := n.Islands
	if len(islands) != 2 || islands[0].LengthKM != 12 || islands[1].LengthKM != 3 || len(islands[1].Lines) != 2 {
		t.Fatalf("got %v", islands)
	}
	wantHaul(t, n, km(1, 10), km(0, 11), 50, 2, 2)
	wantHaul(t, n, km(1, 10), km(1, 1), math.Inf(1), outOfReach, outOfReach)
}

func TestDegenerateInput(t *testing.T) {
	nothing := []Line{{}, road(1, 1, 1), road(1, 2, 2, 2, 2), road(1, math.NaN(), 0, 1, 1)}
	if join(nothing, 100) != nil {
		t.Error("roads with no length made a network")
	}

	n := join(append(nothing, road(0, 0, 0, 0, 0, 4, 0)), 100)
	wantHaul(t, n, km(0, 0), km(3, 1), 50, 4, 4)
	if _, err := n.hauls(t.Context(), []Point{{X: math.NaN()}}, nil, 50); err == nil {
		t.Error("an origin with no place was accepted")
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := n.hauls(cancelled, []Point{km(0, 0)}, []Point{km(1, 1)}, 50); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}
