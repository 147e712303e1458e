package exact

import (
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
)

// annealWhole is anneal for plants that buy large whole cells. A move may rebuild some plants, and then lets a few
// neighbours negotiate for their cells again. It starts from a plan or, if that has only plants, from their negotiation.
func (a *annealer) annealWhole(s *supplier, start solution, moves int, waste float64) solution {
	g := s.newNegotiation(slices.Clone(start.built), waste, a.dice)
	if g == nil {
		return solution{npv: math.Inf(-1)}
	}
	parties := make([]party, len(start.built))
	for n, p := range start.built {
		parties[n].plant = p
	}
	// This also finds fair prices for a plan that has its cells.
	if agreed := g.settle(parties, nil, firstSweeps, math.Inf(-1)); !agreed && start.plants == nil {
		return solution{npv: math.Inf(-1)}
	} else if !agreed || s.worth(parties) < start.npv {
		parties = s.partiesOf(start)
	}
	a.local.shortageCost = a.local.shortagePenalty(start.built)
	here, best := a.local.evaluate(slices.Clone(start.built), math.Inf(-1)), parties
	for move := 0; move < moves && !s.stop(); move++ {
		there := here
		if a.dice.Float64() < rebuiltShare {
			floor := here.value - sharedLoss*g.scale*a.dice.ExpFloat64()
			next, ok := a.rebuild(here.plants)
			if !ok || a.mostValue(next) < floor || !a.allows(next) {
				continue
			}
			if there = a.local.evaluate(next, floor); there.value < floor || !there.fed {
				continue
			}
		}
		window, others := a.window(parties, there.plants)
		allowed := wholeTemperature * g.scale * (1 - float64(move)/float64(moves)) * a.dice.ExpFloat64()
		floor := s.worth(parties) - allowed - s.sharedRevenue(there.plants)
		for _, p := range others {
			floor -= p.gain
		}
		if g.settle(window, others, windowSweeps, floor) {
			if here, parties = there, slices.Concat(others, window); s.worth(parties) > s.worth(best) {
				best = parties
			}
		}
	}
	return s.planOf(best)
}

// allowForWaste makes the annealer's plants leave room for whole cells: each burns a random part of a cell more, and pays its waste.
func (a *annealer) allowForWaste(valued []nodeOption) {
	spare := mostSpare * a.dice.Float64() * a.fuel / float64(len(a.biomass))
	a.options, a.demands = slices.Clone(a.options), slices.Clone(a.demands)
	for id := range a.options {
		a.options[id].demand += spare
	}
	for kind := range a.demands {
		a.demands[kind] += spare
	}
	for _, c := range valued {
		a.options[c.option].cost += c.waste
	}
}

// window turns the parties into those of the plants. The new ones and a few of their neighbours make up the window.
func (a *annealer) window(parties []party, plants []plant) (window, others []party) {
	for _, p := range plants {
		if at := slices.IndexFunc(parties, func(old party) bool { return old.option == p.option }); at >= 0 {
			others = append(others, parties[at])
		} else {
			window = append(window, party{plant: p})
		}
	}
	centre, size := a.shortlist[a.dice.IntN(len(a.shortlist))], len(window)+windowPlants+a.dice.IntN(windowPlants+1)
	if len(window) > 0 {
		centre = a.options[window[0].option].site
	}
	for _, near := range a.similarity.neighbours(centre) {
		at := slices.IndexFunc(others, func(p party) bool { return a.options[p.option].site == near.site })
		if at >= 0 && len(window) < size && a.dice.Float64() > sparedShare {
			window = append(window, others[at])
			others = slices.Delete(others, at, at+1)
		}
	}
	return window, others
}

func plantsOf(parties []party) (plants []plant) {
	for _, p := range parties {
		plants = append(plants, p.plant)
	}
	return plants
}

// worth is the parties' NPV.
func (m *model) worth(parties []party) (npv float64) {
	for _, p := range parties {
		npv += p.gain
	}
	return npv + m.sharedRevenue(plantsOf(parties))
}

func (m *model) partiesOf(found solution) (parties []party) {
	for _, p := range found.built {
		o := m.options[p.option]
		bought := found.plants[slices.IndexFunc(found.plants, func(q optimize.Plant) bool { return q.Site == int(o.site) })].Cells
		next := party{p, bought, -o.cost}
		for n, cell := range m.sites[o.site].Cells {
			next.gain += count(slices.Contains(bought, cell)) * m.sites[o.site].Gain[n] * m.biomass[cell]
		}
		parties = append(parties, next)
	}
	return parties
}

func (s *supplier) planOf(parties []party) solution {
	plants := plantsOf(parties)
	fixed := s.setBuyers(plants)
	shared := s.share(plants, s.shortagePenalty(plants), math.Inf(-1))
	found := s.assemble(plants, func(buyer, cell int32) float64 { return count(slices.Contains(parties[buyer].cells, cell)) })
	found.waste = count(shared.Solved) * (fixed + shared.Gain - found.npv)
	return found
}
