package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
	"github.com/fuelshed/fuelshed/optimize/internal/lanes"
)

const (
	// leastShare is the mean share that keeps an option's column for another round.
	leastShare = 0.01
	// Of the options that the bound would not choose, reserves and reservesPerPlant for each plant may be admitted.
	reserves, reservesPerPlant = 4, 0.4
	// A column lists the best cells for spareFuel times its demand, and is passed over once mostClaims others want them.
	spareFuel, mostClaims = 1.3, 1.5
	// A round admits newBase columns and newPerPlant for each plant, and looks at triedPerNew options for each of them.
	newBase, newPerPlant, triedPerNew = 8, 1.5, 8
	// Steps treat a column as at least leastSize of the largest.
	leastSize = 0.05
)

type columnScratch struct {
	evaluator
	leftover    lanes.Purchases
	cover       knapsack.Cover
	bought      []*float32 // by item of a knapsack
	waiting     []*nodeOption
	columns     []column
	claimed     []float32 // by cell: how many new columns buy it
	leastTonnes float64   // keeps the step of a plant that buys nothing finite
}

// regroup makes columns of the options that have a share, and of the most promising others.
func (x *relaxation) regroup(sub subproblem) {
	if !x.whole {
		x.spreadFuelCharge(sub)
	}
	for _, pack := range x.live {
		x.isLive[pack/lanes.Width] = *lanes.At(x.Prices, pack) != lanes.Vec{} || *lanes.At(x.Average, pack) != lanes.Vec{}
	}
	old, oldShares := x.columns, x.rows.shares
	x.columns = x.scratch.columns[:0]
	waiting := x.scratch.waiting[:0]
	plants, at := 0.0, 0
	for n := range sub.options {
		c := &sub.options[n]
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
			x.columns[len(x.columns)-1].startShare = share
		} else {
			waiting = append(waiting, c)
		}
	}
	x.recycle(old...)
	x.scratch.waiting = waiting
	kept := len(x.columns)
	x.admit(waiting, max(plants, sub.limits[0].low))
	x.scratch.columns = x.columns
	x.columns = mergeColumns(old[:0], x.columns[:kept], x.columns[kept:])
	x.rows = projection{tolerance: fineTolerance, target: make([]float64, len(x.columns)), mobility: make([]float64, len(x.columns)), shares: make([]float64, len(x.columns))}
	x.scratch.leastTonnes = 0
	for n := range x.columns {
		c := &x.columns[n]
		x.rows.shares[n], x.scratch.leastTonnes = c.startShare, max(x.scratch.leastTonnes, leastSize*c.tonnes)
		for _, pack := range c.Packs {
			x.isLive[pack/lanes.Width] = true
		}
	}
	for _, pack := range x.leftover.Packs {
		x.isLive[pack/lanes.Width] = true
	}
	if x.scratch.leastTonnes == 0 {
		x.scratch.leastTonnes = 1
	}
	x.listLive()
	x.setRows(sub)
	x.setHeatRows(sub)
}

// mergeColumns appends the kept columns, which are in the order of their options, with the added ones in their places.
func mergeColumns(all, kept, added []column) []column {
	slices.SortFunc(added, func(a, b column) int { return int(a.option - b.option) })
	for n := range added {
		before := 0
		for before < len(kept) && kept[before].option < added[n].option {
			before++
		}
		all, kept = append(append(all, kept[:before]...), added[n]), kept[before:]
	}
	return append(all, kept...)
}

func (x *relaxation) listLive() {
	x.live = x.live[:0]
	for n, live := range x.isLive {
		if live {
			x.live = append(x.live, int32(n*lanes.Width))
		}
	}
}

// admit adds the best waiting options. It passes over one whose fuel other new
// columns already claim, because near neighbours would all tell the prices the same.
func (x *relaxation) admit(waiting []*nodeOption, plants float64) {
	items, wanted := x.scratch.items[:0], reserves+reservesPerPlant*plants
	for _, c := range waiting {
		items, wanted = append(items, knapsack.Item{Rate: -c.loss, Tonnes: 1}), wanted+count(c.loss == 0)
	}
	mostLoss := -knapsack.Threshold(items, wanted)
	x.scratch.items, waiting = items, slices.DeleteFunc(waiting, func(c *nodeOption) bool { return c.loss > mostLoss })
	slices.SortStableFunc(waiting, func(a, b *nodeOption) int { return cmp.Compare(b.reduced-b.loss, a.reduced-a.loss) })
	first, room, claims := len(x.columns), int(newPerPlant*plants+newBase), x.scratch.claimed
	for _, c := range waiting[:min(len(waiting), triedPerNew*room)] {
		if len(x.columns)-first >= room || x.stop() {
			break
		}
		col, claimed := x.newColumn(c, nil), float32(0)
		for at, pack := range col.Packs {
			tonnes, claims := lanes.At(x.tonnes, pack), lanes.At(claims, pack)
			for k, share := range &col.Bought[at] {
				claimed += share * tonnes[k] * claims[k]
			}
		}
		if float64(claimed) > mostClaims*col.tonnes {
			x.recycle(col)
			continue
		}
		col.AddLoads(0, 1, claims)
		x.columns = append(x.columns, col)
	}
	x.clearClaims(x.columns[first:])
}

