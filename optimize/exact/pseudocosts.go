package exact

import (
	"cmp"
	"math"
	"slices"
)

// pseudocosts are what branches have taken off a node's value, for each plant by which they raised their count or lowered it.
type pseudocosts struct {
	known       map[uint64][2]float64 // by key
	logs, least float64
}

// trial is what a branch did at one node.
type trial struct {
	key   uint64
	costs [2]float64
}

func newPseudocosts(least float64) pseudocosts {
	return pseudocosts{known: map[uint64][2]float64{}, least: least}
}

func (p *pseudocosts) learn(trials []trial) {
	for _, t := range trials {
		if old, known := p.known[t.key]; known {
			t.costs = [2]float64{(old[0] + t.costs[0]) / 2, (old[1] + t.costs[1]) / 2}
		} else {
			p.logs += math.Log(t.costs[0]*t.costs[1]) / 2
		}
		p.known[t.key] = t.costs
	}
}

// typical is the geometric mean of the costs at their first trials, or the least if that is more.
func (p *pseudocosts) typical() float64 {
	if len(p.known) == 0 {
		return p.least
	}
	return max(p.least, math.Exp(p.logs/float64(len(p.known))))
}

// rank scores the branches by their expected merit, and sorts the best first. A count over the whole map is first until it is known.
func (p *pseudocosts) rank(branches []branch, gap float64) {
	typical := p.typical()
	for n := range branches {
		b := &branches[n]
		costs, known := p.known[b.key]
		if !known {
			costs = [2]float64{unknownCost * typical, unknownCost * typical}
		}
		moves := b.moves()
		if b.score = merit([2]float64{costs[0] * moves[0], costs[1] * moves[1]}, max(gap, typical)); !known && b.near == nil {
			b.score = math.Inf(1)
		}
	}
	slices.SortStableFunc(branches, func(a, b branch) int { return cmp.Compare(b.score, a.score) })
}

// moves are how far a branch's count must rise, or fall.
func (b branch) moves() [2]float64 {
	part := min(max(b.count-math.Floor(b.count), leastFraction), 1-leastFraction)
	return [2]float64{1 - part, part}
}

// merit prefers two fair gains to a large one and a small one. Little more than the open gap is of use.
func merit(gains [2]float64, gap float64) float64 {
	return min(gains[0], usefulGain*gap) * min(gains[1], usefulGain*gap)
}
