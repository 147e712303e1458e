// Package roads turns road lines, as they are drawn, into a network, and measures hauls along it.
//
// Roads are two-way, and every crossing on one level is a junction. A haul runs straight from a cell to the nearest
// point of a road that is not in a tunnel, along the cheapest way, and straight from the road to the plant.
package roads

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sort"

	"github.com/fuelshed/fuelshed/internal/base/plane"
)

// Point is a place in a projected system, in metres.
type Point = plane.Point

// Line is a road.
type Line struct {
	Points []Point
	// Factor multiplies the cost of each kilometre. Unless it is above 0, it is taken as 1.
	Factor float64
	// Level is 0 on the ground, above 0 on a bridge, and below 0 in a tunnel.
	Level float64
}

// Island is a part of the roads that has no way to the main network.
type Island struct {
	LengthKM float64
	Lines    [][]Point
}

// Edge is a road from one junction to the next.
type Edge struct {
	From, To        int32
	LengthM, Factor float64
}

// Network is safe for use by many goroutines.
type Network struct {
	// Edges has those of each line, in order along it, and then the gaps.
	Edges []Edge
	// Islands lists every connected part but the longest, from long to short.
	Islands []Island

	access access
	// ends has for each line the number after that of its last point.
	ends []int32
	// alongM is by point, and startM by edge: the metres from the start of its line.
	alongM, startM []float64
	// firstEdge is by line, with one more at the end.
	firstEdge []int32
}

// Join joins roads wherever they cross or touch. It bridges a gap of up to snapM from a dead end to
// any road, and between parts that would otherwise stay apart. Roads that merely run side by side, as
// on the two banks of a river, are not joined. No road is moved, and a gap counts towards a haul.
// The drawing must not be Empty.
func (d *Drawing) Join(snapM float64) *Network {
	d.index = plane.NewIndex(d.lines)
	d.findNodes()
	isEnd := d.deadEnds()
	d.joinCrossings(isEnd)
	d.joinDeadEnds(isEnd, snapM)
	d.joinParts(snapM)

	n := &Network{access: d.access(), ends: d.lines.Ends, alongM: make([]float64, len(d.nodeOf))}
	for segment := range d.segments {
		n.alongM[segment+1] = n.alongM[segment] + plane.Distance(d.lines.Points[segment], d.lines.Points[segment+1])
	}
	n.Islands = d.islands(n.alongM)
	n.cutIntoEdges(d)
	return n
}

func (d *Drawing) islands(alongM []float64) []Island {
	var parts []Island
	position := map[int32]int{}
	for line, end := range d.lines.Ends {
		root := d.partOf(end - 1)
		if _, known := position[root]; !known {
			position[root], parts = len(parts), append(parts, Island{})
		}
		part := &parts[position[root]]
		part.LengthKM, part.Lines = part.LengthKM+alongM[end-1]/1000, append(part.Lines, d.lines.Line(line))
	}
	slices.SortStableFunc(parts, func(a, b Island) int { return cmp.Compare(b.LengthKM, a.LengthKM) })
	return slices.Clone(parts[1:])
}

// cutIntoEdges makes a junction only where a line ends or meets another, so that a search skips most vertices.
func (n *Network) cutIntoEdges(d *Drawing) {
	const none, unnumbered = -2, -1
	junctionOf, junctions := slices.Repeat([]int32{none}, len(d.parts)), int32(0)
	junction := func(node int32) int32 {
		if junctionOf[node] < 0 {
			junctionOf[node], junctions = junctions, junctions+1
		}
		return junctionOf[node]
	}
	for point, node := range d.nodeOf {
		if int(node) != point {
			junctionOf[node] = unnumbered
		}
	}
	for _, gap := range d.gaps {
		junctionOf[gap.From], junctionOf[gap.To] = unnumbered, unnumbered
	}
	cuts := d.cuts
	slices.SortFunc(cuts, func(a, b cut) int {
		return cmp.Or(cmp.Compare(a.segment, b.segment), cmp.Compare(a.share, b.share), cmp.Compare(a.node, b.node))
	})
	start := int32(0)
	for line, end := range d.lines.Ends {
		n.firstEdge = append(n.firstEdge, int32(len(n.Edges)))
		from, fromM := junction(d.nodeOf[start]), 0.0
		extendTo := func(node int32, atM float64) {
			n.Edges, n.startM = append(n.Edges, Edge{from, junction(node), max(atM-fromM, 0), d.kinds[line].factor}), append(n.startM, fromM)
			from, fromM = junction(node), atM
		}
		for segment := start; segment < end-1; segment++ {
			for ; len(cuts) > 0 && cuts[0].segment == segment; cuts = cuts[1:] {
				extendTo(cuts[0].node, n.metresAt(segment, segment+1, cuts[0].share))
			}
			if next := d.nodeOf[segment+1]; segment == end-2 || junctionOf[next] != none {
				extendTo(next, n.alongM[segment+1])
			}
		}
		start = end
	}
	n.firstEdge = append(n.firstEdge, int32(len(n.Edges)))
	for _, gap := range d.gaps {
		n.Edges = append(n.Edges, Edge{junction(gap.From), junction(gap.To), gap.LengthM, gap.Factor})
	}
}

func (n *Network) metresAt(from, to int32, share float64) float64 {
	return n.alongM[from] + share*(n.alongM[to]-n.alongM[from])
}

// Place is where a cell or a plant meets the network.
type Place struct {
	Edge int32
	// AlongM is measured from the edge's first junction, and OffRoadM from the road.
	AlongM, OffRoadM float64
}

// Locate finds the place of each point.
func (n *Network) Locate(ctx context.Context, points []Point) ([]Place, error) {
	if slices.ContainsFunc(points, func(p Point) bool { return !isFinite(p) }) {
		return nil, errors.New("measure hauls: a place has no finite coordinates")
	}
	places := make([]Place, len(points))
	return places, n.access.EachNearest(ctx, points, func(i int, foot plane.Foot) {
		from, to := n.access.drawnAs(foot.Segment), n.access.drawnAs(foot.Segment+1)
		line, _ := slices.BinarySearch(n.ends, from+1)
		atM, first := n.metresAt(from, to, foot.Share), int(n.firstEdge[line])
		later := n.startM[first+1 : n.firstEdge[line+1]]
		edge := first + sort.SearchFloat64s(later, atM)
		places[i] = Place{Edge: int32(edge), AlongM: min(atM-n.startM[edge], n.Edges[edge].LengthM), OffRoadM: math.Sqrt(foot.SquaredM)}
	})
}
