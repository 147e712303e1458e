package pipeline

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/app/solve"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
)

// search finds the plan, and whatever else the scenario asks to see beside it.
func (s *session) search(ctx context.Context, ledger study.Ledger, options Options, outcome *Outcome) error {
	geography, instance, err := s.readInstance(ctx, ledger)
	if err != nil {
		return err
	}
	outcome.Instance = instance
	last, whole, err := s.lastPlan(ctx, geography)
	if err != nil {
		return err
	}
	var start []optimize.Choice
	if options.unattended() {
		start = last
	}

	s.reporter.Stage("Solving")
	model := optimize.Model(s.sc.Optimize.Model)
	if outcome.Plan, err = s.solve(ctx, instance, start); err != nil {
		return err
	}
	switch outcome.Plan.Status {
	case optimize.Infeasible:
		return &problem.Infeasible{Reason: solve.Explain(instance, model)}
	case optimize.NoSolution:
		return problem.ErrNoPlan
	case optimize.Feasible:
		s.reporter.Warn(unproved(outcome.Plan, s.sc.Optimize))
	}
	if outcome.Appraisal, err = geography.Appraise(s.sc, outcome.Plan); err != nil {
		return err
	}
	outcome.PlanChanged = !whole || !slices.Equal(last, choices(outcome.Plan))
	for _, warning := range outcome.Warnings(s.sc.Currency) {
		s.reporter.Warn(warning)
	}
	alone := solve.Standalone(instance, model)
	outcome.Standalone = bestAlone(geography, s.sc.PlantTypes, alone)
	if len(outcome.Plants) == 0 {
		if outcome.NearMisses, err = s.nearMisses(ctx, geography, instance, alone); err != nil {
			return err
		}
	}

	if outcome.Limits, err = s.limits(ctx, geography, outcome, alone); err != nil {
		return err
	}
	if err := s.sensitivity(ctx, geography, outcome); err != nil {
		return err
	}
	if outcome.Unrestricted, err = s.unrestricted(ctx, instance, outcome.Plan); err != nil {
		return err
	}
	outcome.Alternatives, err = s.alternatives(ctx, geography, instance, outcome.Plan)
	return err
}

func unproved(plan optimize.Plan, rules scenario.Optimize) string {
	warning := fmt.Sprintf("the plan is proved only to within %s of the best, not the %s that was asked for", figure.Gap(plan.Gap()), figure.Gap(rules.Gap))
	if ranOutOfTime(plan, rules) {
		warning += "; the search reached optimize.time_limit"
	}
	return warning
}

func (s *session) solve(ctx context.Context, instance *optimize.Instance, start []optimize.Choice) (optimize.Plan, error) {
	plan, err := solve.Run(ctx, instance, solve.Request{Options: s.sc.Optimize, Start: start, Reporter: s.reporter})
	return plan, s.inScenario(err)
}

func choices(plan optimize.Plan) []optimize.Choice {
	var chosen []optimize.Choice
	for _, plant := range plan.Plants {
		chosen = append(chosen, plant.Choice)
	}
	return chosen
}

// lastPlan is the plants of the latest run that succeeded, in the order of their sites.
// whole is false if some no longer have their site or type.
func (s *session) lastPlan(ctx context.Context, geography *study.Study) (chosen []optimize.Choice, whole bool, err error) {
	type named struct{ Site, Type string }
	plants, err := script.Rows[named](ctx, s.tx, "runs/last_plan", script.Args{"scenario": s.sc.Name})
	for _, plant := range plants {
		if choice, known := geography.Choice(s.sc, plant.Site, plant.Type); known {
			chosen = append(chosen, choice)
		}
	}
	slices.SortFunc(chosen, func(a, b optimize.Choice) int { return a.Site - b.Site })
	return chosen, len(chosen) == len(plants), err
}

func bestAlone(geography *study.Study, types []scenario.PlantType, npvs [][]float64) []study.Standalone {
	alone := make([]study.Standalone, len(npvs))
	for i, byType := range npvs {
		alone[i].Site = geography.Sites[i].Name
		if best := slices.Max(byType); !math.IsInf(best, -1) {
			alone[i].NPV, alone[i].Type = &best, &types[slices.Index(byType, best)].Name
		}
	}
	return alone
}
