package overlay

import (
	"cmp"
	"slices"
)

// Tile is a box within one cell, or beyond the grid, with the parts of the shapes that lie in it.
type Tile struct {
	Knife
	Box    Box
	OnGrid bool

	parts []part
	// The rest is memory that serves one tile after another.
	borders []border
	// under lists the shapes that cover all of the tile, and over those that cover a face.
	under, over []int32
	edges       []edge
	active      []passage
	inside      []int32
	face        [4]Point
	each        func(face []Point, shapes []int32)
	bare        bool
}

// border is a part that covers some of the tile. It stands for all shapes with the same rings, as when one file serves two roles.
type border struct {
	*part
	shapes []int32
}

type edge struct {
	top, bottom Point
	border      int32
}

// passage is an edge's way through a slab, from x at the top to x at the bottom.
type passage struct {
	edge        *edge
	top, bottom float64
}

// Cell is the column and row of the tile's cell.
func (t *Tile) Cell() (col, row int) { return int(t.Box.Min.X), int(t.Box.Min.Y) }

// Bare is the subjects of Faces that asks for all of a tile.
const Bare = -1

// Faces cuts the tile into faces that no shape's edge crosses, and gives each with the shapes that cover it.
// It may leave out faces that no subject covers; subjects are the shapes numbered below that. Both slices are reused.
func (t *Tile) Faces(subjects int32, each func(face []Point, shapes []int32)) {
	t.findBorders()
	isSubject := func(shape int32) bool { return shape < subjects }
	t.each, t.bare, t.edges = each, subjects == Bare || slices.ContainsFunc(t.under, isSubject), t.edges[:0]
	if !t.bare && !slices.ContainsFunc(t.parts, func(p part) bool { return isSubject(p.shape) }) {
		return
	}
	for i, b := range t.borders {
		if !t.bare && len(b.rings) == 1 && t.standsAlone(i) {
			t.over = append(append(t.over[:0], t.under...), b.shapes...)
			each(b.rings[0], t.over)
			continue
		}
		for _, ring := range b.rings {
			t.addEdges(ring, int32(i))
		}
	}
	if len(t.edges) > 0 {
		t.sweep()
	} else if t.bare {
		each(t.Box.Ring(), t.under)
	}
}

func (t *Tile) findBorders() {
	t.borders, t.under = t.borders[:0], t.under[:0]
	for i := range t.parts {
		p := &t.parts[i]
		if p.covers(t.Box) {
			t.under = append(t.under, p.shape)
			continue
		}
		at := slices.IndexFunc(t.borders, func(o border) bool { return o.box == p.box && slices.EqualFunc(o.rings, p.rings, slices.Equal) })
		if at < 0 {
			at = len(t.borders)
			t.borders = slices.Grow(t.borders, 1)[:at+1]
			t.borders[at] = border{p, t.borders[at].shapes[:0]}
		}
		t.borders[at].shapes = append(t.borders[at].shapes, p.shape)
	}
}

func (t *Tile) standsAlone(i int) bool {
	for j, other := range t.borders {
		if j != i && other.box.Overlaps(t.borders[i].box) {
			return false
		}
	}
	return true
}

func (t *Tile) addEdges(ring []Point, border int32) {
	from := ring[len(ring)-1]
	for _, to := range ring {
		if from.Y < to.Y {
			t.edges = append(t.edges, edge{from, to, border})
		} else if from.Y > to.Y {
			t.edges = append(t.edges, edge{to, from, border})
		}
		from = to
	}
}

// sweep cuts the tile into slabs at the level of every corner, so that within a slab edges neither begin nor end.
func (t *Tile) sweep() {
	slices.SortFunc(t.edges, func(a, b edge) int { return cmp.Compare(a.top.Y, b.top.Y) })
	t.active = t.active[:0]
	waiting, top := t.edges, min(t.Box.Min.Y, t.edges[0].top.Y)
	for len(waiting)+len(t.active) > 0 {
		for ; len(waiting) > 0 && waiting[0].top.Y <= top; waiting = waiting[1:] {
			t.active = append(t.active, passage{edge: &waiting[0], bottom: waiting[0].top.X})
		}
		bottom := t.Box.Max.Y + 1
		if len(waiting) > 0 {
			bottom = waiting[0].top.Y
		}
		for _, p := range t.active {
			if p.edge.bottom.Y < bottom {
				bottom = p.edge.bottom.Y
			}
		}
		for i := range t.active {
			p := &t.active[i]
			e := p.edge
			p.top, p.bottom = p.bottom, between(e.top.X, e.bottom.X, (bottom-e.top.Y)/(e.bottom.Y-e.top.Y))
		}
		t.slab(t.active, top, bottom)
		t.active, top = slices.DeleteFunc(t.active, func(p passage) bool { return p.edge.bottom.Y <= bottom }), bottom
	}
	t.slab(nil, top, t.Box.Max.Y)
}

// apart, in cells, is the least distance between edges that is more than rounding.
const apart = 1e-10

// slab puts edges in order from west to east. Where two cross, it is cut again at that level.
func (t *Tile) slab(passages []passage, top, bottom float64) {
	if bottom-top < Negligible {
		return
	}
	// The order of the slab before nearly holds, which suits an insertion sort.
	for i := 1; i < len(passages); i++ {
		for j := i; j > 0 && passages[j].top+passages[j].bottom < passages[j-1].top+passages[j-1].bottom; j-- {
			passages[j], passages[j-1] = passages[j-1], passages[j]
		}
	}
	for i := 1; i < len(passages); i++ {
		above, below := passages[i].top-passages[i-1].top, passages[i].bottom-passages[i-1].bottom
		if above < -apart || below < -apart {
			share := above / (above - below)
			upper, lower := slices.Clone(passages), slices.Clone(passages)
			for j, p := range passages {
				upper[j].bottom = between(p.top, p.bottom, share)
				lower[j].top = upper[j].bottom
			}
			t.slab(upper, top, between(top, bottom, share))
			t.slab(lower, between(top, bottom, share), bottom)
			return
		}
	}
	// Each edge leads into its border or out of it.
	t.inside = t.inside[:0]
	west := passage{top: t.Box.Min.X, bottom: t.Box.Min.X}
	for _, east := range passages {
		t.giveFace(west, east, top, bottom)
		if at := slices.Index(t.inside, east.edge.border); at >= 0 {
			t.inside = slices.Delete(t.inside, at, at+1)
		} else {
			t.inside = append(t.inside, east.edge.border)
		}
		west = east
	}
	t.giveFace(west, passage{top: t.Box.Max.X, bottom: t.Box.Max.X}, top, bottom)
}

func (t *Tile) giveFace(west, east passage, top, bottom float64) {
	if !t.bare && len(t.inside) == 0 || east.top-west.top+east.bottom-west.bottom < apart {
		return
	}
	t.over = append(t.over[:0], t.under...)
	for _, o := range t.inside {
		t.over = append(t.over, t.borders[o].shapes...)
	}
	t.face = [4]Point{{west.top, top}, {east.top, top}, {east.bottom, bottom}, {west.bottom, bottom}}
	t.each(t.face[:], t.over)
}
