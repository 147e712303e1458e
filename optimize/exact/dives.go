package exact

import (
	"cmp"
	"math"
	"slices"
)

// dive follows the best few nodes of each level down to sets of plants that seem to be worth more than floor. This is beam search.
func (w *worker) dive(from *node, countsFirst bool, floor float64) (found [][]plant) {
	v := w.search.survey
	slack := diveSlack * v.gain
	for level := []*node{from}; len(level) > 0 && !w.search.stop(); {
		var next []*node
		for _, n := range level {
			if n.unmet || n.estimate < floor-slack {
				continue
			}
			if n != from {
				w.sketch(n, trialRounds, trialRounds+1, floor-slack)
			}
			if plants, whole := wholePlants(n.subproblem); whole && w.allows(plants) {
				found, floor = append(found, plants), max(floor, n.estimate)
			} else if branches := w.branches(n.subproblem, countsFirst); len(branches) > 0 {
				if countsFirst && branches[0].counts != nil {
					w.copyMix(n.subproblem, n.subproblem)
				}
				w.remove(&n.subproblem, func(c nodeOption) bool { return c.share == 0 && c.loss > n.estimate-floor+2*slack })
				v.population.costs.rank(branches, math.Inf(1))
				children, _ := w.tryBranch(n, branches[0], trialRounds, floor-slack)
				next = append(next, children...)
			}
		}
		slices.SortStableFunc(next, func(a, b *node) int { return cmp.Compare(b.estimate, a.estimate) })
		level = next[:min(len(next), diveWidth)]
	}
	return found
}

// wholePlants returns the options that have nearly all of a share, and whether the others have nearly none.
func wholePlants(sub subproblem) (plants []plant, whole bool) {
	whole = true
	for _, c := range sub.options {
		if c.share > 1-wholeFraction {
			plants = append(plants, plant{c.option, c.rate})
		} else if c.share > wholeFraction {
			whole = false
		}
	}
	return plants, whole
}

// settle moves all of a node's shares towards 0 or 1 at once, by a reward for being near either that grows from round to round.
// This is graduated non-convexity. Small plants settle last, so they fill the gaps. Each option also gets a reward of its own.
// It then dives for the shares that are left.
func (w *worker) settle(n *node, rewards []float64, floor float64) [][]plant {
	v, x, l := w.search.survey, w.scouting().relaxation, &w.scout.lagrangian
	x.restore(n.warm)
	l.staleLoss = staleGains * v.gain
	largest := slices.Max(w.demands) + 1
	for round := range settlingRounds {
		pull := lastPull * v.gain * math.Pow(float64(round+1)/settlingRounds, pullGrowth)
		l.value(n.subproblem, x.Average, x.live, 1)
		for k := range n.options {
			c := &n.options[k]
			size := (w.options[c.option].demand + 1) / largest
			reward := rewards[k] + pull*size*size*(2*c.share-1)
			c.value, c.waste = c.value+c.waste+reward, -reward
		}
		l.roughBound(n.subproblem, 0)
		n.estimate = n.offset + x.advanceBy(n.subproblem, v.haste.margin*settlingStep, stepsPerRound)
	}
	for k := range n.options {
		c := &n.options[k]
		n.estimate += c.share * c.waste
		c.value, c.waste = c.value+c.waste, 0
	}
	n.warm = x.save(0)
	settled, _ := wholePlants(n.subproblem)
	if w.keep(&n.subproblem, settled); n.estimate < floor-settlingError*v.gain || !w.propagate(&n.subproblem) {
		return nil
	}
	w.sketch(n, -1, trialRounds, math.Inf(-1))
	return w.dive(n, true, floor)
}

// keep requires the plants, and drops the other options at their sites.
func (m *model) keep(sub *subproblem, plants []plant) {
	dropped := map[int32]bool{}
	for _, p := range plants {
		site := m.optionsAt(m.options[p.option].site, sub.options)
		require(site)
		for n := range site {
			site[n].share, dropped[site[n].option] = 1, site[n].option != p.option
		}
	}
	m.remove(sub, func(c nodeOption) bool { return dropped[c.option] })
}
