package exact_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

// warehouses restates a capacitated warehouse problem: a few cells of very unequal size, each worth far more
// than the differences between its buyers, and a worthless cell for each site to fill its spare capacity.
func warehouses(t *testing.T, seed uint64) *optimize.Instance {
	const sites, customers, reward = 25, 50, 600
	dice := rand.New(rand.NewPCG(seed, 3))
	var p optimize.Problem
	var places [customers][2]float64
	capacity := 0.0
	for j := range places {
		places[j] = [2]float64{dice.Float64(), dice.Float64()}
		tonnes := math.Round(500 * math.Exp(1.4*dice.NormFloat64()))
		p.Cells.Biomass, capacity = append(p.Cells.Biomass, tonnes), capacity+tonnes/11.6
	}
	p.Types = []optimize.PlantType{{Demand: capacity, Max: sites}}
	for i := range sites {
		site := optimize.Site{Cost: []float64{4 * capacity}}
		for j, place := range places {
			site.Cells = append(site.Cells, int32(j))
			site.Gain = append(site.Gain, reward-80*math.Hypot(place[0]-places[i][0], place[1]-places[i][1]))
		}
		site.Cells, site.Gain = append(site.Cells, int32(customers+i)), append(site.Gain, 0)
		p.Sites, p.Cells.Biomass = append(p.Sites, site), append(p.Cells.Biomass, capacity)
	}
	in, err := optimize.NewInstance(p)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestPricesSettleWhereCellsAreFewAndExpensive(t *testing.T) {
	for seed := range synth.Seeds(10) {
		in := warehouses(t, seed)
		plan := exact.SolveWithin(in, optimize.Settings{Model: optimize.Mixed}, 100_000, math.MaxInt)
		if err := optimize.Check(in, plan); err != nil || plan.Status != optimize.Optimal {
			t.Errorf("seed %d: %s with a gap of %g, %v", seed, plan.Status, plan.Gap(), err)
		}
	}
}
