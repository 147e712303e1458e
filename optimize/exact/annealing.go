package exact

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
)

// annealer improves a set of plants by simulated annealing, with shared cells and a short list of the sites.
type annealer struct {
	*model
	local      localSearch
	similarity similarity
	dice       *rand.Rand

	shortlist []int32 // sites
	optionsAt map[int32][]int32

	hottest float64

	evaluator      evaluator
	rent, keptRent []float32 // by cell: the highest offer of all plants, and of those that a move keeps
}

// newAnnealer lists the sites of the plants, and those at which the root's bound loses least.
func newAnnealer(s *search, plants []plant, stream uint64) *annealer {
	a := &annealer{optionsAt: map[int32][]int32{}, dice: rand.New(rand.NewPCG(s.seed, stream))}
	for _, p := range slices.Concat(plants, s.best.built) {
		a.optionsAt[s.options[p.option].site] = nil
	}
	for _, c := range byLoss(s.root.options) {
		if len(a.optionsAt) < poolBase+sitesPerPlant*len(plants) {
			a.optionsAt[s.options[c.option].site] = nil
		}
	}
	for id, o := range s.options {
		if options, listed := a.optionsAt[o.site]; listed {
			a.optionsAt[o.site] = append(options, int32(id))
		}
	}
	a.hottest = firstTemperature * min(s.root.bound-s.best.npv, widestGap*max(math.Abs(s.root.bound), 1)) / float64(len(plants))
	a.shortlist = slices.Sorted(maps.Keys(a.optionsAt))
	a.model, _ = s.inBlocks(a.shortlist, 1)
	a.binary = false
	a.similarity.model, a.local.supplier = a.model, newSupplier(a.model, s.stop)
	a.rent, a.keptRent = make([]float32, len(a.biomass)), make([]float32, len(a.biomass))
	return a
}

// anneal works for about the time of so many nodes, and returns the best plants that it met.
func (a *annealer) anneal(plants []plant, nodes int) []plant {
	moves := nodes * len(plants)
	a.local.shortageCost = a.local.shortagePenalty(plants)
	here := a.local.evaluate(slices.Clone(plants), math.Inf(-1))
	best := here
	// The same changes come up again and again. One that lost much is passed over, until its loss has faded.
	losses := map[uint64]float64{}
	for move := 0; move < moves && !a.local.stop(); move++ {
		temperature := a.hottest * (1 - float64(move)/float64(moves))
		allowed := temperature * a.dice.ExpFloat64()
		next, ok := a.rebuild(here.plants)
		if !ok || a.mostValue(next) < here.value-allowed || !a.allows(next) {
			continue
		}
		change := setKey(next) - setKey(here.plants)
		if losses[change] > allowed {
			losses[change] *= lossFading
			continue
		}
		there := a.local.evaluate(next, here.value-allowed-farLoss*temperature)
		if there.value < here.value-allowed {
			losses[change] = min(here.value-there.value, allowed+2*farLoss*temperature)
			continue
		}
		if here = there; here.value > best.value {
			best = here
		}
	}
	return slices.Clone(best.plants)
}

// burnt sums the plants' demands.
func (m *model) burnt(plants []plant) (tonnes float64) {
	for _, p := range plants {
		tonnes += m.options[p.option].demand
	}
	return tonnes
}

// setKey names a set of plants.
func setKey(plants []plant) (key uint64) {
	for _, p := range plants {
		key += scramble(uint64(p.option))
	}
	return key
}

// scramble is the finaliser of SplitMix64.
func scramble(v uint64) uint64 {
	v += 0x9e3779b97f4a7c15
	v = (v ^ v>>30) * 0xbf58476d1ce4e5b9
	v = (v ^ v>>27) * 0x94d049bb133111eb
	return v ^ v>>31
}
