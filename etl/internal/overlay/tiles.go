package overlay

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/cores"
)

// Shapes are valid polygons and multipolygons, numbered from 0. They are read only when needed, from any goroutine.
type Shapes struct {
	// Boxes has the box around each. One that holds nothing leaves its shape out.
	Boxes []Box
	// Rings lists a shape's shells and holes, in any order.
	Rings func(shape int) ([][]Point, error)
	// Rank, if set, lets a shape of a rank above 0 hide those of the same rank or higher, which are then left out where it covers a tile.
	Rank func(shape int32) int32
}

// Tiling says how the plane is cut into tiles. No tile lies across cells, or across the grid's edge.
type Tiling struct {
	Cells image.Rectangle
	// Beyond is a box that is tiled as well as the cells. It may be NoBox.
	Beyond Box
	// MaxSide is that of the largest tile, or 0 for any.
	MaxSide float64
	// Bare asks for every tile of the cells, and not only those with a shape.
	Bare bool
	// Progress, if set, hears how many of the blocks are done.
	Progress func(done, total int)
}

const (
	// blockHalvings gives at most 256 blocks, enough to keep many cores busy.
	blockHalvings = 8
	// A tile with more corners is halved, since the time of a sweep grows faster than their number.
	maxTileCorners = 400
	// minTileSide ends the halving where very many edges meet in one point.
	minTileSide = 1.0 / 256
)

// part is what lies of a shape within a box. rings is nil until the shape is read.
type part struct {
	shape int32
	box   Box
	rings [][]Point
}

// block is a box that one goroutine tiles, with the parts of the shapes in it.
type block struct {
	box   Box
	parts []part
}

// Overlay cuts the plane into tiles, on all cores, and shows each to a visitor. It makes a visitor for each block of tiles,
// and returns them in an order that depends on the input alone, so that sums over them come out the same every time.
// One visitor sees all tiles of a cell, one after another.
func Overlay[V interface{ Visit(*Tile) }](ctx context.Context, shapes Shapes, tiling Tiling, newVisitor func() V) ([]V, error) {
	root := tiler{Tiling: tiling, shapes: shapes}
	blocks := root.blocks(root.whole(), blockHalvings)
	if root.err != nil {
		return nil, root.err
	}
	visitors := make([]V, len(blocks))
	err := cores.Each(ctx, len(blocks), tiling.Progress, func(i int) error {
		visitors[i] = newVisitor()
		t := tiler{Tiling: tiling, shapes: shapes, ctx: ctx, visit: visitors[i].Visit}
		t.descend(blocks[i])
		blocks[i].parts = nil
		return t.err
	})
	return visitors, err
}

type tiler struct {
	Tiling
	shapes Shapes
	ctx    context.Context
	visit  func(*Tile)
	tile   Tile
	err    error
}

// whole is the block of all that is tiled. Its sides are whole numbers.
func (t *tiler) whole() block {
	all := BoxOfCells(t.Cells).Union(t.Beyond)
	all = Box{Point{math.Floor(all.Min.X), math.Floor(all.Min.Y)}, Point{math.Ceil(all.Max.X), math.Ceil(all.Max.Y)}}
	b := block{box: all, parts: make([]part, 0, len(t.shapes.Boxes))}
	for shape, box := range t.shapes.Boxes {
		p := part{shape: int32(shape), box: box}
		if box.Overlaps(all) && all.Union(box) != all {
			_, p = t.cutPart(p, alongX, all.Min.X)
			p, _ = t.cutPart(p, alongX, all.Max.X)
			_, p = t.cutPart(p, alongY, all.Min.Y)
			p, _ = t.cutPart(p, alongY, all.Max.Y)
		}
		if p.box.Overlaps(all) {
			b.parts = append(b.parts, p)
		}
	}
	return b
}

func (t *tiler) blocks(b block, halvings int) []block {
	switch {
	case t.skips(b):
		return nil
	case halvings == 0 || longerSide(b.box) <= 1:
		return []block{b}
	}
	low, high := t.halve(b)
	return append(t.blocks(low, halvings-1), t.blocks(high, halvings-1)...)
}

