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
func (a *evaluator) load(m *model, site int32, prices []float64) {
	cells, biomass := m.sites[site].Cells, m.biomass
	gains := m.sites[site].Gain[:len(cells)]
	items := slices.Grow(a.items[:0], len(cells))[:len(cells)]
	for n, cell := range cells {
		items[n] = knapsack.Item{Rate: gains[n] - prices[cell], Tonnes: biomass[cell]}
	}
	a.items = items
	a.histogram.Load(items)
}

// evaluate returns an option's marginal rate, and an NPV that rounding cannot have made too low.
func (a *evaluator) evaluate(m *model, o option) (rate, value float64) {
	if o.demand > 0 || !m.binary {
		rate = a.histogram.Threshold(o.demand)
	}
	if m.binary {
		rate = min(rate, 0)
	}
	value = knapsack.Value(a.items, o.demand, rate)
	// Each rate may be off by a rounding of its own size, and those that count are near or above the marginal one.
	magnitude := math.Abs(value) + 2*math.Abs(rate)*o.demand + math.Abs(o.cost)
	return rate, value - o.cost + m.roundoff(0, magnitude)
}
