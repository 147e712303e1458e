package roads

import "math"

// Point is a place in a projected system, in metres.
type Point struct {
	X, Y float64
}

func (p Point) minus(q Point) Point   { return Point{p.X - q.X, p.Y - q.Y} }
func (p Point) dot(q Point) float64   { return p.X*q.X + p.Y*q.Y }
func (p Point) cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }
func (p Point) finite() bool          { return !math.IsNaN(p.X+p.Y) && !math.IsInf(p.X+p.Y, 0) }

func squaredDistance(p, q Point) float64 { return p.minus(q).dot(p.minus(q)) }
func distance(p, q Point) float64        { return math.Sqrt(squaredDistance(p, q)) }

// span is a straight stretch. A share says where on it: 0 at a, 1 at b.
type span struct {
	a, b Point
}

func (s span) length() float64 { return distance(s.a, s.b) }

func (s span) at(share float64) Point {
	if share == 1 {
		return s.b
	}
	return Point{s.a.X + share*(s.b.X-s.a.X), s.a.Y + share*(s.b.Y-s.a.Y)}
}

// nearest finds the point of the span that is closest to p.
func (s span) nearest(p Point) (share, squaredM float64) {
	along := s.b.minus(s.a)
	if ahead := p.minus(s.a).dot(along); ahead > 0 {
		share = min(ahead/along.dot(along), 1)
	}
	return share, squaredDistance(p, s.at(share))
}

// crossing finds where two spans cross with their ends clear on either side.
func (s span) crossing(other span) (share, otherShare float64, crosses bool) {
	along, otherAlong := s.b.minus(s.a), other.b.minus(other.a)
	fromA, fromB := otherAlong.cross(s.a.minus(other.a)), otherAlong.cross(s.b.minus(other.a))
	otherFromA, otherFromB := along.cross(other.a.minus(s.a)), along.cross(other.b.minus(s.a))
	if fromA*fromB >= 0 || otherFromA*otherFromB >= 0 {
		return 0, 0, false
	}
	return fromA / (fromA - fromB), otherFromA / (otherFromA - otherFromB), true
}

type box struct {
	low, high Point
}

func (s span) box(marginM float64) box {
	return box{
		Point{min(s.a.X, s.b.X) - marginM, min(s.a.Y, s.b.Y) - marginM},
		Point{max(s.a.X, s.b.X) + marginM, max(s.a.Y, s.b.Y) + marginM},
	}
}

func (b box) union(other box) box {
	return box{
		Point{min(b.low.X, other.low.X), min(b.low.Y, other.low.Y)},
		Point{max(b.high.X, other.high.X), max(b.high.Y, other.high.Y)},
	}
}

func (b box) meets(other box) bool {
	return b.low.X <= other.high.X && other.low.X <= b.high.X && b.low.Y <= other.high.Y && other.low.Y <= b.high.Y
}

func (b box) squaredDistance(p Point) float64 {
	dx, dy := outside(p.X, b.low.X, b.high.X), outside(p.Y, b.low.Y, b.high.Y)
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
