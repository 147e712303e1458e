package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
)

const (
	// leastShare is the mean share that keeps an option's column for another round.
	leastShare = 0.01
	// reserves is how many columns are admitted that the bound would not choose.
	reserves = 4
	// A column lists the best cells for spareFuel times its demand, and is passed over once mostClaims others want them.
	spareFuel, mostClaims = 1.25, 1.5
	// A round admits newBase columns and newPerPlant for each plant, and looks at triedPerNew options for each of them.
	newBase, newPerPlant, triedPerNew = 8, 1.5, 8
	// Steps treat a column as at least leastSize of the largest.
	leastSize = 0.05
)

type columnScratch struct {
	evaluator
	cover       knapsack.Cover
	claimed     []float32 // by cell: how many new columns buy it
	leastTonnes float64   // keeps the step of a plant that buys nothing finite
}

// regroup makes columns of the options that have a share, and of the most promising others.
func (x *relaxation) regroup(sub subproblem) {
	x.live = slices.DeleteFunc(x.live, func(cell int32) bool {
		idle := x.prices[cell] == 0 && x.average[cell] == 0
		x.cellState[cell].live = !idle
		return idle
	})
	old, oldShares := x.columns, x.rows.shares
	x.columns = nil
	shareOf := map[int32]float64{}
	var waiting []nodeOption
	plants, at := 0.0, 0
	for _, c := range sub.options {
		for at < len(old) && old[at].option < c.option {
			at++
		}
		var before *column
		share := c.share
		if at < len(old) && old[at].option == c.option {
			if before = &old[at]; oldShares != nil {
				share = oldShares[at]
			}
		}
		plants += share
		if share > 0 || c.share > leastShare || c.required && c.loss == 0 {
			x.columns = append(x.columns, x.newColumn(c, before))
			shareOf[c.option] = share
		} else {
			waiting = append(waiting, c)
		}
	}
	for _, c := range old {
		x.spare = append(x.spare, c.entries)
	}
	x.admit(waiting, max(plants, sub.limits[0].low))
	slices.SortFunc(x.columns, func(a, b column) int { return int(a.option - b.option) })
	x.rows = projection{target: make([]float64, len(x.columns)), mobility: make([]float64, len(x.columns))}
	x.scratch.leastTonnes = 0
	for _, c := range x.columns {
		x.rows.shares = append(x.rows.shares, shareOf[c.option])
		x.scratch.leastTonnes = max(x.scratch.leastTonnes, leastSize*c.tonnes)
		for _, e := range c.entries {
			if !x.cellState[e.cell].live {
				x.cellState[e.cell].live = true
				x.live = append(x.live, e.cell)
			}
		}
	}
	if x.scratch.leastTonnes == 0 {
		x.scratch.leastTonnes = 1
	}
	x.setRows(sub)
	x.setHeatRows(sub)
}

// admit adds the best waiting options. It passes over one whose fuel other new
// columns already claim, because near neighbours would all tell the prices the same.
func (x *relaxation) admit(waiting []nodeOption, plants float64) {
	slices.SortStableFunc(waiting, func(a, b nodeOption) int { return cmp.Compare(b.reduced-b.loss, a.reduced-a.loss) })
	first, room, tried := len(x.columns), int(newPerPlant*plants+newBase), 0
	for _, c := range waiting {
		added := len(x.columns) - first
		if c.loss > 0 && added >= reserves {
			continue
		}
		if tried++; added >= room || tried > triedPerNew*room || x.stop() {
			break
		}
		col := x.newColumn(c, nil)
		claimed := 0.0
		for _, e := range col.entries {
			claimed += e.bought * e.tonnes * float64(x.scratch.claimed[e.cell])
		}
		if claimed > mostClaims*col.tonnes {
			x.spare = append(x.spare, col.entries)
			continue
		}
		for _, e := range col.entries {
			x.scratch.claimed[e.cell] += float32(e.bought)
		}
		x.columns = append(x.columns, col)
	}
	for _, c := range x.columns[first:] {
		for _, e := range c.entries {
			x.scratch.claimed[e.cell] = 0
		}
	}
}

// newColumn lists the cells that an option buys or may soon buy. It keeps the purchases of its earlier column, if any.
func (x *relaxation) newColumn(c nodeOption, before *column) column {
	o := x.options[c.option]
	col := column{option: c.option, demand: o.demand, cost: o.cost + c.waste, rate: c.rate, entries: x.spareEntries()}
	if o.demand == 0 && !x.binary {
		return col
	}
	var earlier []entry
	if before != nil {
		col.rate, earlier = before.rate, before.entries
	}
	x.scratch.load(x.model, o.site, x.average)
	lowest := min(x.scratch.histogram.Threshold(spareFuel*o.demand), c.rate-x.step)
	if x.whole {
		lowest = math.Inf(-1) // a small cell far away may make an exact fit
	}
	site := x.sites[o.site]
	for n, cell := range site.Cells {
		rate, share := site.Gain[n]-x.average[cell], 0.0
		if len(earlier) > 0 && earlier[0].cell == cell {
			share, earlier = earlier[0].bought, earlier[1:]
		}
		if rate < lowest && share == 0 || x.biomass[cell] == 0 {
			continue
		}
		if before == nil {
			share = count(rate >= c.rate)
		}
		col.entries = append(col.entries, entry{cell, x.biomass[cell], site.Gain[n], share})
		col.tonnes += share * x.biomass[cell]
	}
	return col
}

func (x *relaxation) setRows(sub subproblem) {
	for _, l := range sub.limits {
		next := row{low: l.low, high: l.high, charge: l.charge}
		for at, c := range x.columns {
			if weight := l.weight(x.options[c.option]); weight > 0 {
				next.columns, next.weights = append(next.columns, int32(at)), append(next.weights, weight)
			}
		}
		x.rows.rows = append(x.rows.rows, next)
	}
	at := 0
	for site := range x.bySite(sub.options) {
		next := row{low: count(site[0].required), high: 1}
		for ; at < len(x.columns) && x.columns[at].option <= site[len(site)-1].option; at++ {
			next.columns, next.weights = append(next.columns, int32(at)), append(next.weights, 1)
		}
		if len(next.columns) > 1 || site[0].required {
			x.rows.rows = append(x.rows.rows, next)
		}
	}
}

// report gives the options their mean shares over the last round, the limits their charges and the cuts their weights.
func (x *relaxation) report(sub subproblem) {
	at := 0
	for n := range sub.options {
		c := &sub.options[n]
		if c.share = 0; at < len(x.columns) && x.columns[at].option == c.option {
			c.share = x.columns[at].meanShare
			at++
		}
	}
	for n := range sub.limits {
		sub.limits[n].charge = x.rows.rows[n].charge
	}
	copy(sub.cutWeights, x.rows.cutWeights)
}

// firstStep sizes the step by how much better than its marginal tonne the best option's mean tonne is.
func (x *relaxation) firstStep(sub subproblem) float64 {
	best := slices.MaxFunc(sub.options, func(a, b nodeOption) int { return cmp.Compare(a.value, b.value) })
	o := x.options[best.option]
	var tonnes, margin float64
	x.scratch.load(x.model, o.site, x.average)
	for _, item := range x.scratch.items {
		if item.Rate >= best.rate {
			tonnes, margin = tonnes+item.Tonnes, margin+item.Tonnes*(item.Rate-best.rate)
		}
	}
	if margin > 0 {
		return firstStepShare * margin / tonnes
	}
	return firstStepShare * max(x.largestGain[o.site], math.Abs(best.value)/max(o.demand, 1), 1e-6)
}
