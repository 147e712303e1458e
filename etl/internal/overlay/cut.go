package overlay

import (
	"image"
	"math"
)

// Box is a rectangle whose sides follow the axes.
type Box struct{ Min, Max Point }

// NoBox holds nothing, so that Union can start from it.
func NoBox() Box { return Box{Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}} }

// BoxAround is the smallest box that holds a ring.
func BoxAround(ring []Point) Box {
	b := NoBox()
	for _, p := range ring {
		b.Min.X, b.Max.X = widen(b.Min.X, b.Max.X, p.X)
		b.Min.Y, b.Max.Y = widen(b.Min.Y, b.Max.Y, p.Y)
	}
	return b
}

// widen is faster than min and max, which must look for NaN.
func widen(low, high, value float64) (float64, float64) {
	if value < low {
		low = value
	}
	if value > high {
		high = value
	}
	return low, high
}

// BoxOfCells is the box that a range of cells fills.
func BoxOfCells(cells image.Rectangle) Box {
	return Box{Point{float64(cells.Min.X), float64(cells.Min.Y)}, Point{float64(cells.Max.X), float64(cells.Max.Y)}}
}

// Union is the box that holds both.
func (b Box) Union(other Box) Box {
	return Box{Point{min(b.Min.X, other.Min.X), min(b.Min.Y, other.Min.Y)}, Point{max(b.Max.X, other.Max.X), max(b.Max.Y, other.Max.Y)}}
}

// Overlaps is false for boxes that only touch.
func (b Box) Overlaps(other Box) bool {
	return b.Min.X < other.Max.X && other.Min.X < b.Max.X && b.Min.Y < other.Max.Y && other.Min.Y < b.Max.Y
}

// Middle is the box's centre.
func (b Box) Middle() Point { return Point{(b.Min.X + b.Max.X) / 2, (b.Min.Y + b.Max.Y) / 2} }

// Ring is the box's outline.
func (b Box) Ring() []Point { return []Point{b.Min, {b.Max.X, b.Min.Y}, b.Max, {b.Min.X, b.Max.Y}} }

func (b Box) area() float64 { return (b.Max.X - b.Min.X) * (b.Max.Y - b.Min.Y) }

// RingArea is the area within one ring.
func RingArea(ring []Point) float64 { return math.Abs(signedArea(ring)) }

// Centroid is the centre of a ring's area, which must not be zero.
func Centroid(ring []Point) Point {
	var sum Point
	origin, twice := ring[0], 0.0
	for i := 2; i < len(ring); i++ {
		a, b := Point{ring[i-1].X - origin.X, ring[i-1].Y - origin.Y}, Point{ring[i].X - origin.X, ring[i].Y - origin.Y}
		cross := a.X*b.Y - b.X*a.Y
		sum, twice = Point{sum.X + cross*(a.X+b.X), sum.Y + cross*(a.Y+b.Y)}, twice+cross
	}
	return Point{origin.X + sum.X/(3*twice), origin.Y + sum.Y/(3*twice)}
}

// Linear is a quantity that changes evenly over the plane.
type Linear struct{ PerX, PerY, AtOrigin float64 }

// At is the quantity at a place.
func (l Linear) At(p Point) float64 { return l.PerX*p.X + l.PerY*p.Y + l.AtOrigin }

// Knife cuts rings along straight lines. The parts live in its memory, which works as a stack.
type Knife struct {
	points, above []Point
}

// Mark notes the top of the stack.
func (k *Knife) Mark() int { return len(k.points) }

// Release frees every part that was cut since the mark.
func (k *Knife) Release(mark int) { k.points = k.points[:mark] }

// Cut parts a ring where a quantity is at most a level from where it is more (Sutherland and Hodgman's method).
// A part that falls into pieces stays one ring, joined along the cut by edges that enclose nothing.
// A part with no area may be nil.
func (k *Knife) Cut(ring []Point, quantity Linear, level float64) (below, above []Point) {
	if len(ring) < 3 {
		return nil, nil
	}
	start := len(k.points)
	below, above = k.points, k.above[:0]
	from := ring[len(ring)-1]
	before, lowest, highest := quantity.At(from)-level, 0.0, 0.0
	for _, to := range ring {
		now := quantity.At(to) - level
		if before < 0 && now > 0 || before > 0 && now < 0 {
			share := before / (before - now)
			crossing := Point{between(from.X, to.X, share), between(from.Y, to.Y, share)}
			below, above = append(below, crossing), append(above, crossing)
		}
		if now <= 0 {
			below = append(below, to)
		}
		if now >= 0 {
			above = append(above, to)
		}
		lowest, highest = widen(lowest, highest, now)
		from, before = to, now
	}
	k.points, k.above = below[:start], above
	switch {
	case highest == 0:
		return ring, nil
	case lowest == 0:
		return nil, ring
	}
	middle := len(below)
	below = append(below, above...)
	k.points = below
	return k.points[start:middle:middle], k.points[middle:len(k.points):len(k.points)]
}

// Frame gives each place a column and a row, such as those of a raster's pixels.
type Frame struct{ Col, Row Linear }

// onLine, in a frame's units, is so near one of its lines that only rounding can have put a corner beyond it.
const onLine = 1e-7

// Dice cuts a ring along the lines of a frame, halving it until take accepts each part along with the
// range of squares that it touches. take must accept a single square. Squares beyond limit count as the nearest within it.
func (k *Knife) Dice(ring []Point, frame *Frame, limit image.Rectangle, take func(part []Point, squares image.Rectangle) bool) {
	if len(ring) < 3 {
		return
	}
	squares := frame.squares(ring, limit)
	if take(ring, squares) {
		return
	}
	defer k.Release(k.Mark())
	var level int
	low, high, across := squares, squares, frame.Col
	if squares.Dx() > squares.Dy() {
		level = squares.Min.X + squares.Dx()/2
		low.Max.X, high.Min.X = level, level
	} else {
		across, level = frame.Row, squares.Min.Y+squares.Dy()/2
		low.Max.Y, high.Min.Y = level, level
	}
	below, above := k.Cut(ring, across, float64(level))
	k.Dice(below, frame, low, take)
	k.Dice(above, frame, high, take)
}

// squares is the range that a ring touches.
func (f *Frame) squares(ring []Point, limit image.Rectangle) (squares image.Rectangle) {
	b := NoBox()
	for _, p := range ring {
		b.Min.X, b.Max.X = widen(b.Min.X, b.Max.X, f.Col.At(p))
		b.Min.Y, b.Max.Y = widen(b.Min.Y, b.Max.Y, f.Row.At(p))
	}
	squares.Min.X, squares.Max.X = touched(b.Min.X, b.Max.X, limit.Min.X, limit.Max.X)
	squares.Min.Y, squares.Max.Y = touched(b.Min.Y, b.Max.Y, limit.Min.Y, limit.Max.Y)
	return squares
}

// touched is the whole numbers from first to before end that a span touches: at least one, and within the limits.
func touched(low, high float64, least, limit int) (first, end int) {
	first = min(max(int(math.Floor(low+onLine)), least), limit-1)
	return first, min(max(int(math.Ceil(high-onLine)), first+1), limit)
}
