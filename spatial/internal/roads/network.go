// Package roads turns road lines, as they are drawn, into a network, and measures hauls along it.
//
// Roads are two-way, and every crossing on one level is a junction. A haul runs straight from a cell to the nearest
// point of any road, along the cheapest way, and straight from the road to the plant.
package roads

import (
	"cmp"
	"slices"
)

// Line is a road.
type Line struct {
	Points []Point
	// Factor multiplies the cost of each kilometre. Unless it is above 0, it is taken as 1.
	Factor float64
	// Level is 0 on the ground, and anything else on a bridge or in a tunnel.
	Level float64
}

// Island is a part of the roads that has no way to the main network.
type Island struct {
	LengthKM float64
	Lines    [][]Point
}

// Network is safe for use by many goroutines.
type Network struct {
	// index is nil when there are no roads.
	index *index
	// The pieces of segment s are pieces[firstPiece[s]:firstPiece[s+1]], in order along it.
	pieces     []piece
	firstPiece []int32
	graph
	islands []Island
}

// Build joins roads wherever they cross or touch. It bridges a gap of up to snapM from a dead end to
// any road, and between parts that would otherwise stay apart. Roads that merely run side by side, as
// on the two banks of a river, are not joined. No road is moved, and a gap counts towards a haul.
func Build(lines []Line, snapM float64) *Network {
	d := newDrawing(lines)
	if len(d.segments) == 0 {
		return &Network{}
	}
	d.joinCrossings()
	d.joinDeadEnds(snapM)
	d.joinParts(snapM)

	n := &Network{index: d.index, islands: d.islands(lines)}
	n.pieces, n.firstPiece = d.cutIntoPieces()
	n.graph = contract(n.pieces, d.nodesAlongCurve(n.pieces, n.firstPiece))
	return n
}

// Islands lists every connected part but the longest, from long to short.
func (n *Network) Islands() []Island { return n.islands }

func (d *drawing) islands(lines []Line) []Island {
	var parts []Island
	position := map[int32]int{}
	for i, s := range d.segments {
		root := d.parts.root(s.a)
		if _, known := position[root]; !known {
			position[root] = len(parts)
			parts = append(parts, Island{})
		}
		part := &parts[position[root]]
		part.LengthKM += d.index.spans[i].length() / 1000
		if i == 0 || d.segments[i-1].line != s.line {
			part.Lines = append(part.Lines, lines[s.line].Points)
		}
	}
	slices.SortStableFunc(parts, func(a, b Island) int { return cmp.Compare(b.LengthKM, a.LengthKM) })
	return slices.Clone(parts[1:])
}

// place is where a cell or a plant meets the network.
type place struct {
	edge int32
	// alongM is measured from the edge's first junction, and offRoadM from the road.
	alongM, offRoadM float64
}

func (n *Network) locate(p Point) place {
	found := n.index.nearest(p)
	pieces := n.pieces[n.firstPiece[found.segment]:n.firstPiece[found.segment+1]]
	at, _ := slices.BinarySearchFunc(pieces, found.share, func(p piece, share float64) int { return cmp.Compare(p.endShare, share) })
	on, road := pieces[at], n.index.spans[found.segment]
	fromStartM := on.lengthM - (on.endShare-found.share)*road.length()
	if on.reversed {
		fromStartM = on.lengthM - fromStartM
	}
	return place{
		edge:     on.edge,
		alongM:   min(max(on.offsetM+fromStartM, 0), n.edges[on.edge].lengthM),
		offRoadM: distance(p, road.at(found.share)),
	}
}
