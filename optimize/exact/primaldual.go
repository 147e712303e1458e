package exact

import "math"

const (
	// seedShare lets a column that has no share yet begin to grow.
	seedShare = 0.1
	// settledWeight is how much a purchase of all or none of a cell damps its price, against 1 for a part.
	settledWeight = 0.2
	// The step size aims at stepSafety of its estimated best, and changes at most √mostStepChange times in a round.
	stepSafety, mostStepChange = 0.8, 10
	// firstStepShare is the first step size, as a share of the mean margin on a tonne.
	firstStepShare = 0.4
	// A child starts with at least keptStep of its parent's longest step, as a branch moves the prices again.
	keptStep = 0.7
)

// relaxation looks for the cell prices that give the lowest bound, by primal-dual steps on the
// linear relaxation. Only a few options, its columns, take part. Nothing here needs to be
// accurate: its prices are only suggestions to the lagrangian, and its shares to branching.
type relaxation struct {
	*model
	stop  func() bool
	whole bool // its columns buy whole cells

	// step is the rise in a cell's price when it is sold twice over.
	step, lastStep, peakStep float64

	prices    []float64 // by cell, as are the next four
	average   []float64 // of prices over the last round
	load      []float64
	cellState []cellState
	live      []int32 // cells that have a price or are in a column

	columns     []column
	spare       [][]entry
	startBought []float32
	rows        projection
	scratch     columnScratch
}

type cellState struct {
	damping, lastLoad, startPrice float64
	live                          bool
}

// column is an option's supply if it were built whole.
type column struct {
	option                int32
	demand, cost          float64
	entries               []entry
	rate                  float64 // value of the marginal tonne
	shift                 float64 // of the entries' shares, still to be made
	tonnes                float64
	meanShare, startShare float64
	value                 float64
}

type entry struct {
	cell                 int32
	tonnes, gain, bought float64
}

func newRelaxation(m *model, stop func() bool) *relaxation {
	cells := len(m.biomass)
	return &relaxation{
		model: m, stop: stop,
		prices: make([]float64, cells), average: make([]float64, cells), load: make([]float64, cells), cellState: make([]cellState, cells),
		scratch: columnScratch{claimed: make([]float32, cells)},
	}
}

// advance makes a node's next round, whose bound is a gap above the best plan. It returns an estimate of the relaxation's value.
func (x *relaxation) advance(sub subproblem, round int, gap float64) (estimate float64) {
	if x.step == 0 {
		x.step = x.firstStep(sub)
	}
	x.regroup(sub)
	if x.whole {
		estimate = x.roundWhole(stepsPerRound, wholeAim*gap/(1+float64(round)/wholeRounds))
	} else {
		estimate = x.round(stepsPerRound)
	}
	x.report(sub)
	return estimate
}

// round makes some steps, and leaves the averages of the prices and the shares.
// It returns an estimate of the relaxation's value.
func (x *relaxation) round(steps int) float64 {
	shares := x.rows.shares
	x.addLoads()
	for _, cell := range x.live {
		x.cellState[cell] = cellState{lastLoad: x.load[cell], startPrice: x.prices[cell], live: true}
		x.load[cell], x.average[cell] = 0, 0
	}
	for n := range x.columns {
		x.columns[n].meanShare, x.columns[n].startShare = 0, shares[n]
		for _, e := range x.columns[n].entries {
			x.cellState[e.cell].damping += (settledWeight+ifPartial(e.bought, 1-settledWeight))*shares[n] + seedShare*e.bought
		}
	}
	for _, cell := range x.live {
		x.cellState[cell].damping = 1 + positive(x.cellState[cell].damping-1)
	}
	x.startBought = x.startBought[:0]
	for _, c := range x.columns {
		for _, e := range c.entries {
			x.startBought = append(x.startBought, float32(e.bought))
		}
	}
	weight := 1 / float64(steps)
	estimate := 0.0
	for range steps {
		if x.stop() {
			break
		}
		for n := range x.columns {
			c := &x.columns[n]
			c.value = c.respond(x.prices, 1/x.step, x.binary)
			x.rows.mobility[n] = (shares[n] + seedShare) / (x.step * max(c.tonnes, x.scratch.leastTonnes))
			x.rows.target[n] = shares[n] + x.rows.mobility[n]*c.value
		}
		x.rows.project()
		x.addLoads()
		for n := range x.columns {
			c := &x.columns[n]
			c.meanShare += weight * shares[n]
			estimate += weight * shares[n] * c.value
		}
		x.reprice(weight)
	}
	for _, cell := range x.live {
		estimate += (x.average[cell] - weight*(x.prices[cell]-x.cellState[cell].startPrice)) * x.biomass[cell]
	}
	x.adapt()
	return estimate + x.heatEstimate()
}

