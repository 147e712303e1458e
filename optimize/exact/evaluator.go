package exact

import (
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
)

// evaluator values the options of one site after another, each as if it stood alone and paid prices for its cells.
type evaluator struct {
	items     []knapsack.Item
	histogram knapsack.Histogram
}

// load lists a site's cells, in their order, at the given prices.
func (a *evaluator) load(m *model, site int32, prices []float32) {
	cells, biomass := m.sites[site].Cells, m.biomass
	gains := m.sites[site].Gain[:len(cells)]
	items := slices.Grow(a.items[:0], len(cells))[:len(cells)]
	for n, cell := range cells {
		items[n] = knapsack.Item{Rate: gains[n] - float64(prices[cell]), Tonnes: biomass[cell]}
	}
	a.items = items
	a.histogram.Load(items)
}

// evaluate returns an option's marginal rate, and an NPV that rounding cannot have made too low.
func (a *evaluator) evaluate(m *model, o option) (rate, value float64) {
	rate, fuel := a.fuelValue(m, o.demand)
	return rate, m.safeNPV(o, rate, fuel)
}

// fuelValue returns the marginal rate and the value of the best fuel for a demand.
func (a *evaluator) fuelValue(m *model, demand float64) (rate, value float64) {
	if demand > 0 || !m.binary {
		rate = a.histogram.Threshold(demand)
	}
	if m.binary {
		rate = min(rate, 0)
	}
	return rate, knapsack.Value(a.items, demand, rate)
}

// safeNPV takes an option's cost from the value of its fuel, and adds what rounding may have lost.
func (m *model) safeNPV(o option, rate, fuel float64) float64 {
	// Each rate may be off by a rounding of its own size, and those that count are near or above the marginal one.
	magnitude := math.Abs(fuel) + 2*math.Abs(rate)*o.demand + math.Abs(o.cost)
	return fuel - o.cost + m.roundoff(0, magnitude)
}
