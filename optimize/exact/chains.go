package exact

import (
	"cmp"
	"math"
	"slices"
)

// improvePlan runs two chains of annealing, each for about half the time of so many nodes. It reports whether the plan got better.
func (s *search) improvePlan(nodes int, epoch uint64) bool {
	if !s.unfinished() {
		return false
	}
	var found [2]solution
	inParallel(len(found), len(s.workers), func(thread, n int) {
		if w, stream := s.worker(thread), 2*epoch+uint64(n); s.wholeCells {
			found[n] = w.wholeChain(nodes, stream, n > 0)
		} else {
			found[n] = w.chain(nodes, stream, n > 0)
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
func (w *worker) chain(nodes int, stream uint64, afresh bool) solution {
	s, plants, found := w.search, w.search.best.built, w.search.best
	if afresh {
		plants = s.draftOfBestNode()
	}
	if len(plants) == 0 {
		return found
	}
	a := newAnnealer(s, plants, stream)
	a.confirm = func(inBlocks position) bool {
		w.local.shortageCost = w.local.shortagePenalty(inBlocks.plants)
		inCells := w.local.evaluate(slices.Clone(inBlocks.plants), inBlocks.value-assumedGap*math.Abs(inBlocks.value))
		if inCells.fed && inCells.value > found.npv {
			found = better(found, w.local.toPlan(inCells.plants, inCells.value))
		}
		return inCells.fed
	}
	a.anneal(plants, nodes, afresh)
	return found
}

// wholeChain anneals the best plan's whole cells or, afresh, those of plants that were first annealed with shared ones.
func (w *worker) wholeChain(nodes int, stream uint64, afresh bool) solution {
	s, start, gap := w.search, w.search.best, gapBetween(w.search.root.bound, w.search.best.npv)
	if len(start.built) == 0 {
		start = solution{npv: math.Inf(-1), built: s.draftOfBestNode()}
	}
	if afresh && len(start.built) > 0 {
		a := newAnnealer(s, start.built, stream)
		a.allowForWaste(s.root.options)
		start = solution{npv: math.Inf(-1), built: a.anneal(start.built, wholeNodeCost*nodes, false)}
	}
	if len(start.built) == 0 {
		return solution{npv: math.Inf(-1)}
	}
	return newAnnealer(s, start.built, stream).annealWhole(w.supplier, start, nodes*len(start.built)*windowsPerPlant, gap)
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
