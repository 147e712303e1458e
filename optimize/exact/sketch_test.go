package exact_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

func TestATreeOnBlocksNeverRulesOutTheBestPlan(t *testing.T) {
	trees := 0
	for seed := range synth.Seeds(60) {
		in, dice := contested(t, seed, 14, 16, 6), rand.New(rand.NewPCG(seed, 8))
		best := solved(t, in, optimize.Settings{Model: optimize.Mixed})
		if !best.Found() {
			continue
		}
		// With one block to a plant, the estimates are far off.
		blocks, nodes := []float64{1, 4, 10, 100}[dice.IntN(4)], []int{1, 5, 1000}[dice.IntN(3)]
		bound := exact.BoundOnBlocks(in, optimize.Mixed, best.NPV-100*slack(best.NPV), blocks, nodes)
		if !(bound >= best.NPV-slack(best.NPV)) {
			t.Errorf("seed %d: %d nodes on %g blocks to a plant give a bound of %.12g, but a plan has %.12g", seed, nodes, blocks, bound, best.NPV)
		}
		if !math.IsInf(bound, 1) {
			trees++
		}
	}
	if trees == 0 {
		t.Error("no root needed a tree")
	}
}

func TestHasteNeverUndervaluesFuel(t *testing.T) {
	near, all := 0, 0
	for seed := range synth.Seeds(40) {
		in, dice := contested(t, seed, 12, 8, 4), rand.New(rand.NewPCG(seed, 9))
		prices := make([]float32, len(in.Problem().Cells.Biomass))
		for cell := range prices {
			prices[cell] = 10 * dice.Float32()
		}
		for _, model := range models {
			for _, v := range exact.FuelValues(in, model, prices, 3*dice.NormFloat64()) {
				if !(v[1] >= v[0]) {
					t.Fatalf("seed %d, %s: fuel that is worth %.12g is valued at %.12g", seed, model, v[0], v[1])
				}
				if all++; v[1]-v[0] < 1e-3*math.Abs(v[0]) {
					near++
				}
			}
		}
	}
	if near < all*9/10 {
		t.Errorf("only %d of %d values are within 0.1%%", near, all)
	}
}

func TestTheTotalFuelIsLimitedToWhatAMixCanBurn(t *testing.T) {
	lowered, impossible := 0, 0
	for seed := range synth.Seeds(500) {
		dice := rand.New(rand.NewPCG(seed, 10))
		const sites = 9
		fuel, most := float64(200+dice.IntN(400)), 4+dice.IntN(6)
		p := optimize.Problem{Cells: optimize.Cells{Biomass: []float64{fuel}}, MinPlants: dice.IntN(5), MaxPlants: &most}
		for range 3 {
			p.Types = append(p.Types, optimize.PlantType{Demand: float64(dice.IntN(150)), Min: dice.IntN(2), Max: 2 + dice.IntN(6)})
		}
		p.Sites = slices.Repeat([]optimize.Site{{Cost: []float64{1, 1, 1}, Cells: []int32{0}, Gain: []float64{1}}}, sites)
		in, err := optimize.NewInstance(p)
		if err != nil {
			t.Fatal(err)
		}
		best := -1.0
		for mix := range 8 * 8 * 8 {
			plants, tonnes, allowed := 0, 0.0, true
			for k, n := range []int{mix % 8, mix / 8 % 8, mix / 64} {
				plants, tonnes, allowed = plants+n, tonnes+float64(n)*p.Types[k].Demand, allowed && n >= p.Types[k].Min && n <= p.Types[k].Max
			}
			if allowed && plants >= p.MinPlants && plants <= most && tonnes <= fuel {
				best = max(best, tonnes)
			}
		}
		switch got := exact.MostBurnt(in); {
		case best < 0 && got < 0:
			impossible++
		case best < 0 || got < best || best > 0.9*fuel && got > best+0.01:
			t.Fatalf("seed %d: the limit is %g of %g tonnes, and the best mix burns %g", seed, got, fuel, best)
		case got < fuel:
			lowered++
		}
	}
	if lowered == 0 || impossible == 0 {
		t.Errorf("the limit was lowered %d times, and no mix fitted %d times", lowered, impossible)
	}
}

// crowded has about twenty plants, which burn nearly all of its fuel.
func crowded() *optimize.Instance {
	return synth.Region{SideKM: 190, CellKM: 2, Sites: 220, SitesSideKM: 190, RadiusKM: 40, Types: 3, Seed: 1}.Instance()
}

func TestACrowdedMapIsProvedTheSameOnAnyThreads(t *testing.T) {
	in, settings := crowded(), optimize.Settings{Model: optimize.Mixed, Gap: 0.001, Threads: 1}
	alone := solved(t, in, settings)
	settings.Threads = 3
	together := solved(t, in, settings)
	alone.Seconds, together.Seconds = 0, 0
	if alone.Status != optimize.Optimal || !reflect.DeepEqual(alone, together) {
		t.Errorf("%s with NPV %v and bound %v, which become %v and %v", alone.Status, alone.NPV, alone.Bound, together.NPV, together.Bound)
	}
}

func TestACrowdedMapCutShortHasAValidBoundAndSoonAFairPlan(t *testing.T) {
	in, settings := crowded(), optimize.Settings{Model: optimize.Mixed, Gap: 0.001}
	best := solved(t, in, settings)
	for checks := 300; checks < 40_000; checks *= 2 {
		plan := exact.SolveWithin(in, settings, checks, math.MaxInt)
		if err := optimize.Check(in, plan); err != nil || plan.Bound < best.NPV || checks > 1000 && plan.NPV < 0.9*best.NPV {
			t.Errorf("stopped at check %d: NPV %g and bound %g, %v; a plan has %g", checks, plan.NPV, plan.Bound, err, best.NPV)
		}
	}
}
