package exact

import (
	"math"
	"slices"
)

// scout is a worker's means to work on blocks.
type scout struct {
	relaxation *relaxation
	lagrangian lagrangian
	local      localSearch
}

func (w *worker) scouting() *scout {
	if v, stop := w.search.survey, w.search.stop; w.scout == nil {
		w.scout = &scout{newRelaxation(v.blocks, stop), lagrangian{model: v.blocks, stop: stop, haste: v.haste}, localSearch{supplier: newSupplier(v.blocks, stop)}}
	}
	return w.scout
}

// exploreSketch is relax and split for a sketched node. It reports whether the node is still open and has no children.
func (w *worker) exploreSketch(n *node) bool {
	v := w.search.survey
	if n.depth == 0 { // no other worker has a node
		v.countsFirst = w.countsPay()
	}
	floor := w.cutoff(w.best.npv) - confirmMargin*v.costs.typical()
	w.sketch(n, trialRounds, trialRounds+nodeRounds, floor)
	// A search that is cut short has only its proved bounds, so they must not lag far behind.
	overdue := n.unproved >= unprovedLevels && 2*(n.estimate-floor) > n.bound-n.estimate
	var branches []branch
	if n.estimate > floor && !overdue {
		branches = w.branches(n.subproblem, v.countsFirst)
	}
	if len(branches) == 0 {
		if !w.confirm(n) {
			return false
		}
		// With no count to branch on, what is left to prove needs the precision of the cells.
		if branches = w.branches(n.subproblem, v.countsFirst); len(branches) == 0 || w.search.stop() || w.decided(n.subproblem) {
			return true
		}
	}
	w.children = slices.DeleteFunc(w.tryBranches(n, branches, floor), func(child *node) bool { return child.unmet })
	return false
}

// sketch makes some of a node's rounds on blocks, and ends early once it seems to be worth less than floor.
// Round 0 is the first after a branch, and later ones take ever shorter steps. A node that is far from its warm start begins before that.
func (w *worker) sketch(n *node, from, to int, floor float64) {
	v, x, l := w.search.survey, w.scouting().relaxation, &w.scout.lagrangian
	x.restore(n.warm)
	for round := from; round < to; round++ {
		rent := math.Inf(1)
		if round != 0 { // the parent's values will do
			l.staleLoss = count(round > 0 && round != trialRounds) * staleGains * v.costs.typical()
			rent = l.value(n.subproblem, x.Average, x.live, 1)
		}
		if bound := n.offset + l.roughBound(n.subproblem, rent); bound < floor {
			n.estimate = bound
			break
		}
		n.estimate = n.offset + x.advanceBy(n.subproblem, v.haste.margin*sketchStep*math.Pow(sketchDecay, float64(max(round, 0))), sketchSteps)
	}
	n.warm = x.save(0)
}

// confirm bounds a node on the cells, starting from its prices on blocks. It reports whether the node is still open.
func (w *worker) confirm(n *node) bool {
	v, x := w.search.survey, w.relaxed()
	x.restore(v.refine(n.warm))
	w.lagrangian.haste = v.haste
	defer func() { w.lagrangian.haste = haste{} }()
	for round := 0; ; round++ {
		estimate := x.advanceBy(n.subproblem, v.haste.margin*max(confirmStep*math.Pow(confirmDecay, float64(round)), leastConfirmStep), stepsPerRound)
		if round == 0 && estimate > w.cutoff(w.best.npv)-firstExcess*v.gain {
			continue
		}
		bound := w.price(n, 1)
		if !(bound < math.Inf(1)) {
			return true
		}
		if n.bound = min(n.bound, bound); w.discards(n.bound) {
			return false
		}
		if round+1 >= confirmRounds || round > 0 && bound-estimate < confirmAgreement*(bound-w.cutoff(w.best.npv)) {
			n.offset, n.estimate, n.unproved = n.offset+estimate-n.estimate, estimate, 0
			if !w.crowded(n.subproblem) {
				w.seekPlan(n, false)
			}
			return !w.discards(n.bound) && w.fix(n, bound)
		}
	}
}