// adapt moves the step towards the ratio of how far prices and purchases have travelled in this round.
func (x *relaxation) adapt() {
	var prices, purchases float64
	for _, cell := range x.live {
		moved := x.prices[cell] - x.cellState[cell].startPrice
		prices += moved * moved * x.biomass[cell] * x.cellState[cell].damping
	}
	start := x.startBought
	for n, c := range x.columns {
		travel := 0.0
		for i, e := range c.entries {
			moved := e.bought - float64(start[i])
			travel += moved * moved * e.tonnes
		}
		start = start[len(c.entries):]
		moved := x.rows.shares[n] - c.startShare
		purchases += c.meanShare*travel + moved*moved*max(c.tonnes, x.scratch.leastTonnes)/(c.meanShare+seedShare)
	}
	x.lastStep, x.peakStep = x.step, max(x.peakStep, x.step)
	if prices > 0 {
		ratio := stepSafety * math.Sqrt(prices/purchases) / x.step
		x.step *= math.Sqrt(min(max(ratio, 1.0/mostStepChange), mostStepChange))
	}
}

// backtrack follows a round that raised the bound: it goes back to that round's means, with a shorter step.
// Swinging prices travel far, so adapt alone would lengthen the step that made them swing.
func (x *relaxation) backtrack() {
	x.step = min(x.step, x.lastStep/2)
	x.peakStep = x.step
	for _, cell := range x.live {
		x.prices[cell] = x.average[cell]
	}
	for n, c := range x.columns {
		x.rows.shares[n] = c.meanShare
	}
}

// reprice raises the price of each cell that is oversold and lowers the others.
// It looks one step ahead, which damps the swings.
func (x *relaxation) reprice(weight float64) {
	loads, states, prices, average, step := x.load, x.cellState, x.prices, x.average, x.step
	for _, cell := range x.live {
		load, l := loads[cell], &states[cell]
		l.damping += positive(load - l.damping)
		price := positive(prices[cell] + step*(2*load-l.lastLoad-1)/l.damping)
		prices[cell], loads[cell], l.lastLoad = price, 0, load
		average[cell] += weight * price
	}
}

// addLoads finishes each column's move and adds what it buys to the cells' loads.
func (x *relaxation) addLoads() {
	load := x.load
	for n := range x.columns {
		c, share := &x.columns[n], x.rows.shares[n]
		shift, entries := c.shift, c.entries
		for i := range entries {
			e := &entries[i]
			e.bought = clip(e.bought - shift)
			load[e.cell] += share * e.bought
		}
		c.shift = 0
	}
}

// respond moves a column's purchases towards the cells that are best at the prices,
// keeping its tonnes at its demand, and returns its NPV at those prices.
func (c *column) respond(prices []float64, pace float64, surplus bool) float64 {
	var tonnes, marginal, margin float64
	rate, entries := c.rate, c.entries
	for i := range entries {
		e := &entries[i]
		edge := e.gain - prices[e.cell] - rate
		e.bought += pace * edge
		bought := clip(e.bought) * e.tonnes
		tonnes += bought
		margin += bought * edge
		marginal += ifPartial(e.bought, e.tonnes)
	}
	highest := math.Inf(1)
	if surplus {
		highest = -rate * pace
	}
	c.shift = c.balance(tonnes, marginal, highest)
	c.rate += c.shift / pace
	c.tonnes = max(tonnes, c.demand)
	return margin + rate*c.demand - c.cost
}

// balance finds the shift of all shares, up to highest, at which the column buys its demand.
// One Newton step is nearly always enough, and the next call corrects its error.
func (c *column) balance(tonnes, marginal, highest float64) float64 {
	const mostSteps, tolerance, newtonRange = 30, 1e-7, 0.1 // within that range, a Newton step crosses few kinks
	shift, low, high, reach := 0.0, math.Inf(-1), math.Inf(1), 0.5
	for range mostSteps {
		excess := tonnes - c.demand
		if math.Abs(excess) <= tolerance*c.demand || excess > 0 && shift >= highest {
			break
		}
		if math.Abs(excess) < newtonRange*marginal {
			shift += excess / marginal
			break
		}
		if excess > 0 {
			low = shift
		} else {
			high = shift
		}
		shift += math.Copysign(min(math.Abs(excess)/marginal, reach), excess)
		if reach *= 2; shift <= low || shift >= high {
			shift = (low + high) / 2
		}
		shift = min(shift, highest)
		tonnes, marginal = 0, 0
		for _, e := range c.entries {
			tonnes += clip(e.bought-shift) * e.tonnes
			marginal += ifPartial(e.bought-shift, e.tonnes)
		}
	}
	return min(shift, highest)
}
