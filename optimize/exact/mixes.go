package exact

import (
	"cmp"
	"math"
	"slices"
)

// A mix is how many plants of each type are built. Where fuel is scarce, few mixes
// burn nearly all of it, and what the others leave over is much of the relaxation's error.

const (
	// The limit on the total fuel is lowered only if a mix can burn scarceShare of it, and none can burn all but leastLeftover.
	scarceShare, leastLeftover = 0.9, 1e-5
	// The search for the mix that burns most gives up after mostMixes.
	mostMixes = 50_000
	// mixFraction is how far from whole a count in a sketched node must be to be worth a trial.
	mixFraction = 0.05
	// countsPay makes up to mixTrials of mixRounds each, and leaves the nodes whose subtree is under leastMixShare of the root's.
	mixTrials, mixRounds, leastMixShare = 200, 3, 0.02
)

// tightenFuel lowers the limit on the total fuel to the most that a mix can burn within it and the limits on the counts, or below 0 if none fits.
func (m *model) tightenFuel(limits []limit) {
	total, fuel := limits[0], &limits[m.fuelRow()]
	kinds := make([]int, m.types) // the largest first
	for kind := range kinds {
		kinds[kind] = kind
	}
	slices.SortStableFunc(kinds, func(a, b int) int { return cmp.Compare(m.demands[b], m.demands[a]) })
	room, best, mixes := fuel.high*m.fuel*(1+resolution), -1.0, 0
	givenUp := func() bool { return mixes > mostMixes || best >= room*(1-leastLeftover) }
	var try func(rest []int, plants, tonnes float64)
	try = func(rest []int, plants, tonnes float64) {
		if mixes++; len(rest) == 0 {
			if plants >= total.low {
				best = max(best, tonnes)
			}
			return
		}
		demand, own := m.demands[rest[0]], limits[1+rest[0]]
		most := min(own.high, total.high-plants)
		if most*demand > room-tonnes {
			most = math.Floor((room - tonnes) / demand)
		}
		for n := most; n >= own.low && !givenUp(); n-- {
			// Fewer of this type help only if the smaller ones could make up for them.
			hope, places := tonnes+n*demand, total.high-plants-n
			for _, kind := range rest[1:] {
				added := min(places, limits[1+kind].high)
				hope, places = hope+added*m.demands[kind], places-added
			}
			if hope <= best {
				return
			}
			try(rest[1:], plants+n, tonnes+n*demand)
		}
	}
	switch try(kinds, 0, 0); {
	case givenUp():
	case best < 0:
		fuel.high = -1
	case best > scarceShare*m.fuel:
		fuel.high = min(fuel.high, best/m.fuel*(1+resolution))
	}
}

// mixBranches lists the counts that are not whole, or all that are open if the nearest whole ones need too much fuel.
func (m *model) mixBranches(sub subproblem) []branch {
	if counts := m.countBranches(sub, min(mixFraction, m.leastCountFraction(sub))); len(counts) > 0 || m.nearestMix(sub) != nil {
		return counts
	}
	return m.countBranches(sub, -1)
}

// largestCount picks the count of the largest type, which leaves the fewest mixes.
func (m *model) largestCount(counts []branch) branch {
	demands := append([]float64{-1}, m.demands...) // by row
	return slices.MaxFunc(counts, func(a, b branch) int { return cmp.Compare(demands[a.row], demands[b.row]) })
}

// countsPay reports whether settling the mix first gives a smaller tree. No one branch shows that. A node's subtree
// grows about e times for each gain in its value, so it adds that up over the mixes, and compares it with the root's.
func (w *worker) countsPay() bool {
	v, size := w.search.survey, 0.0
	for open, tried := []*node{v.root}, 0; len(open) > 0 && size < 1; tried++ {
		n := open[len(open)-1]
		open = open[:len(open)-1]
		share, counts := math.Exp((n.estimate-v.root.estimate)/v.gain), w.mixBranches(n.subproblem)
		switch {
		case tried > mixTrials || w.search.stop():
			return false
		case len(counts) == 0 || share < leastMixShare:
			size += share
		default:
			children, _ := w.tryBranch(n, w.largestCount(counts), mixRounds, math.Inf(-1))
			open = append(open, children...)
		}
	}
	return size < 1
}

// nearestMix returns, by limit, the whole counts that are nearest to a node's shares, or nil if there is no fuel for them.
func (m *model) nearestMix(sub subproblem) []float64 {
	used, tonnes := make([]float64, m.fuelRow()), 0.0
	for kind, demand := range m.demands {
		used[1+kind] = math.Round(m.sharesUnder(sub, sub.limits[1+kind]))
		tonnes += used[1+kind] * demand
	}
	if tonnes > sub.limits[m.fuelRow()].high*m.fuel {
		return nil
	}
	return used
}

// copyMix gives a node the nearest mix of another, if that has one.
func (m *model) copyMix(sub, from subproblem) {
	if used := m.nearestMix(from); used != nil {
		m.setMix(sub, used)
	}
}

// setMix fixes the count of each type, as near as a node allows to what is used of its limit.
func (m *model) setMix(sub subproblem, used []float64) {
	for row := 1; row <= m.types; row++ {
		l := &sub.limits[row]
		l.low = min(max(used[row], l.low), l.high)
		l.high = l.low
	}
	m.tightenFuel(sub.limits)
}
