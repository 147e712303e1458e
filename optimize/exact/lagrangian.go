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
	stop func() bool

	evaluators []*evaluator // by thread
	weight     []float64
	kinks      []knapsack.Item

	sitesAt  [][][]nodeOption // by network: the sites that may lay a pipe to it
	bids     []heatBid
	balancer balancer
}

// value evaluates every option at the prices of the listed cells, all others
// being free, and returns the cells' rent. It returns +Inf if it was stopped.
func (l *lagrangian) value(sub subproblem, prices []float64, priced []int32, threads int) float64 {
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
			a.load(l.model, l.options[site[0].option].site, prices)
			var fuel float64 // the options of a type differ only in their cost
			for n := range site {
				c, o := &site[n], l.options[site[n].option]
				if n > 0 && l.options[site[n-1].option].kind == o.kind {
					c.rate = site[n-1].rate
				} else {
					c.rate, fuel = a.fuelValue(l.model, o.demand)
				}
				c.value, c.waste = l.safeNPV(o, c.rate, fuel), 0
			}
		}
	})
	if l.stop() {
		return math.Inf(1)
	}
	rent := 0.0
	for _, cell := range priced {
		rent += prices[cell] * l.biomass[cell]
	}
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

// charge sets each option's reduced value, and returns the size of the terms in them.
func (l *lagrangian) charge(sub subproblem) (magnitude float64) {
	for n := range sub.options {
		c := &sub.options[n]
		heatPrice := l.heatPrice(sub.cutWeights, l.options[c.option])
		c.reduced = c.value + heatPrice
		size := math.Abs(c.value) + heatPrice
		for _, lim := range sub.limits {
			if lim.charge != 0 {
				charged := lim.charge * lim.weight(l.options[c.option])
				c.reduced -= charged
				size += math.Abs(charged)
			}
		}
		magnitude += size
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
	for site := range l.bySite(sub.options) {
		l.weight = l.weight[:0]
		for n := range site {
			l.weight = append(l.weight, lim.weight(l.options[site[n].option]))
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
	if charge != 0 {
		for n := range sub.options {
			sub.options[n].reduced -= charge * lim.weight(l.options[sub.options[n].option])
		}
	}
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
