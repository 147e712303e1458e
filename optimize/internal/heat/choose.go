package heat

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/model/standalone"
	"github.com/fuelshed/fuelshed/optimize"
)

// Choose returns good pipes for plants that are allowed, within what they leave of the budget. It is a local search from
// the suggested pipes, as far as those are outlets and fit: one plant changes its outlet, and another may give way.
func (m *Market) Choose(plants []optimize.Choice, suggested optimize.Pipes) optimize.Pipes {
	if m.outlets == nil {
		return nil
	}
	l := m.newLayout(plants)
	for n, plant := range plants {
		network, piped := suggested[plant.Site]
		at := slices.IndexFunc(m.Outlets(plant), func(o Outlet) bool { return o.Network == network })
		if piped && at >= 0 && m.Outlets(plant)[at].Investment-l.chosen[n].Investment <= l.money {
			l.set(n, m.Outlets(plant)[at])
		}
	}
	for l.improve() {
		continue
	}
	pipes := optimize.Pipes{}
	for n, o := range l.chosen {
		if o.Network != NoPipe {
			pipes[plants[n].Site] = o.Network
		}
	}
	return pipes
}

// layout is an outlet for each of some plants.
type layout struct {
	*Market
	plants    []optimize.Choice
	chosen    []Outlet
	offered   []float64 // MWh by network
	money     float64   // left of the budget
	leastGain float64   // keeps rounding from passing for a gain
}

// change gives a plant another outlet.
type change struct {
	plant  int
	outlet Outlet
}

// newLayout gives each plant the outlet that needs the least investment. Where there is a budget, that is none.
func (m *Market) newLayout(plants []optimize.Choice) *layout {
	p := m.problem
	l := &layout{Market: m, plants: plants, chosen: slices.Repeat(withoutPipe, len(plants)), offered: make([]float64, len(p.Networks)), money: math.Inf(1)}
	if p.Budget != nil {
		l.money = *p.Budget * (1 + standalone.Rounding/2)
		for _, plant := range plants {
			l.money -= p.Sites[plant.Site].Investment[plant.Type]
		}
		l.money = max(l.money, 0)
	}
	for n, plant := range plants {
		l.set(n, slices.MinFunc(m.Outlets(plant), func(a, b Outlet) int { return cmp.Compare(a.Investment, b.Investment) }))
		for _, o := range m.Outlets(plant) {
			l.leastGain = max(l.leastGain, standalone.Rounding*(o.NPV+math.Abs(o.Cost)))
		}
	}
	return l
}

// set changes a plant's outlet, and returns what that gains.
func (l *layout) set(plant int, o Outlet) (gain float64) {
	old := l.chosen[plant]
	l.chosen[plant] = o
	l.money += old.Investment - o.Investment
	return old.Cost - o.Cost + l.offer(old.Network, -old.MWh) + l.offer(o.Network, o.MWh)
}

func (l *layout) offer(network int, mwh float64) (gain float64) {
	if network == NoPipe {
		return 0
	}
	buyer, before := l.problem.Networks[network], l.offered[network]
	l.offered[network] += mwh
	return buyer.Revenue(before+mwh) - buyer.Revenue(before)
}

// improve makes the best change of one or two outlets, and reports whether there was one that gains.
func (l *layout) improve() bool {
	var best []change
	mostGain, money := l.leastGain, l.money
	for first, plant := range l.plants {
		old := l.chosen[first]
		for _, o := range l.Outlets(plant) {
			if o.Network == old.Network {
				continue
			}
			gain := l.set(first, o)
			if gain > mostGain && l.money >= 0 {
				best, mostGain = []change{{first, o}}, gain
			}
			if second, more := l.giveWay(first); gain+more > mostGain {
				best, mostGain = []change{{first, o}, second}, gain+more
			}
			l.set(first, old)
			l.money = money // or rounding could leave it below 0
		}
	}
	for _, c := range best {
		l.set(c.plant, c.outlet)
	}
	l.money = max(l.money, 0)
	return best != nil
}

// giveWay finds the best change by a plant that competes with the first, for its network or for the budget.
func (l *layout) giveWay(first int) (best change, gain float64) {
	gain = math.Inf(-1)
	money := l.money
	for other, plant := range l.plants {
		old := l.chosen[other]
		if other == first || old.Network == NoPipe || old.Network != l.chosen[first].Network && money >= 0 {
			continue
		}
		for _, o := range l.Outlets(plant) {
			if more := l.set(other, o); more > gain && l.money >= 0 {
				best, gain = change{other, o}, more
			}
			l.set(other, old)
			l.money = money
		}
	}
	return best, gain
}

// Sell gives plants, whose NPVs leave out heat, their sales through pipes that are outlets of theirs. It returns what that adds.
func (m *Market) Sell(plants []optimize.Plant, pipes optimize.Pipes) (npv float64) {
	if len(pipes) == 0 {
		return 0
	}
	choices := make([]optimize.Choice, len(plants))
	for n, plant := range plants {
		choices[n] = plant.Choice
	}
	for n, sale := range m.Sales(choices, pipes) {
		if plants[n].Heat = sale; sale != nil {
			plants[n].NPV += sale.NPV
			npv += sale.NPV
		}
	}
	return npv
}

// Sales is Problem.SellHeat for pipes that are outlets of the plants.
func (m *Market) Sales(plants []optimize.Choice, pipes optimize.Pipes) []*optimize.HeatSale {
	sales, err := m.problem.SellHeat(plants, pipes)
	if err != nil {
		panic(err) // every outlet is a pipe of its site
	}
	return sales
}
