// Package exact finds the best plan, and proves it, by branch and bound with a Lagrangian relaxation.
// docs/exact.md explains the method.
package exact

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/fuelshed/fuelshed/optimize"
)

// finishingTime is how long past the time limit the last solving of the best plan's supply may take.
const finishingTime = time.Second / 2

// Solve returns the best plan that it finds, with a proved bound. It stops at the
// asked gap or at the time limit. A cancelled context gives the context's error.
func Solve(ctx context.Context, in *optimize.Instance, settings optimize.Settings) (optimize.Plan, error) {
	return solve(ctx, in.Problem(), settings, math.MaxInt)
}

// Bound returns a proved upper limit on any plan's NPV, without branching. It is -Inf
// if that proves there is no plan, and +Inf if the time limit came before any bound.
func Bound(ctx context.Context, in *optimize.Instance, settings optimize.Settings) (float64, error) {
	plan, err := solve(ctx, in.Problem(), settings, 1)
	if err == nil && plan.Status == optimize.Infeasible {
		return math.Inf(-1), nil
	}
	return plan.Bound, err
}

func solve(ctx context.Context, p optimize.Problem, settings optimize.Settings, nodeLimit int) (optimize.Plan, error) {
	if settings.Model != optimize.Mixed && settings.Model != optimize.Binary {
		return optimize.Plan{}, &optimize.InputError{Cause: fmt.Sprintf("the model is %q, neither %q nor %q", settings.Model, optimize.Mixed, optimize.Binary)}
	}
	if settings.Gap < 0 || math.IsNaN(settings.Gap) {
		return optimize.Plan{}, &optimize.InputError{Cause: fmt.Sprintf("the gap is %g, not 0 or more", settings.Gap)}
	}
	started := time.Now()
	limited := ctx
	if settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, settings.TimeLimit)
		defer cancel()
	}
	s := newSearch(newModel(p, settings), settings, func() bool { return limited.Err() != nil })
	s.run(settings.Start, settings.Pipes, nodeLimit)
	if settings.Model == optimize.Mixed && len(s.best.built) > 0 && nodeLimit > 1 {
		late := func() bool {
			return ctx.Err() != nil || settings.TimeLimit > 0 && time.Since(started) > settings.TimeLimit+finishingTime
		}
		s.best = newSupplier(s.model, late).resolveSupply(s.best)
	}
	if err := ctx.Err(); err != nil {
		return optimize.Plan{}, err
	}
	plan := s.plan()
	plan.Model, plan.Method, plan.Seconds = settings.Model, "exact", time.Since(started).Seconds()
	return plan, nil
}
