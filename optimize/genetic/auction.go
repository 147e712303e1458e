package genetic

import (
	"context"
	"math"

	"github.com/fuelshed/fuelshed/internal/model/standalone"
)

// The published procedure lets the richest plant take its first pick, however much more a neighbour must then
// pay. Where plants crowd, that loses 1% or more, and strands plants that could be fed. So cheapest areas are
// also grown all at once, as an auction: each plant has a gate price that rises while it is short of fuel,
// and a cell goes to whoever leaves it the highest rent, which is the gate price less the delivered cost.

// How finely prices rise: in this many steps across the range of delivered costs in an area with no rival.
const (
	searchSteps = 5
	finalSteps  = 80
)

// So that a price war ends, the step doubles after so many bids for each plant and step, so many times.
const (
	patience  = 2
	doublings = 10
)

// bidder is a plant in an auction.
type bidder struct {
	price       float64
	fuel, gains float64 // of the cells that it holds
	// seen counts the offers already looked at for this price. Rents only rise, so none needs a second look.
	seen int
}

// holding says who holds a cell and what they gain from it. Bidder 0, whose price is 0, holds the free cells.
type holding struct {
	gain   float64
	bidder int32
}

// auction grows the areas. It gives up, and reports false, if ctx ends or their NPV is seen to be below cutoff.
func (a *allocator) auction(ctx context.Context, genes chromosome, steps int, cutoff float64) bool {
	a.reset(genes)
	step := a.openBidding(genes) / float64(steps)
	held := a.bid(ctx, genes, step, patience*steps*len(genes), cutoff)
	for _, j := range a.claimed {
		a.free[j] = 0
	}
	// Each plant picks again from its own cells and the free ones, which sheds what it won beyond its need.
	for plant := 0; held && plant < len(genes); plant++ {
		for _, o := range a.offers[genes[plant].Site]() {
			if a.holdings[o.cell].bidder == int32(plant+1) {
				a.free[o.cell] = a.problem.Cells.Biomass[o.cell]
			}
		}
		a.claim(plant)
		a.keep(plant)
	}
	for _, j := range a.claimed {
		a.holdings[j] = holding{}
	}
	return held
}

// openBidding sets each price to what the plant would pay with no rival, and returns the mean range of gains in those areas.
func (a *allocator) openBidding(genes chromosome) float64 {
	a.bidders = append(a.bidders[:0], bidder{})
	const widestPriceRatio = 20 // keeps the step useful where all cells cost nearly the same
	var ranges, sizes float64
	for _, gene := range genes {
		offers, opening := a.offers[gene.Site](), bidder{}
		if last := a.lastNeeded(offers, a.problem.Types[gene.Type].Demand); last >= 0 {
			opening.price = -offers[last].gain
			ranges += offers[0].gain - offers[last].gain
			sizes += math.Abs(opening.price)
		}
		if a.binary {
			opening.price = max(opening.price, 0) // it would buy any cell that pays for itself
		}
		a.bidders = append(a.bidders, opening)
	}
	return max(ranges, sizes/widestPriceRatio, 1e-9) / float64(max(len(genes), 1))
}

func (l *land) lastNeeded(offers []offer, demand float64) int {
	last := -1
	for ; demand > 0 && last+1 < len(offers); last++ {
		demand -= l.problem.Cells.Biomass[offers[last+1].cell]
	}
	return last
}

// bid lets the plants that are short of fuel bid in turn, until none is or the bids run out.
// It reports false if it gave up.
func (a *allocator) bid(ctx context.Context, genes chromosome, firstStep float64, bidsPerDoubling int, cutoff float64) bool {
	bids, lastBid := 0, doublings*bidsPerDoubling
	for opening, short := true, true; short && bids < lastBid; opening = false {
		short = false
		for plant, gene := range genes {
			self := &a.bidders[plant+1]
			need := a.problem.Types[gene.Type].Demand * (1 - standalone.Rounding)
			if self.fuel >= need && !opening {
				continue
			}
			short = true
			a.outbid(plant, gene.Site, need, a.binary && self.price == 0)
			bids++
			// The rise doubles while it wins nothing, to cross a gap in the costs quickly.
			for rise := math.Ldexp(firstStep, bids/bidsPerDoubling); self.fuel < need && bids < lastBid && ctx.Err() == nil; bids++ {
				had := self.fuel
				self.price, self.seen = self.price+rise, 0
				if a.outbid(plant, gene.Site, need, false); self.fuel == had {
					rise = min(2*rise, math.Ldexp(firstStep, 3*doublings))
				}
			}
		}
		if ctx.Err() != nil || a.npvLimit(genes) < cutoff {
			return false
		}
	}
	return true
}

// outbid takes the cells to which the plant leaves a higher rent than their holders do, until it has
// the fuel that it needs or, with takeAll, all of them.
func (a *allocator) outbid(plant, site int, need float64, takeAll bool) {
	// This loop is most of the method's time, hence the local copies.
	holdings, bidders, offers := a.holdings, a.bidders, a.offers[site]()
	self, number := bidders[plant+1], int32(plant+1)
	for ; self.seen < len(offers) && (self.fuel < need || takeAll); self.seen++ {
		o := offers[self.seen]
		held := &holdings[o.cell]
		if held.bidder == number {
			continue
		}
		rent, rival := o.gain+self.price, &bidders[held.bidder]
		if rent < 0 {
			break
		}
		if held.bidder == 0 {
			a.claimed = append(a.claimed, o.cell)
		} else if rent <= held.gain+rival.price {
			continue
		}
		fuel := a.problem.Cells.Biomass[o.cell]
		rival.fuel -= fuel
		rival.gains -= fuel * held.gain
		self.fuel += fuel
		self.gains += fuel * o.gain
		*held = holding{o.gain, number}
	}
	bidders[plant+1] = self
}

// npvLimit is the NPV if each plant could settle the difference from its demand at its present price.
// Prices only rise, so the end is no better, give or take a step.
func (a *allocator) npvLimit(genes chromosome) float64 {
	npv := 0.0
	for plant, gene := range genes {
		b := a.bidders[plant+1]
		npv += b.gains + b.price*(b.fuel-a.problem.Types[gene.Type].Demand) - a.areas[plant].cost
	}
	return npv
}
