package exact

import (
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/heat"
	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
)

const (
	// resolution is the relative difference below which two NPVs count as equal.
	resolution = 1e-10
	// leafResolution is the same once no node is left, when all that remains of the gap is the allowance for rounding.
	leafResolution = 1e-7
	// unitRoundoff is the largest relative error of one floating-point operation, doubled for safety.
	unitRoundoff = 0x1p-52
)

// model is the problem as the search sees it. Its threads share it, and only fill in its packs.
type model struct {
	sites      []optimize.Site
	biomass    []float64
	fuel       float64 // their sum
	rows, cols []int32 // by cell, if they are known
	packed
	binary bool
	gap    float64

	options  []option // in the order of their sites
	required []int32  // sites
	// limits starts with the total count, and then the count of each of the types.
	limits  []limit
	types   int
	demands []float64 // by type

	heat     *heat.Market
	heatMWh  []float64 // by type
	networks []network // those that may be shared

	longestReach int       // cells of one site
	largestGain  []float64 // by site, ignoring signs
	worstNPV     float64   // every plan is worth more
}

// option is one type of plant at one site, with one pipe or none. It may be built there, and could be fed if it stood alone.
type option struct {
	site, kind     int32
	network        int32 // of its pipe, in the problem's, or heat.NoPipe
	shared         int32 // the same in model.networks, or none
	demand         float64
	cost           float64 // with its pipe, and less its heat unless the network is shared
	pipeInvestment float64
}

func newModel(p optimize.Problem, settings optimize.Settings) *model {
	m := &model{
		sites: p.Sites, biomass: p.Cells.Biomass, rows: p.Cells.Row, cols: p.Cells.Col, types: len(p.Types),
		binary: settings.Model == optimize.Binary, packed: pack(p.Cells.Biomass, len(p.Sites)),
		// Beyond a gap of 1, a better plan with a negative NPV would lower the cutoff.
		gap: min(max(settings.Gap, resolution), 1),
	}
	for _, kind := range p.Types {
		m.demands = append(m.demands, kind.Demand)
	}
	for _, tonnes := range m.biomass {
		m.fuel += tonnes
	}
	m.heat, m.heatMWh = heat.NewMarket(p), p.HeatMWh
	var places []int32
	m.networks, places = sharedNetworks(p, m.heat)
	m.largestGain = make([]float64, len(p.Sites))
	for i, site := range p.Sites {
		if site.Required {
			m.required = append(m.required, int32(i))
		}
		if site.Forbidden {
			continue
		}
		var reach, lowest, highest, worst float64
		for n, cell := range site.Cells {
			reach += m.biomass[cell]
			if gain := site.Gain[n]; gain < lowest {
				lowest = gain
			} else if gain > highest {
				highest = gain
			}
		}
		for k, cost := range site.Cost {
			kind := p.Types[k]
			if math.IsInf(cost, 1) || kind.Max == 0 || reach < kind.Demand*(1-knapsack.Shortfall) {
				continue
			}
			bought := kind.Demand
			if m.binary {
				bought = reach
			}
			for _, outlet := range m.heat.Outlets(optimize.Choice{Site: i, Type: k}) {
				o := option{int32(i), int32(k), int32(outlet.Network), none, kind.Demand, cost + m.heat.Cost(outlet), outlet.Investment}
				if outlet.Network != heat.NoPipe {
					o.shared = places[outlet.Network]
				}
				m.options, worst = append(m.options, o), min(worst, lowest*bought-o.cost)
			}
		}
		m.worstNPV += worst
		m.longestReach = max(m.longestReach, len(site.Cells))
		m.largestGain[i] = max(-lowest, highest)
	}
	m.worstNPV = 1.001*m.worstNPV - 1 // strictly lower, whatever the rounding
	m.setLimits(p)
	return m
}

func (o option) choice() optimize.Choice {
	return optimize.Choice{Site: int(o.site), Type: int(o.kind)}
}

func count(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

// cutoff is the bound at or below which a node cannot beat a plan of this NPV by more than the gap.
func (m *model) cutoff(npv float64) float64 {
	if math.IsInf(npv, -1) {
		return m.worstNPV
	}
	const margin = 0.99999 // keeps the gap, once computed and rounded, within the one asked
	return npv + margin*m.gap*max(math.Abs(npv), 1)
}

// roundoff is the most that rounding can take from a sum over cells, sites and a
// site's reach, whose terms add up to magnitude when their signs are ignored.
func (m *model) roundoff(terms int, magnitude float64) float64 {
	return float64(terms+m.longestReach+16) * unitRoundoff * magnitude
}

// find returns the first option of a choice, or -1.
func (m *model) find(choice optimize.Choice) int32 {
	for id := m.firstAt(choice.Site); id < len(m.options) && int(m.options[id].site) == choice.Site; id++ {
		if int(m.options[id].kind) == choice.Type {
			return int32(id)
		}
	}
	return -1
}

// firstAt returns the first option at a site or, if it has none, after it.
func (m *model) firstAt(site int) int {
	at, _ := slices.BinarySearchFunc(m.options, site, func(o option, site int) int { return int(o.site) - site })
	return at
}
