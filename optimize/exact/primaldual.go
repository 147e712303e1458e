package exact

import (
	"math"

	"github.com/fuelshed/fuelshed/optimize/internal/lanes"
)

const (
	// seedShare lets a column that has no share yet begin to grow. At twice this, the shares begin to swing.
	seedShare = 0.1
	// settledWeight is how much a purchase of all or none of a cell damps its price, against 1 for a part. No price is damped less than leastDamping.
	settledWeight, leastDamping = 0.1, 0.8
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

	lanes.Market         // its Average is that of the last round
	live         []int32 // the packs of cells that have a price or are in a column
	isLive       []bool  // by pack

	columns  []column
	spread   float64 // the price on every cell that stands for the charge on the total fuel
	leftover column  // buys the fuel that no mix of types can burn, if it has a demand
	spare    []lanes.Purchases
	start    []lanes.Vec // the live packs' prices and then the columns' purchases, as a round found them
	rows     projection
	scratch  columnScratch
}

// column is an option's supply if it were built whole.
type column struct {
	lanes.Purchases
	option                int32
	demand, cost          float64
	rate                  float64 // value of the marginal tonne
	shift                 float64 // of its purchases, still to be made
	tonnes                float64
	meanShare, startShare float64
	value                 float64
}

func newRelaxation(m *model, stop func() bool) *relaxation {
	return &relaxation{
		model: m, stop: stop, Market: lanes.NewMarket(len(m.biomass)), isLive: make([]bool, len(m.tonnes)/lanes.Width),
		scratch: columnScratch{claimed: lanes.ByCell(len(m.biomass))},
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
		x.noteStart()
		estimate = x.round(stepsPerRound)
		x.adapt()
	}
	x.report(sub)
	return estimate
}

// advanceBy is advance with a given step size, for a round that is one of too few to find their own.
func (x *relaxation) advanceBy(sub subproblem, step float64, steps int) (estimate float64) {
	x.step = step
	x.regroup(sub)
	x.rows.tolerance = roughTolerance
	estimate = x.round(steps)
	x.report(sub)
	return estimate
}

// round makes some steps, and leaves the averages of the prices, the charges and the shares, in which later steps weigh more.
// It returns an estimate of the relaxation's value.
func (x *relaxation) round(steps int) (estimate float64) {
	shares := x.rows.shares
	for _, pack := range x.live {
		*lanes.At(x.LastLoad, pack), *lanes.At(x.Damping, pack), *lanes.At(x.Average, pack) = lanes.Vec{}, lanes.Vec{}, lanes.Vec{}
	}
	for n := range x.columns {
		c := &x.columns[n]
		c.meanShare = 0
		c.AddLoads(0, float32(shares[n]), x.LastLoad)
		c.AddDamping(float32(settledWeight*shares[n]), seedShare, float32((1-settledWeight)*shares[n]), x.Damping)
	}
	left := &x.leftover
	left.AddLoads(0, 1, x.LastLoad)
	left.AddDamping(settledWeight, 0, 1-settledWeight, x.Damping)
	for step := 0; step < steps && !x.stop(); step++ {
		weight := float64(2*step+1) / float64(steps*steps)
		for n := range x.columns {
			c := &x.columns[n]
			c.value = x.respond(c)
			x.rows.mobility[n] = (shares[n] + seedShare) / (x.step * max(c.tonnes, x.scratch.leastTonnes))
			x.rows.target[n] = shares[n] + x.rows.mobility[n]*(c.value+x.spread*c.demand)
		}
		x.rows.project(weight)
		for n := range x.columns {
			c := &x.columns[n]
			c.AddLoads(float32(c.shift), float32(shares[n]), x.Load)
			c.meanShare += weight * shares[n]
			estimate += weight * shares[n] * c.value
		}
		if left.demand > 0 {
			estimate += weight * x.respond(left)
			left.AddLoads(float32(left.shift), 1, x.Load)
		}
		x.Reprice(x.live, float32(x.step), float32(weight), leastDamping)
	}
	return estimate + x.rentOf(x.Average, x.live) + x.heatEstimate()
}

func (x *relaxation) noteStart() {
	x.start = x.start[:0]
	for _, pack := range x.live {
		x.start = append(x.start, *lanes.At(x.Prices, pack))
	}
	for n := range x.columns {
		x.start, x.columns[n].startShare = append(x.start, x.columns[n].Bought...), x.rows.shares[n]
	}
}

// adapt moves the step towards the ratio of how far prices and purchases have travelled in this round.
func (x *relaxation) adapt() {
	var prices, purchases float64
	for n, pack := range x.live {
		now, tonnes, damping := lanes.At(x.Prices, pack), lanes.At(x.tonnes, pack), lanes.At(x.Damping, pack)
		for k, before := range &x.start[n] {
			moved := float64(now[k] - before)
			prices += moved * moved * float64(tonnes[k]*damping[k])
		}
	}
	start := x.start[len(x.live):]
	for n := range x.columns {
		c, travel := &x.columns[n], 0.0
		for at, pack := range c.Packs {
			if now, tonnes := &c.Bought[at], lanes.At(x.tonnes, pack); *now != start[at] {
				for k, before := range &start[at] {
					travel += float64((now[k] - before) * (now[k] - before) * tonnes[k])
				}
			}
		}
		start = start[len(c.Packs):]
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
	for _, pack := range x.live {
		*lanes.At(x.Prices, pack) = *lanes.At(x.Average, pack)
	}
	for n, c := range x.columns {
		x.rows.shares[n] = c.meanShare
	}
}

// respond moves a column's purchases towards the cells that are best at the prices,
// keeping its tonnes at its demand, and returns its NPV at those prices.
func (x *relaxation) respond(c *column) float64 {
	rate, pace := float32(c.rate), 1/x.step
	tonnes, margin, marginal := c.Respond(rate, float32(pace), 0, x.Prices, x.tonnes)
	highest := math.Inf(1)
	if x.binary {
		highest = -c.rate * pace
	}
	c.rate += x.balance(c, float64(tonnes), float64(marginal), highest) / pace
	c.tonnes = max(float64(tonnes), c.demand)
	return float64(margin) + float64(rate)*c.demand - c.cost
}

// balance finds the shift of all purchases, up to highest, at which a column buys its demand.
// One Newton step is nearly always enough, and the next call corrects its error.
func (x *relaxation) balance(c *column, tonnes, marginal, highest float64) float64 {
	const mostSteps, tolerance, newtonRange = 30, 1e-6, 0.15 // within that range, a Newton step crosses few kinks
	shift, made, low, high, reach := 0.0, 0.0, math.Inf(-1), math.Inf(1), 0.5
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
		taken, _, inside := c.Respond(0, 0, float32(shift-made), x.Prices, x.tonnes)
		tonnes, marginal, made = float64(taken), float64(inside), shift
	}
	shift = min(shift, highest)
	c.shift = shift - made
	return shift
}
