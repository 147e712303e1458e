package exact

import (
	"math"
	"slices"
)

// node is a part of the search that is still open.
type node struct {
	subproblem
	rules    *cellRule // only once the plants are decided
	rounded  bool      // its shared supply was already rounded to whole cells
	repriced bool      // it is the root again, and only its prices are sought
	bound    float64
	depth    int
	id       int
	warm     *warmStart

	// A sketched node has the warm start of the blocks, and its options' values may be theirs too. Only its bound is proved.
	sketched bool
	estimate float64 // of its relaxation's value on the cells
	offset   float64 // what that is above the value on blocks
	unproved int     // levels since a bound was last proved
}

// outcome is what became of a node.
type outcome struct {
	children []*node
	closed   float64 // the highest bound of what was discarded
	best     solution
	tried    []uint64
	trials   []trial
}

// worker explores one node at a time. The outcome depends only on the node and on
// what the search knew before, which keeps results the same at any thread count.
type worker struct {
	*model
	search        *search
	relaxation    *relaxation
	lagrangian    lagrangian
	supplier      *supplier
	local         localSearch
	auction       auction
	scout         *scout
	optionsBySite [][]nodeOption // empty between uses
	rent          float64        // of the cells, at the prices at which the options were last valued
	outcome
}

func newWorker(s *search) *worker {
	supplier := newSupplier(s.model, s.stop)
	return &worker{
		model: s.model, search: s, supplier: supplier, auction: auction{supplier: supplier},
		lagrangian: lagrangian{model: s.model, stop: s.stop},
		local:      localSearch{supplier: supplier},
	}
}

func (w *worker) explore(n *node) outcome {
	w.outcome = outcome{closed: math.Inf(-1), best: w.search.best}
	if !w.propagate(&n.subproblem) {
		return w.outcome
	}
	relax := w.relax
	if n.sketched {
		relax = w.exploreSketch
	}
	if !w.decided(n.subproblem) && !relax(n) {
		return w.outcome
	}
	switch {
	case w.search.stop():
		w.children = []*node{n}
	case w.decided(n.subproblem):
		w.solveLeaf(n)
	default:
		warm := w.relaxation.save(w.rent)
		if n.depth == 0 && !n.sketched {
			n.warm, w.search.root = warm, n
		}
		for _, part := range w.split(n.subproblem) {
			w.children = append(w.children, &node{subproblem: part, bound: n.bound, depth: n.depth + 1, warm: warm})
		}
	}
	return w.outcome
}

// discards reports whether plans of at most this NPV can be left out, and if so keeps the bound for the proof.
func (w *worker) discards(bound float64) bool {
	if bound > w.cutoff(w.best.npv) {
		return false
	}
	w.closed = max(w.closed, bound)
	return true
}

func (w *worker) accept(found solution) {
	if found.npv > w.best.npv {
		found.waste = max(found.waste, w.best.waste)
		w.best = found
	}
}

// relax lowers a node's bound and narrows its subproblem, until more rounds
// seem unlikely to close it. It reports whether the node is still open.
func (w *worker) relax(n *node) bool {
	x := w.relaxed()
	x.restore(n.warm)
	x.whole = w.search.wholeCells
	w.rent = n.warm.rent
	estimate, threads := math.Inf(-1), 1
	if n.depth == 0 {
		threads = len(w.search.workers) // the others have no node yet
	}
	var history []float64
	var lastBound float64
	nextSearch := 2
	for round := 0; ; round++ {
		bound := math.Inf(1)
		if round == 0 && n.depth > 0 { // from the parent's values
			bound = w.lagrangian.bound(n.subproblem, w.rent)
		}
		if !(bound < math.Inf(1)) {
			bound = w.price(n, threads)
		}
		if !(bound < math.Inf(1)) {
			return true
		}
		if round > 0 && bound > lastBound {
			x.backtrack()
		}
		n.bound, lastBound = min(n.bound, bound), bound
		history = append(history, n.bound)
		if w.discards(n.bound) {
			return false
		}
		last := round > 0 && w.converged(n, history, estimate)
		if n.depth == 0 && !n.repriced {
			worthwhile := math.Abs(n.bound-estimate) < searchAgreement*(n.bound-w.best.npv)
			if thorough := last || worthwhile && round >= nextSearch; thorough || round < earlyRoundings {
				w.seekPlan(n, thorough)
				if thorough {
					nextSearch = round + 1 + round/2 // ever more seldom
				}
			}
		} else if last && !n.repriced {
			w.seekPlan(n, n.id%searchEvery == 0)
		}
		if n.depth == 0 {
			w.search.announce(w.best.npv, max(n.bound, w.closed))
		}
		if w.discards(n.bound) || !w.fix(n, bound) {
			return false
		}
		if last || w.decided(n.subproblem) {
			return true
		}
		gap := gapBetween(n.bound, w.best.npv)
		if math.IsInf(w.best.npv, -1) {
			gap = max(gap, history[0]-n.bound) // if there is no plan, the bound falls without end, and so ever faster
		}
		estimate = x.advance(n.subproblem, round, gap)
	}
}

