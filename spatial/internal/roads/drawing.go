package roads

import (
	"cmp"
	"math"
	"slices"
)

// drawing is the roads while they are being joined. Its nodes are the lines' vertices, then the cuts.
type drawing struct {
	nodes    []Point
	segments []segment
	index    *index
	cuts     []cut
	// gaps join roads that do not quite meet. Trucks cross them, but no cell counts one as its road.
	gaps  []piece
	parts unionFind
	// levels has that of each line, and offGround the nodes in the middle of a bridge or a tunnel.
	levels    []float64
	offGround map[int32]bool
	// overpasses are pairs of segments that cross and do not meet.
	overpasses [][2]int32
}

type segment struct {
	a, b, line int32
	factor     float64
}

// cut is a node within a segment.
type cut struct {
	segment, node int32
	share         float64
}

// piece is a stretch from one node to the next.
type piece struct {
	a, b            int32
	lengthM, factor float64
	// endShare is where on its segment the piece ends.
	endShare float64
	// The piece begins offsetM into its edge, and runs from b to a there if it is reversed.
	edge     int32
	reversed bool
	offsetM  float64
}

func newDrawing(lines []Line) *drawing {
	vertices := 0
	for _, line := range lines {
		vertices += len(line.Points)
	}
	d := &drawing{segments: make([]segment, 0, vertices), levels: make([]float64, len(lines)), offGround: map[int32]bool{}}
	spans := make([]span, 0, vertices)
	nodeAt, ends := make(map[vertex]int32, vertices), findEndsOffGround(lines)
	for i, line := range lines {
		d.levels[i] = line.Level
		factor := 1.0
		if line.Factor > 0 && !math.IsInf(line.Factor, 0) {
			factor = line.Factor
		}
		previous := int32(-1)
		for _, p := range line.Points {
			if !p.finite() {
				continue
			}
			v := ends.vertexOf(line, p)
			node, known := nodeAt[v]
			if !known {
				node = d.addNode(p)
				if nodeAt[v] = node; v.level != 0 {
					d.offGround[node] = true
				}
			}
			if previous >= 0 && previous != node {
				d.segments = append(d.segments, segment{previous, node, int32(i), factor})
				spans = append(spans, span{d.nodes[previous], p})
				d.parts.unite(previous, node)
			}
			previous = node
		}
	}
	if len(spans) > 0 {
		d.index = newIndex(spans)
	}
	return d
}

func (d *drawing) addNode(p Point) int32 {
	node := int32(len(d.nodes))
	d.nodes, d.parts = append(d.nodes, p), append(d.parts, node)
	return node
}

func (d *drawing) cutAt(segment int32, share float64, node int32) {
	d.cuts = append(d.cuts, cut{segment, node, share})
	d.parts.unite(d.segments[segment].a, node)
}

// vertexAt is the end of the segment that a foot lies on, or -1 for a foot between the ends.
func (d *drawing) vertexAt(f foot) int32 {
	switch f.share {
	case 0:
		return d.segments[f.segment].a
	case 1:
		return d.segments[f.segment].b
	}
	return -1
}

func (d *drawing) bridge(from int32, to foot, factor float64) {
	node := d.vertexAt(to)
	if node < 0 {
		node = d.addNode(d.index.spans[to.segment].at(to.share))
		d.cutAt(to.segment, to.share, node)
	}
	d.gaps = append(d.gaps, piece{a: from, b: node, lengthM: math.Sqrt(to.squaredM), factor: factor})
	d.parts.unite(from, node)
}

// cutIntoPieces lists the pieces of each segment, and then the gaps.
func (d *drawing) cutIntoPieces() (pieces []piece, firstPiece []int32) {
	cuts := d.cuts
	slices.SortFunc(cuts, func(a, b cut) int {
		return cmp.Or(cmp.Compare(a.segment, b.segment), cmp.Compare(a.share, b.share), cmp.Compare(a.node, b.node))
	})
	pieces = make([]piece, 0, len(d.segments)+len(cuts)+len(d.gaps))
	firstPiece = make([]int32, len(d.segments)+1)
	for i, s := range d.segments {
		lengthM, last := d.index.spans[i].length(), cut{node: s.a}
		extendTo := func(next cut) {
			pieces = append(pieces, piece{a: last.node, b: next.node, lengthM: (next.share - last.share) * lengthM, factor: s.factor, endShare: next.share})
			last = next
		}
		for ; len(cuts) > 0 && cuts[0].segment == int32(i); cuts = cuts[1:] {
			extendTo(cuts[0])
		}
		extendTo(cut{node: s.b, share: 1})
		firstPiece[i+1] = int32(len(pieces))
	}
	return append(pieces, d.gaps...), firstPiece
}

// nodesAlongCurve lists each node of a road once, neighbours near one another,
// so that a search later stays within a small part of memory.
func (d *drawing) nodesAlongCurve(pieces []piece, firstPiece []int32) []int32 {
	order, listed := make([]int32, 0, len(d.nodes)), make([]bool, len(d.nodes))
	for _, s := range d.index.order {
		for _, p := range pieces[firstPiece[s]:firstPiece[s+1]] {
			for _, node := range [2]int32{p.a, p.b} {
				if !listed[node] {
					order, listed[node] = append(order, node), true
				}
			}
		}
	}
	return order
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
