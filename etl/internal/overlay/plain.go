package overlay

import (
	"cmp"
	"math"
	"slices"
)

const (
	// With more rings, comparing each with every other is slower than a full test of validity.
	maxPlainRings = 64
	// Fewer edges are compared pair by pair, which is faster than sorting them.
	maxUnsortedEdges = 48
	// clearAngle, in radians, is the least by which a corner must miss an edge's line to be surely off it.
	clearAngle = 1e-9
)

// side is an edge, with its place in its ring.
type side struct {
	from, to          Point
	box               Box
	ring, index, last int32
}

// Inspector recognises polygons that are plainly valid. It reuses its memory between them.
type Inspector struct {
	sides []side
	rings [][]Point
	// shells has for each ring the index of its polygon's shell.
	shells []int
	points []Point
}

// IsPlain is true if no edges cross or touch, each hole lies in its own shell alone, and no shell lies in a ring.
// Such polygons are valid; others may be too. Each polygon is its shell and then its holes, as closed runs of x and y.
func (n *Inspector) IsPlain(polygons [][][]float64) bool {
	n.sides, n.rings, n.shells, n.points = n.sides[:0], n.rings[:0], n.shells[:0], n.points[:0]
	for _, polygon := range polygons {
		shell := len(n.rings)
		for _, flat := range polygon {
			if len(n.rings) == maxPlainRings || !n.addRing(flat) {
				return false
			}
			n.shells = append(n.shells, shell)
		}
	}
	for i, ring := range n.rings {
		for j, other := range n.rings {
			if i != j && encloses(other, ring[0]) != (j == n.shells[i]) {
				return false
			}
		}
	}
	return n.sidesAreApart()
}

// addRing drops repeated points, and refuses a ring that then has no area.
func (n *Inspector) addRing(flat []float64) bool {
	start := len(n.points)
	for i := 2; i < len(flat); i += 2 {
		if flat[i] != flat[i-2] || flat[i+1] != flat[i-1] {
			n.points = append(n.points, Point{flat[i], flat[i+1]})
		}
	}
	ring := n.points[start:]
	if len(ring) < 3 || len(ring) == 3 && turn(ring[0], ring[1], ring[2]) == 0 {
		return false
	}
	from := ring[len(ring)-1]
	for i, to := range ring {
		box := Box{from, from}
		box.Min.X, box.Max.X = widen(from.X, from.X, to.X)
		box.Min.Y, box.Max.Y = widen(from.Y, from.Y, to.Y)
		n.sides, from = append(n.sides, side{from, to, box, int32(len(n.rings)), int32(i), int32(len(ring) - 1)}), to
	}
	n.rings = append(n.rings, ring)
	return true
}

func (n *Inspector) sidesAreApart() bool {
	sorted := len(n.sides) > maxUnsortedEdges
	if sorted {
		slices.SortFunc(n.sides, func(a, b side) int { return cmp.Compare(a.box.Min.Y, b.box.Min.Y) })
	}
	for i := range n.sides {
		a := &n.sides[i]
		for j := i + 1; j < len(n.sides); j++ {
			b := &n.sides[j]
			if b.box.Min.Y > a.box.Max.Y {
				if sorted {
					break
				}
			} else if a.box.Min.Y <= b.box.Max.Y && a.box.Min.X <= b.box.Max.X && b.box.Min.X <= a.box.Max.X && a.mayMeet(b) {
				return false
			}
		}
	}
	return true
}

// mayMeet passes over neighbours in a ring: if one folds back along the other, a third edge touches them.
func (s *side) mayMeet(other *side) bool {
	if steps := max(s.index-other.index, other.index-s.index); s.ring == other.ring && (steps == 1 || steps == s.last) {
		return false
	}
	return turn(s.from, s.to, other.from)*turn(s.from, s.to, other.to) <= 0 && turn(other.from, other.to, s.from)*turn(other.from, other.to, s.to) <= 0
}

// turn is above 0 if p is clearly on one side of the line from a to b, below 0 if on the other, and else 0.
func turn(a, b, p Point) float64 {
	x, y, toX, toY := b.X-a.X, b.Y-a.Y, p.X-a.X, p.Y-a.Y
	if cross := x*toY - y*toX; math.Abs(cross) > clearAngle*(math.Abs(x)+math.Abs(y))*(math.Abs(toX)+math.Abs(toY)) {
		return cross
	}
	return 0
}

func encloses(ring []Point, p Point) (inside bool) {
	from := ring[len(ring)-1]
	for _, to := range ring {
		if (from.Y > p.Y) != (to.Y > p.Y) && p.X < between(from.X, to.X, (p.Y-from.Y)/(to.Y-from.Y)) {
			inside = !inside
		}
		from = to
	}
	return inside
}
