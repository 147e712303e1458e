// Package milp solves the siting problem by branch and cut in HiGHS or CBC, and writes it for other solvers.
// A solver runs as a process. Its plan is cleaned and checked; its bound is taken on its word
// unless a checked plan contradicts it.
package milp

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/fuelshed/fuelshed/internal/base/mip"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
	"github.com/fuelshed/fuelshed/optimize/internal/limits"
)

// Options are what Solve is told besides the settings.
type Options struct {
	// Engine is "highs" or "cbc". "auto" or "" takes the first of these that is on the PATH.
	Engine string
	// Start, if it is a plan, is given to the solver, and returned if the solver finds no better.
	// Its bound is ignored. Solve uses it in place of Settings.Start.
	Start optimize.Plan
}

// gapMargin keeps the rounding of a solver's log from taking its proof just outside the gap asked for.
const gapMargin = 0.99

// noise is the difference in an NPV that a solver's tolerances can explain.
func noise(npv float64) float64 { return 1e-7*math.Abs(npv) + 2e-6 }

// Solve returns the best plan that the solver finds within the gap and the time limit.
func Solve(ctx context.Context, in *optimize.Instance, settings optimize.Settings, options Options) (optimize.Plan, error) {
	began := time.Now()
	engine, err := mip.FindEngine(options.Engine)
	if err != nil {
		return optimize.Plan{}, err
	}
	s := &search{in: in, settings: settings, engine: engine, best: optimize.Plan{Status: optimize.NoSolution}}
	if settings.TimeLimit > 0 {
		s.deadline = began.Add(settings.TimeLimit)
	}
	if options.Start.Found() && !s.offer(options.Start) {
		return optimize.Plan{}, &optimize.InputError{Cause: fmt.Sprintf("the starting plan is not a plan of this instance in the %s model", settings.Model)}
	}
	bound, err := s.run(ctx)
	if err != nil {
		return optimize.Plan{}, err
	}

	plan := s.best
	plan.Model, plan.Method, plan.Bound, plan.Seconds = settings.Model, "milp", bound, time.Since(began).Seconds()
	switch {
	case !plan.Found() && math.IsInf(bound, -1):
		plan.Status = optimize.Infeasible
	case !plan.Found():
	case bound < plan.NPV-10*noise(plan.NPV):
		plan.Bound = math.Inf(1) // the solver is wrong
	case bound <= plan.NPV+noise(plan.NPV):
		plan.Bound = plan.NPV
	}
	if plan.Found() && plan.Gap() <= settings.Gap {
		plan.Status = optimize.Optimal
	}
	return plan, nil
}

type search struct {
	in       *optimize.Instance
	settings optimize.Settings
	engine   mip.Engine
	deadline time.Time // zero for none
	best     optimize.Plan
}

// run returns the solver's bound on the NPV: -Inf if it says that there is no plan.
func (s *search) run(ctx context.Context) (float64, error) {
	limited := ctx
	if !s.deadline.IsZero() {
		var cancel context.CancelFunc
		limited, cancel = context.WithDeadline(ctx, s.deadline)
		defer cancel()
	}
	bound := math.Inf(1)
	if limited.Err() != nil {
		return bound, ctx.Err()
	}
	p := s.in.Problem()
	ceiling := newCeiling(p, s.settings.Model)
	if s.best.Found() {
		ceiling.dropWorseThan(s.best.NPV)
	}
	f, err := formulate(limited, p, s.settings.Model, ceiling.alone)
	if err != nil {
		return bound, ctx.Err()
	}
	job := mip.Job{Gap: s.settings.Gap * gapMargin, Deadline: s.deadline, Seed: s.settings.Seed, OnBound: s.report}
	if s.best.Found() {
		job.Start = f.values(s.best.Plants)
	}
	for limited.Err() == nil {
		result, err := s.engine.Solve(ctx, &f.Model, job)
		if err != nil || result.Infeasible {
			return math.Inf(-1), err
		}
		bound = min(bound, -result.Bound)
		if result.Values == nil {
			break
		}
		plan := f.plan(result.Values)
		if s.offer(plan) {
			break
		}
		// The plan holds only within the solver's tolerances. If it cannot be made to hold, the solver tries again without it.
		if !keepsLimits(p, plan.Plants) {
			f.exclude(plan.Plants, false)
			continue
		}
		if impossible, err := s.resupply(ctx, plan); err != nil || !impossible {
			return bound, err
		}
		f.exclude(plan.Plants, true)
	}
	return bound, ctx.Err()
}

func keepsLimits(p optimize.Problem, plants []optimize.Plant) bool {
	weighed := make([]limits.Plant, len(plants))
	for n, plant := range plants {
		if weighed[n].Choice = plant.Choice; plant.Heat != nil {
			weighed[n].PipeInvestment = plant.Heat.Investment
		}
	}
	return limits.Of(p).Allows(weighed)
}

// resupply offers a plan's plants and pipes with an exact supply, or reports that they cannot be fed.
func (s *search) resupply(ctx context.Context, plan optimize.Plan) (impossible bool, err error) {
	var plants []optimize.Choice
	for _, plant := range plan.Plants {
		plants = append(plants, plant.Choice)
	}
	settings := optimize.Settings{Model: s.settings.Model, Gap: s.settings.Gap, Seed: s.settings.Seed, Threads: s.settings.Threads, Pipes: plan.Pipes()}
	if !s.deadline.IsZero() {
		settings.TimeLimit = max(time.Until(s.deadline), time.Millisecond)
	}
	supplied, err := exact.Supply(ctx, s.in, plants, settings)
	if err != nil || supplied.Status == optimize.Infeasible {
		return true, err
	}
	s.offer(supplied)
	return false, nil
}

// offer keeps a plan that is the best so far, and reports whether it passes the checker.
func (s *search) offer(plan optimize.Plan) bool {
	if !plan.Found() {
		return false
	}
	plan.Status, plan.Model, plan.Bound = optimize.Feasible, s.settings.Model, math.Inf(1)
	if optimize.Check(s.in, plan) != nil {
		return false
	}
	if !s.best.Found() || plan.NPV > s.best.NPV {
		s.best = plan
	}
	return true
}

func (s *search) report(costBound float64) {
	progress := optimize.Progress{NPV: math.Inf(-1), Bound: -costBound}
	if s.best.Found() {
		progress.NPV = s.best.NPV
	}
	if s.settings.OnProgress != nil {
		s.settings.OnProgress(progress)
	}
}
