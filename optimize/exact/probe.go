package exact

import (
	"math"
	"slices"
)

const (
	// The prices of an analysis are good once rootWindow rounds lower the bound by less than settledBound of it.
	settledBound = 1e-4
	// A quick plan is the best of so many swaps.
	swapsTried = 3
)

// priceRoot seeks prices for the whole problem. Those of every round bound each site: the bound, less the loss of its best option.
// The first round stops only if it is cancelled, so that every site has a bound.
func (a *analysis) priceRoot(cancelled func() bool) {
	sub := a.wholeProblem()
	a.propagate(&sub)
	x, l := newRelaxation(a.model, a.stop), lagrangian{model: a.model, stop: cancelled}
	x.restore(&warmStart{})
	var lowest []float64
	for round, last := 0, math.Inf(1); ; round++ {
		rent := l.value(sub, x.Average, x.live, a.threads)
		if l.stop = a.stop; math.IsInf(rent, 1) {
			return
		}
		bound := l.bound(sub, rent)
		a.boundSites(sub, bound)
		if bound > last {
			x.backtrack()
		}
		last, a.root.bound = bound, bound
		lowest = append(lowest, slices.Min(append(lowest, bound)))
		settled := round >= rootMinRounds && lowest[round-rootWindow]-lowest[round] < settledBound*math.Abs(bound) && bound <= lowest[round]
		if settled || round >= rootPatience || a.decided(sub) {
			a.root.subproblem, a.root.warm = sub, x.save(rent)
			return
		}
		x.advance(sub, round, 0)
	}
}

func (a *analysis) boundSites(sub subproblem, bound float64) {
	if math.IsNaN(bound) {
		return
	}
	bounds := slices.Repeat([]float64{math.Inf(-1)}, len(a.sites))
	for _, c := range sub.options {
		site := a.options[c.option].site
		bounds[site] = max(bounds[site], bound-c.loss*(1-resolution))
	}
	for site, q := range a.with {
		q.bound = min(q.bound, bounds[site])
	}
	for _, q := range a.without {
		q.bound = min(q.bound, bound)
	}
}

// probe is one thread's memory, which it reuses from question to question.
type probe struct {
	local  *localSearch // its market is that of the published plants
	plants []plant
	search *search // its model's last limit is the question
}

// swapIn returns a plan that adds one of a site's options to the published plants, or replaces one of them by it, if that beats an NPV.
func (p *probe) swapIn(a *analysis, site []nodeOption, toBeat float64) solution {
	best := solution{npv: math.Inf(-1)}
	if p.local == nil {
		p.local, p.plants = &localSearch{supplier: newSupplier(a.model, a.stop)}, slices.Clone(a.published.built)
		p.local.improve(p.plants, nil, 0, math.Inf(-1))
		p.local.market.survey(p.local.supplier, p.plants)
	}
	var moves []swap
	for _, c := range site {
		moves = append(moves, p.local.market.movesInto(c, math.Inf(-1))...)
	}
	for n := range moves {
		p.local.market.refine(&moves[n])
	}
	slices.SortStableFunc(moves, byMostGain)
	for _, move := range moves[:min(len(moves), swapsTried)] {
		if a.published.npv+move.mostGain <= toBeat {
			break
		}
		if found := p.local.improve(move.apply(p.plants), nil, 0, toBeat); found.npv > toBeat {
			best, toBeat = found, found.npv
		}
	}
	return best
}

// narrow lowers a question's bound by branch and bound from the root's prices, and returns a better plan if it finds one.
func (p *probe) narrow(a *analysis, q *question, nodeLimit int) solution {
	s, asked := p.newSearch(a), a.countAt(q.sites, func(option) bool { return true })
	asked.low, asked.high = q.plants, q.plants
	s.limits[len(a.limits)], s.best = asked, q.best
	sub := a.root.clone()
	sub.limits = slices.Insert(sub.limits, len(a.limits), asked)
	s.push(&node{subproblem: sub, bound: q.bound, depth: 1, warm: a.root.warm})
	s.exploreUpTo(nodeLimit)
	q.bound = min(q.bound, s.bound())
	if s.best.npv > q.best.npv {
		return s.best
	}
	return solution{npv: math.Inf(-1)}
}

// newSearch starts a search on one thread, with the last one's worker and what that knew of the sites' neighbours.
func (p *probe) newSearch(a *analysis) *search {
	settings, last := a.settings, p.search
	if settings.Threads = 1; last == nil {
		m := *a.model
		m.limits = append(slices.Clone(m.limits), limit{})
		p.search = newSearch(&m, settings, a.stop)
		return p.search
	}
	s := newSearch(last.model, settings, a.stop)
	s.workers, s.similarity.known, s.similarity.gains = last.workers, last.similarity.known, last.similarity.gains
	s.worker(0).search, p.search = s, s
	return s
}
