package exact

import "math"

// persevere goes on from the root, in epochs that grow until they add up to about nodeLimit. With many plants that compete
// for fuel the tree stalls, because its size is the product of those that the parts of the map would need. After an epoch that lowers
// the bound by less than is left to do, it begins a stronger tree, and as much work again goes to a better plan and to a bound by regions.
func (s *search) persevere(nodeLimit int) {
	var regions *decomposition
	planNodes, planDue := 2*s.firstEpoch, 0
	for epoch, nodes, spent := uint64(0), s.firstEpoch, s.explored; spent < nodeLimit && s.unfinished(); epoch, nodes = epoch+1, nodes+(nodes+1)/2 {
		spent += nodes
		before := s.bound()
		if regions.leads() {
			s.exploreUpTo(s.explored + nodes/laggardShare)
		} else if epoch > 0 || s.root == nil || !s.crowded(s.root.subproblem) {
			s.exploreUpTo(s.explored + nodes)
		}
		if !s.unfinished() || before-s.bound() > s.openGap() {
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
		} else if !s.wholeCells && !s.root.repriced {
			s.restartOnBlocks()
		}
		// A search for plans that fails is tried again for twice as long, once the bound has had more time than that.
		if spent >= planDue && !s.improvePlan(planNodes, epoch) {
			planNodes *= 2
			planDue = spent + planNodes
		}
		if regions == nil {
			regions = s.newDecomposition()
		}
		regions.advance(nodes)
	}
}

// unfinished reports whether there is both need and time to go on.
func (s *search) unfinished() bool { return s.openGap() > 0 && !s.stop() }

// openGap is what the bound must still fall by.
func (s *search) openGap() float64 { return min(s.treeBound(), s.ceiling) - s.cutoff(s.best.npv) }

// crowded reports whether a relaxation builds many plants in parts, each of many cells. The tree is then sure to stall, and local search is slow.
func (m *model) crowded(sub subproblem) bool {
	parts := 0.0
	for n := range sub.options {
		parts += count(fraction(sub.options[n].share) > countFraction)
	}
	return parts >= max(m.sharesUnder(sub, m.limits[0]), crowdedParts) && m.cellsPerPlant(sub) >= coarseCells
}

// improvePlan works for about the time of so many nodes. It reports whether the plan got better.
func (s *search) improvePlan(nodes int, epoch uint64) bool {
	before := s.best.npv
	switch {
	case !s.unfinished():
	case s.wholeCells:
		s.annealWholeCells(nodes, epoch)
	case s.survey != nil:
		s.breed(nodes)
	}
	return s.best.npv > before
}

// repriceRoot goes on with the root's relaxation until its bound is near its estimate.
func (s *search) repriceRoot() {
	w, n := s.worker(0), &node{subproblem: s.root.clone(), bound: s.root.bound, warm: s.root.warm, repriced: true}
	w.outcome = outcome{closed: math.Inf(-1), best: s.best}
	if !w.relax(n) {
		n.bound = math.Inf(-1)
	} else if !s.stop() {
		n.warm, s.root = w.relaxation.save(w.rent), n
	}
	s.ceiling = min(s.ceiling, n.bound)
	s.learn(w.outcome)
}

// restartOnBlocks begins a new tree, whose nodes are sketched on blocks first. That needs good prices.
func (s *search) restartOnBlocks() {
	if s.repriceRoot(); s.unfinished() && !s.decided(s.root.subproblem) {
		s.beginSurvey()
		root := *s.survey.root
		root.subproblem = root.clone()
		s.restartFrom(&root)
	}
}

// wasteDominates reports whether whole cells may be what keeps the gap open, or the plan poor.
func (s *search) wasteDominates() bool {
	gap := gapBetween(s.bound(), s.best.npv)
	return s.binary && s.cellsPerPlant(s.root.subproblem) < coarseCells &&
		(gap < s.bound()-s.best.npv || s.best.waste > wasteOfGap*gap)
}

// restartOnWholeCells begins a new tree, whose relaxation buys whole cells.
func (s *search) restartOnWholeCells() {
	s.wholeCells, s.survey = true, nil
	s.restartFrom(&node{subproblem: s.root.clone(), bound: s.root.bound, warm: s.root.warm})
	s.exploreUpTo(s.explored + 1)
}

// restartFrom gives up the open nodes, and keeps only their bound.
func (s *search) restartFrom(root *node) {
	s.ceiling = min(s.ceiling, s.treeBound())
	s.open, s.stack, s.bytes = nil, nil, 0
	s.push(root)
}
