package vector

import (
	"math"
	"slices"
)

// maxSides is more than any drawing of outlines has, and bounds the memory that a layer of streams takes here.
const maxSides = 20_000

// lineEnd is the place of a line's first or last point, in centimetres.
type lineEnd [2]float64

func endsOf(line []float64) (first, last lineEnd) {
	at := func(i int) lineEnd { return lineEnd{math.Round(line[i] * 100), math.Round(line[i+1] * 100)} }
	return at(0), at(len(line) - 2)
}

// joinOutlines closes the outlines of a drawing that has each side as a line of its own.
// It does so only if every open line meets exactly one other at each end, as no network of streams or roads does.
func (s *Set) joinOutlines() (joined bool) {
	meeting := map[lineEnd][]int{}
	var sides [][]float64
	var owners []int
	for i, f := range s.Features {
		if f.Shape.Dimension() != Lines {
			continue
		}
		for _, line := range f.Shape.Read().Lines {
			if first, last := endsOf(line); !isClosed(line) && first != last {
				meeting[first], meeting[last] = append(meeting[first], len(sides)), append(meeting[last], len(sides))
				if sides, owners = append(sides, line), append(owners, i); len(sides) > maxSides {
					return false
				}
			}
		}
	}
	for _, lines := range meeting {
		if len(lines) != 2 {
			return false
		}
	}
	rings := map[int][][]float64{}
	for start, owner := range owners {
		ring := followOutline(sides, meeting, start)
		if ring != nil && ringArea(ring) < 1 {
			return false // a line that is drawn twice encloses nothing
		}
		if ring != nil {
			rings[owner] = append(rings[owner], ring)
		}
	}
	for _, owner := range slices.Compact(owners) {
		shape := s.Features[owner].Shape.Read()
		shape.Lines = append(slices.DeleteFunc(shape.Lines, func(line []float64) bool { return !isClosed(line) }), rings[owner]...)
		s.Features[owner].Shape = s.keep(shape)
	}
	if sides != nil {
		s.Features = slices.DeleteFunc(s.Features, func(f Feature) bool { return f.Shape.Empty() })
	}
	return sides != nil
}

// followOutline goes round from one side, and takes each out of sides. It is nil if that side is already taken.
func followOutline(sides [][]float64, meeting map[lineEnd][]int, at int) (ring []float64) {
	for sides[at] != nil {
		points := slices.Collect(slices.Chunk(sides[at], 2))
		if first, _ := endsOf(sides[at]); ring != nil {
			if _, reached := endsOf(ring); first != reached {
				slices.Reverse(points)
			}
			points = points[1:]
		}
		ring, sides[at] = append(ring, slices.Concat(points...)...), nil
		_, reached := endsOf(ring)
		at = meeting[reached][0] + meeting[reached][1] - at
	}
	return ring
}
