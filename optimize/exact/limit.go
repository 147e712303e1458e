package exact

import (
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
	"github.com/fuelshed/fuelshed/optimize/internal/limits"
)

// limit keeps a weighted count of the plants built between low and high.
type limit struct {
	weights   []float64 // by option; never negative
	sites     []int32   // in rising order; unless this is nil, no other has any weight
	low, high float64
	charge    float64 // for each unit of weight, in a node's bound; positive where high binds
}

// setLimits scales the limits that are not counts to shares, so that all are of a like size.
// It adds one that every plan keeps: the plants burn no more fuel than there is.
func (m *model) setLimits(p optimize.Problem) {
	add := func(table ...limits.Limit) {
		for _, l := range table {
			unit, slack := 1.0, 0.0
			if !l.Count {
				unit, slack = max(l.High, 1), resolution
			}
			m.limits = append(m.limits, limit{low: l.Low, high: l.High/unit + slack, weights: m.weigh(func(o option) float64 {
				return l.Weight(limits.Plant{Choice: o.choice(), PipeInvestment: o.pipeInvestment}) / unit
			})})
		}
	}
	table := limits.Of(p)
	add(table.Plants)
	add(table.Types...)
	m.limits = append(m.limits, limit{high: 1 + 2*knapsack.Shortfall, weights: m.weigh(func(o option) float64 {
		if o.demand == 0 { // as all are where there is no fuel
			return 0
		}
		return o.demand / m.fuel
	})})
	m.tightenFuel(m.limits)
	add(table.Terms...)
}

// fuelRow is the place among the limits of the total fuel.
func (m *model) fuelRow() int { return m.types + 1 }

func (m *model) weigh(weight func(option) float64) []float64 {
	weights := make([]float64, len(m.options))
	for id, o := range m.options {
		weights[id] = weight(o)
	}
	return weights
}

// countAt returns a limit, which does not yet bind, on the plants that counts picks at some sites or, if they are nil, at any.
func (m *model) countAt(sites []int32, counts func(option) bool) limit {
	if sites == nil {
		return limit{high: float64(len(m.sites)), weights: m.weigh(func(o option) float64 { return count(counts(o)) })}
	}
	l := limit{high: float64(len(sites)), sites: slices.Clone(sites), weights: make([]float64, len(m.options))}
	slices.Sort(l.sites)
	l.sites = slices.Compact(l.sites)
	for _, site := range l.sites {
		for id := m.firstAt(int(site)); id < len(m.options) && m.options[id].site == site; id++ {
			l.weights[id] = count(counts(m.options[id]))
		}
	}
	return l
}

// usage returns the weighted count of the plants under each limit.
func (m *model) usage(plants []plant) []float64 {
	used := make([]float64, len(m.limits))
	for r, l := range m.limits {
		for _, p := range plants {
			used[r] += l.weights[p.option]
		}
	}
	return used
}

// allows reports whether the plants keep every rule but those on fuel.
func (m *model) allows(plants []plant) bool {
	for r, used := range m.usage(plants) {
		if used < m.limits[r].low || used > m.limits[r].high {
			return false
		}
	}
	built := make(map[int32]bool, len(plants))
	for _, p := range plants {
		built[m.options[p.option].site] = true
	}
	return len(built) == len(plants) && !slices.ContainsFunc(m.required, func(site int32) bool { return !built[site] })
}
