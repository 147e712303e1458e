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

func TestAnyRegionsAtAnyPricesGiveAValidBound(t *testing.T) {
	lower, impossible := 0, 0
	for seed := range synth.Seeds(1500) {
		in, dice := synth.SmallOfEitherKind(seed), rand.New(rand.NewPCG(seed, 7))
		regionOf := dice.Perm(len(in.Problem().Sites))
		for _, model := range models {
			best, regions := synth.BruteForce(in, model), 1+dice.IntN(3)
			wholeCells := model == optimize.Binary && dice.IntN(2) == 0
			root, bound := exact.BoundsByRegions(in, model, dice.IntN(6), wholeCells, func(site int) int { return regionOf[site] % regions })
			if math.IsNaN(bound) || !math.IsInf(best, -1) && !(min(root, bound) >= best-slack(best)) {
				t.Fatalf("seed %d, %s: the root's bound is %g and the regions' %g, but the optimum is %g", seed, model, root, bound, best)
			}
			if regions > 1 && bound < root-1e-3*math.Abs(root) {
				lower++
			}
			if math.IsInf(bound, -1) {
				impossible++
			}
		}
	}
	if lower == 0 || impossible == 0 && !testing.Short() {
		t.Errorf("regions lowered %d bounds, and proved %d times that there is no plan", lower, impossible)
	}
}

func TestAStalledSearchAgreesWithBruteForce(t *testing.T) {
	stalls := 0
	for seed := range synth.Seeds(1600) {
		in := synth.SmallOfEitherKind(seed)
		for _, model := range models {
			plan, stalled := exact.SolveImpatiently(in, optimize.Settings{Model: model})
			if !stalled {
				continue
			}
			stalls++
			err := optimize.Check(in, plan)
			if err == nil {
				err = synth.AgreesWithBruteForce(in, plan)
			}
			if err != nil {
				t.Fatalf("seed %d, %s: %v", seed, model, err)
			}
		}
	}
	if stalls == 0 {
		t.Error("no search stalled")
	}
}

func TestAStalledSearchIsRightOnAnyThreads(t *testing.T) {
	for seed := range synth.Seeds(10) {
		for _, model := range models {
			in := contested(t, seed, 7, 14, 5)
			settings := optimize.Settings{Model: model, Gap: 0.002, Threads: 1}
			usual := solved(t, in, settings)
			alone, _ := exact.SolveImpatiently(in, settings)
			settings.Threads = 5
			together, _ := exact.SolveImpatiently(in, settings)
			if err := optimize.Check(in, alone); err != nil || alone.Status != usual.Status || alone.Bound < usual.NPV-slack(usual.NPV) && usual.Found() {
				t.Errorf("seed %d, %s: %s with bound %g, %v; another search is %s with NPV %g", seed, model, alone.Status, alone.Bound, err, usual.Status, usual.NPV)
			}
			if !reflect.DeepEqual(alone, together) {
				t.Errorf("seed %d, %s: NPV %v and bound %v become %v and %v", seed, model, alone.NPV, alone.Bound, together.NPV, together.Bound)
			}
		}
	}
}

// Six plants have enough tonnes among 13 cells, but each needs three whole ones.
func TestWholeCellPricesProveThatPlantsCannotBePacked(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 1))
	p := optimize.Problem{Types: []optimize.PlantType{{Demand: 21, Min: 6, Max: 6}}, Cells: optimize.Cells{Biomass: slices.Repeat([]float64{10}, 13)}}
	for range 7 {
		site := optimize.Site{Cost: []float64{-100}}
		for _, cell := range dice.Perm(13)[:8] {
			site.Cells, site.Gain = append(site.Cells, int32(cell)), append(site.Gain, -dice.Float64())
		}
		p.Sites = append(p.Sites, site)
	}
	in, err := optimize.NewInstance(p)
	if err != nil {
		t.Fatal(err)
	}
	const looksAtTheClock = 200_000 // branching on cells would need many times more
	if plan := exact.SolveWithin(in, optimize.Settings{Model: optimize.Binary}, looksAtTheClock, math.MaxInt); plan.Status != optimize.Infeasible {
		t.Errorf("the status is %s", plan.Status)
	}
}