func (t *tiler) onGrid(b block) bool { return b.box.Overlaps(BoxOfCells(t.Cells)) }

func (t *tiler) skips(b block) bool {
	return t.err != nil || len(b.parts) == 0 && (!t.Bare || !t.onGrid(b))
}

func (t *tiler) descend(b block) {
	if t.skips(b) {
		return
	}
	knife := &t.tile.Knife
	defer knife.Release(knife.Mark())
	b.parts = t.unhidden(b)
	side := longerSide(b.box)
	if side > 1 && t.onGrid(b) || t.MaxSide > 0 && side > t.MaxSide || side > minTileSide && t.isCrowded(b) {
		low, high := t.halve(b)
		t.descend(low)
		t.descend(high)
		return
	}
	for i := range b.parts {
		t.read(&b.parts[i])
	}
	if t.err = cmp.Or(t.err, t.ctx.Err()); t.err != nil {
		return
	}
	t.tile.Box, t.tile.OnGrid, t.tile.parts = b.box, t.onGrid(b), b.parts
	t.visit(&t.tile)
}

// unhidden saves sweeping the edges of many buffers that lie on one another.
func (t *tiler) unhidden(b block) []part {
	if t.shapes.Rank == nil {
		return b.parts
	}
	cover, lowest := int32(-1), int32(math.MaxInt32)
	for _, p := range b.parts {
		if p.covers(b.box) {
			if rank := t.shapes.Rank(p.shape); rank > 0 && rank < lowest {
				cover, lowest = p.shape, rank
			}
		}
	}
	if cover < 0 {
		return b.parts
	}
	return slices.DeleteFunc(b.parts, func(p part) bool { return p.shape != cover && t.shapes.Rank(p.shape) >= lowest })
}

func (p *part) covers(b Box) bool {
	least := b.area() * (1 - apart)
	return len(p.rings) == 1 && p.box.area() > least && RingArea(p.rings[0]) > least
}

func (t *tiler) isCrowded(b block) bool {
	corners := 0
	for i := range b.parts {
		if p := &b.parts[i]; !p.covers(b.box) {
			for _, ring := range t.read(p) {
				corners += len(ring)
			}
		}
		if corners > maxTileCorners {
			return true
		}
	}
	return false
}

func (t *tiler) read(p *part) [][]Point {
	if p.rings == nil && t.err == nil {
		p.rings, t.err = t.shapes.Rings(int(p.shape))
	}
	return p.rings
}

var alongX, alongY = Linear{PerX: 1}, Linear{PerY: 1}

func longerSide(b Box) float64 { return max(b.Max.X-b.Min.X, b.Max.Y-b.Min.Y) }

// halve cuts across the longer side, between cells if there are several. The lower half reuses the block's list.
func (t *tiler) halve(b block) (low, high block) {
	low, high = block{box: b.box, parts: b.parts[:0]}, block{box: b.box, parts: make([]part, 0, len(b.parts)/2+1)}
	axis := alongY
	if b.box.Max.X-b.box.Min.X > b.box.Max.Y-b.box.Min.Y {
		axis = alongX
	}
	level := axis.At(b.box.Middle())
	if longerSide(b.box) > 1 {
		level = math.Floor(level)
	}
	if axis == alongX {
		low.box.Max.X, high.box.Min.X = level, level
	} else {
		low.box.Max.Y, high.box.Min.Y = level, level
	}
	for _, p := range b.parts {
		below, above := t.cutPart(p, axis, level)
		if below.box.Overlaps(low.box) {
			low.parts = append(low.parts, below)
		}
		if above.box.Overlaps(high.box) {
			high.parts = append(high.parts, above)
		}
	}
	return low, high
}

// cutPart reads a shape only if it lies across the line. Where there is no part, the box holds nothing.
func (t *tiler) cutPart(p part, axis Linear, level float64) (below, above part) {
	none := part{shape: p.shape, box: NoBox()}
	switch {
	case p.box.Min.X > p.box.Max.X:
		return none, none
	case axis.At(p.box.Max) <= level:
		return p, none
	case axis.At(p.box.Min) >= level:
		return none, p
	}
	below, above = none, none
	for _, ring := range t.read(&p) {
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
