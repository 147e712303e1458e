package roads

import (
	"math"
	"math/bits"
	"slices"
)

const leafSize = 8

// index is a binary tree of boxes over spans that are sorted along a Hilbert curve.
// Each branch halves its range of spans, so the tree needs no pointers.
type index struct {
	spans []span
	// order lists the spans along the curve.
	order []int32
	boxes []box
}

type branch struct {
	id, first, end int
}

func (b branch) isLeaf() bool { return b.end-b.first <= leafSize }

func (b branch) halves() (branch, branch) {
	middle := (b.first + b.end) / 2
	return branch{2 * b.id, b.first, middle}, branch{2*b.id + 1, middle, b.end}
}

func (x *index) root() branch { return branch{1, 0, len(x.order)} }

// newIndex needs at least one span.
func newIndex(spans []span) *index {
	extent := spans[0].box(0)
	for _, s := range spans {
		extent = extent.union(s.box(0))
	}
	scale := math.MaxUint16 / max(extent.high.X-extent.low.X, extent.high.Y-extent.low.Y, 1)
	keys := make([]uint64, len(spans))
	for i, s := range spans {
		centre := s.at(0.5).minus(extent.low)
		keys[i] = uint64(hilbert(uint16(centre.X*scale), uint16(centre.Y*scale)))<<32 | uint64(i)
	}
	slices.Sort(keys)
	x := &index{spans: spans, order: make([]int32, len(spans)), boxes: make([]box, 2<<bits.Len(uint(len(spans)/leafSize)))}
	for i, key := range keys {
		x.order[i] = int32(key & math.MaxUint32)
	}
	x.enclose(x.root())
	return x
}

func hilbert(x, y uint16) (position uint32) {
	for bit := 15; bit >= 0; bit-- {
		right, up := uint32(x>>bit&1), uint32(y>>bit&1)
		position = position<<2 | (3*right ^ up)
		if up == 0 {
			if right == 1 {
				x, y = ^x, ^y
			}
			x, y = y, x
		}
	}
	return position
}

func (x *index) enclose(b branch) box {
	all := x.spans[x.order[b.first]].box(0)
	if b.isLeaf() {
		for _, i := range x.order[b.first:b.end] {
			all = all.union(x.spans[i].box(0))
		}
	} else {
		left, right := b.halves()
		all = x.enclose(left).union(x.enclose(right))
	}
	x.boxes[b.id] = all
	return all
}

// near visits every span whose box meets the area.
func (x *index) near(area box, visit func(int32)) { x.nearUnder(x.root(), &area, visit) }

func (x *index) nearUnder(b branch, area *box, visit func(int32)) {
	if !x.boxes[b.id].meets(*area) {
		return
	}
	if !b.isLeaf() {
		left, right := b.halves()
		x.nearUnder(left, area, visit)
		x.nearUnder(right, area, visit)
		return
	}
	for _, i := range x.order[b.first:b.end] {
		if x.spans[i].box(0).meets(*area) {
			visit(i)
		}
	}
}

// foot is the point of a segment that is closest to some place.
type foot struct {
	segment  int32
	share    float64
	squaredM float64
}

func (x *index) footOn(segment int32, p Point) foot {
	share, squaredM := x.spans[segment].nearest(p)
	return foot{segment, share, squaredM}
}

// nearest prefers the earliest of spans that are equally near.
func (x *index) nearest(p Point) foot {
	best := foot{squaredM: math.Inf(1)}
	x.nearestUnder(x.root(), p, &best)
	return best
}

func (x *index) nearestUnder(b branch, p Point, best *foot) {
	if b.isLeaf() {
		for _, i := range x.order[b.first:b.end] {
			if found := x.footOn(i, p); found.squaredM < best.squaredM || found.squaredM == best.squaredM && i < best.segment {
				*best = found
			}
		}
		return
	}
	first, second := b.halves()
	toFirst, toSecond := x.boxes[first.id].squaredDistance(p), x.boxes[second.id].squaredDistance(p)
	if toSecond < toFirst {
		first, second, toFirst, toSecond = second, first, toSecond, toFirst
	}
	if toFirst <= best.squaredM {
		x.nearestUnder(first, p, best)
	}
	if toSecond <= best.squaredM {
		x.nearestUnder(second, p, best)
	}
}
