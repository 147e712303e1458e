package exact

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/transport"
)

// A binary plan of at most fewCells cells is searched again without each, and those searches share cellNodes.
// With more, a cell is small beside a plant, and the prices of shared cells are nearly exact.
const fewCells, cellNodes = 200, 2000

// cellPremiums returns Sensitivity.Premiums.
func cellPremiums(ctx context.Context, whole optimize.Problem, plan optimize.Plan, threads int) (map[int32]float64, error) {
	var choices []optimize.Choice
	premiums := map[int32]float64{}
	gain, cost := 0.0, 0.0 // of the fuel, and of the plants without their heat
	for _, p := range plan.Plants {
		choices, gain, cost = append(choices, p.Choice), gain+p.NPV+whole.Sites[p.Site].Cost[p.Type], cost+whole.Sites[p.Site].Cost[p.Type]
		if p.Heat != nil {
			gain -= p.Heat.NPV
		}
		for n, cell := range p.Cells {
			if p.Shares[n]*whole.Cells.Biomass[cell] > 0 {
				premiums[cell] = 0
			}
		}
	}
	fixed, err := onlyPlants(whole, choices)
	if err != nil {
		return nil, err
	}
	settings := optimize.Settings{Model: plan.Model, Threads: 1}
	s := newSupplier(newModel(fixed, settings), func() bool { return ctx.Err() != nil })
	plants := make([]plant, len(s.options))
	for id := range plants {
		plants[id].option = int32(id)
	}
	s.setBuyers(plants)
	best := s.share(plants, s.shortagePenalty(plants), math.Inf(-1))
	if !best.Solved {
		return nil, cmp.Or(ctx.Err(), errors.New("internal error: the plan's supply could not be solved again"))
	}
	if !s.binary {
		if best.Gain-gain <= resolution*(math.Abs(gain)+math.Abs(cost)) {
			s.adopt(plan)
		}
		s.sharedPremiums(premiums)
		return premiums, nil
	}
	for cell := range premiums {
		premiums[cell] = max(s.bestOffer(cell), 0)
	}
	if len(premiums) > fewCells {
		return premiums, nil
	}
	cells := slices.Sorted(maps.Keys(premiums))
	bounds := slices.Repeat([]float64{math.Inf(1)}, len(cells))
	inParallel(len(cells), threads, func(_, n int) {
		lacking := fixed
		lacking.Cells.Biomass = slices.Clone(s.biomass)
		lacking.Cells.Biomass[cells[n]] = 0
		if rest, err := solve(ctx, lacking, settings, cellNodes/len(cells)); rest.Status == optimize.Infeasible {
			bounds[n] = math.Inf(-1)
		} else if err == nil {
			bounds[n] = rest.Bound
		}
	})
	waste := s.dualBound() - gain
	for n, cell := range cells {
		premiums[cell] = max(premiums[cell]-waste/s.biomass[cell], (gain-cost-bounds[n])/s.biomass[cell])
	}
	return premiums, nil
}

// adopt replaces the solved supply by that of a plan that is as good, since ties may have fallen another way.
func (s *supplier) adopt(plan optimize.Plan) {
	plants := slices.SortedFunc(slices.Values(plan.Plants), func(a, b optimize.Plant) int { return a.Site - b.Site })
	shares := map[[2]int32]float64{}
	for buyer, p := range plants {
		for n, cell := range p.Cells {
			shares[[2]int32{int32(buyer), cell}] = p.Shares[n]
		}
	}
	for lot, cell := range s.flow.Cells() {
		bids := s.flow.Bids(lot)
		bids[0].Tonnes = s.biomass[cell]
		for n := 1; n < len(bids); n++ {
			bids[n].Tonnes = shares[[2]int32{bids[n].Buyer, cell}] * s.biomass[cell]
			bids[0].Tonnes -= bids[n].Tonnes
		}
	}
}

func (s *supplier) bestOffer(cell int32) float64 {
	best := math.Inf(-1)
	for _, bid := range s.flow.BidsFor(cell)[1:] {
		best = max(best, s.offer(bid))
	}
	return best
}

// sharedPremiums sets each cell's premium to the least that any of its buyers would lose by getting a tonne elsewhere.
func (s *supplier) sharedPremiums(premiums map[int32]float64) {
	exchanges := s.exchanges()
	usual := s.nextTonnes(exchanges, none)
	for cell := range premiums {
		bids, next, premium := s.flow.BidsFor(cell), usual, math.Inf(1)
		if !slices.ContainsFunc(bids[1:], s.holds(cell)) {
			premiums[cell] = s.bestOffer(cell) // the plan buys it, but the best supply does not
			continue
		}
		if s.holds(cell)(bids[0]) {
			next = s.nextTonnes(exchanges, cell)
		}
		for _, bid := range bids[1:] {
			if s.holds(cell)(bid) {
				premium = min(premium, bid.Gain-next[bid.Buyer])
			}
		}
		premiums[cell] = max(premium, 0)
	}
}

// holds tells the bids that get more of a cell than rounding leaves over.
func (s *supplier) holds(cell int32) func(transport.Bid) bool {
	return func(bid transport.Bid) bool { return bid.Tonnes > resolution*s.biomass[cell] }
}

// exchange moves a tonne of a cell to a buyer, from another or from what is unsold.
type exchange struct {
	cell, from, to int32
	gain           float64
}

// exchanges lists the best two from each holder to each buyer, so that one is left if a cell is barred.
func (s *supplier) exchanges() (all []exchange) {
	best := map[[2]int32][]exchange{}
	byGain := func(a, b exchange) int { return cmp.Compare(b.gain, a.gain) }
	for lot, cell := range s.flow.Cells() {
		bids := s.flow.Bids(lot)
		for _, from := range bids {
			for _, to := range bids[1:] {
				if pair := [2]int32{from.Buyer, to.Buyer}; from.Buyer != to.Buyer && s.holds(cell)(from) {
					best[pair] = append(best[pair], exchange{cell, from.Buyer, to.Buyer, to.Gain - from.Gain})
					slices.SortStableFunc(best[pair], byGain)
					best[pair] = best[pair][:min(len(best[pair]), 2)]
				}
			}
		}
	}
	for _, pair := range slices.SortedFunc(maps.Keys(best), func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) }) {
		all = append(all, best[pair]...)
	}
	return all
}

// nextTonnes returns what one more tonne gains for each buyer, or -Inf if it can get none. That is the best
// chain of exchanges that starts at unsold fuel, other than a barred cell's. It uses the Bellman-Ford algorithm.
func (s *supplier) nextTonnes(exchanges []exchange, barred int32) []float64 {
	gains := slices.Repeat([]float64{math.Inf(-1)}, len(s.buyers))
	for round, changed := 0, true; changed && round < len(gains); round++ {
		changed = false
		for _, e := range exchanges {
			gain := e.gain
			if e.from != transport.Unsold {
				gain += gains[e.from]
			} else if e.cell == barred {
				continue
			}
			if gain > gains[e.to] {
				gains[e.to], changed = gain, true
			}
		}
	}
	return gains
}
