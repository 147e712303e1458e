// Package heat holds what every method needs to know of heat: which pipes a best plan
// may lay, linear limits on a network's sales, and a quick choice of pipes for given plants.
package heat

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/model/standalone"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/limits"
)

// NoPipe stands in place of a network.
const NoPipe = -1

// Outlet is one thing that a plant may do with its heat: lay a certain pipe, or none.
type Outlet struct {
	optimize.Pipe
	MWh float64 // sold each year if it has no rival
	NPV float64 // of that heat, less the pipe's cost
}

var withoutPipe = []Outlet{{Pipe: optimize.Pipe{Network: NoPipe}}}

// Market is the heat of a problem, less the pipes that no best plan needs. It is safe for concurrent use.
type Market struct {
	problem optimize.Problem
	outlets [][][]Outlet // by site and type; nil if there are no networks
	// Shared marks the networks that may be offered more than their demand. At the others, no plant takes from another.
	Shared []bool

	mostPlants int
	mostMWh    float64 // of one plant
}

// NewMarket finds the outlets of each site and type.
func NewMarket(p optimize.Problem) *Market {
	m := &Market{problem: p, Shared: make([]bool, len(p.Networks))}
	if len(p.Networks) == 0 {
		return m
	}
	m.mostPlants, m.mostMWh = min(limits.Of(p).MostPlants, mostFed(p)), slices.Max(p.HeatMWh)
	m.outlets = make([][][]Outlet, len(p.Sites))
	for i, site := range p.Sites {
		m.outlets[i] = make([][]Outlet, len(site.Cost))
		for k := range site.Cost {
			if standalone.Allowed(p, i, k) {
				m.outlets[i][k] = paying(p, site, k)
			}
		}
	}
	offers := m.offers()
	for _, byType := range m.outlets {
		for k := range byType {
			byType[k] = m.undominated(byType[k], offers)
		}
	}
	for network, offered := range m.offers() {
		slices.Sort(offered)
		total := 0.0
		for _, mwh := range offered[max(len(offered)-m.mostPlants, 0):] {
			total += mwh
		}
		m.Shared[network] = total > p.Networks[network].DemandMWh
	}
	return m
}

// Outlets lists what a plant that is allowed may do with its heat, the best first.
func (m *Market) Outlets(plant optimize.Choice) []Outlet {
	if m.outlets == nil {
		return withoutPipe
	}
	return m.outlets[plant.Site][plant.Type]
}

// Cost is an outlet's own share of the plan's cost. It leaves out the revenue of a shared network, which belongs to no one plant.
func (m *Market) Cost(o Outlet) float64 {
	if o.Network != NoPipe && m.Shared[o.Network] {
		return o.Cost
	}
	return -o.NPV
}

// mostFed is an upper limit on how many plants the fuel can feed.
func mostFed(p optimize.Problem) int {
	fuel, least := 0.0, math.Inf(1)
	for _, tonnes := range p.Cells.Biomass {
		fuel += tonnes
	}
	for _, kind := range p.Types {
		least = min(least, kind.Demand)
	}
	if least == 0 {
		return len(p.Sites)
	}
	return int(min(math.Ceil(fuel/least), float64(len(p.Sites))))
}

// paying lists the pipes that pay if they have no rival, the best first, and then no pipe.
func paying(p optimize.Problem, site optimize.Site, kind int) (outlets []Outlet) {
	for _, pipe := range site.Pipes {
		network := p.Networks[pipe.Network]
		if npv := network.Revenue(p.HeatMWh[kind]) - pipe.Cost; npv > 0 {
			outlets = append(outlets, Outlet{pipe, network.SoldMWh(p.HeatMWh[kind]), npv})
		}
	}
	slices.SortStableFunc(outlets, func(a, b Outlet) int { return cmp.Compare(b.NPV, a.NPV) })
	return append(outlets, withoutPipe...)
}

// offers lists, for each network, the most that each site with an outlet there can sell it.
func (m *Market) offers() [][]float64 {
	offers := make([][]float64, len(m.problem.Networks))
	for _, byType := range m.outlets {
		most := map[int]float64{}
		for _, o := range slices.Concat(byType...) {
			if o.Network != NoPipe {
				most[o.Network] = max(most[o.Network], o.MWh)
			}
		}
		for network, mwh := range most {
			offers[network] = append(offers[network], mwh)
		}
	}
	return offers
}

// undominated drops an outlet if the plan's other plants are too few to spoil every better one that needs
// no more of the budget. In any plan that used it, the plant could then change to one of those and lose nothing.
func (m *Market) undominated(outlets []Outlet, offers [][]float64) (kept []Outlet) {
	for _, o := range outlets {
		needed := 0.0
		for _, better := range kept {
			if m.problem.Budget == nil || better.Investment <= o.Investment {
				needed += m.rivalsToSpoil(better, o.NPV, len(offers[better.Network])-1)
			}
		}
		if needed < float64(max(m.mostPlants, 1)) {
			kept = append(kept, o)
		}
	}
	return kept
}

// rivalsToSpoil is the fewest other plants at a pipe's network that can bring what
// the pipe adds to a plan below npv. It is +Inf if the rivals that there are cannot.
func (m *Market) rivalsToSpoil(o Outlet, npv float64, rivals int) float64 {
	if -o.Cost >= npv {
		return math.Inf(1)
	}
	network := m.problem.Networks[o.Network]
	spareMWh := network.DemandMWh - (npv+o.Cost)/network.Gain
	if needed := max(math.Floor(spareMWh/m.mostMWh)+1, 0); needed <= float64(rivals) {
		return needed
	}
	return math.Inf(1)
}
