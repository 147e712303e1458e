package exact_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

func analysed(t *testing.T, in *optimize.Instance, plan optimize.Plan, without [][]int, settings optimize.Settings) exact.Sensitivity {
	t.Helper()
	found, err := exact.Analyze(t.Context(), in, plan, without, settings)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// withSites changes a copy of an instance's sites. It returns nil if the result contradicts itself.
func withSites(in *optimize.Instance, change func([]optimize.Site)) *optimize.Instance {
	p := in.Problem()
	p.Sites = slices.Clone(p.Sites)
	change(p.Sites)
	changed, _ := optimize.NewInstance(p)
	return changed
}

func requiring(in *optimize.Instance, site int) *optimize.Instance {
	return withSites(in, func(sites []optimize.Site) { sites[site].Required = true })
}

func forbidding(in *optimize.Instance, listed []int) *optimize.Instance {
	return withSites(in, func(sites []optimize.Site) {
		for _, i := range listed {
			sites[i].Forbidden = true
		}
	})
}

// aroundPlants lists each plant's site together with the next one.
func aroundPlants(in *optimize.Instance, plan optimize.Plan) (sets [][]int) {
	for _, plant := range plan.Plants {
		sets = append(sets, []int{plant.Site, (plant.Site + 1) % len(in.Problem().Sites)})
	}
	return sets
}

func near(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-6*max(min(math.Abs(a), math.Abs(b)), 1)
}

func TestOutcomesBracketBruteForce(t *testing.T) {
	var impossible, ranges, better int
	for seed := range synth.Seeds(480) {
		in := synth.SmallOfEitherKind(seed)
		for _, model := range models {
			// With a wide gap the plan may not be the best, and the ranges stay open.
			settings := optimize.Settings{Model: model, Gap: []float64{0, 0, 0.6}[seed%3]}
			plan := solved(t, in, settings)
			if !plan.Found() {
				continue
			}
			check := func(got exact.Outcome, variant *optimize.Instance) {
				best := math.Inf(-1)
				if variant != nil {
					best = synth.BruteForce(variant, model)
				}
				holds := (got.NPV <= best || near(got.NPV, best)) && (best <= got.Bound || near(got.Bound, best))
				if closed := near(got.NPV, got.Bound); !holds || settings.Gap == 0 && !closed {
					t.Fatalf("seed %d, %s: %+v, but brute force finds %g", seed, model, got, best)
				} else if !closed {
					ranges++
				}
				if math.IsInf(best, -1) {
					impossible++
				} else if best > plan.NPV && !near(best, plan.NPV) {
					better++
				}
			}
			sets := aroundPlants(in, plan)
			found := analysed(t, in, plan, sets, settings)
			for site, got := range found.With {
				check(got, requiring(in, site))
			}
			for n, got := range found.Without {
				check(got, forbidding(in, sets[n]))
			}
		}
	}
	if impossible == 0 || ranges == 0 || better == 0 && !testing.Short() {
		t.Errorf("the seeds gave %d questions with no plan, %d open ranges and %d better plans; each kind must occur", impossible, ranges, better)
	}
}

// costlier lowers a cell's gain for every site.
func costlier(in *optimize.Instance, cell int32, fall float64) *optimize.Instance {
	return withSites(in, func(sites []optimize.Site) {
		for i := range sites {
			if n := slices.Index(sites[i].Cells, cell); n >= 0 {
				sites[i].Gain = slices.Clone(sites[i].Gain)
				sites[i].Gain[n] -= fall
			}
		}
	})
}

func TestAPremiumIsWhereThePlantsStartToDoBetterWithLessOfTheCell(t *testing.T) {
	var limited, unlimited int
	for seed := range synth.Seeds(320) {
		in := synth.SmallOfEitherKind(seed)
		for _, model := range models {
			plan := solved(t, in, optimize.Settings{Model: model})
			if !plan.Found() {
				continue
			}
			for cell, premium := range analysed(t, in, plan, nil, optimize.Settings{}).Premiums {
				tonnes := 0.0
				for _, plant := range plan.Plants {
					if n := slices.Index(plant.Cells, cell); n >= 0 {
						tonnes += plant.Shares[n] * in.Problem().Cells.Biomass[cell]
					}
				}
				staysBest := func(fall float64) bool {
					return near(synth.BruteForceSupply(costlier(in, cell, fall), model, choicesOf(plan)), plan.NPV-fall*tonnes)
				}
				const step, prohibitive = 0.05, 1e6
				below, above := max(min(premium, prohibitive)-step, 0), premium+step
				if math.IsInf(premium, 1) {
					unlimited++
				} else if limited++; staysBest(above) {
					t.Fatalf("seed %d, %s: cell %d is still worth buying above its premium of %g", seed, model, cell, premium)
				}
				if !staysBest(below) {
					t.Fatalf("seed %d, %s: cell %d is not worth buying below its premium of %g", seed, model, cell, premium)
				}
			}
		}
	}
	if limited == 0 || unlimited == 0 {
		t.Errorf("%d premiums have a limit and %d have none; each kind must occur", limited, unlimited)
	}
}

func smallRegion() *optimize.Instance {
	return synth.Region{SideKM: 70, Sites: 12, SitesSideKM: 50, RadiusKM: 22, Types: 2, Plants: 3, Towns: 3, Seed: 4}.Instance()
}

func TestAnalysisOfARegionHoldsAndIsTheSameOnAnyThreads(t *testing.T) {
	if testing.Short() {
		t.Skip("takes over a second")
	}
	in := smallRegion()
	for _, model := range models {
		settings := optimize.Settings{Model: model, Gap: 1e-3, Threads: 1}
		plan := solved(t, in, settings)
		alone := analysed(t, in, plan, aroundPlants(in, plan), settings)
		settings.Threads = 3
		if together := analysed(t, in, plan, aroundPlants(in, plan), settings); !reflect.DeepEqual(alone, together) {
			t.Errorf("%s: 1 thread gives %+v, and 3 give %+v", model, alone.With, together.With)
		}
		for site, got := range alone.With {
			if forced := solved(t, requiring(in, site), settings); got.Bound < forced.NPV-slack(forced.NPV) || got.NPV > forced.Bound+slack(forced.NPV) {
				t.Errorf("%s: site %d has %+v, but a search of its own gives %g to %g", model, site, got, forced.NPV, forced.Bound)
			}
		}
	}
}

func TestAnalysisStops(t *testing.T) {
	in := smallRegion()
	settings := optimize.Settings{Model: optimize.Mixed, Gap: 1e-3}
	plan := solved(t, in, settings)
	whole := analysed(t, in, plan, nil, settings)

	plan.Status, plan.Bound, settings.TimeLimit = optimize.Feasible, math.Inf(1), time.Nanosecond
	hurried := analysed(t, in, plan, nil, settings)
	if !hurried.TimedOut || whole.TimedOut {
		t.Errorf("timed out: %t with no time, and %t with no limit", hurried.TimedOut, whole.TimedOut)
	}
	for site, got := range hurried.With {
		if math.IsInf(got.Bound, 1) || got.Bound < whole.With[site].NPV {
			t.Errorf("with no time, site %d has the bound %g; a plan is worth %g", site, got.Bound, whole.With[site].NPV)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := exact.Analyze(ctx, in, plan, nil, settings); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled analysis gives %v", err)
	}
	plan.NPV *= 2
	if _, err := exact.Analyze(t.Context(), in, plan, nil, settings); err == nil {
		t.Error("a plan with a wrong NPV was analysed")
	}
}
