// Package plane finds which of many lines are near a place or one another, in a projected system whose unit is the metre.
package plane

import "math"

// Point is a place.
type Point struct{ X, Y float64 }

// Minus is the step from q to p.
func (p Point) Minus(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

func (p Point) dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

func (p Point) cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }

// Distance is the straight line between two places.
func Distance(p, q Point) float64 { return math.Sqrt(p.Minus(q).dot(p.Minus(q))) }

// Span is a straight stretch. A share says where on it: 0 at A, 1 at B.
type Span struct{ A, B Point }

// At is the place at a share.
func (s Span) At(share float64) Point {
	if share == 1 {
		return s.B
	}
	return Point{s.A.X + share*(s.B.X-s.A.X), s.A.Y + share*(s.B.Y-s.A.Y)}
}

// Nearest finds the point of the span that is closest to p.
func (s Span) Nearest(p Point) (share, squaredM float64) {
	along := s.B.Minus(s.A)
	if ahead := p.Minus(s.A).dot(along); ahead > 0 {
		if share = ahead / along.dot(along); share > 1 {
			share = 1
		}
	}
	off := p.Minus(s.At(share))
	return share, off.dot(off)
}

// Crossing finds where two spans cross with their ends clear on either side.
func (s Span) Crossing(other Span) (share, otherShare float64, crosses bool) {
	along, otherAlong := s.B.Minus(s.A), other.B.Minus(other.A)
	fromA, fromB := otherAlong.cross(s.A.Minus(other.A)), otherAlong.cross(s.B.Minus(other.A))
	otherFromA, otherFromB := along.cross(other.A.Minus(s.A)), along.cross(other.B.Minus(s.A))
	if fromA*fromB >= 0 || otherFromA*otherFromB >= 0 {
		return 0, 0, false
	}
	return fromA / (fromA - fromB), otherFromA / (otherFromA - otherFromB), true
}

// Box is the one around the span.
func (s Span) Box() Box {
	if s.A.X > s.B.X {
		s.A.X, s.B.X = s.B.X, s.A.X
	}
	if s.A.Y > s.B.Y {
		s.A.Y, s.B.Y = s.B.Y, s.A.Y
	}
	return Box{s.A, s.B}
}

// Box is a rectangle whose sides follow the axes.
type Box struct{ Low, High Point }

// BoxAround needs at least one point.
func BoxAround(points ...Point) Box {
	b := Box{points[0], points[0]}
	for _, p := range points[1:] {
		b = b.union(Box{p, p})
	}
	return b
}

// Grown has a margin on every side.
func (b Box) Grown(marginM float64) Box {
	return Box{Point{b.Low.X - marginM, b.Low.Y - marginM}, Point{b.High.X + marginM, b.High.Y + marginM}}
}

func (b Box) meets(other *Box) bool {
	return b.Low.X <= other.High.X && other.Low.X <= b.High.X && b.Low.Y <= other.High.Y && other.Low.Y <= b.High.Y
}

func (b Box) union(other Box) Box {
	return Box{
		Point{min(b.Low.X, other.Low.X), min(b.Low.Y, other.Low.Y)},
		Point{max(b.High.X, other.High.X), max(b.High.Y, other.High.Y)},
	}
}

func (b *Box) squaredDistance(p Point) float64 {
	dx, dy := outside(p.X, b.Low.X, b.High.X), outside(p.Y, b.Low.Y, b.High.Y)
	return dx*dx + dy*dy
}

func outside(value, low, high float64) float64 {
	switch {
	case value < low:
		return low - value
	case value > high:
		return value - high
	}
	return 0
}
