package roads

import (
	"cmp"
	"slices"
)

// touchM absorbs the rounding of coordinates, by which a vertex misses a road that it was drawn on.
const touchM = 0.01

// approach is a way from a vertex to another segment.
type approach struct {
	from   int32
	to     foot
	factor float64
	// isLevel is false if it would climb to a bridge or drop from one.
	isLevel bool
}

// approaches lists the ways from the ends of each segment to the other.
// Unless the two cross, they come closest at one of these.
func (d *drawing) approaches(i, j int32) [4]approach {
	from := func(node, own, other int32) approach {
		to := d.index.footOn(other, d.nodes[node])
		return approach{node, to, d.segments[own].factor, d.isLevelWith(node, own, to)}
	}
	s, t := d.segments[i], d.segments[j]
	return [4]approach{from(s.a, i, j), from(s.b, i, j), from(t.a, j, i), from(t.b, j, i)}
}

func (d *drawing) joinCrossings() {
	isEnd := d.deadEnds()
	for _, i := range d.index.order {
		s, road := d.segments[i], d.index.spans[i]
		d.index.near(road.box(touchM), func(j int32) {
			if t := d.segments[j]; j <= i || s.a == t.a || s.a == t.b || s.b == t.a || s.b == t.b {
				return
			}
			touches := false
			for _, way := range d.approaches(i, j) {
				if way.to.squaredM > touchM*touchM {
					continue
				}
				// A road that ends on a bridge is its ramp.
				if touches = true; way.isLevel || isEnd[way.from] {
					d.bridge(way.from, way.to, way.factor)
				}
			}
			// Where nearly parallel segments touch, the place of their crossing is mere rounding.
			switch share, otherShare, crosses := road.crossing(d.index.spans[j]); {
			case d.levelOf(i) != d.levelOf(j):
				if crosses || touches {
					d.overpasses = append(d.overpasses, [2]int32{i, j})
				}
			case crosses && !touches:
				node := d.addNode(road.at(share))
				d.cutAt(i, share, node)
				d.cutAt(j, otherShare, node)
			}
		})
	}
}

// deadEnds marks vertices that lead to just one other, so that a road drawn twice still has ends.
func (d *drawing) deadEnds() []bool {
	neighbour, isEnd := slices.Repeat([]int32{-1}, len(d.nodes)), make([]bool, len(d.nodes))
	for _, s := range d.segments {
		for _, ends := range [2][2]int32{{s.a, s.b}, {s.b, s.a}} {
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
func (d *drawing) joinDeadEnds(snapM float64) {
	isEnd := d.deadEnds()
	var feet []foot
	// passed holds the vertices from which some segment leads still closer to the dead end.
	passed := map[int32]bool{}
	for i, s := range d.segments {
		for _, end := range [2]int32{s.a, s.b} {
			if !isEnd[end] {
				continue
			}
			isEnd[end], feet = false, feet[:0]
			clear(passed)
			p := d.nodes[end]
			d.index.near(span{p, p}.box(snapM), func(j int32) {
				if f := d.index.footOn(j, p); f.squaredM <= snapM*snapM {
					feet = append(feet, f)
					a, b := d.segments[j].a, d.segments[j].b
					passed[a], passed[b] = passed[a] || f.share > 0, passed[b] || f.share < 1
				}
			})
			for _, f := range feet {
				if vertex := d.vertexAt(f); f.squaredM > touchM*touchM && d.isLevelWith(end, int32(i), f) && (vertex < 0 || !passed[vertex]) {
					d.bridge(end, f, s.factor)
					passed[vertex] = true
				}
			}
		}
	}
}

// joinParts bridges the narrowest gap between parts that are still apart, such as a ring beside a road.
func (d *drawing) joinParts(snapM float64) {
	sizes, largest := make([]int32, len(d.nodes)), int32(0)
	for _, s := range d.segments {
		part := d.parts.root(s.a)
		if sizes[part]++; sizes[part] > sizes[largest] {
			largest = part
		}
	}
	var narrowest []approach
	position, apart := map[[2]int32]int{}, d.partsApart()
	for i, s := range d.segments {
		part := d.parts.root(s.a)
		if part == largest {
			continue
		}
		d.index.near(d.index.spans[i].box(snapM), func(j int32) {
			pair := [2]int32{part, d.parts.root(d.segments[j].a)}
			if pair[1] == part || apart[pair] {
				return
			}
			for _, way := range d.approaches(int32(i), j) {
				switch at, known := position[pair]; {
				case way.to.squaredM > snapM*snapM || !way.isLevel:
				case !known:
					position[pair], narrowest = len(narrowest), append(narrowest, way)
				case way.to.squaredM < narrowest[at].to.squaredM:
					narrowest[at] = way
				}
			}
		})
	}
	slices.SortStableFunc(narrowest, func(a, b approach) int { return cmp.Compare(a.to.squaredM, b.to.squaredM) })
	for _, way := range narrowest {
		if d.parts.root(way.from) != d.parts.root(d.segments[way.to.segment].a) {
			d.bridge(way.from, way.to, way.factor)
		}
	}
}
