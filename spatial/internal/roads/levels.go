package roads

import (
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/plane"
)

// Roads on different levels meet only at their ends. So the ends of a bridge or a tunnel are on the ground, and its other vertices are not.

// vertex is a point on a level.
type vertex struct {
	Point
	level float64
}

// endsOffGround holds the ends of the lines that are not on the ground.
func (d *Drawing) endsOffGround() map[vertex]bool {
	ends := map[vertex]bool{}
	for i, line := range d.kinds {
		if points := d.lines.Line(i); line.level != 0 {
			ends[vertex{points[0], line.level}], ends[vertex{points[len(points)-1], line.level}] = true, true
		}
	}
	return ends
}

func (d *Drawing) levelOf(segment int32) float64 { return d.kindOf(segment).level }

// isLevelWith reports whether a truck at a vertex of one segment is on the level of a place on another.
func (d *Drawing) isLevelWith(from, own int32, to plane.Foot) bool {
	if d.levelOf(own) == d.levelOf(to.Segment) {
		return true
	}
	target := d.vertexAt(to)
	return !d.offGround[from] && (d.levelOf(to.Segment) == 0 || target >= 0 && !d.offGround[target])
}

// partsApart lists the pairs of parts of which one passes over the other. However near they come, no gap between them is a mistake.
func (d *Drawing) partsApart() map[[2]int32]bool {
	apart := map[[2]int32]bool{}
	for _, pair := range d.overpasses {
		a, b := d.partOf(pair[0]), d.partOf(pair[1])
		apart[[2]int32{a, b}], apart[[2]int32{b, a}] = true, true
	}
	return apart
}

// access is where cells and plants can join the roads: anywhere but inside a tunnel.
type access struct {
	*plane.Index
	// drawnAs gives each of its points its number in the drawing.
	drawnAs func(point int32) int32
}

func (d *Drawing) access() access {
	if !slices.ContainsFunc(d.kinds, func(line kind) bool { return line.level < 0 }) {
		return access{d.index, func(point int32) int32 { return point }}
	}
	var open plane.Lines
	var drawn []int32
	for point := range int32(len(d.lineOf)) {
		line := d.lineOf[point]
		isFirst, isLast := point == 0 || d.lineOf[point-1] != line, point+1 == d.lines.Ends[line]
		switch at := d.lines.Points[point]; {
		case d.kinds[line].level >= 0:
			if open.Points, drawn = append(open.Points, at), append(drawn, point); isLast {
				open.Ends = append(open.Ends, int32(len(drawn)))
			}
		case isFirst || isLast:
			open.Add([]float64{at.X, at.Y})
			drawn = append(drawn, point, point)
		}
	}
	return access{plane.NewIndex(open), func(point int32) int32 { return drawn[point] }}
}
