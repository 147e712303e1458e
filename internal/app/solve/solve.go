// Package solve runs the method that a scenario asks for, and lets no plan out unchecked.
package solve

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/fuelshed/fuelshed/internal/base/mip"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/standalone"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
	"github.com/fuelshed/fuelshed/optimize/genetic"
	"github.com/fuelshed/fuelshed/optimize/milp"
)

// The shares of the time left that may go to feeding an earlier plan's plants, and to the genetic search before a MILP solver.
const startTimeShare, geneticTimeShare = 0.25, 0.3

// Request says how to solve an instance.
type Request struct {
	// Options gives the model, the method and their settings. Its rules on plants are not read: the instance has them.
	Options scenario.Optimize
	// Start is an earlier plan's plants. They are kept while they are within the asked gap of the proved bound.
	Start []optimize.Choice
	// Pipes are the pipes of those plants, and are kept with them. If it is nil, they get the best pipes.
	Pipes    optimize.Pipes
	Reporter progress.Reporter // may be nil
}

// Run returns a checked plan. That there is none is a status, not an error.
func Run(ctx context.Context, in *optimize.Instance, request Request) (optimize.Plan, error) {
	r := run{in: in, options: request.Options, began: time.Now()}
	r.settings = optimize.Settings{
		Model: optimize.Model(r.options.Model), Gap: r.options.Gap, Seed: r.options.Seed, Threads: r.options.Threads,
		Start: buildable(in.Problem(), request.Start),
	}
	r.settings.Pipes = layable(in.Problem(), r.settings.Start, request.Pipes)
	if request.Reporter != nil {
		best := optimize.Progress{NPV: math.Inf(-1), Bound: math.Inf(1)} // over all stages of a method
		r.settings.OnProgress = func(now optimize.Progress) {
			best = optimize.Progress{NPV: max(best.NPV, now.NPV), Bound: min(best.Bound, now.Bound)}
			request.Reporter.Search(best.NPV, best.Bound)
		}
	}
	var plan optimize.Plan
	err := problem.Guard(func() (err error) {
		plan, err = r.solve(ctx, len(r.settings.Start) > 0 && len(r.settings.Start) == len(request.Start))
		return err
	})
	if err != nil {
		return optimize.Plan{}, err
	}
	plan.Seconds = time.Since(r.began).Seconds()
	return plan, nil
}

// Standalone returns the NPV of each site and type with no rival and its best pipe, or -Inf where it cannot be fed or is not allowed.
// In the binary model the last cell counts in part, so a real plant may fall short by up to the cost of one cell.
func Standalone(in *optimize.Instance, model optimize.Model) [][]float64 {
	return standalone.Table(in.Problem(), model)
}

type run struct {
	in       *optimize.Instance
	options  scenario.Optimize
	settings optimize.Settings
	began    time.Time
}

// stage returns the settings for a stage that may use a share of the time that is left.
func (r run) stage(share float64) optimize.Settings {
	settings := r.settings
	if limit := time.Duration(r.options.TimeLimit); limit > 0 {
		settings.TimeLimit = max(time.Duration(share*float64(limit-time.Since(r.began))), time.Millisecond)
	}
	return settings
}

func (r run) solve(ctx context.Context, mayKeepStart bool) (optimize.Plan, error) {
	var kept optimize.Plan
	var err error
	if mayKeepStart {
		if kept, err = r.supplyStart(ctx); err != nil {
			return kept, err
		}
	}
	plan, err := r.method(ctx)
	if err != nil {
		return plan, err
	}
	if kept.Found() {
		if plan.Status == optimize.Infeasible {
			return plan, fmt.Errorf("internal error: the %s method says that there is no plan, but the earlier one holds", plan.Method)
		}
		kept.Method, kept.Bound = plan.Method, plan.Bound
		samePlants := slices.EqualFunc(kept.Plants, plan.Plants, func(a, b optimize.Plant) bool { return a.Choice == b.Choice }) &&
			maps.Equal(kept.Pipes(), plan.Pipes())
		if !plan.Found() || kept.NPV >= plan.NPV || !samePlants && kept.Gap() <= r.settings.Gap {
			plan = kept
		}
	}
	if plan.Found() && plan.Gap() <= r.settings.Gap {
		plan.Status = optimize.Optimal
	}
	if err := optimize.Check(r.in, plan); err != nil {
		return plan, fmt.Errorf("internal error: the plan of the %s method failed its check: %w", plan.Method, err)
	}
	if plan.Found() {
		plan.Bound = max(plan.Bound, plan.NPV) // they may differ by rounding
	}
	return plan, nil
}

