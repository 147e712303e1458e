package exact_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

var models = []optimize.Model{optimize.Mixed, optimize.Binary}

// solved returns a plan that has passed the checker.
func solved(t testing.TB, in *optimize.Instance, settings optimize.Settings) optimize.Plan {
	t.Helper()
	plan, err := exact.Solve(t.Context(), in, settings)
	if err == nil {
		err = optimize.Check(in, plan)
	}
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func choicesOf(plan optimize.Plan) (choices []optimize.Choice) {
	for _, plant := range plan.Plants {
		choices = append(choices, plant.Choice)
	}
	return choices
}

func randomChoices(in *optimize.Instance, seed uint64) (choices []optimize.Choice) {
	p, dice := in.Problem(), rand.New(rand.NewPCG(seed, 1))
	for _, site := range dice.Perm(len(p.Sites))[:dice.IntN(min(len(p.Sites), 3)+1)] {
		choices = append(choices, optimize.Choice{Site: site, Type: dice.IntN(len(p.Types))})
	}
	return choices
}

func slack(npv float64) float64 { return 1e-9 * max(math.Abs(npv), 1) }

func TestSolveAgreesWithBruteForce(t *testing.T) {
	for seed := range synth.Seeds(1600) {
		in := synth.SmallOfEitherKind(seed)
		for _, model := range models {
			settings := optimize.Settings{Model: model}
			if seed%3 == 0 {
				settings.Start = randomChoices(in, seed)
			}
			plan := solved(t, in, settings)
			if err := synth.AgreesWithBruteForce(in, plan); err != nil {
				t.Fatalf("seed %d, %s: %v", seed, model, err)
			}
			if plan.Found() && plan.Gap() > 1e-8 {
				t.Fatalf("seed %d, %s: a gap of %g is left", seed, model, plan.Gap())
			}
		}
	}
}

func TestBoundsHoldAtAnyGap(t *testing.T) {
	for seed := range synth.Seeds(400) {
		in := synth.SmallOfEitherKind(seed)
		for _, model := range models {
			best := synth.BruteForce(in, model)
			settings := optimize.Settings{Model: model, Gap: []float64{0, 0.01, 0.3, 5}[seed/2%4]}
			bound, err := exact.Bound(t.Context(), in, settings)
			if err != nil || bound < best-slack(best) || math.IsInf(bound, 1) {
				t.Fatalf("seed %d, %s: Bound gives %g, %v; the optimum is %g", seed, model, bound, err, best)
			}
			plan := solved(t, in, settings)
			if plan.Found() == math.IsInf(best, -1) || plan.Found() && (plan.Bound < best-slack(best) || plan.Gap() > settings.Gap+1e-8) {
				t.Fatalf("seed %d, %s, gap %g: %s, NPV %g, bound %g; the optimum is %g", seed, model, settings.Gap, plan.Status, plan.NPV, plan.Bound, best)
			}
		}
	}
}

func TestSupplyAgreesWithBruteForce(t *testing.T) {
	for seed := range synth.Seeds(1000) {
		in := synth.SmallOfEitherKind(seed)
		choices := randomChoices(in, seed)
		for _, model := range models {
			plan, err := exact.Supply(t.Context(), in, choices, optimize.Settings{Model: model})
			best := synth.BruteForceSupply(in, model, choices)
			right := plan.Status == optimize.Optimal && math.Abs(plan.NPV-best) <= slack(best) && len(plan.Plants) == len(choices)
			if math.IsInf(best, -1) {
				right = plan.Status == optimize.Infeasible
			}
			if err != nil || !right {
				t.Fatalf("seed %d, %s: %s, NPV %g, %v; the optimum is %g", seed, model, plan.Status, plan.NPV, err, best)
			}
		}
	}
}

// Gains of -10¹⁵ mark cells that must not be used. The rounding that a bound allows for is then far above the gap.
func TestOptimalMeansTheAskedGap(t *testing.T) {
	outside := 0
	for seed := range uint64(40) {
		dice := rand.New(rand.NewPCG(seed, 4))
		p := optimize.Problem{Types: []optimize.PlantType{{Demand: 15, Max: 6}}, Cells: optimize.Cells{Biomass: slices.Repeat([]float64{5}, 16)}}
		for range 6 {
			site := optimize.Site{Cost: []float64{-20}}
			for _, j := range dice.Perm(16)[:6] {
				site.Cells, site.Gain = append(site.Cells, int32(j)), append(site.Gain, -1e15*float64(dice.IntN(4)/3))
			}
			p.Sites = append(p.Sites, site)
		}
		in, _ := optimize.NewInstance(p)
		plan := solved(t, in, optimize.Settings{Model: models[seed%2], Gap: 1e-4})
		if within := plan.Gap() <= 1e-4; within != (plan.Status == optimize.Optimal) {
			t.Errorf("seed %d: %s with a gap of %g", seed, plan.Status, plan.Gap())
		} else if !within {
			outside++
		}
	}
	if outside == 0 {
		t.Error("no search ended outside the gap")
	}
}

func TestBadRequestsAreErrors(t *testing.T) {
	in, mixed := synth.Small(1), optimize.Settings{Model: optimize.Mixed}
	for _, choices := range [][]optimize.Choice{{{Site: -1}}, {{Site: 99}}, {{Type: 99}}, {{Site: 1}, {Site: 1}}} {
		if _, err := exact.Supply(t.Context(), in, choices, mixed); err == nil {
			t.Errorf("Supply accepts %v", choices)
		}
		mixed.Start = choices
		if err := synth.AgreesWithBruteForce(in, solved(t, in, mixed)); err != nil {
			t.Errorf("the start %v is not ignored: %v", choices, err)
		}
	}
	for _, settings := range []optimize.Settings{{}, {Model: optimize.Mixed, Gap: -1}, {Model: optimize.Mixed, Gap: math.NaN()}} {
		if _, err := exact.Solve(t.Context(), in, settings); !errors.As(err, new(*optimize.InputError)) {
			t.Errorf("Solve accepts %+v", settings)
		}
	}
}

func TestAnInstanceWithNoSitesHasTheEmptyPlan(t *testing.T) {
	for fewest, want := range []optimize.Status{optimize.Optimal, optimize.Infeasible} {
		in, err := optimize.NewInstance(optimize.Problem{Types: []optimize.PlantType{{Demand: 1, Max: 1}}, MinPlants: fewest})
		if err != nil {
			t.Fatal(err)
		}
		for _, model := range models {
			if plan := solved(t, in, optimize.Settings{Model: model}); plan.Status != want {
				t.Errorf("%s, at least %d plants: %s", model, fewest, plan.Status)
			}
		}
	}
}

func TestThreadsDoNotChangeThePlan(t *testing.T) {
	for seed := range synth.Seeds(6) {
		in := contested(t, seed, 16, 30, 6)
		for _, model := range models {
			settings := optimize.Settings{Model: model, Gap: 0.003, Threads: 1}
			alone := solved(t, in, settings)
			settings.Threads = 5
			together := solved(t, in, settings)
			if together.Seconds = alone.Seconds; !reflect.DeepEqual(alone, together) {
				t.Errorf("seed %d, %s: NPV %v and bound %v become %v and %v", seed, model, alone.NPV, alone.Bound, together.NPV, together.Bound)
			}
		}
	}
}

func TestAMixedSupplyDependsOnlyOnItsPlants(t *testing.T) {
	settings := optimize.Settings{Model: optimize.Mixed}
	for seed := range synth.Seeds(400) {
		in := synth.Small(seed)
		plan := solved(t, in, settings)
		again, err := exact.Supply(t.Context(), in, choicesOf(plan), settings)
		if err != nil || !reflect.DeepEqual(plan.Plants, again.Plants) {
			t.Fatalf("seed %d: Solve gives %v, and Supply %v, %v", seed, plan.Plants, again.Plants, err)
		}
	}
}

func TestProgressBeginsAtTheStartAndOnlyImproves(t *testing.T) {
	in := contested(t, 2, 20, 20, 6)
	settings := optimize.Settings{Model: optimize.Mixed, Gap: 1e-6}
	best := solved(t, in, settings)
	var heard []optimize.Progress
	settings.Start, settings.OnProgress = choicesOf(best), func(p optimize.Progress) { heard = append(heard, p) }
	solved(t, in, settings)
	if len(heard) < 3 || math.Abs(heard[0].NPV-best.NPV) > slack(best.NPV) {
		t.Fatalf("the start is worth %g, but progress is %v", best.NPV, heard)
	}
	for n, now := range heard[1:] {
		if now.NPV < heard[n].NPV || now.Bound > heard[n].Bound || now.Bound < best.NPV-slack(best.NPV) {
			t.Errorf("%v follows %v", now, heard[n])
		}
	}
}

func TestATimeLimitGivesAStatusAndCancellingAnError(t *testing.T) {
	in := contested(t, 2, 20, 20, 6)
	if plan := solved(t, in, optimize.Settings{Model: optimize.Mixed, TimeLimit: time.Nanosecond}); plan.Status != optimize.NoSolution {
		t.Errorf("with no time the status is %s", plan.Status)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reports := 0
	_, err := exact.Solve(ctx, in, optimize.Settings{Model: optimize.Binary, OnProgress: func(optimize.Progress) {
		reports++
		cancel()
	}})
	if !errors.Is(err, context.Canceled) || reports > 2 {
		t.Errorf("cancelled at the first report, it made %d and returned %v", reports, err)
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		name   string
		region synth.Region
	}{
		{"clustered-3", synth.Clustered(3, 1)},
		{"clustered-10", synth.Clustered(10, 1)},
		{"spread-10", synth.Spread(10, 1)},
		{"province", synth.Region{SideKM: 300, Sites: 500, SitesSideKM: 300, RadiusKM: 40, Types: 3, Plants: 25, Seed: 1}},
		{"towns", synth.Region{SideKM: 300, Sites: 500, SitesSideKM: 300, RadiusKM: 40, Types: 3, Plants: 25, Towns: 400, Seed: 1}},
	} {
		in := c.region.Instance()
		for _, model := range models {
			b.Run(c.name+"/"+string(model), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					solved(b, in, optimize.Settings{Model: model, Gap: 1e-4})
				}
			})
		}
	}
}
