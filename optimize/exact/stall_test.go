package exact_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

func TestAnyRegionsAtAnyPricesGiveAValidBound(t *testing.T) {
	lower := 0
	for seed := range synth.Seeds(1500) {
		in, dice := synth.SmallOfEitherKind(seed), rand.New(rand.NewPCG(seed, 7))
		regionOf := dice.Perm(len(in.Problem().Sites))
		for _, model := range models {
			best, regions := synth.BruteForce(in, model), 1+dice.IntN(3)
			wholeCells := model == optimize.Binary && dice.IntN(2) == 0
			root, bound := exact.BoundsByRegions(in, model, dice.IntN(6), wholeCells, func(site int) int { return regionOf[site] % regions })
			if !math.IsInf(best, -1) && !(min(root, bound) >= best-slack(best)) {
				t.Fatalf("seed %d, %s: the root's bound is %g and the regions' %g, but the optimum is %g", seed, model, root, bound, best)
			}
			if regions > 1 && bound < root-1e-3*math.Abs(root) {
				lower++
			}
		}
	}
	if lower == 0 {
		t.Error("regions never lowered a bound")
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
