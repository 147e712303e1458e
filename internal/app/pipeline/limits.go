package pipeline

import (
	"context"
	"math"
	"time"

	"github.com/fuelshed/fuelshed/internal/app/solve"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

// budgetTestTime limits the search for a better plan beyond the budget. One that exists is usually among the first found.
const budgetTestTime = 30 * time.Second

// limits lists the scenario's limits and which of them bind, and warns of a supply that they shape.
func (s *session) limits(ctx context.Context, geography *study.Study, outcome *Outcome, alone [][]float64) (limits []study.Limit, err error) {
	limits = geography.Limits(s.sc, outcome.Instance.Problem(), outcome.Appraisal, alone)
	for n := range limits {
		if limits[n].Kind == study.BudgetLimit {
			if limits[n].Binding, err = s.budgetBinds(ctx, outcome.Instance.Problem(), outcome.Plan); err != nil {
				return nil, err
			}
		}
	}
	for _, warning := range geography.SupplyWarnings(s.sc, outcome.Plan, limits) {
		s.reporter.Warn(warning)
	}
	return limits, nil
}

// budgetBinds reports whether a search finds a better plan that breaks the budget.
func (s *session) budgetBinds(ctx context.Context, p optimize.Problem, plan optimize.Plan) (bool, error) {
	budget := *p.Budget
	p.Budget = nil
	free, err := optimize.NewInstance(p)
	if err != nil {
		return false, err
	}
	rounding := 1e-6 * max(math.Abs(plan.NPV), 1)
	searching, stop := context.WithCancel(ctx)
	defer stop()
	settings := s.exactSettings()
	settings.Start, settings.Pipes = choices(plan), plan.Pipes()
	if settings.TimeLimit == 0 || settings.TimeLimit > budgetTestTime {
		settings.TimeLimit = budgetTestTime
	}
	settings.OnProgress = func(now optimize.Progress) {
		if now.NPV > plan.Bound+rounding {
			stop() // no plan within the budget is worth so much
		}
	}
	best, err := exact.Solve(searching, free, settings)
	if searching.Err() != nil {
		return true, ctx.Err()
	}
	invested := 0.0
	for _, plant := range best.Plants {
		if invested += p.Sites[plant.Site].Investment[plant.Type]; plant.Heat != nil {
			invested += plant.Heat.Investment
		}
	}
	return best.NPV > plan.NPV+rounding && invested > budget, err
}

func (s *session) exactSettings() optimize.Settings {
	rules := s.sc.Optimize
	return optimize.Settings{
		Model: optimize.Model(rules.Model), Gap: rules.Gap, TimeLimit: time.Duration(rules.TimeLimit), Seed: rules.Seed, Threads: rules.Threads,
	}
}

// priceLimit solves again with a limit one step looser. It sets no Worth if the wider radius makes too large a problem.
func (s *session) priceLimit(ctx context.Context, geography *study.Study, plan optimize.Plan, limit *study.Limit, allowed time.Duration) (timedOut bool, err error) {
	if limit.Kind == study.RadiusLimit {
		if geography, err = s.workspace.StudyWithRadius(ctx, limit.Next); problem.IsInput(err) {
			s.reporter.Warn("the worth of a larger supply.radius_km was not sought, as the sites would reach too many cells")
			return false, nil
		} else if err != nil {
			return false, err
		}
	}
	loosened, err := optimize.NewInstance(limit.Loosened(*geography, *s.sc))
	if err != nil {
		return false, err
	}
	rules := s.sc.Optimize
	rules.Method, rules.TimeLimit = "exact", scenario.Duration(allowed)
	best, err := solve.Run(ctx, loosened, solve.Request{Options: rules, Start: choices(plan), Pipes: plan.Pipes()})
	if err != nil {
		return false, err
	}
	// The plan itself keeps the looser limit, so a step is never worth less than nothing.
	limit.Worth = &study.Range{AtMost: max(best.Bound-plan.NPV, 0)}
	if best.Found() {
		limit.Worth.AtLeast = max(best.NPV-plan.NPV, 0)
	}
	return ranOutOfTime(best, rules), nil
}

// ranOutOfTime tells a search that the time limit stopped from one that its method or rounding left outside the gap.
func ranOutOfTime(plan optimize.Plan, rules scenario.Optimize) bool {
	const nearlyAll = 0.9 // a MILP solver is told to stop a little early
	limit := time.Duration(rules.TimeLimit)
	return plan.Status != optimize.Optimal && limit > 0 && plan.Seconds >= nearlyAll*limit.Seconds()
}
