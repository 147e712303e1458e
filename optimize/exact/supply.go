package exact

import (
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
	"github.com/fuelshed/fuelshed/optimize/internal/transport"
)

// plant is an option that is built.
type plant struct {
	option int32
	price  float64 // gain of its marginal tonne, or a guess at it
}

// solution is a plan that keeps every rule. The one with no plan has an NPV of -Inf.
type solution struct {
	npv    float64
	waste  float64 // what whole cells cost it, against shared ones
	built  []plant
	plants []optimize.Plant
}

// supplier feeds a fixed set of plants.
type supplier struct {
	*model
	stop   func() bool
	flow   *transport.Solver
	buyers []transport.Buyer

	cover knapsack.Cover
	items []knapsack.Item
	at    []int32
	owner []int32 // by cell, while whole cells are handed out
}

func newSupplier(m *model, stop func() bool) *supplier {
	s := &supplier{model: m, stop: stop, flow: transport.New(m.biomass)}
	if m.binary {
		s.owner = slices.Repeat([]int32{transport.Unsold}, len(m.biomass))
	}
	return s
}

// setBuyers makes the plants the buyers, and returns their value apart from fuel.
func (s *supplier) setBuyers(plants []plant) (fixed float64) {
	s.buyers = s.buyers[:0]
	for _, p := range plants {
		o := s.options[p.option]
		site := s.sites[o.site]
		s.buyers = append(s.buyers, transport.Buyer{Demand: o.demand, Cells: site.Cells, Gain: site.Gain, Price: p.price})
		fixed -= o.cost
	}
	return fixed + s.sharedRevenue(plants)
}

// shortagePenalty is a cost for a tonne short that no chain of exchanges between plants can outweigh.
func (s *supplier) shortagePenalty(plants []plant) float64 {
	widest := 0.0
	for _, p := range plants {
		widest = max(widest, s.largestGain[s.options[p.option].site])
	}
	return float64(len(plants)+2)*2*widest + 1e-6
}

// share solves the buyers' supply with cells that can be shared, unless their gain is
// below floor, and updates the plants' prices.
func (s *supplier) share(plants []plant, shortageCost, floor float64) transport.Result {
	result := s.flow.Solve(s.buyers, transport.Terms{Surplus: s.binary, ShortageCost: shortageCost, Floor: floor, Stop: s.stop})
	for n := range plants {
		if s.binary {
			s.buyers[n].Price = min(s.buyers[n].Price, 0)
		}
		plants[n].price = s.buyers[n].Price
	}
	return result
}

func fed(result transport.Result) bool {
	return result.Solved && result.WorstShortage <= knapsack.Shortfall
}

// resolveSupply solves a mixed plan's supply again from nothing, so that ties between
// equally expensive cells fall the same way however the search came upon its plants.
func (s *supplier) resolveSupply(found solution) solution {
	plants := slices.SortedFunc(slices.Values(found.built), byOption)
	var a evaluator
	free := make([]float32, len(s.biomass))
	for n, p := range plants {
		a.load(s.model, s.options[p.option].site, free)
		plants[n].price, _ = a.evaluate(s.model, s.options[p.option])
	}
	s.setBuyers(plants)
	if fed(s.share(plants, s.shortagePenalty(plants), math.Inf(-1))) {
		return s.toPlan(plants, found.npv)
	}
	return found
}

// offer is what a bid would pay for a tonne at its buyer's price.
func (s *supplier) offer(bid transport.Bid) float64 { return bid.Gain - s.buyers[bid.Buyer].Price }

// dualBound limits the buyers' gain by their prices alone, so it does not trust the flows.
func (s *supplier) dualBound() float64 {
	var rent, paid, magnitude float64
	for lot, cell := range s.flow.Cells() {
		highest := 0.0
		for _, bid := range s.flow.Bids(lot)[1:] {
			highest = max(highest, s.offer(bid))
		}
		rent += highest * s.biomass[cell]
	}
	for _, buyer := range s.buyers {
		paid += buyer.Price * buyer.Demand
		magnitude += math.Abs(buyer.Price) * buyer.Demand
	}
	return rent + paid + s.roundoff(len(s.flow.Cells())+len(s.buyers), rent+magnitude)
}

// toPlan turns the supply that share has just found into a plan.
func (s *supplier) toPlan(plants []plant, npv float64) solution {
	if s.binary {
		found := s.roundCells(plants, nil, npv)
		found.waste = npv - found.npv
		return found
	}
	return s.assemble(plants, func(buyer, cell int32) float64 {
		for _, bid := range s.flow.BidsFor(cell) {
			if bid.Buyer == buyer {
				return min(bid.Tonnes/s.biomass[cell], 1)
			}
		}
		return 0
	})
}

// assemble makes the plan in which each plant buys the given shares. It has no NPV if a plant goes short.
func (s *supplier) assemble(plants []plant, shareOf func(buyer, cell int32) float64) solution {
	found := solution{built: slices.Clone(plants)}
	for b, p := range plants {
		o := s.options[p.option]
		site := s.sites[o.site]
		next := optimize.Plant{Choice: o.choice()}
		tonnes := 0.0
		for n, cell := range site.Cells {
			if share := shareOf(int32(b), cell); share > 0 {
				next.Cells, next.Shares = append(next.Cells, cell), append(next.Shares, share)
				tonnes += share * s.biomass[cell]
				next.NPV += share * s.biomass[cell] * site.Gain[n]
			}
		}
		if tonnes < o.demand*(1-4*knapsack.Shortfall) {
			return solution{npv: math.Inf(-1)}
		}
		next.NPV -= site.Cost[o.kind]
		found.npv += next.NPV
		found.plants = append(found.plants, next)
	}
	slices.SortFunc(found.plants, func(a, b optimize.Plant) int { return a.Site - b.Site })
	_, pipes := s.pipesOf(plants)
	found.npv += s.heat.Sell(found.plants, pipes)
	return found
}
