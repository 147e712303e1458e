package transport

import "math"

// Terms are the rules of one problem.
type Terms struct {
	// Surplus lets fuel that meets no demand earn its best positive gain.
	Surplus bool
	// ShortageCost is paid for each tonne of demand that goes unmet.
	ShortageCost float64
	// Floor ends the work as soon as the value is known to be below it.
	Floor float64
	// Stop is asked now and then whether to give up.
	Stop func() bool
}

// Result sums up a solution. Its shares are in the solver's bids.
type Result struct {
	Solved bool    // false if the floor or a stop ended the work
	Gain   float64 // of the fuel sold
	// Shortage is the unmet demand in tonnes, and WorstShortage the largest share of one demand.
	Shortage, WorstShortage float64
}

// Marks of a node during a search.
const (
	unseen uint8 = iota
	queued
	done
)

// Solve meets every demand for the highest gain, less the cost of shortages.
func (s *Solver) Solve(buyers []Buyer, terms Terms) Result {
	s.gather(buyers, terms)
	value := s.award(buyers)
	if value < terms.Floor {
		return Result{}
	}
	s.openRoutes()
	// Buyers take turns, because one that ran ahead would take cells that it must later give back.
	for paths, balanced := 0, false; !balanced; {
		balanced = true
		for n := 1; n < len(s.nodes); n++ {
			if math.Abs(s.nodes[n].excess) <= s.nodes[n].tolerance {
				continue
			}
			balanced = false
			change := s.augment(int32(n))
			value += change
			if paths++; value < terms.Floor || paths%256 == 0 && terms.Stop() {
				return Result{}
			}
			// Two buyers can pass a crumb of fuel to and fro for ever. So in a long solve, a turn lasts until prices move.
			if paths > len(s.cells) && math.Abs(change) <= 1e-12*math.Abs(value) {
				n--
			}
		}
	}
	result := Result{Solved: true}
	for _, bid := range s.bids[:s.first[len(s.cells)]] {
		result.Gain += bid.Gain * bid.Tonnes
	}
	for b := range buyers {
		buyers[b].Price = s.nodes[b+1].price
		if short := s.Bids(len(s.cells) + b)[1].Tonnes; short > 0 {
			result.Shortage += short
			result.WorstShortage = max(result.WorstShortage, short/buyers[b].Demand)
		}
	}
	return result
}

// augment moves fuel along one shortest path, away from a buyer with too much or
// towards one with too little. It returns the change in the dual value.
func (s *Solver) augment(start int32) float64 {
	sign := math.Copysign(1, s.nodes[start].excess)
	end := s.nearest(start, sign)
	change := 0.0
	if end < 0 { // only rounding can leave an excess that no bid holds
		s.nodes[start].excess = 0
		return change
	}
	for _, n := range s.settled {
		rise := sign * (s.nodes[end].distance - s.nodes[n].distance)
		s.nodes[n].price += rise
		change -= rise * s.nodes[n].excess
	}
	tonnes := sign * s.nodes[start].excess
	if end != 0 {
		tonnes = min(tonnes, -sign*s.nodes[end].excess)
	}
	s.path = s.path[:0]
	for n := end; n != start; {
		r := &s.routes[s.nodes[n].via]
		step := r.moves[0]
		n = r.from + r.to - n
		// A lot that only passes through a buyer must not limit the path by what that buyer holds.
		if last := len(s.path) - 1; last >= 0 && s.path[last].from == step.to {
			s.path[last].from = step.from
		} else if last >= 0 && s.path[last].to == step.from {
			s.path[last].to = step.to
		} else {
			s.path = append(s.path, step)
		}
	}
	for _, step := range s.path {
		tonnes = min(tonnes, s.bids[step.from].Tonnes)
	}
	for _, step := range s.path {
		s.bids[step.from].Tonnes -= tonnes
		if s.bids[step.to].Tonnes == 0 {
			s.offer(step.to)
		}
		s.bids[step.to].Tonnes += tonnes
	}
	s.nodes[start].excess -= sign * tonnes
	s.nodes[end].excess += sign * tonnes
	return change
}

// nearest runs Dijkstra's search, forwards if sign is positive, to Unsold or to
// a buyer whose imbalance has the other sign. It returns -1 if there is none.
func (s *Solver) nearest(start int32, sign float64) int32 {
	for _, list := range [2][]int32{s.settled, s.queue} {
		for _, n := range list {
			if int(n) < len(s.nodes) {
				s.nodes[n].mark = unseen
			}
		}
	}
	s.settled, s.queue = s.settled[:0], append(s.queue[:0], start)
	s.nodes[start].distance = 0
	for len(s.queue) > 0 {
		closest := 0
		for at, n := range s.queue {
			if s.nodes[n].distance < s.nodes[s.queue[closest]].distance {
				closest = at
			}
		}
		n := s.queue[closest]
		here := &s.nodes[n]
		if n == 0 || sign*here.excess < -here.tolerance {
			return n
		}
		s.queue[closest] = s.queue[len(s.queue)-1]
		s.queue, s.settled, here.mark = s.queue[:len(s.queue)-1], append(s.settled, n), done
		if sign > 0 {
			for _, way := range here.out {
				s.relax(way.route, way.to, here.distance)
			}
		} else {
			for _, id := range here.in {
				s.relax(id, s.routes[id].from, here.distance)
			}
		}
	}
	return -1
}

func (s *Solver) relax(id, n int32, distance float64) {
	r, there := &s.routes[id], &s.nodes[n]
	if there.mark == done || !s.usable(r) {
		return
	}
	if reduced := r.moves[0].loss - s.nodes[r.from].price + s.nodes[r.to].price; reduced > 0 {
		distance += reduced
	}
	if there.mark == unseen {
		s.queue = append(s.queue, n)
	} else if distance >= there.distance {
		return
	}
	there.mark, there.distance, there.via = queued, distance, id
}
