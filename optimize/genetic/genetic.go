// Package genetic is the genetic method of Gómez, Concha and Neumann, and its hybrid with an exact supply.
// It searches over sets of plants, and values each set by growing a supply area around every plant.
package genetic

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

// Areas says how a plant's supply area grows.
type Areas string

// The ways in which an area grows.
const (
	Cheapest Areas = "cheapest" // by delivered cost; fuel that pays for itself is bought as surplus
	Rings    Areas = "rings"    // as a square, a ring of cells at a time, as published
)

// Options tune the search. The published ones are 60, 240, 0.6 and 0.25.
type Options struct {
	Population, Generations int
	// Crossover and Mutation are the chances that a child has two parents, and that it is changed.
	Crossover, Mutation float64
	Areas               Areas
}

// Solve breeds plans until the generations or the time run out, or the best is proved within the gap.
func Solve(ctx context.Context, in *optimize.Instance, settings optimize.Settings, options Options) (optimize.Plan, error) {
	began := time.Now()
	plan, _, err := search(ctx, in, settings, options)
	return finish(plan, "ga", settings, began), err
}

// Hybrid fixes the plants that Solve chooses, and then solves their supply and their pipes exactly.
func Hybrid(ctx context.Context, in *optimize.Instance, settings optimize.Settings, options Options) (optimize.Plan, error) {
	began := time.Now()
	breeding := settings
	breeding.TimeLimit -= min(settings.TimeLimit/4, supplyReserve)
	plan, best, err := search(ctx, in, breeding, options)
	if err != nil || best == nil {
		return finish(plan, "hybrid", settings, began), err
	}

	// Plants whose areas could not be grown may still be fed by the exact supply.
	supply := optimize.Settings{Model: settings.Model, Gap: settings.Gap, Seed: settings.Seed, Threads: settings.Threads}
	if settings.TimeLimit > 0 {
		supply.TimeLimit = max(settings.TimeLimit-time.Since(began), time.Millisecond)
	}
	supplied, err := exact.Supply(ctx, in, best.genes, supply)
	if err == nil && supplied.Found() && (!plan.Found() || supplied.NPV > plan.NPV) {
		plan.Status, plan.NPV, plan.Plants = optimize.Feasible, supplied.NPV, supplied.Plants
	}
	return finish(plan, "hybrid", settings, began), err
}

const (
	// supplyReserve is the most of a time limit that Hybrid keeps back from breeding.
	supplyReserve = 15 * time.Second
	// finishingTime is how long past the time limit the areas of the best plan may take.
	finishingTime = 750 * time.Millisecond
)

// search returns its best plan, with a bound, and the fittest individual even if that is infeasible.
func search(ctx context.Context, in *optimize.Instance, settings optimize.Settings, options Options) (optimize.Plan, *individual, error) {
	plan := optimize.Plan{Status: optimize.NoSolution, Bound: math.Inf(1)}
	if err := options.validate(in.Problem()); err != nil {
		return plan, nil, err
	}
	limited, overtime := ctx, ctx
	if settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, settings.TimeLimit)
		defer cancel()
		overtime, cancel = context.WithTimeout(ctx, settings.TimeLimit+finishingTime)
		defer cancel()
	}
	bounding := settings
	bounding.OnProgress = nil
	bounding.TimeLimit = (settings.TimeLimit + 2) / 3 // rounded up, as zero sets no limit
	var err error
	if plan.Bound, err = exact.Bound(ctx, in, bounding); err != nil {
		return plan, nil, err
	}
	if math.IsInf(plan.Bound, -1) {
		plan.Status = optimize.Infeasible
		return plan, nil, nil
	}

	e := newEvolution(in.Problem(), settings, options)
	plan.Bound = min(plan.Bound, e.pool.looseBound())
	err = e.begin(limited, settings.Start)
	for generation := 0; err == nil; generation++ {
		if len(e.population) > 0 && e.population[0].missing == 0 && (!plan.Found() || e.population[0].npv > plan.NPV) {
			plan.Status, plan.NPV = optimize.Feasible, e.population[0].npv
			if settings.OnProgress != nil {
				settings.OnProgress(optimize.Progress{NPV: plan.NPV, Bound: plan.Bound})
			}
		}
		if generation == options.Generations || limited.Err() != nil || plan.Found() && plan.Gap() <= settings.Gap {
			break
		}
		err = e.breed(limited)
	}
	plan.Status = optimize.NoSolution // until it has its plants
	if err != nil || len(e.population) == 0 {
		return plan, nil, cmp.Or(err, ctx.Err())
	}
	if plants, final := e.allocators[0].finalPlants(overtime, e.population[0].genes); final.missing == 0 {
		plan.Status, plan.NPV, plan.Plants = optimize.Feasible, final.npv, plants
	}
	return plan, &e.population[0], ctx.Err()
}

func finish(plan optimize.Plan, method string, settings optimize.Settings, began time.Time) optimize.Plan {
	plan.Model, plan.Method, plan.Seconds = settings.Model, method, time.Since(began).Seconds()
	if plan.Found() && plan.Gap() <= settings.Gap {
		plan.Status = optimize.Optimal
	}
	return plan
}

func (o Options) validate(p optimize.Problem) error {
	isChance := func(v float64) bool { return v >= 0 && v <= 1 }
	switch {
	case o.Population < 1 || o.Generations < 0 || !isChance(o.Crossover) || !isChance(o.Mutation):
		return &optimize.InputError{
			Cause:  fmt.Sprintf("population %d, generations %d, crossover %g and mutation %g", o.Population, o.Generations, o.Crossover, o.Mutation),
			Remedy: "give a population of 1 or more, 0 or more generations, and chances from 0 to 1",
		}
	case o.Areas != Cheapest && o.Areas != Rings:
		return &optimize.InputError{Place: "areas", Cause: fmt.Sprintf("%q is unknown", o.Areas), Remedy: "use cheapest or rings"}
	case o.Areas == Rings && len(p.Cells.Row) != len(p.Cells.Biomass):
		return &optimize.InputError{Place: "areas", Cause: "rings need a row and a col for every cell and site", Remedy: "add them, or use cheapest"}
	}
	return nil
}
