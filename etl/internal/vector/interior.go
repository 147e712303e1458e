package vector

import (
	"math"
	"slices"
)

func ringArea(ring []float64) float64 {
	twice := 0.0
	for i := 2; i+3 < len(ring); i += 2 {
		twice += (ring[i]-ring[0])*(ring[i+3]-ring[1]) - (ring[i+2]-ring[0])*(ring[i+1]-ring[1])
	}
	return math.Abs(twice) / 2
}

// Area is that of the polygons, less their holes.
func (s Shape) Area() (area float64) {
	for _, polygon := range s.Polygons {
		area += ringArea(polygon[0])
		for _, hole := range polygon[1:] {
			area -= ringArea(hole)
		}
	}
	return area
}

// crossing is where an edge, which is x, y, x, y, meets the line at a height.
func crossing(edge []float64, y float64) (x float64, meets bool) {
	if (edge[1] > y) == (edge[3] > y) {
		return 0, false
	}
	return edge[0] + (y-edge[1])/(edge[3]-edge[1])*(edge[2]-edge[0]), true
}

// InnerPoint is a point well within the largest polygon.
func (s Shape) InnerPoint() (x, y float64) {
	largest := s.Polygons[0]
	for _, polygon := range s.Polygons[1:] {
		if ringArea(polygon[0]) > ringArea(largest[0]) {
			largest = polygon
		}
	}
	box := Shape{Points: largest[0]}.Bounds()
	x, y = (box.XMin+box.XMax)/2, (box.YMin+box.YMax)/2
	xs := make([]float64, 0, 8)
	for _, ring := range largest {
		for i := 0; i+3 < len(ring); i += 2 {
			if at, meets := crossing(ring[i:], y); meets {
				xs = append(xs, at)
			}
		}
	}
	slices.Sort(xs)
	for i, widest := 0, 0.0; i+1 < len(xs); i += 2 {
		if width := xs[i+1] - xs[i]; width > widest {
			x, widest = xs[i]+width/2, width
		}
	}
	return x, y
}

// Interior says which points are within a shape's polygons. It keeps their edges in bands from south to north.
type Interior struct {
	south, bandsPerM float64
	bands            [][][]float64
}

// Interior prepares for about so many questions.
func (s Shape) Interior(questions int) Interior {
	const maxBands = 1000
	box := s.Bounds()
	in := Interior{south: box.YMin, bands: make([][][]float64, min(questions, maxBands))}
	in.bandsPerM = float64(len(in.bands)) / max(box.YMax-box.YMin, 1)
	for _, polygon := range s.Polygons {
		for _, ring := range polygon {
			for i := 0; i+3 < len(ring); i += 2 {
				for band := in.band(min(ring[i+1], ring[i+3])); band <= in.band(max(ring[i+1], ring[i+3])); band++ {
					in.bands[band] = append(in.bands[band], ring[i:i+4])
				}
			}
		}
	}
	return in
}

func (in Interior) band(y float64) int {
	return min(max(int((y-in.south)*in.bandsPerM), 0), len(in.bands)-1)
}

// Holds goes by the even-odd rule.
func (in Interior) Holds(x, y float64) (inside bool) {
	for _, edge := range in.bands[in.band(y)] {
		if at, meets := crossing(edge, y); meets && at > x {
			inside = !inside
		}
	}
	return inside
}
