package genetic_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
	"github.com/fuelshed/fuelshed/optimize/genetic"
)

var models = []optimize.Model{optimize.Mixed, optimize.Binary}

func short(areas genetic.Areas) genetic.Options {
	return genetic.Options{Population: 20, Generations: 12, Crossover: 0.6, Mutation: 0.25, Areas: areas}
}

// both runs ga and hybrid, and checks what must hold of any pair of their plans.
func both(t *testing.T, in *optimize.Instance, settings optimize.Settings, options genetic.Options) (ga, hybrid optimize.Plan) {
	t.Helper()
	ga, gaErr := genetic.Solve(t.Context(), in, settings, options)
	hybrid, hybridErr := genetic.Hybrid(t.Context(), in, settings, options)
	if err := errors.Join(gaErr, hybridErr, optimize.Check(in, ga), optimize.Check(in, hybrid)); err != nil {
		t.Fatalf("%+v, %s: %v", settings, options.Areas, err)
	}
	samePlants := slices.EqualFunc(ga.Plants, hybrid.Plants, func(a, b optimize.Plant) bool { return a.Choice == b.Choice })
	if ga.Found() && (!hybrid.Found() || !samePlants || hybrid.NPV < ga.NPV) {
		t.Fatalf("%+v, %s: ga gives %+v, and hybrid %+v", settings, options.Areas, ga, hybrid)
	}
	return ga, hybrid
}

func TestPlansAndBoundsBracketTheOptimum(t *testing.T) {
	solvable, found, optimal := 0, 0, 0
	for seed := range synth.Seeds(200) {
		in := synth.SmallOfEitherKind(seed)
		for _, model := range models {
			best := synth.BruteForce(in, model)
			for _, areas := range []genetic.Areas{genetic.Cheapest, genetic.Rings} {
				ga, hybrid := both(t, in, optimize.Settings{Model: model, Seed: seed}, short(areas))
				if math.IsInf(best, -1) {
					continue // the checker has refused any plan
				}
				slack := 1e-7 * max(math.Abs(best), 1)
				for _, plan := range []optimize.Plan{ga, hybrid} {
					if plan.Status == optimize.Infeasible || plan.Bound < best-slack || math.IsInf(plan.Bound, 1) ||
						plan.Status == optimize.Optimal && plan.NPV < best-slack {
						t.Fatalf("seed %d, %s, %s: got %+v, but the optimum is %g", seed, model, areas, plan, best)
					}
				}
				if solvable++; hybrid.Found() {
					found++
					if hybrid.NPV >= best-slack {
						optimal++
					}
				}
			}
		}
	}
	if found < solvable*95/100 || optimal < solvable*75/100 {
		t.Errorf("of %d runs that had a plan to find, %d found one and %d the best", solvable, found, optimal)
	}
}

func crowded(sold bool) *optimize.Instance {
	return synth.Region{SideKM: 80, Sites: 12, SitesSideKM: 50, RadiusKM: 28, Types: 2, Plants: 4, SurplusSold: sold, Seed: 2}.Instance()
}

func TestCrowdedPlantsComeNearTheOptimum(t *testing.T) {
	for _, sold := range []bool{false, true} {
		in := crowded(sold)
		for _, model := range models {
			settings := optimize.Settings{Model: model, Gap: 1e-4}
			best, err := exact.Solve(t.Context(), in, settings)
			if err != nil {
				t.Fatal(err)
			}
			if ga, _ := both(t, in, settings, short(genetic.Cheapest)); !ga.Found() || ga.NPV < best.Bound*(1-0.008) {
				t.Errorf("%s, sold %v: got %.0f of %.0f", model, sold, ga.NPV, best.Bound)
			}
		}
	}
}

func TestThreadsDoNotChangeThePlan(t *testing.T) {
	in := crowded(false)
	for _, areas := range []genetic.Areas{genetic.Cheapest, genetic.Rings} {
		var plans []optimize.Plan
		for _, threads := range []int{1, 2, 7} {
			plan, err := genetic.Solve(t.Context(), in, optimize.Settings{Model: optimize.Binary, Gap: 1e-4, Seed: 3, Threads: threads}, short(areas))
			plan.Seconds = 0
			if plans = append(plans, plan); err != nil || !plan.Found() || !reflect.DeepEqual(plan, plans[0]) {
				t.Errorf("%s, %d threads: NPV %v against %v, error %v", areas, threads, plan.NPV, plans[0].NPV, err)
			}
		}
	}
}

func TestRingsAreRefusedWithoutAGrid(t *testing.T) {
	p := synth.Small(1).Problem()
	p.Cells.Row, p.Cells.Col = nil, nil
	in, _ := optimize.NewInstance(p)
	_, err := genetic.Solve(t.Context(), in, optimize.Settings{Model: optimize.Binary}, short(genetic.Rings))
	if !problem.IsInput(err) || !strings.Contains(err.Error(), "rings need a row and a col") {
		t.Errorf("got %v", err)
	}
}

func TestCancellingStopsTheBreeding(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	endless := short(genetic.Rings)
	endless.Generations = math.MaxInt
	settings := optimize.Settings{Model: optimize.Binary, Gap: 1e-4, OnProgress: func(optimize.Progress) { cancel() }}
	if _, err := genetic.Hybrid(ctx, crowded(false), settings, endless); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
