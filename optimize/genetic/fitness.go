package genetic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
)

// fitness is how good a chromosome is. One with missing fuel is infeasible; it is still
// ranked, so that a search with scarce fuel can work its way to a first plan.
type fitness struct {
	missing, npv float64
}

// compare puts the fitter first.
func (f fitness) compare(other fitness) int {
	return cmp.Or(cmp.Compare(f.missing, other.missing), cmp.Compare(other.npv, f.npv))
}

// allocator shares out the fuel among a chromosome's plants. Each goroutine needs its own.
type allocator struct {
	*land
	areas []area    // by plant
	free  []float64 // by cell
	// claims has, for each cell, a bit for every plant whose provisional area may hold it.
	// Plants share bits beyond the 64th, which at worst grows an area again for nothing.
	claims   []uint64
	claimed  []int32 // the cells to reset for the next chromosome
	waiting  []int
	holdings []holding // by cell; all free between calls
	bidders  []bidder
}

func newAllocator(l *land) *allocator {
	cells := len(l.problem.Cells.Biomass)
	return &allocator{
		land: l, free: slices.Clone(l.problem.Cells.Biomass), claims: make([]uint64, cells), holdings: make([]holding, cells),
	}
}

// evaluate returns a chromosome's fitness, or false if it sees early that the NPV is below cutoff.
// Once ctx has ended it holds no auction.
func (a *allocator) evaluate(ctx context.Context, genes chromosome, cutoff float64) (fitness, bool) {
	switch {
	case !a.rings && a.auction(ctx, genes, searchSteps, cutoff):
		auctioned := a.settle()
		// Taking turns can be the better of the two where cells are large beside the demands.
		return slices.MinFunc([]fitness{auctioned, a.inTurn(genes)}, fitness.compare), true
	case a.rings || ctx.Err() != nil:
		return a.inTurn(genes), true
	}
	return fitness{}, false
}

// finalPlants returns a chromosome's plants, which are at least as fit as evaluate found them unless ctx ends.
func (a *allocator) finalPlants(ctx context.Context, genes chromosome) ([]optimize.Plant, fitness) {
	best := a.inTurn(genes)
	plants := a.plants()
	for _, steps := range []int{searchSteps, finalSteps} {
		if a.rings || !a.auction(ctx, genes, steps, math.Inf(-1)) {
			break
		}
		if auctioned := a.settle(); auctioned.compare(best) < 0 {
			plants, best = a.plants(), auctioned
		}
	}
	return plants, best
}

func claimBit(plant int) uint64 { return 1 << (plant % 64) }

// inTurn is the published procedure: of the plants still waiting, the one with the highest
// provisional NPV keeps its area, and those that it touched grow theirs again.
func (a *allocator) inTurn(genes chromosome) fitness {
	a.reset(genes)
	for plant := range genes {
		a.waiting = append(a.waiting, plant)
		a.claim(plant)
	}
	for len(a.waiting) > 0 {
		richest := 0
		for n, plant := range a.waiting {
			if a.areas[plant].npv > a.areas[a.waiting[richest]].npv {
				richest = n
			}
		}
		touched := a.keep(a.waiting[richest])
		a.waiting = slices.Delete(a.waiting, richest, richest+1)
		for _, plant := range a.waiting {
			if touched&claimBit(plant) != 0 {
				a.claim(plant)
			}
		}
	}
	return a.settle()
}

// reset frees all fuel, and gives each plant its pipe and an area to grow.
func (a *allocator) reset(genes chromosome) {
	for _, j := range a.claimed {
		a.free[j], a.claims[j] = a.problem.Cells.Biomass[j], 0
	}
	a.claimed = a.claimed[:0]
	if slices.EqualFunc(a.areas, genes, func(kept area, gene optimize.Choice) bool { return kept.Choice == gene }) {
		return // the pipes depend only on the plants
	}
	// Reslicing, and not appending, keeps the memory of earlier areas.
	a.areas = slices.Grow(a.areas[:0], len(genes))[:len(genes)]
	for plant, sale := range a.heat.Sales(genes, a.heat.Choose(genes, nil)) {
		gene, next := genes[plant], &a.areas[plant]
		next.Choice, next.sale, next.cost = gene, sale, a.problem.Sites[gene.Site].Cost[gene.Type]
		if sale != nil {
			next.cost -= sale.NPV
		}
	}
}

// claim grows a plant's provisional area.
func (a *allocator) claim(plant int) {
	a.grow(&a.areas[plant], a.free)
	for _, bought := range a.areas[plant].purchases {
		if a.claims[bought.cell] == 0 {
			a.claimed = append(a.claimed, bought.cell)
		}
		a.claims[bought.cell] |= claimBit(plant)
	}
}

// keep takes the fuel of a plant's provisional area, and returns the claims on it.
func (a *allocator) keep(plant int) (touched uint64) {
	for _, bought := range a.areas[plant].purchases {
		a.free[bought.cell] -= bought.fuel
		touched |= a.claims[bought.cell]
	}
	return touched
}

// settle ends an allocation in which every plant has kept its area.
func (a *allocator) settle() (total fitness) {
	if a.binary && !a.rings {
		a.sellSurplus()
	}
	for _, kept := range a.areas {
		total.missing += kept.missing
		total.npv += kept.npv
	}
	return total
}

// sellSurplus gives each cell that is still free to the plant that gains most from it, if any gains.
func (a *allocator) sellSurplus() {
	first := len(a.claimed)
	for plant := range a.areas {
		for _, o := range a.offers[a.areas[plant].Site]() {
			if o.gain <= 0 {
				break
			}
			if best := &a.holdings[o.cell]; a.free[o.cell] > 0 && o.gain > best.gain {
				if best.gain == 0 {
					a.claimed = append(a.claimed, o.cell)
				}
				*best = holding{o.gain, int32(plant + 1)}
			}
		}
	}
	for _, j := range a.claimed[first:] {
		buyer := &a.areas[a.holdings[j].bidder-1]
		buyer.buy(offer{gain: a.holdings[j].gain, cell: j}, a.free[j])
		buyer.missing = max(buyer.missing, 0)
		a.holdings[j] = holding{}
	}
}

// plants returns the areas of the chromosome that was allocated last.
func (a *allocator) plants() []optimize.Plant {
	plants := make([]optimize.Plant, len(a.areas))
	for n, kept := range a.areas {
		plants[n] = optimize.Plant{Choice: kept.Choice, NPV: kept.npv, Heat: kept.sale}
		slices.SortFunc(kept.purchases, func(a, b purchase) int { return cmp.Compare(a.cell, b.cell) })
		for _, bought := range kept.purchases {
			plants[n].Cells = append(plants[n].Cells, bought.cell)
			plants[n].Shares = append(plants[n].Shares, bought.fuel/a.problem.Cells.Biomass[bought.cell])
		}
	}
	return plants
}
