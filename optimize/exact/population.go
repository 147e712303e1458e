package exact

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// population is some good sets of plants that differ from each other. It is the memory of an evolutionary search on blocks.
type population struct {
	members  []member // the best first
	champion member   // the best plan's plants
	pool     member   // the options of least loss at the root, of which good plans are nearly wholly made
	costs    pseudocosts
	births   uint64
}

// member is a set of plants, with their value on blocks and the root's offset.
type member struct {
	plants []plant // in the order of their options
	value  float64
}

func (m member) has(option int32) bool {
	_, found := slices.BinarySearchFunc(m.plants, plant{option: option}, byOption)
	return found
}

func byOption(a, b plant) int { return int(a.option - b.option) }

func byValue(a, b member) int { return cmp.Compare(b.value, a.value) }

// breed makes broods for about the time of so many nodes. It learns only between broods, so the threads change nothing.
func (s *search) breed(nodes int) {
	p := &s.survey.population
	if p.births == 0 {
		sorted := byLoss(s.root.options)
		for _, c := range sorted[:min(len(sorted), poolBase+int(breedingPool*s.sharesUnder(s.root.subproblem, s.limits[0])))] {
			p.pool.plants = append(p.pool.plants, plant{option: c.option})
		}
		slices.SortFunc(p.pool.plants, byOption)
	}
	for ; nodes > 0 && s.unfinished(); nodes -= nodesPerBrood {
		if len(s.best.built) > 0 && setKey(s.best.built) != setKey(p.champion.plants) {
			p.champion = s.worker(0).onBlocks(s.best.built)
			p.admit(p.champion)
		}
		var children [len(brood)]member
		var trials [len(brood)][]trial
		inParallel(len(brood), len(s.workers), func(thread, n int) {
			w := s.worker(thread)
			w.trials = nil
			children[n] = w.offspring(brood[n], rand.New(rand.NewPCG(s.seed, p.births+uint64(n))))
			trials[n] = w.trials
		})
		p.births += uint64(len(brood))
		p.costs.learn(slices.Concat(trials[:]...))
		slices.SortStableFunc(children[:], byValue)
		for _, child := range children {
			p.admit(child)
		}
		s.feed(children[:])
	}
}

// feed makes plans on the cells of the first few children that may beat the best one.
func (s *search) feed(children []member) {
	var chosen [][]plant
	for _, child := range children {
		promising := len(s.best.built) == 0 || child.value > s.survey.population.champion.value-s.survey.gain
		if key := setKey(child.plants); len(child.plants) > 0 && promising && !s.tried[key] && len(chosen) < fedPerBrood {
			s.tried[key], chosen = true, append(chosen, slices.Clone(child.plants))
		}
	}
	found := make([]solution, len(chosen))
	inParallel(len(found), len(s.workers), func(thread, n int) { found[n] = s.worker(thread).local.improve(chosen[n], nil, 0, s.best.npv) })
	for _, next := range found {
		s.best = better(s.best, next)
	}
	s.announce(s.best.npv, s.bound())
}

// admit keeps a child in place of the worse members that are much like it, unless a better one is.
func (p *population) admit(child member) {
	like := func(m member) bool {
		shared := 0.0
		for _, p := range m.plants {
			shared += count(child.has(p.option))
		}
		return shared >= likeShare*float64(len(m.plants))
	}
	if len(child.plants) == 0 || slices.ContainsFunc(p.members, func(m member) bool { return m.value >= child.value && like(m) }) {
		return
	}
	p.members = append(slices.DeleteFunc(p.members, like), child)
	slices.SortStableFunc(p.members, byValue)
	p.members = p.members[:min(len(p.members), populationSize)]
}

// bestNew returns the best of some sets of plants that is not yet a member. It has no plants if there is none.
func (w *worker) bestNew(sets [][]plant) member {
	best := member{value: math.Inf(-1)}
	for _, plants := range sets {
		key := setKey(plants)
		if !slices.ContainsFunc(w.search.survey.population.members, func(m member) bool { return setKey(m.plants) == key }) {
			if next := w.onBlocks(plants); next.value > best.value {
				best = next
			}
		}
	}
	return best
}

func (w *worker) onBlocks(plants []plant) member {
	plants = slices.SortedFunc(slices.Values(plants), byOption)
	local := &w.scouting().local
	local.shortageCost = local.shortagePenalty(plants)
	return member{plants, local.evaluate(plants, math.Inf(-1)).value + w.search.survey.root.offset}
}
