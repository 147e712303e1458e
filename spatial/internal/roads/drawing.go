package roads

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/plane"
)

// Drawing is the roads as they are drawn. Add them all, and then Join them.
//
// A segment has the number of its first point. A node is the first point at a place, or a cut, numbered after all points.
type Drawing struct {
	lines plane.Lines
	kinds []kind
	// lineOf and nodeOf are by point.
	lineOf, nodeOf []int32

	index *plane.Index
	cuts  []cut
	// gaps join roads that do not quite meet. Trucks cross them, but no cell counts one as its road.
	gaps  []Edge
	parts unionFind
	// offGround has the nodes in the middle of a bridge or a tunnel.
	offGround map[int32]bool
	// overpasses are pairs of segments that cross and do not meet.
	overpasses [][2]int32
}

type kind struct{ factor, level float64 }

// cut is a node within a segment.
type cut struct {
	segment, node int32
	share         float64
}

// Grow sets memory aside for so many more points.
func (d *Drawing) Grow(points int) {
	d.lines.Points, d.lineOf = slices.Grow(d.lines.Points, points), slices.Grow(d.lineOf, points)
}

// Add copies a road, without any points that repeat or are not finite.
func (d *Drawing) Add(line Line) {
	start := len(d.lines.Points)
	points := d.lines.Points
	for _, p := range line.Points {
		if isFinite(p) && (len(points) == start || p != points[len(points)-1]) {
			points = append(points, p)
		}
	}
	if len(points) < start+2 {
		return
	}
	for range len(points) - start {
		d.lineOf = append(d.lineOf, int32(len(d.kinds)))
	}
	if !(line.Factor > 0) || math.IsInf(line.Factor, 0) {
		line.Factor = 1
	}
	d.lines.Points, d.lines.Ends = points, append(d.lines.Ends, int32(len(points)))
	d.kinds = append(d.kinds, kind{line.Factor, line.Level})
}

// Empty reports whether no road has any length.
func (d *Drawing) Empty() bool { return len(d.kinds) == 0 }

func isFinite(p Point) bool { return !math.IsNaN(p.X+p.Y) && !math.IsInf(p.X+p.Y, 0) }

func (d *Drawing) segments(yield func(segment int32) bool) {
	for point := range int32(len(d.lineOf) - 1) {
		if d.lineOf[point] == d.lineOf[point+1] && !yield(point) {
			return
		}
	}
}

func (d *Drawing) ends(segment int32) (a, b int32) { return d.nodeOf[segment], d.nodeOf[segment+1] }

func (d *Drawing) kindOf(point int32) kind { return d.kinds[d.lineOf[point]] }

// findNodes gives points at one place and level one node. Its table holds numbers of points alone, since a map would outweigh the roads.
func (d *Drawing) findNodes() {
	points, onGround := d.lines.Points, d.endsOffGround()
	vertexOf := func(point int32) vertex {
		if v := (vertex{points[point], d.kindOf(point).level}); v.level != 0 && !onGround[v] {
			return v
		}
		return vertex{Point: points[point]}
	}
	sizeBits := bits.Len(uint(len(points) * 3 / 2))
	table := make([]int32, 1<<sizeBits) // a point's number plus 1
	d.nodeOf, d.parts, d.offGround = make([]int32, len(points)), make(unionFind, len(points), len(points)*9/8), map[int32]bool{}
	for point := range int32(len(points)) {
		const mix = 0x9e3779b97f4a7c15
		v := vertexOf(point)
		slot := (bits.RotateLeft64(math.Float64bits(v.X+0)*mix, 32) ^ math.Float64bits(v.Y+0)) * mix >> (64 - sizeBits)
		for table[slot] != 0 && (points[table[slot]-1] != v.Point || vertexOf(table[slot]-1) != v) {
			slot = (slot + 1) % uint64(len(table))
		}
		if table[slot] == 0 {
			if table[slot] = point + 1; v.level != 0 {
				d.offGround[point] = true
			}
		}
		d.nodeOf[point], d.parts[point] = table[slot]-1, point
	}
	for segment := range d.segments {
		d.parts.unite(d.ends(segment))
	}
}

func (d *Drawing) addNode() int32 {
	node := int32(len(d.parts))
	d.parts = append(d.parts, node)
	return node
}

func (d *Drawing) partOf(segment int32) int32 { return d.parts.root(d.nodeOf[segment]) }

func (d *Drawing) cutAt(segment int32, share float64, node int32) {
	d.cuts = append(d.cuts, cut{segment, node, share})
	d.parts.unite(d.nodeOf[segment], node)
}

// vertexAt is the end of the segment that a foot lies on, or -1 for a foot between the ends.
func (d *Drawing) vertexAt(f plane.Foot) int32 {
	switch f.Share {
	case 0:
		return d.nodeOf[f.Segment]
	case 1:
		return d.nodeOf[f.Segment+1]
	}
	return -1
}

func (d *Drawing) bridge(from int32, to plane.Foot, factor float64) {
	node := d.vertexAt(to)
	if node < 0 {
		node = d.addNode()
		d.cutAt(to.Segment, to.Share, node)
	}
	d.gaps = append(d.gaps, Edge{From: from, To: node, LengthM: math.Sqrt(to.SquaredM), Factor: factor})
	d.parts.unite(from, node)
}

// unionFind holds each node's parent within its connected part.
type unionFind []int32

func (u unionFind) root(node int32) int32 {
	for u[node] != node {
		u[node] = u[u[node]]
		node = u[node]
	}
	return node
}

func (u unionFind) unite(a, b int32) {
	a, b = u.root(a), u.root(b)
	u[max(a, b)] = min(a, b)
}
