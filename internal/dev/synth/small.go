// Package synth makes synthetic instances for tests and benchmarks, and solves small ones by brute force.
package synth

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/fuelshed/fuelshed/optimize"
)

// Small returns an instance that BruteForce solves in about a millisecond: up to 5 sites, 3 types and 10 cells.
// Over the seeds it has gains of either sign, ties, empty cells, zero demands, minimums, types that are
// not allowed, the investor's rules, money in units and in millions, and instances with no plan.
func Small(seed uint64) *optimize.Instance {
	p, _ := small(seed)
	return mustValidate(p)
}

func small(seed uint64) (optimize.Problem, dice) {
	d := dice{Rand: rand.New(rand.NewPCG(seed, 0x5eed))}
	d.whole = d.chance(0.5)
	d.tonne, d.price = 1, 1
	if d.chance(0.3) {
		d.tonne, d.price = 1000, 25
	}
	var p optimize.Problem
	for j := range 4 + d.IntN(7) {
		biomass := d.between(1, 9) * d.tonne
		if d.chance(0.05) {
			biomass = 0
		}
		p.Cells.Biomass = append(p.Cells.Biomass, biomass)
		p.Cells.Row = append(p.Cells.Row, int32(j/4))
		p.Cells.Col = append(p.Cells.Col, int32(j%4))
	}
	siteCount := 2 + d.IntN(4)
	for k := range 1 + d.IntN(3) {
		p.Types = append(p.Types, d.plantType(k, siteCount))
	}
	gains := [][2]float64{{-9, -1}, {-5, 5}, {1, 9}}[d.IntN(3)]
	for i := range siteCount {
		p.Sites = append(p.Sites, d.site(p, i, gains[0], gains[1]))
	}
	if d.chance(0.35) {
		p.MinPlants = 1 + d.IntN(3)
	}
	if d.chance(0.35) {
		p.MaxPlants = new(p.MinPlants + d.IntN(3))
	}
	if d.chance(0.45) {
		d.addInvestorRules(&p)
	}
	return p, d
}

func mustValidate(p optimize.Problem) *optimize.Instance {
	in, err := optimize.NewInstance(p)
	if err != nil {
		panic(fmt.Sprintf("synth made an invalid instance: %v", err))
	}
	return in
}

type dice struct {
	*rand.Rand
	whole        bool // whole numbers give ties and exact fits
	tonne, price float64
}

func (d dice) chance(p float64) bool { return d.Float64() < p }

func (d dice) between(low, high float64) float64 {
	v := low + (high-low)*d.Float64()
	if d.whole {
		return math.Round(v)
	}
	return math.Round(v*100) / 100
}

func (d dice) plantType(k, siteCount int) optimize.PlantType {
	kind := optimize.PlantType{Name: fmt.Sprintf("t%d", k), Demand: d.between(2, 16) * d.tonne, Max: siteCount}
	if d.chance(0.12) {
		kind.Demand = 0
	}
	if d.chance(0.2) {
		kind.Min = 1 + d.IntN(2)
	}
	if d.chance(0.35) {
		kind.Max = kind.Min + d.IntN(3)
	}
	return kind
}

func (d dice) site(p optimize.Problem, i int, lowestGain, highestGain float64) optimize.Site {
	site := optimize.Site{Name: fmt.Sprintf("s%d", i), Row: d.Int32N(3), Col: d.Int32N(4)}
	for _, j := range d.Perm(len(p.Cells.Biomass)) {
		if d.chance(0.65) {
			site.Cells = append(site.Cells, int32(j))
			site.Gain = append(site.Gain, d.between(lowestGain, highestGain)*d.price)
		}
	}
	for _, kind := range p.Types {
		// Costs lie around the value of the fuel, so that some plants pay and some do not.
		cost := (kind.Demand*(lowestGain+highestGain)/2 + d.between(-30, 15)*d.tonne) * d.price
		if d.chance(0.12) {
			cost = math.Inf(1)
		}
		site.Cost = append(site.Cost, cost)
		site.Investment = append(site.Investment, d.between(5, 30)*d.tonne*d.price)
	}
	return site
}

func (d dice) addInvestorRules(p *optimize.Problem) {
	if d.chance(0.6) {
		p.Budget = new(d.between(8, 60) * d.tonne * d.price)
	}
	oneOf := d.chance(0.4)
	for i := range p.Sites {
		p.Sites[i].Required = d.chance(0.15)
		p.Sites[i].Forbidden = !p.Sites[i].Required && d.chance(0.15)
		if oneOf && d.chance(0.4) {
			p.RequireOneOf = append(p.RequireOneOf, i)
		}
	}
}
