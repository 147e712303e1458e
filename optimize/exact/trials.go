package exact

import (
	"math"
	"slices"
)

// branches lists those of a sketched node that are worth a trial.
func (w *worker) branches(sub subproblem, countsFirst bool) []branch {
	counts := w.mixBranches(sub)
	if len(counts) > 0 && (countsFirst || fraction(counts[0].count) <= mixFraction) {
		return []branch{w.largestCount(counts)}
	}
	if !w.obeys(sub) {
		return counts
	}
	return slices.Concat(counts, w.networkBranches(sub), w.groupBranches(sub))
}

// tryBranches returns the children of the branch that lowers both of them most, of those that it tries. This is strong branching.
// A node with more levels below it gets more trials.
func (w *worker) tryBranches(n *node, branches []branch, floor float64) (children []*node) {
	v := w.search.survey
	gap := max(gapBetween(n.estimate, floor), v.haste.tolerance)
	v.costs.rank(branches, gap)
	most, best := max(leastTrials, int(min(trialsPerGain*gap/v.costs.typical(), mostTrials))), 0.0
	learning := n.depth < learningLevels && len(v.costs.known) < learningTrials/2
	if learning {
		most = learningTrials
	}
	for _, b := range branches[:min(len(branches), most)] {
		if children != nil && (!learning && optimism*b.score < best || max(children[0].estimate, children[1].estimate) < floor || w.search.stop()) {
			break
		}
		if pair, gains := w.tryBranch(n, b, trialRounds, floor); children == nil || merit(gains, gap) > best {
			children, best = pair, merit(gains, gap)
		}
	}
	return children
}

// tryBranch sketches both children of a branch, and returns what each loses against its parent.
func (w *worker) tryBranch(n *node, b branch, rounds int, floor float64) (children []*node, gains [2]float64) {
	t, least := trial{key: b.key}, w.search.survey.haste.tolerance
	for side, part := range w.divide(n.subproblem, b) {
		child := &node{
			subproblem: part, bound: n.bound, depth: n.depth + 1, warm: n.warm,
			sketched: true, estimate: math.Inf(-1), offset: n.offset, unproved: n.unproved + 1,
		}
		if w.propagate(&child.subproblem) {
			w.sketch(child, 0, rounds, floor)
		}
		if gains[side] = gapBetween(n.estimate, child.estimate); !(gains[side] > least) {
			gains[side] = least
		}
		children, t.costs[side] = append(children, child), gains[side]/b.moves()[side]
	}
	w.trials = append(w.trials, t)
	return children, gains
}
