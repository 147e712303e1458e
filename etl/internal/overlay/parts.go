package overlay

import "slices"

// part is what lies of a shape within a box. rings is nil until the shape is read.
type part struct {
	boxed
	rings [][]Point
}

func (p *part) covers(b Box) bool {
	least := b.area() * (1 - apart)
	return len(p.rings) == 1 && p.box.area() > least && RingArea(p.rings[0]) > least
}

// cutPart reads a shape only if it lies across the line. Where there is no part, the box holds nothing.
func (t *tiler) cutPart(p part, axis Linear, level float64) (below, above part) {
	none := part{boxed: boxed{p.shape, NoBox()}}
	switch {
	case p.box.Min.X > p.box.Max.X:
		return none, none
	case axis.At(p.box.Max) <= level:
		return p, none
	case axis.At(p.box.Min) >= level:
		return none, p
	}
	below, above = none, none
	if rings := len(t.read(&p)); t.visit != nil {
		below.rings, above.rings = t.ringLists.take(rings), t.ringLists.take(rings)
	}
	for _, ring := range p.rings {
		low, high := t.tile.Cut(ring, axis, level)
		if t.visit == nil { // the parts of blocks outlive the knife's stack
			low, high = slices.Clone(low), slices.Clone(high)
			t.tile.Release(0)
		}
		below.add(low)
		above.add(high)
	}
	return below, above
}

func (p *part) add(ring []Point) {
	if ring != nil {
		p.rings, p.box = append(p.rings, ring), p.box.Union(BoxAround(ring))
	}
}

// stack lends lists, which go back in the opposite order.
type stack[T any] []T

// take gives an empty list with room for so many.
func (s *stack[T]) take(room int) []T {
	top := len(*s)
	*s = slices.Grow(*s, room)[:top+room]
	return (*s)[top : top : top+room]
}

func (s *stack[T]) release(top int) { *s = (*s)[:top] }
