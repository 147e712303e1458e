package exact

import (
	"cmp"
	"math"
	"slices"
)

// annealWholeCells runs two chains of annealing, each for about half the time of so many nodes.
func (s *search) annealWholeCells(nodes int, epoch uint64) {
	var found [2]solution
	inParallel(len(found), len(s.workers), func(thread, n int) {
		found[n] = s.worker(thread).wholeChain(nodes, 2*epoch+uint64(n), n > 0)
	})
	s.best = better(better(s.best, found[0]), found[1])
	s.announce(s.best.npv, s.bound())
}

func better(a, b solution) solution {
	if b.npv > a.npv {
		return b
	}
	return a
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
		start = solution{npv: math.Inf(-1), built: a.anneal(start.built, wholeNodeCost*nodes)}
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
