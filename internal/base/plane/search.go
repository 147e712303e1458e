package plane

import (
	"context"

	"github.com/fuelshed/fuelshed/internal/base/cores"
)

// Foot is the point of a segment that is closest to some place.
type Foot struct {
	Segment  int32
	Share    float64
	SquaredM float64
}

// FootOn finds a place's foot on one segment.
func (l *Lines) FootOn(segment int32, p Point) Foot {
	share, squaredM := l.Span(segment).Nearest(p)
	return Foot{segment, share, squaredM}
}

// Nearest prefers the earliest of segments that are equally near. A guess that is near, such as the answer
// for a neighbouring place, makes it faster; 0 will do.
func (x *Index) Nearest(p Point, guess int32) Foot {
	best := x.FootOn(guess, p)
	x.nearestUnder(x.root(), p, &best)
	return best
}

func (x *Index) nearestUnder(b branch, p Point, best *Foot) {
	if b.isLeaf() {
		r := x.runs[b.first]
		for s := r.first; s < r.end; s++ {
			if found := x.FootOn(s, p); found.SquaredM < best.SquaredM || found.SquaredM == best.SquaredM && s < best.Segment {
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
	if toFirst <= best.SquaredM {
		x.nearestUnder(first, p, best)
	}
	if toSecond <= best.SquaredM {
		x.nearestUnder(second, p, best)
	}
}

// EachNearest finds the foot of each point, on all cores.
func (x *Index) EachNearest(ctx context.Context, points []Point, each func(point int, foot Foot)) error {
	const batch = 4096
	return cores.Each(ctx, (len(points)+batch-1)/batch, func(task int) error {
		var foot Foot
		for i := task * batch; i < min((task+1)*batch, len(points)); i++ {
			foot = x.Nearest(points[i], foot.Segment)
			each(i, foot)
		}
		return nil
	})
}

// Near visits every segment whose box meets an area.
func (x *Index) Near(area Box, visit func(segment int32)) { x.nearUnder(x.root(), &area, visit) }

func (x *Index) nearUnder(b branch, area *Box, visit func(int32)) {
	switch {
	case !x.boxes[b.id].meets(area):
	case b.isLeaf():
		for s := x.runs[b.first].first; s < x.runs[b.first].end; s++ {
			if x.Span(s).Box().meets(area) {
				visit(s)
			}
		}
	default:
		left, right := b.halves()
		x.nearUnder(left, area, visit)
		x.nearUnder(right, area, visit)
	}
}

// Pairs visits once each two segments whose boxes come within a margin, the earlier first, unless they follow one another.
func (x *Index) Pairs(marginM float64, visit func(i, j int32)) {
	x.pairsUnder(x.root(), x.root(), marginM, visit)
}

func (x *Index) pairsUnder(a, b branch, marginM float64, visit func(i, j int32)) {
	switch {
	case !x.boxes[a.id].Grown(marginM).meets(&x.boxes[b.id]):
	case a.isLeaf() && b.isLeaf():
		x.pairsOfRuns(x.runs[a.first], b, marginM, visit)
	case a == b:
		left, right := a.halves()
		x.pairsUnder(left, left, marginM, visit)
		x.pairsUnder(left, right, marginM, visit)
		x.pairsUnder(right, right, marginM, visit)
	case a.end-a.first < b.end-b.first:
		x.pairsUnder(b, a, marginM, visit)
	default:
		left, right := a.halves()
		x.pairsUnder(left, b, marginM, visit)
		x.pairsUnder(right, b, marginM, visit)
	}
}

func (x *Index) pairsOfRuns(one run, leaf branch, marginM float64, visit func(i, j int32)) {
	other := x.runs[leaf.first]
	for i := one.first; i < one.end; i++ {
		area, first := x.Span(i).Box().Grown(marginM), other.first
		if one == other {
			first = i + 1
		}
		for j := first; j < other.end && area.meets(&x.boxes[leaf.id]); j++ {
			if max(i-j, j-i) > 1 && x.Span(j).Box().meets(&area) {
				visit(min(i, j), max(i, j))
			}
		}
	}
}
