package heat

import (
	"math"
	"slices"
)

// Cut says that a network buys at most Base + Σ_k PerPlant[k] × n_k MWh a year, where n_k plants of type k have a pipe to it.
type Cut struct {
	Base     float64
	PerPlant []float64
}

// At is the cut's limit for the given counts of plants.
func (c Cut) At(plants []float64) float64 {
	limit := c.Base
	for k, n := range plants {
		limit += c.PerPlant[k] * n
	}
	return limit
}

// Cuts returns the cuts of a shared network. The first is the heat offered and the second the demand, so for
// whole counts the lowest is exact. The others are mixed-integer rounding cuts, one for each size of plant.
// Without them, a fraction of a plant could sell all that whole plants leave over, at a fraction of its cost.
func (m *Market) Cuts(network int) []Cut {
	demand := m.problem.Networks[network].DemandMWh
	offered := make([]float64, len(m.problem.Types))
	for k, mwh := range m.problem.HeatMWh {
		offered[k] = min(mwh, demand)
	}
	cuts := []Cut{{PerPlant: offered}, {Base: demand, PerPlant: make([]float64, len(offered))}}
	for _, size := range slices.Compact(slices.Sorted(slices.Values(offered))) {
		if size == 0 {
			continue
		}
		whole, leftOver := divide(demand, size)
		if leftOver == 0 {
			continue
		}
		cut := Cut{Base: whole * (size - leftOver)}
		for _, mwh := range offered {
			times, rest := divide(mwh, size)
			cut.PerPlant = append(cut.PerPlant, times*leftOver+min(rest, leftOver))
		}
		cuts = append(cuts, cut)
	}
	return cuts
}

func divide(amount, size float64) (whole, rest float64) {
	rest = math.Mod(amount, size)
	return math.Round((amount - rest) / size), rest
}
