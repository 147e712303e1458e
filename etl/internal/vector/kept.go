package vector

import (
	"encoding/binary"
	"hash/maphash"
	"math"
	"slices"
	"sync"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// Kept is a shape in a spool, with what is most often asked of it. It never changes. Nil is the empty shape.
type Kept struct {
	spool *Spool
	extent
	box grid.Bounds
	// measure is the area of the polygons, or with none the length of the lines.
	measure float64
	digest  uint64
	// has marks the dimensions of its parts.
	has   [3]bool
	plain bool
}

// workspace is memory that serves one shape after another.
type workspace struct {
	encoded   []byte
	inspector overlay.Inspector
}

var (
	workspaces = sync.Pool{New: func() any { return new(workspace) }}
	digestSeed = maphash.MakeSeed()
)

// Keep is nil for an empty shape.
func (s *Spool) Keep(shape Shape) *Kept { return s.keep(shape, false) }

// KeepValid is Keep for a shape that is known to be valid.
func (s *Spool) KeepValid(shape Shape) *Kept { return s.keep(shape, true) }

func (s *Spool) keep(shape Shape, valid bool) *Kept {
	if shape.Empty() {
		return nil
	}
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	w.encoded = shape.encode(w.encoded[:0])
	k := &Kept{
		spool: s, extent: s.write(w.encoded), box: shape.Bounds(), measure: shape.Area(), digest: maphash.Bytes(digestSeed, w.encoded),
		has:   [3]bool{len(shape.Points) > 0, len(shape.Lines) > 0, len(shape.Polygons) > 0},
		plain: valid || w.inspector.IsPlain(shape.Polygons),
	}
	for _, line := range shape.Lines {
		length := lineLength(line)
		if k.plain = k.plain && length > 0; !k.has[Polygons] {
			k.measure += length
		}
	}
	return k
}

// Read gives a copy of the shape.
func (k *Kept) Read() Shape {
	if k == nil {
		return Shape{}
	}
	return decodeKept(k.spool.read(k.extent), nil)
}

// aheadBytes holds some dozens of stands, which is as many as lie in a row in a file and on the map.
const aheadBytes = 8 << 10

// Cursor reads shapes of one spool, with fewer calls on the system where they come in order.
type Cursor struct {
	offset  int64
	encoded []byte
	numbers []float64
}

// Read gives a shape that is good until the next call.
func (c *Cursor) Read(k *Kept) Shape {
	if k.offset < c.offset || k.offset+k.size > c.offset+int64(len(c.encoded)) {
		if c.offset, c.encoded = k.offset, k.spool.readAhead(k.extent, aheadBytes, c.encoded); c.encoded == nil {
			return Shape{}
		}
	}
	c.numbers = slices.Grow(c.numbers[:0], int(k.size/8))
	return decodeKept(c.encoded[k.offset-c.offset:][:k.size], c.numbers)
}

// Empty reports whether there are no parts.
func (k *Kept) Empty() bool { return k == nil }

// Has reports whether any part has a dimension.
func (k *Kept) Has(dimension int) bool { return k != nil && k.has[dimension] }

// Dimension is the highest among the parts, or -1 if there are none.
func (k *Kept) Dimension() (dimension int) {
	for dimension = Polygons; dimension >= Points && !k.Has(dimension); {
		dimension--
	}
	return dimension
}

// Only keeps the parts of one dimension.
func (k *Kept) Only(dimension int) *Kept {
	var alone [3]bool
	switch alone[dimension] = true; {
	case !k.Has(dimension):
		return nil
	case k.has == alone:
		return k
	}
	return k.spool.Keep(k.Read().Only(dimension))
}

// Bounds is the box around the parts.
func (k *Kept) Bounds() grid.Bounds {
	if k == nil {
		return NoBounds()
	}
	return k.box
}

// Area is that of the polygons, less their holes.
func (k *Kept) Area() float64 {
	if !k.Has(Polygons) {
		return 0
	}
	return k.measure
}

// LengthM is that of the lines of a shape with no polygons.
func (k *Kept) LengthM() float64 {
	if k.Dimension() != Lines {
		return 0
	}
	return k.measure
}

// Digest is the same for shapes with the same parts, within one process.
func (k *Kept) Digest() uint64 {
	if k == nil {
		return 0
	}
	return k.digest
}

// IsPlain is true for a shape that is surely valid. Others may be too.
func (k *Kept) IsPlain() bool { return k == nil || k.plain }

// encode writes a shape as float64s alone: the points, the lines and each polygon's rings, with a count before each list.
func (s Shape) encode(to []byte) []byte {
	put := func(number float64) { to = binary.LittleEndian.AppendUint64(to, math.Float64bits(number)) }
	putRuns := func(runs ...[]float64) {
		put(float64(len(runs)))
		for _, run := range runs {
			put(float64(len(run)))
			for _, coordinate := range run {
				put(coordinate)
			}
		}
	}
	putRuns(s.Points)
	putRuns(s.Lines...)
	for _, polygon := range s.Polygons {
		putRuns(polygon...)
	}
	return to
}

// decodeKept reuses numbers.
func decodeKept(encoded []byte, numbers []float64) (s Shape) {
	if encoded == nil {
		return s
	}
	numbers = slices.Grow(numbers[:0], len(encoded)/8)[:len(encoded)/8]
	for i := range numbers {
		numbers[i] = math.Float64frombits(binary.LittleEndian.Uint64(encoded[8*i:]))
	}
	takeRun := func() (run []float64) {
		end := 1 + int(numbers[0])
		if end > 1 {
			run = numbers[1:end:end]
		}
		numbers = numbers[end:]
		return run
	}
	takeRuns := func() (runs [][]float64) {
		count := int(numbers[0])
		for numbers = numbers[1:]; len(runs) < count; {
			runs = append(runs, takeRun())
		}
		return runs
	}
	numbers = numbers[1:]
	s.Points = takeRun()
	for s.Lines = takeRuns(); len(numbers) > 0; {
		s.Polygons = append(s.Polygons, takeRuns())
	}
	return s
}
