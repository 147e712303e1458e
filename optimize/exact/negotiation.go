package exact

import (
	"math"
	"math/rand/v2"

	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
)

// negotiation shares out large whole cells by an augmented Lagrangian method. Each plant in turn solves its knapsack,
// with a penalty on a cell that another holds and a discount on one that none does. The penalty grows until no cell is in dispute.
type negotiation struct {
	*supplier
	dice  *rand.Rand
	scale float64 // about what whole cells cost one plant

	prices     []float64 // by cell, for all of it; so are the next two
	fairPrices []float64 // before the penalties distorted them
	takers     []int32
	cells      []int32 // on offer
}

// party is a plant with its cells.
type party struct {
	plant
	cells []int32
	gain  float64
}

func (s *supplier) newNegotiation(plants []plant, waste float64, dice *rand.Rand) *negotiation {
	cells := len(s.biomass)
	g := &negotiation{
		supplier: s, dice: dice, scale: waste / float64(len(plants)),
		prices: make([]float64, cells), fairPrices: make([]float64, cells), takers: make([]int32, cells),
	}
	s.setBuyers(plants)
	if !fed(s.share(plants, s.shortagePenalty(plants), math.Inf(-1))) {
		return nil
	}
	for lot, cell := range s.flow.Cells() {
		g.fairPrices[cell] = s.midPrice(lot) * s.biomass[cell]
	}
	return g
}

// settle lets the parties choose among the cells that the others leave, for up to so many sweeps.
// It reports whether they agree on cells that gain them more than floor.
func (g *negotiation) settle(parties, others []party, sweeps int, floor float64) bool {
	reach := g.offerCells(parties, others)
	var fair []float64
	for sweep := 0; sweep < 2*sweeps && !g.stop(); sweep++ {
		stage := float64(sweep) / float64(sweeps)
		penalty := g.scale * firstPenalty * math.Pow(penaltyGrowth, min(stage, lastStage))
		estimate, disputed := 0.0, false
		for _, b := range g.dice.Perm(len(parties)) {
			if !g.choose(&parties[b], reach[b], penalty) {
				return false
			}
			estimate += parties[b].gain
		}
		step := g.scale*firstPriceStep*math.Exp(-priceStepDecay*stage) + penaltyStep*penalty
		gain := estimate
		for _, cell := range g.cells {
			excess := float64(g.takers[cell] - 1)
			estimate, disputed = estimate-excess*g.prices[cell], disputed || excess > 0
			g.prices[cell] = positive(g.prices[cell] + step*excess)
		}
		if !disputed {
			if gain > floor && fair != nil {
				for n, cell := range g.cells {
					g.fairPrices[cell] = fair[n]
				}
			}
			return gain > floor
		}
		if estimate < floor-g.scale {
			return false
		}
		if sweep == sweeps/3 {
			for _, cell := range g.cells {
				fair = append(fair, g.prices[cell])
			}
		}
	}
	return false
}

// offerCells lists the cells that are on offer, and returns for each party the places of those in its site's list.
func (g *negotiation) offerCells(parties, others []party) (reach [][]int32) {
	const held, unlisted = -1, -2
	for cell := range g.takers {
		g.takers[cell] = unlisted
	}
	for _, other := range others {
		for _, cell := range other.cells {
			g.takers[cell] = held
		}
	}
	g.cells, reach = g.cells[:0], make([][]int32, len(parties))
	for b := range parties {
		parties[b].cells = nil
		for n, cell := range g.sites[g.options[parties[b].option].site].Cells {
			if g.takers[cell] == held || g.biomass[cell] == 0 {
				continue
			}
			if reach[b] = append(reach[b], int32(n)); g.takers[cell] == unlisted {
				g.cells, g.takers[cell], g.prices[cell] = append(g.cells, cell), 0, g.fairPrices[cell]
			}
		}
	}
	return reach
}

// choose gives a party its best cells at the prices and the penalty, and reports whether any can feed it.
func (g *negotiation) choose(p *party, reach []int32, penalty float64) bool {
	for _, cell := range p.cells {
		g.takers[cell]--
	}
	o := &g.options[p.option]
	site := &g.sites[o.site]
	g.items = g.items[:0]
	for _, n := range reach {
		cell := site.Cells[n]
		price := g.prices[cell] + float64(g.takers[cell])*penalty
		if g.takers[cell] == 0 {
			price = positive(price - penalty)
		}
		g.items = append(g.items, knapsack.Item{Rate: site.Gain[n] - price/g.biomass[cell], Tonnes: g.biomass[cell]})
	}
	if !g.cover.Solve(g.items, o.demand, negotiationSlack*g.scale, planEffort) {
		return false
	}
	p.cells, p.gain = p.cells[:0], -o.cost
	for at, n := range reach {
		if cell := site.Cells[n]; g.cover.Taken[at] {
			p.cells, p.gain = append(p.cells, cell), p.gain+site.Gain[n]*g.biomass[cell]
			g.takers[cell]++
		}
	}
	return true
}
