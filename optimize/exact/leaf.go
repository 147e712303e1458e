package exact

import "math"

// solveLeaf finds the supply of a node whose plants and pipes are decided. In the binary model it may branch on a cell.
func (w *worker) solveLeaf(n *node) {
	s := w.supplier
	var plants []plant
	magnitude := 0.0
	for _, c := range n.options {
		plants = append(plants, plant{c.option, c.rate})
		magnitude += math.Abs(w.options[c.option].cost)
	}
	fixed := s.setBuyers(plants)
	given := s.impose(n.rules)
	fixed += given + w.roundoff(len(plants), magnitude+math.Abs(given)+s.sharedRevenue(plants))
	result := s.share(plants, s.shortagePenalty(plants), math.Inf(-1))
	if !result.Solved {
		w.children = []*node{n}
		return
	}
	if !fed(result) {
		return
	}
	npv := fixed + result.Gain
	n.bound = min(n.bound, fixed+s.dualBound())
	if !w.binary {
		if npv > w.best.npv {
			w.accept(s.toPlan(plants, npv))
		}
		w.closed = max(w.closed, n.bound)
		return
	}
	if w.discards(n.bound) {
		return
	}
	rule, split := s.mostSplit()
	if !n.rounded || !split {
		found := s.roundCells(plants, n.rules, npv)
		found.waste = count(n.rules == nil) * (npv - found.npv)
		w.accept(found)
	}
	if !split {
		w.closed = max(w.closed, n.bound)
		return
	}
	if w.discards(n.bound) {
		return
	}
	for b, p := range plants {
		n.options[b].rate = p.price
	}
	// Subgradient steps are expensive, so they wait their turn: other plants may yet beat these.
	if n.rules == nil && !n.rounded {
		n.rounded, w.children = true, []*node{n}
		return
	}
	if w.subgradient(n, plants, fixed, npv) {
		return
	}
	if disputed, found := w.auction.mostDisputed(); found {
		rule = disputed
	}
	warm := w.auction.save()
	for _, given := range []bool{true, false} {
		rules := &cellRule{rule.cell, rule.buyer, given, n.rules}
		w.children = append(w.children, &node{subproblem: n.clone(), rules: rules, bound: n.bound, depth: n.depth + 1, warm: warm})
	}
}

// subgradient lowers a node's bound by moving the prices of whole cells, and reports whether that closed it.
func (w *worker) subgradient(n *node, plants []plant, fixed, npv float64) bool {
	a := &w.auction
	steps := laterSubgradientSteps
	if n.rules == nil {
		steps = firstSubgradientSteps
		a.open(nil)
	} else {
		a.open(n.warm)
	}
	lowest, stepSize := math.Inf(1), 1.0
	for step := range steps {
		bound := fixed + a.call(npv)
		if n.bound = min(n.bound, bound); w.discards(n.bound) {
			return true
		}
		if bound >= lowest {
			stepSize *= stepDecay
		}
		lowest = min(lowest, bound)
		aim := max(w.best.npv, n.bound-furthestAim*math.Abs(n.bound))
		disputed := !math.IsInf(bound, 1) && a.reprice(stepSize*(bound-aim))
		if !disputed || (step+1)%stepsPerPlan == 0 {
			if w.accept(a.award(plants, n.rules, n.id+step/stepsPerPlan, npv)); w.discards(n.bound) {
				return true
			}
		}
		if !disputed || w.search.stop() {
			break
		}
	}
	return false
}
