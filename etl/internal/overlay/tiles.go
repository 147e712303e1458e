package overlay

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/cores"
	"github.com/fuelshed/fuelshed/internal/base/progress"
)

// Shapes are valid polygons and multipolygons, numbered from 0. They are read only when needed, from any goroutine.
type Shapes struct {
	Count int
	// Box is that around a shape. One that holds nothing leaves the shape out.
	Box func(shape int) Box
	// NewReader gives a Reader for one goroutine.
	NewReader func() Reader
	// Rank, if set, lets a shape of a rank above 0 hide those of the same rank or higher, which are then left out where it covers a tile.
	Rank func(shape int32) int32
}

// Reader lists a shape's shells and holes, in any order.
type Reader func(shape int) [][]Point

// Tiling says how the plane is cut into tiles. No tile lies across cells, or across the grid's edge.
type Tiling struct {
	Cells image.Rectangle
	// Beyond is a box that is tiled as well as the cells. It may be NoBox.
	Beyond Box
	// MaxSide is that of the largest tile, or 0 for any.
	MaxSide float64
	// Bare asks for every tile of the cells, and not only those with a shape.
	Bare bool
}

const (
	// blockHalvings gives 256 blocks, enough to keep many cores busy. One with more shapes than maxBlockShapes is halved further.
	blockHalvings  = 8
	maxBlockShapes = 4096
	// A tile with more corners is halved, since the time of a sweep grows faster than their number.
	maxTileCorners = 128
	// minTileSide ends the halving where very many edges meet in one point.
	minTileSide = 1.0 / 256
)

// block is a box that one goroutine tiles, with the parts of the shapes in it.
type block struct {
	box   Box
	parts []part
	// whole lists more shapes, which lie within the box. They take less memory than parts while blocks wait for their turn.
	whole []boxed
}

type boxed struct {
	shape int32
	box   Box
}

// Overlay cuts the plane into tiles, on all cores, and shows each to a visitor. It makes a visitor for each block of tiles,
// and returns them in an order that depends on the input alone, so that sums over them come out the same every time.
// One visitor sees all tiles of a cell, one after another.
func Overlay[V interface{ Visit(*Tile) }](ctx context.Context, shapes Shapes, tiling Tiling, newVisitor func() V) ([]V, error) {
	root := tiler{Tiling: tiling, shapes: shapes, ctx: ctx, reader: shapes.NewReader()}
	blocks := root.blocks(root.everything(), blockHalvings)
	root.spare = nil
	visitors := make([]V, len(blocks))
	err := cores.Each(ctx, len(blocks), func(i int) error {
		progress.Within(ctx, i, len(blocks), "blocks")
		visitors[i] = newVisitor()
		t := tiler{Tiling: tiling, shapes: shapes, ctx: ctx, reader: shapes.NewReader(), visit: visitors[i].Visit}
		b := block{box: blocks[i].box, parts: slices.Grow(blocks[i].parts, len(blocks[i].whole))}
		for _, s := range blocks[i].whole {
			// They are read faster in their own order than in that of the tiles.
			if b.parts = append(b.parts, part{boxed: s}); len(blocks[i].whole) <= maxBlockShapes {
				t.read(&b.parts[len(b.parts)-1])
			}
		}
		blocks[i] = block{}
		t.descend(b)
		return ctx.Err()
	})
	return visitors, err
}

type tiler struct {
	Tiling
	shapes Shapes
	reader Reader
	ctx    context.Context
	visit  func(*Tile)
	tile   Tile
	spare  []boxed
	// partLists and ringLists are stacks, like the knife's, for the halves on the way down to a tile.
	partLists stack[part]
	ringLists stack[[]Point]
}

// everything is the block of all that is tiled. Its sides are whole numbers.
func (t *tiler) everything() block {
	all := BoxOfCells(t.Cells).Union(t.Beyond)
	all = Box{Point{math.Floor(all.Min.X), math.Floor(all.Min.Y)}, Point{math.Ceil(all.Max.X), math.Ceil(all.Max.Y)}}
	b := block{box: all, whole: make([]boxed, 0, t.shapes.Count)}
	for shape := range int32(t.shapes.Count) {
		switch p := (part{boxed: boxed{shape, t.shapes.Box(int(shape))}}); {
		case !p.box.Overlaps(all):
		case all.Union(p.box) == all:
			b.whole = append(b.whole, p.boxed)
		default:
			_, p = t.cutPart(p, alongX, all.Min.X)
			p, _ = t.cutPart(p, alongX, all.Max.X)
			_, p = t.cutPart(p, alongY, all.Min.Y)
			if p, _ = t.cutPart(p, alongY, all.Max.Y); p.box.Overlaps(all) {
				b.parts = append(b.parts, p)
			}
		}
	}
	return b
}

func (t *tiler) blocks(b block, halvings int) []block {
	switch {
	case t.skips(b):
		return nil
	case halvings <= 0 && len(b.whole) <= maxBlockShapes || longerSide(b.box) <= 1:
		return []block{b}
	}
	axis, level := halfway(b.box)
	below, above := b.whole[:0], t.spare[:0]
	for _, s := range b.whole {
		switch {
		case axis.At(s.box.Max) <= level:
			below = append(below, s)
		case axis.At(s.box.Min) >= level:
			above = append(above, s)
		default:
			b.parts = append(b.parts, part{boxed: s})
		}
	}
	low, high := t.halve(b)
	low.whole, high.whole, t.spare = below, b.whole[len(below):][:len(above)], above
	copy(high.whole, above)
	return append(t.blocks(low, halvings-1), t.blocks(high, halvings-1)...)
}

func (t *tiler) onGrid(b block) bool { return b.box.Overlaps(BoxOfCells(t.Cells)) }

func (t *tiler) skips(b block) bool {
	return len(b.parts)+len(b.whole) == 0 && (!t.Bare || !t.onGrid(b)) || t.ctx.Err() != nil
}

func (t *tiler) descend(b block) {
	if t.skips(b) {
		return
	}
	knife := &t.tile.Knife
	defer knife.Release(knife.Mark())
	defer t.partLists.release(len(t.partLists))
	defer t.ringLists.release(len(t.ringLists))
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
	if p.rings == nil {
		p.rings = t.reader(int(p.shape))
	}
	return p.rings
}

var alongX, alongY = Linear{PerX: 1}, Linear{PerY: 1}

func longerSide(b Box) float64 { return max(b.Max.X-b.Min.X, b.Max.Y-b.Min.Y) }

// halfway is the line across the longer side, between cells if there are several.
func halfway(b Box) (axis Linear, level float64) {
	if axis = alongY; b.Max.X-b.Min.X > b.Max.Y-b.Min.Y {
		axis = alongX
	}
	if level = axis.At(b.Middle()); longerSide(b) > 1 {
		level = math.Floor(level)
	}
	return axis, level
}

// halve cuts a block's parts halfway. The lower half reuses its list.
func (t *tiler) halve(b block) (low, high block) {
	low, high = block{box: b.box, parts: b.parts[:0]}, block{box: b.box}
	if t.visit != nil {
		high.parts = t.partLists.take(len(b.parts))
	}
	axis, level := halfway(b.box)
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
