package exact

import (
	"math"

	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
	"github.com/fuelshed/fuelshed/optimize/internal/lanes"
)

// roundWhole is round for plants that buy whole cells. Where cells are large, prices that suit shares of them leave most of
// the waste out of the bound. Each column solves its knapsack, and the prices take subgradient steps that aim to close a gap.
func (x *relaxation) roundWhole(steps int, gap float64) (estimate float64) {
	shares, weight := x.rows.shares, 1/float64(steps)
	tonnes, meanCell := x.scratch.leastTonnes, 0.0
	var cells []int32
	for n := range x.columns {
		c := &x.columns[n]
		c.meanShare, tonnes = 0, tonnes+shares[n]*c.demand
	}
	for _, pack := range x.live {
		*lanes.At(x.Average, pack) = lanes.Vec{}
		for k, tonnes := range lanes.At(x.tonnes, pack) {
			if tonnes > 0 {
				cells = append(cells, pack+int32(k))
			}
		}
	}
	for _, cell := range cells {
		meanCell += x.biomass[cell] / float64(len(cells))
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
		x.rows.project(weight)
		for n := range x.columns {
			c := &x.columns[n]
			c.meanShare += weight * shares[n]
			estimate += weight * shares[n] * c.value
			c.AddLoads(0, float32(shares[n]+wholeLookAhead*(shares[n]-c.startShare)), x.Load)
		}
		for _, cell := range cells {
			price := float64(x.Prices[cell])
			estimate += weight * price * x.biomass[cell]
			// Small cells make exact fits, so a tonne of one can be worth much more.
			price = positive(price + step*float64(x.Load[cell]-1)*meanCell/(x.biomass[cell]+smallCell*meanCell))
			x.Prices[cell], x.Average[cell], x.Load[cell] = float32(price), x.Average[cell]+float32(weight*price), 0
		}
	}
	return estimate + x.heatEstimate()
}

// buyWhole gives a column its best whole cells at the prices, to within a tolerance, and returns its NPV.
func (x *relaxation) buyWhole(c *column, tolerance float64) float64 {
	a, cover := &x.scratch.evaluator, &x.scratch.cover
	a.items = a.items[:0]
	bought := x.scratch.bought[:0]
	for n, pack := range c.Packs {
		for k, gain := range &c.Gain[n] {
			if cell := int(pack) + k; gain != lanes.Unreached {
				a.items, bought = append(a.items, knapsack.Item{Rate: float64(gain - x.Prices[cell]), Tonnes: x.biomass[cell]}), append(bought, &c.Bought[n][k])
			}
		}
	}
	x.scratch.bought = bought
	if !cover.Solve(a.items, c.demand, tolerance, wholeEffort) {
		return -math.Abs(c.cost)
	}
	for n, share := range bought {
		*share = float32(count(cover.Taken[n]))
	}
	return cover.Value - x.options[c.option].cost
}
