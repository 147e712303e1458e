package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
	"github.com/fuelshed/fuelshed/optimize/internal/transport"
)

// cellRule gives a cell to a plant or keeps it from that plant, on top of earlier rules.
type cellRule struct {
	cell, buyer int32
	given       bool
	earlier     *cellRule
}

// impose takes the cells that the rules decide out of the buyers' lists, and returns the gain of those given.
func (s *supplier) impose(rules *cellRule) (gain float64) {
	if rules == nil {
		return 0
	}
	for b := range s.buyers {
		const kept = -2
		for rule := rules; rule != nil; rule = rule.earlier {
			if rule.given {
				s.owner[rule.cell] = rule.buyer
			} else if int(rule.buyer) == b && s.owner[rule.cell] == transport.Unsold {
				s.owner[rule.cell] = kept
			}
		}
		whole := s.buyers[b]
		left := transport.Buyer{Demand: whole.Demand, Price: whole.Price}
		for n, cell := range whole.Cells {
			switch s.owner[cell] {
			case transport.Unsold:
				left.Cells, left.Gain = append(left.Cells, cell), append(left.Gain, whole.Gain[n])
			case int32(b):
				left.Demand -= s.biomass[cell]
				gain += s.biomass[cell] * whole.Gain[n]
			}
		}
		if left.Demand <= knapsack.Shortfall*whole.Demand {
			left.Demand, left.Price = 0, 0
		}
		s.buyers[b] = left
		for rule := rules; rule != nil; rule = rule.earlier {
			s.owner[rule.cell] = transport.Unsold
		}
	}
	return gain
}

// holder returns who gets the tonnes of a bid: surplus fuel goes to the buyer that gains most by it.
func holder(bids []transport.Bid, n int) int32 {
	if n == 0 && bids[0].Gain > 0 {
		for _, bid := range bids[1:] {
			if bid.Gain == bids[0].Gain {
				return bid.Buyer
			}
		}
	}
	return bids[n].Buyer
}

// mostSplit returns the cell whose sharing is furthest from whole, and a plant that shares it.
func (s *supplier) mostSplit() (rule cellRule, found bool) {
	furthest := 0.0
	for lot, cell := range s.flow.Cells() {
		bids := s.flow.Bids(lot)
		for n, bid := range bids {
			if n == 0 || bid.Tonnes == 0 {
				continue
			}
			others := 0.0
			for k, other := range bids {
				if holder(bids, k) != bid.Buyer {
					others += other.Tonnes
				}
			}
			if distance := min(bid.Tonnes, others); distance > furthest {
				furthest, rule, found = distance, cellRule{cell: cell, buyer: bid.Buyer}, true
			}
		}
	}
	return rule, found
}

// roundCells turns the shared supply, of about the given NPV, into one of whole cells.
// Each plant in turn solves a knapsack, paying for a cell what the plants after it would.
func (s *supplier) roundCells(plants []plant, rules *cellRule, npv float64) solution {
	if _, split := s.mostSplit(); split {
		waiting := slices.Repeat([]bool{true}, len(plants))
		order := s.roundingOrder()
		for _, b := range order {
			waiting[b] = false
			s.pick(b, waiting, npv)
		}
		for _, b := range order {
			s.pick(b, waiting, npv)
		}
	} else {
		for lot, cell := range s.flow.Cells() {
			bids := s.flow.Bids(lot)
			s.owner[cell] = holder(bids, slices.IndexFunc(bids, func(bid transport.Bid) bool { return bid.Tonnes > 0 }))
		}
	}
	return s.handOver(plants, rules)
}

// handOver makes the plan in which the cells go to their owners, and forgets the owners.
func (s *supplier) handOver(plants []plant, rules *cellRule) solution {
	for rule := rules; rule != nil; rule = rule.earlier {
		if rule.given {
			s.owner[rule.cell] = rule.buyer
		}
	}
	found := s.assemble(plants, func(buyer, cell int32) float64 { return count(s.owner[cell] == buyer) })
	for _, cell := range s.flow.Cells() {
		s.owner[cell] = transport.Unsold
	}
	for rule := rules; rule != nil; rule = rule.earlier {
		s.owner[rule.cell] = transport.Unsold
	}
	return found
}

// roundingOrder puts first the plants that are the most shared cells away from unsold
// fuel, so that each passes its rounding error to a neighbour that can still absorb it.
func (s *supplier) roundingOrder() []int32 {
	var links [][2]int32
	for lot := range s.flow.Cells() {
		previous := int32(-1)
		for _, bid := range s.flow.Bids(lot) {
			if bid.Tonnes > 0 {
				if previous >= 0 {
					links = append(links, [2]int32{previous, bid.Buyer + 1})
				}
				previous = bid.Buyer + 1
			}
		}
	}
	depth := slices.Repeat([]int{len(s.buyers) + 1}, len(s.buyers)+1)
	depth[0] = 0
	for changed := true; changed; {
		changed = false
		for _, link := range links {
			if a, b := &depth[link[0]], &depth[link[1]]; *a > *b+1 || *b > *a+1 {
				*a, *b, changed = min(*a, *b+1), min(*b, *a+1), true
			}
		}
	}
	order := make([]int32, len(s.buyers))
	for b := range order {
		order[b] = int32(b)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(depth[b+1], depth[a+1]) })
	return order
}

// pick lets a plant choose again among its own and the free cells, and keeps the better choice.
func (s *supplier) pick(b int32, waiting []bool, npv float64) {
	buyer := s.buyers[b]
	s.items, s.at = s.items[:0], s.at[:0]
	var held, heldValue float64
	for n, cell := range buyer.Cells {
		if s.biomass[cell] == 0 || s.owner[cell] != b && s.owner[cell] != transport.Unsold {
			continue
		}
		price := 0.0
		for _, bid := range s.flow.BidsFor(cell)[1:] {
			if waiting[bid.Buyer] {
				price = max(price, s.offer(bid))
			}
		}
		s.items, s.at = append(s.items, knapsack.Item{Rate: buyer.Gain[n] - price, Tonnes: s.biomass[cell]}), append(s.at, cell)
		if s.owner[cell] == b {
			held, heldValue = held+s.biomass[cell], heldValue+s.biomass[cell]*(buyer.Gain[n]-price)
		}
	}
	if !s.solveCover(buyer.Demand, npv) || held >= buyer.Demand*(1-knapsack.Shortfall) && heldValue >= s.cover.Value {
		return
	}
	for n, cell := range s.at {
		if s.owner[cell] = transport.Unsold; s.cover.Taken[n] {
			s.owner[cell] = b
		}
	}
}

// solveCover solves the knapsack in items as closely as the gap calls for.
func (s *supplier) solveCover(demand, npv float64) bool {
	effort := planEffort
	if s.gap < tightGap {
		effort = tightEffort
	}
	if s.stop() {
		effort = 0
	}
	return s.cover.Solve(s.items, demand, knapsackSlack*s.gap*math.Abs(npv)/float64(len(s.buyers)), effort)
}
