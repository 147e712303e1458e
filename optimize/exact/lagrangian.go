package exact

import (
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
)

// lagrangian bounds a node by Lagrangian relaxation.
// With a price on each cell in place of the rule that it is sold
// only once, a charge on each limit and prices for heat,
// every site chooses alone. Any prices give a valid bound.
type lagrangian struct {
	*model
	stop  func() bool
	haste haste // unless this is zero, options are valued in single precision
	// staleLoss is for blocks only, as it voids the bound. Unless it is 0, an option that loses more keeps its old value.
	staleLoss float64

	evaluators []*evaluator // by thread
	weight     []float64
	kinks      []knapsack.Item

	sitesAt  [][][]nodeOption // by network: the sites that may lay a pipe to it
	bids     []heatBid
	balancer balancer
}

// value evaluates every option at the prices of the listed packs of cells, all others
// being free, and returns the cells' rent. It returns +Inf if it was stopped.
func (l *lagrangian) value(sub subproblem, prices []float32, priced []int32, threads int) float64 {
	sites := slices.Collect(l.bySite(sub.options))
	for len(l.evaluators) < threads {
		l.evaluators = append(l.evaluators, new(evaluator))
	}
	const sitesPerJob = 32
	inParallel((len(sites)+sitesPerJob-1)/sitesPerJob, threads, func(thread, job int) {
		if l.stop() {
			return
		}
		a := l.evaluators[thread]
		for _, site := range sites[job*sitesPerJob : min((job+1)*sitesPerJob, len(sites))] {
			if l.haste == (haste{}) {
				a.load(l.model, l.options[site[0].option].site, prices)
			}
			var last *nodeOption
			var fuel float64 // the options of a type differ only in their cost
			for n := range site {
				c, o := &site[n], l.options[site[n].option]
				if l.staleLoss > 0 && c.loss > l.staleLoss && c.share == 0 {
					continue
				}
				switch {
				case last != nil && l.options[last.option].kind == o.kind:
					c.rate = last.rate
				case l.haste == haste{}:
					c.rate, fuel = a.fuelValue(l.model, o.demand)
				default:
					c.rate, fuel = l.fuelValueNear(o, prices, c.rate, l.harmlessFuel(site[n:]), l.haste)
				}
				c.value, c.waste, last = l.safeNPV(o, c.rate, fuel), 0, c
			}
		}
	})
	if l.stop() {
		return math.Inf(1)
	}
	rent := l.rentOf(prices, priced)
	return rent + l.roundoff(len(priced), rent)
}

// bound returns the node's bound, given the rent at the prices at which its options were valued.
func (l *lagrangian) bound(sub subproblem, rent float64) float64 {
	l.charge(sub)
	const sweeps = 2 // each charge moves the best value of the others, but by less each time
	for range sweeps {
		l.tuneHeat(sub)
		for row := range sub.limits {
			l.tune(sub, row)
		}
	}
	for row := l.fuelRow() + 1; row < len(l.limits); row++ {
		if sub.limits[row].charge > 0 && slices.ContainsFunc(sub.limits[:l.fuelRow()], isCharged) {
			l.tuneWithCounts(sub, row)
		}
	}
	return rent + l.choose(sub)
}

// roughBound is bound in less time. It keeps the relaxation's charges, but for those of the limits that its shares break.
func (l *lagrangian) roughBound(sub subproblem, rent float64) float64 {
	l.charge(sub)
	l.tuneHeat(sub)
	for row, lim := range sub.limits {
		if l.breaks(sub, lim) {
			l.tune(sub, row)
		}
	}
	return rent + l.choose(sub)
}

// charge sets each option's reduced value, and returns the size of the terms in them.
func (l *lagrangian) charge(sub subproblem) (magnitude float64) {
	for n := range sub.options {
		c := &sub.options[n]
		heatPrice := l.heatPrice(sub.cutWeights, l.options[c.option])
		c.reduced = c.value + heatPrice
		magnitude += math.Abs(c.value) + heatPrice
	}
	for _, lim := range sub.limits {
		magnitude += l.levy(lim, sub.options)
	}
	return magnitude
}

