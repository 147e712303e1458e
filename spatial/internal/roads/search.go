package roads

import (
	"math"
	"math/bits"
)

// way is a trip from the origin, in metres.
type way struct {
	chargedM, lengthM float64
}

var noWay = way{math.Inf(1), math.Inf(1)}

func (w way) plus(lengthM, factor float64) way {
	return way{w.chargedM + lengthM*factor, w.lengthM + lengthM}
}

// beats prefers the cheaper way, and of two that cost the same but for rounding, the shorter.
func (w way) beats(other way) bool {
	return w.chargedM < other.chargedM-roundingM || w.chargedM <= other.chargedM+roundingM && w.lengthM < other.lengthM-roundingM
}

// search is Dijkstra's, with memory that serves one origin after another.
type search struct {
	*Router
	hauls   Hauls
	best    []way
	touched []int32
	queue   queue
	// Cells in reach are marked in a bit set, which gives them back in order with no sorting.
	inReach []uint64
	figures []struct{ haulKM, chargedKM float32 }
}

func newSearch(r *Router) *search {
	s := &search{Router: r, best: make([]way, r.edgesAt.keys()), inReach: make([]uint64, (len(r.places)+63)/64)}
	s.figures = make([]struct{ haulKM, chargedKM float32 }, len(r.places))
	for i := range s.best {
		s.best[i] = noWay
	}
	return s
}

func (s *search) from(origin Place, radiusM float64) Hauls {
	s.explore(origin, radiusM)
	s.measureCells(origin.Edge, origin, radiusM)
	for _, junction := range s.touched {
		if s.best[junction].lengthM > radiusM {
			continue
		}
		for _, id := range s.edgesAt.of(junction) {
			// An edge with both ends in reach is left to its first.
			if e := &s.edges[id]; e.From == junction || s.best[e.From].lengthM > radiusM {
				s.measureCells(id, origin, radiusM)
			}
		}
	}
	for _, junction := range s.touched {
		s.best[junction] = noWay
	}
	s.touched, s.queue = s.touched[:0], s.queue[:0]
	return s.collect()
}

// explore cannot stop at the radius, as a way that is too long may still be the cheapest to a cell
// and so rule it out. It stops at a cost limit, the horizon: the most that any way within the radius costs.
func (s *search) explore(origin Place, radiusM float64) {
	start, home := way{}.plus(origin.OffRoadM, 1), s.edges[origin.Edge]
	s.offer(home.From, start.plus(origin.AlongM, home.Factor))
	s.offer(home.To, start.plus(home.LengthM-origin.AlongM, home.Factor))
	horizonM := start.plus(min(home.LengthM, radiusM-start.lengthM), home.Factor).chargedM
	for len(s.queue) > 0 {
		next := s.queue.pop()
		if next.chargedM > horizonM+roundingM {
			return
		}
		here := s.best[next.junction]
		if next.chargedM != here.chargedM {
			continue
		}
		spareM := radiusM - here.lengthM
		for _, id := range s.edgesAt.of(next.junction) {
			e := &s.edges[id]
			s.offer(e.From+e.To-next.junction, here.plus(e.LengthM, e.Factor))
			if spareM >= 0 {
				horizonM = max(horizonM, here.chargedM+min(e.LengthM, spareM)*e.Factor)
			}
		}
	}
}

func (s *search) offer(junction int32, by way) {
	best := &s.best[junction]
	if !by.beats(*best) {
		return
	}
	if *best == noWay {
		s.touched = append(s.touched, junction)
	}
	*best = by
	s.queue.push(waiting{by.chargedM, junction})
}

func (s *search) measureCells(id int32, origin Place, radiusM float64) {
	e := &s.edges[id]
	for _, cell := range s.cellsOn.of(id) {
		at := s.places[cell]
		trip := s.best[e.From].plus(at.AlongM, e.Factor)
		if other := s.best[e.To].plus(e.LengthM-at.AlongM, e.Factor); other.beats(trip) {
			trip = other
		}
		if id == origin.Edge {
			if direct := (way{}).plus(origin.OffRoadM, 1).plus(math.Abs(at.AlongM-origin.AlongM), e.Factor); direct.beats(trip) {
				trip = direct
			}
		}
		word, bit := &s.inReach[cell/64], uint64(1)<<(cell%64)
		if trip = trip.plus(at.OffRoadM, 1); trip.lengthM <= radiusM && trip != noWay && *word&bit == 0 {
			*word |= bit
			s.figures[cell].haulKM, s.figures[cell].chargedKM = float32(trip.lengthM/1000), float32(trip.chargedM/1000)
		}
	}
}

func (s *search) collect() Hauls {
	hauls := Hauls{s.hauls.Cells[:0], s.hauls.HaulKM[:0], s.hauls.ChargedKM[:0]}
	for i, word := range s.inReach {
		for ; word != 0; word &= word - 1 {
			cell := i*64 + bits.TrailingZeros64(word)
			hauls.Cells = append(hauls.Cells, int32(cell))
			hauls.HaulKM = append(hauls.HaulKM, s.figures[cell].haulKM)
			hauls.ChargedKM = append(hauls.ChargedKM, s.figures[cell].chargedKM)
		}
	}
	clear(s.inReach)
	s.hauls = hauls
	return hauls
}