// buildable returns the plants that may stand at their sites, one a site, in the order of the sites.
func buildable(p optimize.Problem, plants []optimize.Choice) []optimize.Choice {
	plants = slices.DeleteFunc(slices.Clone(plants), func(c optimize.Choice) bool {
		return c.Site < 0 || c.Site >= len(p.Sites) || c.Type < 0 || c.Type >= len(p.Types) || !standalone.Allowed(p, c.Site, c.Type)
	})
	slices.SortStableFunc(plants, func(a, b optimize.Choice) int { return cmp.Compare(a.Site, b.Site) })
	return slices.CompactFunc(plants, func(a, b optimize.Choice) bool { return a.Site == b.Site })
}

// layable returns the pipes that the plants may still lay. It is nil if pipes is.
func layable(p optimize.Problem, plants []optimize.Choice, pipes optimize.Pipes) optimize.Pipes {
	pipes = maps.Clone(pipes)
	maps.DeleteFunc(pipes, func(site, network int) bool {
		if !slices.ContainsFunc(plants, func(c optimize.Choice) bool { return c.Site == site }) {
			return true
		}
		_, found := p.Sites[site].PipeTo(network)
		return !found
	})
	return pipes
}

// supplyStart returns the start's plants with their best supply, or no plan if they break a rule or cannot be fed.
func (r run) supplyStart(ctx context.Context) (optimize.Plan, error) {
	settings := r.stage(startTimeShare)
	settings.OnProgress = nil // its bound is on these plants only
	settings.Gap /= 2         // leaves the other half for the difference between these plants and the best
	plan, err := exact.Supply(ctx, r.in, settings.Start, settings)
	if err != nil || !plan.Found() {
		return optimize.Plan{}, err
	}
	plan.Status, plan.Bound = optimize.Feasible, math.Inf(1)
	if obeysRules := optimize.Check(r.in, plan) == nil; !obeysRules {
		return optimize.Plan{}, nil
	}
	return plan, nil
}

func (r run) method(ctx context.Context) (optimize.Plan, error) {
	o := r.options
	breeding := genetic.Options{
		Population: o.Population, Generations: o.Generations, Crossover: o.Crossover, Mutation: o.Mutation, Areas: genetic.Areas(o.Areas),
	}
	switch o.Method {
	case "auto":
		return r.auto(ctx)
	case "exact":
		return exact.Solve(ctx, r.in, r.stage(1))
	case "ga":
		return genetic.Solve(ctx, r.in, r.stage(1), breeding)
	case "hybrid":
		return genetic.Hybrid(ctx, r.in, r.stage(1), breeding)
	case "milp":
		return r.milp(ctx)
	}
	return optimize.Plan{}, &problem.Input{Place: "method", Cause: fmt.Sprintf("%q is unknown", o.Method), Remedy: "use auto, exact, milp, ga or hybrid"}
}

// milp starts the solver from a short genetic search, whose bound stands in if the solver's is looser.
func (r run) milp(ctx context.Context) (optimize.Plan, error) {
	if _, err := mip.FindEngine(r.options.Engine); err != nil {
		return optimize.Plan{}, err
	}
	short := genetic.Options{Population: 40, Generations: 40, Crossover: 0.6, Mutation: 0.5, Areas: genetic.Cheapest}
	start, err := genetic.Solve(ctx, r.in, r.stage(geneticTimeShare), short)
	if err != nil {
		return start, err
	}
	plan, err := milp.Solve(ctx, r.in, r.stage(1), milp.Options{Engine: r.options.Engine, Start: start})
	if plan.Status == optimize.NoSolution && start.Status == optimize.Infeasible {
		plan.Status = optimize.Infeasible
	}
	plan.Bound = min(plan.Bound, start.Bound)
	return plan, err
}