func (x *relaxation) clearClaims(columns []column) {
	for n := range columns {
		for _, pack := range columns[n].Packs {
			*lanes.At(x.scratch.claimed, pack) = lanes.Vec{}
		}
	}
}

func (x *relaxation) newColumn(c *nodeOption, before *column) column {
	o := &x.options[c.option]
	col := column{option: c.option, demand: o.demand, cost: o.cost + c.waste, rate: c.rate, tonnes: o.demand, Purchases: x.sparePurchases()}
	var reach lanes.Reach
	if o.demand > 0 || x.binary {
		reach = x.reachOf(o.site).Reach
	}
	x.stock(&col, reach, before)
	if before != nil {
		col.rate, col.tonnes = before.rate, max(col.tonnes, before.tonnes)
	}
	return col
}

// stock lists the cells that a column buys or may soon buy. It keeps the purchases of its earlier self, if any.
func (x *relaxation) stock(col *column, reach lanes.Reach, before *column) {
	col.Choose(reach, x.lowestRate(reach, col.demand, col.rate), x.Average)
	if before == nil {
		const half = 0.5 // of the marginal cell
		tonnes, _, _ := col.Respond(float32(col.rate), float32(1/x.step), -half, x.Average, x.tonnes)
		col.AddLoads(0, 0, x.Load) // which only keeps the shares in range
		col.tonnes = max(col.tonnes, float64(tonnes))
		return
	}
	earlier := 0
	for n, pack := range col.Packs {
		for earlier < len(before.Packs) && before.Packs[earlier] < pack {
			earlier++
		}
		if earlier < len(before.Packs) && before.Packs[earlier] == pack {
			col.Bought[n] = before.Bought[earlier]
		}
	}
}

// lowestRate is the gain, less its price, of the worst cell that a column lists.
func (x *relaxation) lowestRate(reach lanes.Reach, demand, rate float64) float32 {
	const mostTries = 4
	// Among whole cells, a small one far away may make an exact fit.
	for try, spare := 0, x.step; try < mostTries && !x.whole; try, spare = try+1, 2*spare {
		if tonnes, _ := reach.Above(float32(rate-spare), x.Average, x.tonnes); float64(tonnes) >= spareFuel*demand {
			return float32(rate - spare)
		}
	}
	return -math.MaxFloat32
}

// setRows gives the projection a row for each limit, and then for each site with a choice. It leaves out what cannot bind.
func (x *relaxation) setRows(sub subproblem) {
	p, at := &x.rows, 0
	p.rows = make([]row, len(sub.limits), len(sub.limits)+len(x.columns)/2)
	var free []int32
	for site := range x.bySite(sub.options) {
		first := len(free)
		for ; at < len(x.columns) && x.columns[at].option <= site[len(site)-1].option; at++ {
			free = append(free, int32(at))
		}
		if own := free[first:]; len(own) > 1 {
			p.rows = append(p.rows, row{columns: own, weights: slices.Repeat([]float64{1}, len(own)), heaviest: 1, low: count(site[0].required), high: 1})
		} else if len(own) == 1 && site[0].required {
			p.built, free = append(p.built, own[0]), free[:first]
		}
	}
	columns, weights := make([]int32, 0, 4*len(free)), make([]float64, 0, 4*len(free))
	for n, l := range sub.limits {
		for _, at := range p.built {
			weight := l.weights[x.columns[at].option]
			l.low, l.high = l.low-weight, l.high-weight
		}
		first, most := len(columns), 0.0
		for _, at := range free {
			if weight := l.weights[x.columns[at].option]; weight > 0 {
				columns, weights, most = append(columns, at), append(weights, weight), most+weight
			}
		}
		if most > 0 && (l.low > 0 || most > l.high) {
			p.rows[n] = row{columns: columns[first:], weights: weights[first:], heaviest: slices.Max(weights[first:]), low: l.low, high: l.high, charge: l.charge}
		}
	}
}

// report gives the options their mean shares over the last round, the limits their charges and the cuts their weights.
func (x *relaxation) report(sub subproblem) {
	at := 0
	for n := range sub.options {
		c := &sub.options[n]
		if c.share = 0; at < len(x.columns) && x.columns[at].option == c.option {
			c.share, c.rate = x.columns[at].meanShare, x.columns[at].rate
			at++
		}
	}
	for n := range sub.limits {
		sub.limits[n].charge = x.rows.rows[n].meanCharge
	}
	copy(sub.cutWeights, x.rows.cutWeights)
	x.gatherFuelCharge(sub)
}

// firstStep sizes the step by the best option's margin.
func (m *model) firstStep(sub subproblem) float64 {
	return firstStepShare * m.marginOf(slices.MaxFunc(sub.options, func(a, b nodeOption) int { return cmp.Compare(a.value, b.value) }))
}

// marginOf is how much more than its marginal tonne an option's mean tonne gains or, if nothing more, the size of its gains.
func (m *model) marginOf(c nodeOption) float64 {
	o := m.options[c.option]
	const noise = 1e-6
	if margin := (c.value+c.waste+o.cost)/o.demand - c.rate; o.demand > 0 && margin > noise*(math.Abs(c.rate)+math.Abs(o.cost)/o.demand) {
		return margin
	}
	return max(m.largestGain[o.site], math.Abs(c.value)/max(o.demand, 1), noise)
}
