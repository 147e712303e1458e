package exact

import (
	"math"

	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
	"github.com/fuelshed/fuelshed/optimize/internal/transport"
)

// auction bounds the gain of fixed plants from whole cells. At any cell prices it is at most the
// cells' rent plus each plant's best knapsack; subgradient steps move the prices of cells in dispute.
type auction struct {
	*supplier
	lots    []lot    // by cell
	baskets []basket // by buyer
}

type lot struct {
	price   float64
	takers  int32
	dispute float32 // how often it had too many takers, or none in spite of a price
}

// basket is a plant's best knapsack.
type basket struct {
	cells []int32
	bound float64
	stale bool
}

// open sets the first prices, once the buyers' shared supply is solved.
func (a *auction) open(warm *warmStart) {
	if a.lots == nil {
		a.lots = make([]lot, len(a.biomass))
	}
	for n, cell := range a.flow.Cells() {
		if a.lots[cell] = (lot{}); warm == nil {
			a.lots[cell].price = a.midPrice(n)
		}
	}
	if warm != nil {
		for n, cell := range warm.cells {
			if len(a.flow.BidsFor(cell)) > 2 {
				a.lots[cell].price = float64(warm.prices[n])
			}
		}
	}
	a.baskets = make([]basket, len(a.buyers))
	for b := range a.baskets {
		a.baskets[b].stale = true
	}
}

// midPrice lies midway between the two best offers for a lot of the shared supply, so that neither buyer is likely to change its choice.
func (s *supplier) midPrice(lot int) float64 {
	first, second := math.Inf(-1), math.Inf(-1)
	for _, bid := range s.flow.Bids(lot)[1:] {
		offer := s.offer(bid)
		first, second = max(first, offer), max(second, min(first, offer))
	}
	return max(0, (first+second)/2)
}

func (a *auction) save() *warmStart {
	w := &warmStart{}
	for _, cell := range a.flow.Cells() {
		if price := a.lots[cell].price; price > 0 {
			w.cells, w.prices = append(w.cells, cell), append(w.prices, float32(price))
		}
	}
	return w
}

// call lets each plant fill its basket at the present prices, and returns the bound. The plan is worth about npv.
func (a *auction) call(npv float64) float64 {
	bound := 0.0
	for _, cell := range a.flow.Cells() {
		bound += a.lots[cell].price * a.biomass[cell]
	}
	magnitude := bound
	for b, buyer := range a.buyers {
		if a.baskets[b].stale {
			a.fill(&a.baskets[b], buyer, npv)
		}
		bound += a.baskets[b].bound
		magnitude += math.Abs(a.baskets[b].bound)
	}
	return bound + a.roundoff(len(a.flow.Cells())+len(a.buyers), magnitude)
}

func (a *auction) fill(b *basket, buyer transport.Buyer, npv float64) {
	for _, cell := range b.cells {
		a.lots[cell].takers--
	}
	a.items, a.at = a.items[:0], a.at[:0]
	for n, cell := range buyer.Cells {
		if a.biomass[cell] > 0 {
			a.items, a.at = append(a.items, knapsack.Item{Rate: buyer.Gain[n] - a.lots[cell].price, Tonnes: a.biomass[cell]}), append(a.at, cell)
		}
	}
	if *b = (basket{cells: b.cells[:0], bound: math.Inf(1)}); !a.solveCover(buyer.Demand, npv) {
		return
	}
	b.bound = a.cover.Bound
	for n, cell := range a.at {
		if a.cover.Taken[n] {
			b.cells = append(b.cells, cell)
			a.lots[cell].takers++
		}
	}
}

// excess is how many takers a cell has too many, or -1 if it has a price and none.
func (l lot) excess() float64 {
	if l.takers == 0 && l.price == 0 {
		return 0
	}
	return float64(l.takers - 1)
}

// reprice moves the prices so as to lower the bound by about fall. It reports whether any cell is in dispute.
func (a *auction) reprice(fall float64) bool {
	norm := 0.0
	for _, cell := range a.flow.Cells() {
		excess := a.lots[cell].excess()
		norm += excess * excess * a.biomass[cell]
	}
	for n, cell := range a.flow.Cells() {
		if l := &a.lots[cell]; l.excess() != 0 {
			l.price = max(l.price+fall/norm*l.excess(), 0)
			l.dispute++
			for _, bid := range a.flow.Bids(n)[1:] {
				a.baskets[bid.Buyer].stale = true
			}
		}
	}
	return norm > 0
}

// mostDisputed returns the cell with the most tonnes in dispute so far, and its best bidder.
func (a *auction) mostDisputed() (rule cellRule, found bool) {
	most := 0.0
	for n, cell := range a.flow.Cells() {
		if tonnes := float64(a.lots[cell].dispute) * a.biomass[cell]; tonnes > most {
			highest := math.Inf(-1)
			for _, bid := range a.flow.Bids(n)[1:] {
				if a.offer(bid) > highest {
					highest, rule = a.offer(bid), cellRule{cell: cell, buyer: bid.Buyer}
				}
			}
			most, found = tonnes, true
		}
	}
	return rule, found
}

// award makes a plan from the baskets. Plants are served in turn from first, and those that lose a cell choose again.
func (a *auction) award(plants []plant, rules *cellRule, first int, npv float64) solution {
	nobody := make([]bool, len(plants))
	var losers []int32
	for n := range plants {
		b, lost := int32((first+n)%len(plants)), false
		for _, cell := range a.baskets[b].cells {
			if a.owner[cell] == transport.Unsold {
				a.owner[cell] = b
			} else {
				lost = true
			}
		}
		if lost {
			losers = append(losers, b)
		}
	}
	for _, b := range losers {
		a.pick(b, nobody, npv)
	}
	for b := range plants {
		a.pick(int32(b), nobody, npv)
	}
	return a.handOver(plants, rules)
}