// levy takes a limit's charge from the options' reduced values, and returns the size of what it took.
func (l *lagrangian) levy(lim limit, options []nodeOption) (magnitude float64) {
	if lim.charge == 0 {
		return 0
	}
	for run := range l.runsUnder(lim, options) {
		for n := range run {
			charged := lim.charge * lim.weights[run[n].option]
			run[n].reduced -= charged
			magnitude += math.Abs(charged)
		}
	}
	return magnitude
}

// choose lets each site take its best option, sets every loss and returns the sum with the limits' worth.
func (l *lagrangian) choose(sub subproblem) float64 {
	magnitude := l.charge(sub)
	heatTerms := min(len(l.networks), 1) * 2 * (l.types + 4) // the roundings in a price
	var total, summed float64
	for _, lim := range sub.limits {
		worth := max(lim.charge*lim.high, lim.charge*lim.low)
		total, summed = total+worth, summed+math.Abs(worth)
	}
	for n := range l.networks {
		// Its rent and prices are sums over its cuts, whose own terms were rounded too.
		buyer := &l.networks[n]
		rent := buyer.rent(sub.cutWeights)
		total, summed = total+rent+l.roundoff(len(buyer.cuts), buyer.Revenue(buyer.DemandMWh)), summed+rent
	}
	for site := range l.bySite(sub.options) {
		best := bestReduced(site)
		if !site[0].required {
			best = max(best, 0)
		}
		total, summed = total+best, summed+math.Abs(best)
		for n := range site {
			site[n].loss = best - site[n].reduced
		}
	}
	return total + l.roundoff(len(sub.options)+len(l.networks), summed) + float64(len(sub.limits)+2+heatTerms)*unitRoundoff*magnitude
}

func bestReduced(site []nodeOption) float64 {
	best := math.Inf(-1)
	for _, c := range site {
		best = max(best, c.reduced)
	}
	return best
}

// tune moves one limit's charge to where the bound is lowest. As the charge rises, each site
// turns to ever lighter choices; the best charge is the one at which their weight meets the limit.
func (l *lagrangian) tune(sub subproblem, row int) {
	lim, old := sub.limits[row], sub.limits[row].charge
	l.kinks = l.kinks[:0]
	lightest := 0.0
	for site := range l.sitesUnder(lim, sub.options) {
		l.weight = l.weight[:0]
		for n := range site {
			l.weight = append(l.weight, lim.weights[site[n].option])
			site[n].reduced += old * l.weight[n]
		}
		lightest += l.addKinks(site)
	}
	var atZero, aboveZero float64
	for _, kink := range l.kinks {
		atZero += kink.Tonnes * count(kink.Rate >= 0)
		aboveZero += kink.Tonnes * count(kink.Rate > 0)
	}
	// Where a count is met exactly, a range of charges is best, and the middle of it fixes the most options.
	middle := func(weight float64) float64 {
		first := knapsack.Threshold(l.kinks, weight)
		return (first + knapsack.Threshold(l.kinks, weight+resolution)) / 2
	}
	charge := 0.0
	if lightest+aboveZero > lim.high {
		charge = max(middle(lim.high-lightest), 0)
	} else if lightest+atZero < lim.low {
		charge = min(middle(lim.low-lightest), 0)
	}
	sub.limits[row].charge = charge
	l.levy(sub.limits[row], sub.options)
}

// addKinks lists the charges below which a site turns to a heavier choice, each with
// the weight that this adds. It returns the weight of the site's lightest choice.
func (l *lagrangian) addKinks(site []nodeOption) (lightest float64) {
	weight, value := 0.0, 0.0
	if site[0].required {
		weight = math.Inf(1)
	}
	for n, c := range site {
		if l.weight[n] < weight || l.weight[n] == weight && c.reduced > value {
			weight, value = l.weight[n], c.reduced
		}
	}
	for lightest = weight; ; {
		next, steepest := -1, math.Inf(-1)
		for n, c := range site {
			if l.weight[n] > weight {
				if slope := (c.reduced - value) / (l.weight[n] - weight); slope > steepest {
					next, steepest = n, slope
				}
			}
		}
		if next < 0 {
			return lightest
		}
		l.kinks = append(l.kinks, knapsack.Item{Rate: steepest, Tonnes: l.weight[next] - weight})
		weight, value = l.weight[next], site[next].reduced
	}
}
