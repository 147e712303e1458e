package overlay

import (
	"cmp"
	"encoding/binary"
	"image"
	"io"
	"math"
	"slices"
)

// PixelBytes is the size of a value in a file of Pixels: a little-endian float32.
const PixelBytes = 4

// Pixels is a window of a raster, in a file, for looking up any place.
type Pixels struct {
	Size image.Point
	// File has the values row by row, with NaN where there is no data.
	File io.ReaderAt
	// Col and Row give the position among the pixels of a place among the cells.
	Col, Row *Lattice
	// Next is the window on the other side of a world map's seam, or nil.
	Next *Pixels
}

// View is the pixels under a tile, which must be so small that their edges are straight. It reads them when they are first needed.
type View struct {
	pixels *Pixels
	tile   Box
	frame  Frame
	// values are those of near. Around the raster lies a rim of NaN, which stands for all that is beyond.
	near   image.Rectangle
	values []byte
	next   *View
	// Err is the first failure to read.
	Err error
}

// NewView is nil for nil pixels.
func NewView(pixels *Pixels) *View {
	if pixels == nil {
		return nil
	}
	return &View{pixels: pixels, next: NewView(pixels.Next)}
}

// MoveTo turns the view, which may be nil, to another tile.
func (v *View) MoveTo(tile Box) {
	if v != nil {
		v.tile, v.near = tile, image.Rectangle{}
		v.next.MoveTo(tile)
	}
}

func (v *View) read() {
	p := v.pixels
	v.frame = Frame{p.Col.tangent(v.tile), p.Row.tangent(v.tile)}
	all := image.Rectangle{Max: p.Size}
	v.near = v.frame.squares(v.tile.Ring(), all.Inset(-1))
	v.values = slices.Grow(v.values[:0], PixelBytes*v.near.Dx()*v.near.Dy())[:PixelBytes*v.near.Dx()*v.near.Dy()]
	stored := v.near.Intersect(all)
	for at := 0; stored != v.near && at < len(v.values); at += PixelBytes {
		binary.LittleEndian.PutUint32(v.values[at:], math.Float32bits(float32(math.NaN())))
	}
	for y := stored.Min.Y; y < stored.Max.Y && v.Err == nil; y++ {
		_, v.Err = p.File.ReadAt(v.row(y, stored), PixelBytes*int64(y*p.Size.X+stored.Min.X))
	}
}

// row is the values of one row, within the columns of some pixels.
func (v *View) row(y int, pixels image.Rectangle) []byte {
	start := (y-v.near.Min.Y)*v.near.Dx() + pixels.Min.X - v.near.Min.X
	return v.values[PixelBytes*start : PixelBytes*(start+pixels.Dx())]
}

// tangent is the even quantity that agrees with the lattice across a box.
func (l *Lattice) tangent(b Box) Linear {
	middle := b.Middle()
	even := Linear{
		PerX: (l.At(Point{b.Max.X, middle.Y}) - l.At(Point{b.Min.X, middle.Y})) / (b.Max.X - b.Min.X),
		PerY: (l.At(Point{middle.X, b.Max.Y}) - l.At(Point{middle.X, b.Min.Y})) / (b.Max.Y - b.Min.Y),
	}
	even.AtOrigin = l.At(middle) - even.At(middle)
	return even
}

// Split cuts a ring within the tile into parts that each have one value, which is NaN beyond the raster too.
func (v *View) Split(k *Knife, ring []Point, each func(part []Point, value float32)) {
	if v.near.Empty() {
		v.read()
	}
	k.Dice(ring, &v.frame, v.near, func(part []Point, pixels image.Rectangle) bool {
		value, even := v.onlyValue(pixels)
		switch {
		case even && v.next != nil && math.IsNaN(float64(value)):
			v.next.Split(k, part, each)
			v.Err = cmp.Or(v.Err, v.next.Err)
		case even:
			each(part, value)
		}
		return even
	})
}

func (v *View) onlyValue(pixels image.Rectangle) (value float32, even bool) {
	first := binary.LittleEndian.Uint32(v.row(pixels.Min.Y, pixels))
	for y := pixels.Min.Y; y < pixels.Max.Y; y++ {
		for row := v.row(y, pixels); len(row) > 0; row = row[PixelBytes:] {
			if binary.LittleEndian.Uint32(row) != first {
				return 0, false
			}
		}
	}
	return math.Float32frombits(first), true
}
