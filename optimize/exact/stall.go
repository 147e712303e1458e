package exact

import (
	"cmp"
	"math"
	"slices"
)

// persevere goes on from the root, in epochs that grow until they add up to about nodeLimit. With many plants that compete
// for fuel the tree alone stalls, because its size is the product of those that the parts of the map would need.
// After an epoch in which it does, as much work again goes to a better plan, and to a bound by regions.
func (s *search) persevere(nodeLimit int) {
	var regions *decomposition
	planNodes := s.firstEpoch
	for epoch, nodes, spent := uint64(0), s.firstEpoch, s.explored; spent < nodeLimit && s.unfinished(); epoch, nodes = epoch+1, nodes+(nodes+1)/2 {
		spent += nodes
		before := s.openGap()
		if regions.leads() {
			s.exploreUpTo(s.explored + nodes/laggardShare)
		} else {
			s.exploreUpTo(s.explored + nodes)
		}
		if !s.unfinished() || s.openGap() < stalledShare*before {
			continue
		}
		if s.onStall != nil && s.onStall(s.plan()) {
			return
		}
		if s.root == nil {
			continue
		}
		if !s.wholeCells && s.wasteDominates() {
			s.restartOnWholeCells()
			regions = nil
		} else if regions == nil {
			s.repriceRoot()
		}
		// While it fails, the search for plans gets no longer.
		if s.improvePlan(planNodes, epoch) {
			planNodes = nodes + nodes/2
		}
		if regions == nil {
			regions = &decomposition{search: s, mostPlants: s.regionPlants}
		}
		regions.advance(nodes)
	}
}

// unfinished reports whether there is both need and time to go on.
func (s *search) unfinished() bool { return s.openGap() > 0 && !s.stop() }

// openGap is what the bound must still fall by.
func (s *search) openGap() float64 { return min(s.treeBound(), s.ceiling) - s.cutoff(s.best.npv) }

// repriceRoot goes on with the root's relaxation, which a better plan holds to a closer standard.
func (s *search) repriceRoot() {
	w, n := s.worker(0), &node{subproblem: s.root.clone(), bound: s.root.bound, warm: s.root.warm}
	w.outcome = outcome{closed: math.Inf(-1), best: s.best}
	if !w.relax(n) {
		n.bound = math.Inf(-1)
	} else if !s.stop() {
		n.warm, s.root = w.relaxation.save(w.rent), n
	}
	s.ceiling = min(s.ceiling, n.bound)
	s.learn(w.outcome)
}

// wasteDominates reports whether whole cells may be what keeps the gap open.
func (s *search) wasteDominates() bool {
	return s.binary && s.cellsPerPlant(s.root.subproblem) < coarseCells &&
		(math.IsInf(s.best.npv, -1) || s.best.waste > wasteOfGap*gapBetween(s.bound(), s.best.npv))
}

// restartOnWholeCells begins a new tree, whose relaxation buys whole cells.
func (s *search) restartOnWholeCells() {
	s.wholeCells, s.ceiling = true, min(s.ceiling, s.treeBound())
	s.open, s.stack, s.bytes = nil, nil, 0
	s.push(&node{subproblem: s.root.clone(), bound: s.root.bound, warm: s.root.warm})
	s.exploreUpTo(s.explored + 1)
}

// improvePlan runs two chains of annealing, each for about half the time of so many nodes. It reports whether the plan got better.
func (s *search) improvePlan(nodes int, epoch uint64) bool {
	if !s.unfinished() {
		return false
	}
	var found [2]solution
	inParallel(len(found), len(s.workers), func(thread, n int) {
		if w, seed := s.worker(thread), 2*epoch+uint64(n); s.wholeCells {
			found[n] = w.wholeChain(nodes, seed, n > 0)
		} else {
			found[n] = w.chain(nodes, seed, n > 0)
		}
	})
	before := s.best.npv
	s.best = better(better(s.best, found[0]), found[1])
	s.announce(s.best.npv, s.bound())
	return s.best.npv > before
}

func better(a, b solution) solution {
	if b.npv > a.npv {
		return b
	}
	return a
}

// chain anneals the best plan's plants or, afresh, those that the relaxation suggests.
func (w *worker) chain(nodes int, seed uint64, afresh bool) solution {
	s, plants := w.search, w.search.best.built
	if afresh {
		plants = s.draftOfBestNode()
	}
	if len(plants) == 0 {
		return solution{npv: math.Inf(-1)}
	}
	plants = newAnnealer(s, plants, seed).anneal(plants, nodes, gapBetween(s.root.bound, s.best.npv), afresh)
	return w.local.improve(plants, nil, 0, s.best.npv)
}

// wholeChain anneals the best plan's whole cells or, afresh, those of plants that were first annealed with shared ones.
func (w *worker) wholeChain(nodes int, seed uint64, afresh bool) solution {
	s, start, gap := w.search, w.search.best, gapBetween(w.search.root.bound, w.search.best.npv)
	if len(start.built) == 0 {
		start = solution{npv: math.Inf(-1), built: s.draftOfBestNode()}
	}
	if afresh && len(start.built) > 0 {
		a := newAnnealer(s, start.built, seed)
		a.allowForWaste(s.root.options)
		start = solution{npv: math.Inf(-1), built: a.anneal(start.built, wholeNodeCost*nodes, gap/2, false)}
	}
	if len(start.built) == 0 {
		return solution{npv: math.Inf(-1)}
	}
	return newAnnealer(s, start.built, seed).annealWhole(w.supplier, start, nodes*len(start.built)*windowsPerPlant, gap)
}

// draftOfBestNode returns plants with the largest shares, and as many of each type as the relaxation has, or none if they break a rule.
// Branching finds the counts that burn nearly all the fuel, and local moves seldom do.
func (s *search) draftOfBestNode() []plant {
	if len(s.open) == 0 {
		return nil
	}
	sub := s.open[0].subproblem
	limits := slices.Clone(s.limits)
	for row := 1; row <= s.types; row++ {
		limits[row].high = min(limits[row].high, math.Round(s.sharesUnder(sub, limits[row])))
	}
	d := draft{model: s.model, limits: limits, used: make([]float64, len(limits)), built: map[int32]bool{}}
	for _, c := range slices.SortedStableFunc(slices.Values(sub.options), func(a, b nodeOption) int {
		return cmp.Or(cmp.Compare(b.share+count(b.required), a.share+count(a.required)), cmp.Compare(a.loss, b.loss))
	}) {
		d.add(c)
	}
	if !s.allows(d.plants) {
		return nil
	}
	return d.plants
}
