package synth

import (
	"math"
	"math/rand/v2"

	"github.com/fuelshed/fuelshed/optimize"
)

// SmallWithHeat is Small with up to 3 heat networks, most of them too small for all the plants that can reach them.
// Odd seeds have a budget, and even ones none. Over the seeds it has unlimited and zero demands, types
// with no heat, heat that loses money, and pipes that cost nothing or less.
func SmallWithHeat(seed uint64) *optimize.Instance {
	p, d := small(seed)
	money := d.tonne * d.price
	for range p.Types {
		p.HeatMWh = append(p.HeatMWh, d.between(2, 12)*d.tonne*d.unless(0.08))
	}
	for range 1 + d.IntN(3) {
		network := optimize.Network{DemandMWh: d.between(2, 20) * d.tonne * d.unless(0.05), Gain: d.between(1, 6) * d.price}
		if d.chance(0.1) {
			network.DemandMWh = math.Inf(1)
		}
		if d.chance(0.05) {
			network.Gain = d.between(-2, 0) * d.price
		}
		p.Networks = append(p.Networks, network)
	}
	for i := range p.Sites {
		for _, m := range d.Perm(len(p.Networks)) {
			if d.chance(0.7) {
				pipe := optimize.Pipe{Network: m, Cost: d.between(-1, 14) * money, Investment: d.between(1, 10) * money * d.unless(0.1)}
				p.Sites[i].Pipes = append(p.Sites[i].Pipes, pipe)
			}
		}
	}
	if p.Budget = nil; seed%2 == 1 {
		p.Budget = new(d.between(15, 70) * money)
	}
	return mustValidate(p)
}

// SmallOfEitherKind takes turns between Small and SmallWithHeat.
func SmallOfEitherKind(seed uint64) *optimize.Instance {
	if seed%2 == 0 {
		return Small(seed / 2)
	}
	return SmallWithHeat(seed / 2)
}

// unless is 0 with the given chance, and otherwise 1.
func (d dice) unless(chance float64) float64 {
	if d.chance(chance) {
		return 0
	}
	return 1
}

// addTowns puts towns of very unequal size at random places, and lets every site lay a pipe to each.
func (r Region) addTowns(p *optimize.Problem, megawatts []float64) {
	const heatMWhPerMW, heatPerMWh, pipePerKM, medianTownMWh = 5000, 25, 500_000, 15_000
	random, cellKM := rand.New(rand.NewPCG(r.Seed, uint64(r.Towns))), float64(max(r.CellKM, 1))
	for _, mw := range megawatts {
		p.HeatMWh = append(p.HeatMWh, mw*heatMWhPerMW)
	}
	for m := range r.Towns {
		p.Networks = append(p.Networks, optimize.Network{DemandMWh: math.Round(medianTownMWh * math.Exp(random.NormFloat64())), Gain: annuity * heatPerMWh})
		row, col := float64(r.SideKM)*random.Float64(), float64(r.SideKM)*random.Float64()
		for i := range p.Sites {
			site := &p.Sites[i]
			cost := math.Round(pipePerKM * math.Hypot(cellKM*float64(site.Row)-row, cellKM*float64(site.Col)-col))
			site.Pipes = append(site.Pipes, optimize.Pipe{Network: m, Cost: cost, Investment: cost})
		}
	}
}

// bestPipes tries every choice of pipes that fits in what the plants leave of the budget, and returns the most that one gains.
func bestPipes(p optimize.Problem, plants []optimize.Choice) float64 {
	money := math.Inf(1)
	if p.Budget != nil {
		money = *p.Budget * (1 + rounding)
		for _, plant := range plants {
			money -= p.Sites[plant.Site].Investment[plant.Type]
		}
	}
	offered := make([]float64, len(p.Networks))
	var best func(plants []optimize.Choice, money float64) float64
	best = func(plants []optimize.Choice, money float64) (npv float64) {
		if len(plants) == 0 {
			for m, network := range p.Networks {
				npv += max(network.Gain, 0) * min(offered[m], network.DemandMWh)
			}
			return npv
		}
		npv = best(plants[1:], money)
		for _, pipe := range p.Sites[plants[0].Site].Pipes {
			if before := offered[pipe.Network]; pipe.Investment <= money {
				offered[pipe.Network] += p.HeatMWh[plants[0].Type]
				npv = max(npv, best(plants[1:], money-pipe.Investment)-pipe.Cost)
				offered[pipe.Network] = before
			}
		}
		return npv
	}
	return best(plants, max(money, 0))
}
