package roads

import (
	"cmp"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/plane"
)

// touchM absorbs the rounding of coordinates, by which a vertex misses a road that it was drawn on.
const touchM = 0.01

// approach is a way from a vertex to another segment.
type approach struct {
	from   int32
	to     plane.Foot
	factor float64
	// isLevel is false if it would climb to a bridge or drop from one.
	isLevel bool
}

// approaches lists the ways from the ends of each segment to the other.
// Unless the two cross, they come closest at one of these.
func (d *Drawing) approaches(i, j int32) [4]approach {
	from := func(point, own, other int32) approach {
		node, to := d.nodeOf[point], d.lines.FootOn(other, d.lines.Points[point])
		return approach{node, to, d.kindOf(own).factor, d.isLevelWith(node, own, to)}
	}
	return [4]approach{from(i, i, j), from(i+1, i, j), from(j, j, i), from(j+1, j, i)}
}

func (d *Drawing) joinCrossings(isEnd []bool) {
	d.index.Pairs(touchM, func(i, j int32) {
		a, b := d.ends(i)
		if otherA, otherB := d.ends(j); a == otherA || a == otherB || b == otherA || b == otherB {
			return
		}
		touches := false
		for _, way := range d.approaches(i, j) {
			if way.to.SquaredM > touchM*touchM {
				continue
			}
			// A road that ends on a bridge is its ramp.
			if touches = true; way.isLevel || isEnd[way.from] {
				d.bridge(way.from, way.to, way.factor)
			}
		}
		// Where nearly parallel segments touch, the place of their crossing is mere rounding.
		switch share, otherShare, crosses := d.lines.Span(i).Crossing(d.lines.Span(j)); {
		case d.levelOf(i) != d.levelOf(j):
			if crosses || touches {
				d.overpasses = append(d.overpasses, [2]int32{i, j})
			}
		case crosses && !touches:
			node := d.addNode()
			d.cutAt(i, share, node)
			d.cutAt(j, otherShare, node)
		}
	})
}

// deadEnds marks vertices that lead to just one other, so that a road drawn twice still has ends.
func (d *Drawing) deadEnds() []bool {
	neighbour, isEnd := slices.Repeat([]int32{-1}, len(d.nodeOf)), make([]bool, len(d.nodeOf))
	for segment := range d.segments {
		a, b := d.ends(segment)
		for _, ends := range [2][2]int32{{a, b}, {b, a}} {
			if node, next := ends[0], ends[1]; neighbour[node] < 0 {
				neighbour[node], isEnd[node] = next, true
			} else if neighbour[node] != next {
				isEnd[node] = false
			}
		}
	}
	return isEnd
}

// joinDeadEnds bridges each dead end to the closest point of every road that passes within reach.
// The nearest road alone would not do: it may be one that the dead end has just crossed.
func (d *Drawing) joinDeadEnds(isEnd []bool, snapM float64) {
	var feet []plane.Foot
	// passed holds the vertices from which some segment leads still closer to the dead end.
	passed := map[int32]bool{}
	for segment := range d.segments {
		for _, end := range d.nodeOf[segment : segment+2] {
			if !isEnd[end] {
				continue
			}
			isEnd[end], feet = false, feet[:0]
			clear(passed)
			p := d.lines.Points[end]
			d.index.Near(plane.BoxAround(p).Grown(snapM), func(j int32) {
				if f := d.lines.FootOn(j, p); f.SquaredM <= snapM*snapM {
					feet = append(feet, f)
					a, b := d.ends(j)
					passed[a], passed[b] = passed[a] || f.Share > 0, passed[b] || f.Share < 1
				}
			})
			for _, f := range feet {
				if vertex := d.vertexAt(f); f.SquaredM > touchM*touchM && d.isLevelWith(end, segment, f) && (vertex < 0 || !passed[vertex]) {
					d.bridge(end, f, d.kindOf(segment).factor)
					passed[vertex] = true
				}
			}
		}
	}
}

// joinParts bridges the narrowest gap between parts that are still apart, such as a ring beside a road.
func (d *Drawing) joinParts(snapM float64) {
	var narrowest []approach
	position, apart, largest := map[[2]int32]int{}, d.partsApart(), d.largestPart()
	for i := range d.segments {
		part := d.partOf(i)
		if part == largest {
			continue
		}
		d.index.Near(d.lines.Span(i).Box().Grown(snapM), func(j int32) {
			pair := [2]int32{part, d.partOf(j)}
			if pair[1] == part || apart[pair] {
				return
			}
			for _, way := range d.approaches(i, j) {
				switch at, known := position[pair]; {
				case way.to.SquaredM > snapM*snapM || !way.isLevel:
				case !known:
					position[pair], narrowest = len(narrowest), append(narrowest, way)
				case way.to.SquaredM < narrowest[at].to.SquaredM:
					narrowest[at] = way
				}
			}
		})
	}
	slices.SortStableFunc(narrowest, func(a, b approach) int { return cmp.Compare(a.to.SquaredM, b.to.SquaredM) })
	for _, way := range narrowest {
		if d.parts.root(way.from) != d.partOf(way.to.Segment) {
			d.bridge(way.from, way.to, way.factor)
		}
	}
}

// largestPart is the one with the most points.
func (d *Drawing) largestPart() (largest int32) {
	sizes := map[int32]int{}
	for line, end := range d.lines.Ends {
		part := d.partOf(end - 1)
		if sizes[part] += len(d.lines.Line(line)); sizes[part] > sizes[largest] {
			largest = part
		}
	}
	return largest
}
