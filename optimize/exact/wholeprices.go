package exact

import (
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
)

// roundWhole is round for plants that buy whole cells. Where cells are large, prices that suit shares of them leave most of
// the waste out of the bound. Each column solves its knapsack, and the prices take subgradient steps that aim to close a gap.
func (x *relaxation) roundWhole(steps int, gap float64) (estimate float64) {
	shares, weight := x.rows.shares, 1/float64(steps)
	tonnes, meanCell := x.scratch.leastTonnes, 0.0
	for n := range x.columns {
		c := &x.columns[n]
		c.meanShare, tonnes = 0, tonnes+shares[n]*c.demand
	}
	for _, cell := range x.live {
		x.average[cell], x.load[cell], meanCell = 0, 0, meanCell+x.biomass[cell]/float64(len(x.live))
	}
	step := gap / tonnes
	for range steps {
		if x.stop() {
			break
		}
		for n := range x.columns {
			c := &x.columns[n]
			c.value, c.startShare = x.buyWhole(c, wholeSlack*gap/float64(len(x.columns))), shares[n]
			x.rows.mobility[n] = wholeMobility * (shares[n] + seedShare) / (step * max(c.demand, x.scratch.leastTonnes))
			x.rows.target[n] = shares[n] + x.rows.mobility[n]*c.value
		}
		x.rows.project()
		for n := range x.columns {
			c := &x.columns[n]
			c.meanShare += weight * shares[n]
			estimate += weight * shares[n] * c.value
			for _, e := range c.entries {
				x.load[e.cell] += (shares[n] + wholeLookAhead*(shares[n]-c.startShare)) * e.bought
			}
		}
		for _, cell := range x.live {
			estimate += weight * x.prices[cell] * x.biomass[cell]
			// Small cells make exact fits, so a tonne of one can be worth much more.
			x.prices[cell] = positive(x.prices[cell] + step*(x.load[cell]-1)*meanCell/(x.biomass[cell]+smallCell*meanCell))
			x.average[cell], x.load[cell] = x.average[cell]+weight*x.prices[cell], 0
		}
	}
	return estimate + x.heatEstimate()
}

// buyWhole gives a column its best whole cells at the prices, to within a tolerance, and returns its NPV.
func (x *relaxation) buyWhole(c *column, tolerance float64) float64 {
	a, cover := &x.scratch.evaluator, &x.scratch.cover
	a.items = slices.Grow(a.items[:0], len(c.entries))
	for _, e := range c.entries {
		a.items = append(a.items, knapsack.Item{Rate: e.gain - x.prices[e.cell], Tonnes: e.tonnes})
	}
	if !cover.Solve(a.items, c.demand, tolerance, wholeEffort) {
		return -math.Abs(c.cost)
	}
	for n := range c.entries {
		c.entries[n].bought = count(cover.Taken[n])
	}
	return cover.Value - x.options[c.option].cost
}
