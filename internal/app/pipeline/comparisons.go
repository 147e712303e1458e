package pipeline

import (
	"context"
	"fmt"
	"slices"

	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
)

// unrestricted solves again without the required and forbidden sites, to show what they cost.
func (s *session) unrestricted(ctx context.Context, instance *optimize.Instance, plan optimize.Plan) (*optimize.Plan, error) {
	if len(s.sc.Optimize.Require)+len(s.sc.Optimize.Forbid) == 0 {
		return nil, nil
	}
	s.reporter.Stage("Solving with every site free")
	p := instance.Problem()
	p.Sites = slices.Clone(p.Sites)
	for i := range p.Sites {
		p.Sites[i].Required, p.Sites[i].Forbidden = false, false
	}
	free, err := s.solveVariant(ctx, p)
	if err != nil {
		return nil, err
	}
	// The restricted plan is also valid without the rules, and a search that stops at a gap may return a worse one.
	if !free.Found() || free.NPV < plan.NPV {
		free.NPV, free.Plants = plan.NPV, plan.Plants
	}
	return &free, nil
}

// alternatives finds, one after another, the best plan with a plant far from all those of the plans before.
func (s *session) alternatives(ctx context.Context, geography *study.Study, instance *optimize.Instance, plan optimize.Plan) ([]study.Alternative, error) {
	rules := s.sc.Optimize
	var found []study.Alternative
	var used []int
	for number := 1; number <= rules.Alternatives; number++ {
		s.reporter.Stage(fmt.Sprintf("Runner-up %d of %d", number, rules.Alternatives))
		for _, plant := range plan.Plants {
			used = append(used, plant.Site)
		}
		p := instance.Problem()
		p.RequireOneOf = geography.FarFrom(used, rules.AlternativeDistanceKM)
		plan = optimize.Plan{Status: optimize.Infeasible}
		if len(p.RequireOneOf) > 0 {
			var err error
			if plan, err = s.solveVariant(ctx, p); err != nil {
				return nil, err
			}
		}
		if !plan.Found() {
			s.reporter.Warn(noRunnerUp(number, plan.Status, rules.AlternativeDistanceKM))
			break
		}
		appraisal, err := geography.Appraise(s.sc, plan)
		if err != nil {
			return nil, err
		}
		alternative := study.Alternative{Appraisal: appraisal}
		for _, plant := range plan.Plants {
			alternative.IsNew = append(alternative.IsNew, slices.Contains(p.RequireOneOf, plant.Site))
		}
		found = append(found, alternative)
	}
	return found, nil
}

func noRunnerUp(number int, status optimize.Status, distanceKM float64) string {
	if status == optimize.NoSolution {
		return fmt.Sprintf("the search for runner-up %d stopped before it found a plan", number)
	}
	return fmt.Sprintf("there is no runner-up %d: no plan can have a plant %g km or more from all those of the plans before", number, distanceKM)
}

func (s *session) solveVariant(ctx context.Context, p optimize.Problem) (optimize.Plan, error) {
	variant, err := optimize.NewInstance(p)
	if err != nil {
		return optimize.Plan{}, err
	}
	return s.solve(ctx, variant, nil)
}
