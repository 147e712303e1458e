package exact

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// birth is a way to make a new set of plants. A guide is a promising open node of the tree.
type birth int

const (
	merged     birth = iota // a dive among the plants of three parents
	polished                // a dive within a window of one
	fresh                   // a guide, or the root with its mix of types, settled
	remixed                 // the root with a guide's mix of types, settled with a liking for one parent
	crossed                 // the root with a parent's mix, settled with a liking for two
	rearranged              // a wide window of one parent, settled
)

// brood starts with the slowest births, so that the threads end together.
var brood = [...]birth{
	merged, polished, polished, fresh, fresh, remixed, remixed,
	crossed, crossed, crossed, crossed, rearranged, rearranged, rearranged, rearranged, rearranged,
}

func (w *worker) offspring(how birth, dice *rand.Rand) member {
	v, members, floor := w.search.survey, w.search.survey.population.members, w.worstNPV
	var parents [3]member
	if len(members) == 0 || len(members) < len(parents) && how != polished {
		how = fresh
	} else {
		for n := range parents {
			parents[n] = members[dice.IntN(len(members))]
		}
		if dice.Float64() < bestParentShare {
			parents[0] = members[0]
		}
	}
	if len(members) == populationSize {
		floor = members[populationSize-1].value
	}
	n := w.cradle(how, parents, dice)
	if !w.propagate(&n.subproblem) {
		return w.bestNew(nil)
	}
	if how == merged || how == polished {
		w.sketch(n, -birthRounds, birthRounds, math.Inf(-1))
		return w.bestNew(w.dive(n, dice.Float64() < countsFirstShare, max(floor, parents[0].value-v.gain)))
	}
	liking, rewards := likingGains*math.Exp(likingSpread*dice.NormFloat64()), make([]float64, len(n.options))
	for k, c := range n.options {
		liked := count((how == remixed || how == crossed) && parents[0].has(c.option)) + count(how == crossed && parents[1].has(c.option))
		rewards[k] = v.gain * (liking*liked + noiseGains*(dice.Float64()-0.5))
	}
	return w.bestNew(w.settle(n, rewards, floor))
}

// cradle returns the node in which a birth looks for plants.
func (w *worker) cradle(how birth, parents [3]member, dice *rand.Rand) *node {
	v, guide, heads := w.search.survey, w.search.guide(dice), dice.IntN(2) == 0
	n := *v.root
	if how == fresh && heads {
		n = *guide
	}
	n.subproblem, n.offset = n.clone(), v.root.offset
	w.remove(&n.subproblem, func(c nodeOption) bool {
		inherited := slices.ContainsFunc(parents[:], func(m member) bool { return m.has(c.option) })
		// Only a narrow window can afford the dear options that feed a remote corner.
		return !inherited && how != polished && (how == merged || c.share == 0 && !v.population.pool.has(c.option))
	})
	switch {
	case how == crossed || how == rearranged && heads:
		w.setMix(n.subproblem, w.usage(parents[0].plants))
	case how == fresh || how == remixed || how == rearranged:
		w.copyMix(n.subproblem, guide.subproblem)
	}
	switch how {
	case polished:
		w.openWindow(&n.subproblem, parents[0], narrowWindow, dice)
	case rearranged:
		w.openWindow(&n.subproblem, parents[0], wideWindow, dice)
	}
	return &n
}

// guide draws a few sketched nodes, and returns the highest for its depth.
func (s *search) guide(dice *rand.Rand) *node {
	promise := func(n *node) float64 { return n.estimate + float64(n.depth)*levelGains*s.survey.gain }
	var drawn []*node
	for range min(guideDraws, len(s.open)) {
		if n := s.open[dice.IntN(len(s.open))]; n.sketched {
			drawn = append(drawn, n)
		}
	}
	if len(drawn) == 0 {
		return s.survey.root
	}
	return slices.MaxFunc(drawn, func(a, b *node) int { return cmp.Compare(promise(a), promise(b)) })
}

// openWindow keeps a parent's plants, and allows no others, but for about so many around a random site.
func (m *model) openWindow(sub *subproblem, parent member, size float64, dice *rand.Rand) {
	centre := m.sites[m.options[sub.options[dice.IntN(len(sub.options))].option].site]
	distance := func(id int32) float64 {
		site := &m.sites[m.options[id].site]
		return math.Hypot(float64(site.Row-centre.Row), float64(site.Col-centre.Col))
	}
	plants := slices.SortedStableFunc(slices.Values(parent.plants), func(a, b plant) int { return cmp.Compare(distance(a.option), distance(b.option)) })
	outside := plants[min(int(size*math.Exp(windowSpread*dice.NormFloat64())), len(plants)-1):]
	m.remove(sub, func(c nodeOption) bool {
		return distance(c.option) > distance(outside[0].option) && !parent.has(c.option)
	})
	m.keep(sub, outside)
}