func (w *worker) relaxed() *relaxation {
	if w.relaxation == nil {
		w.relaxation = newRelaxation(w.model, w.search.stop)
	}
	return w.relaxation
}

// price values a node's options at the relaxation's prices, and returns the bound that they give. It is +Inf or NaN if they give none.
func (w *worker) price(n *node, threads int) float64 {
	l := &w.lagrangian
	if w.rent = l.value(n.subproblem, w.relaxation.Average, w.relaxation.live, threads); math.IsInf(w.rent, 1) {
		return w.rent
	}
	bound := l.bound(n.subproblem, w.rent)
	if w.wasteMatters(bound) {
		w.countWaste(n.subproblem, bound)
		bound = l.bound(n.subproblem, w.rent)
	}
	return bound
}

// converged reports whether it is time to branch, given the bound after each round.
func (w *worker) converged(n *node, history []float64, estimate float64) bool {
	rounds := len(history) - 1
	openGap := n.bound - w.cutoff(w.best.npv)
	if math.IsInf(w.best.npv, -1) {
		openGap = assumedGap * math.Abs(n.bound)
	}
	if n.repriced {
		return rounds > rootPatience || rounds >= rootWindow && n.bound-estimate < repricedAgreement*openGap
	}
	if n.depth == 0 {
		openGap = min(openGap, rootGap*math.Abs(n.bound))
		stalled := rounds >= rootMinRounds && history[rounds-rootWindow]-n.bound < rootStall*openGap
		return rounds >= rootMaxRounds || stalled && (math.Abs(n.bound-estimate) < rootAgreement*openGap || rounds > rootPatience)
	}
	stalled := rounds >= nodeMinRounds && history[rounds-1]-n.bound < nodeStall*openGap
	return rounds >= nodeMaxRounds || stalled && n.bound-estimate < nodeAgreement*openGap
}

// gapBetween is how far a bound lies above a plan, or is taken to where that plan is poor or missing.
func gapBetween(bound, npv float64) float64 {
	return min(bound-npv, assumedGap*max(math.Abs(bound), 1))
}

// fix drops the options, and requires the sites, for which the other choice
// would bring the bound down to the cutoff. It reports whether any plan may remain.
func (w *worker) fix(n *node, bound float64) bool {
	for site := range w.bySite(n.options) {
		if best := bestReduced(site); !site[0].required && best > 0 && w.discards(bound-best*(1-resolution)) {
			require(site)
		}
	}
	w.remove(&n.subproblem, func(c nodeOption) bool { return w.discards(bound - c.loss*(1-resolution)) })
	return w.propagate(&n.subproblem)
}

// seekPlan rounds the relaxation, and improves the result if the node is one that merits it.
func (w *worker) seekPlan(n *node, thorough bool) {
	plants := w.roundShares(n.subproblem)
	_, pipes := w.pipesOf(plants)
	if w.choosePipes(plants, pipes); !w.allows(plants) {
		return
	}
	patience := 0
	if thorough && (n.depth > 0 || !w.crowded(n.subproblem)) {
		patience = searchPatience
	}
	key := uint64(patience) + setKey(plants)
	if w.search.tried[key] || slices.Contains(w.tried, key) {
		return
	}
	w.tried = append(w.tried, key)
	pool := byLoss(n.options)
	w.accept(w.local.improve(plants, pool[:min(len(pool), poolBase+poolPerPlant*len(plants))], patience, w.best.npv))
}

// wasteMatters reports whether what whole cells cost is a large part of both the allowed gap and the open one.
func (w *worker) wasteMatters(bound float64) bool {
	return w.search.wholeCells || w.best.waste > wasteOfGap*(w.cutoff(w.best.npv)-w.best.npv) && bound-w.best.npv < wasteReach*w.best.waste
}

func (w *worker) wasteEffort() int {
	if w.search.wholeCells {
		return planEffort
	}
	return wasteEffort
}

// countWaste values by whole cells, not shares of them, the options that the bound does not rule out.
func (w *worker) countWaste(sub subproblem, bound float64) {
	a := &w.relaxation.scratch.evaluator
	for n := range sub.options {
		c, o := &sub.options[n], w.options[sub.options[n].option]
		if bound-c.loss <= w.cutoff(w.best.npv) || w.search.stop() {
			continue
		}
		a.load(w.model, o.site, w.relaxation.Average)
		if cover := &w.supplier.cover; cover.Solve(a.items, o.demand, 0, w.wasteEffort()) {
			c.waste = max(c.value-(cover.Bound-o.cost+w.roundoff(0, math.Abs(o.cost))), 0)
			c.value -= c.waste
		}
	}
}
