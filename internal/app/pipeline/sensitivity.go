package pipeline

import (
	"context"
	"slices"
	"time"

	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

// sitesTimeShare is the share of the time limit that the sites may take, if limits must be priced after them.
const sitesTimeShare = 0.7

// sensitivity finds what each site, cell and binding limit is worth. All of it shares one time limit.
func (s *session) sensitivity(ctx context.Context, geography *study.Study, outcome *Outcome) error {
	if !s.sc.Optimize.Sensitivity {
		return nil
	}
	var binding []*study.Limit
	for n := range outcome.Limits {
		if outcome.Limits[n].Binding {
			binding = append(binding, &outcome.Limits[n])
		}
	}
	settings, began := s.exactSettings(), time.Now()
	whole := settings.TimeLimit
	// allow gives a share of the time that is left.
	allow := func(share float64) time.Duration {
		if whole == 0 {
			return 0
		}
		return max(time.Duration(share*float64(whole-time.Since(began))), time.Millisecond)
	}
	if len(binding) > 0 {
		settings.TimeLimit = allow(sitesTimeShare)
	}

	s.reporter.Stage("Testing every site")
	var around [][]int
	for _, plant := range outcome.Plan.Plants {
		around = append(around, geography.Near(plant.Site, s.sc.Optimize.AlternativeDistanceKM))
	}
	found, err := exact.Analyze(ctx, outcome.Instance, outcome.Plan, around, settings)
	if err != nil {
		return err
	}
	outcome.Sensitivity = study.Sensitivity{
		Regrets:      s.regrets(geography, outcome.Plan, found.With),
		Replacements: replacements(geography, outcome.Appraisal, found.Without),
		PriceLimits:  geography.PriceLimits(s.sc, found.Premiums),
	}

	timedOut := found.TimedOut
	for n, limit := range binding {
		if n == 0 {
			s.reporter.Stage("Loosening the limits")
		}
		if whole > 0 && time.Since(began) > whole {
			timedOut = true
			break
		}
		s.reporter.Step(n, len(binding), limit.Key)
		late, err := s.priceLimit(ctx, geography, outcome.Plan, limit, allow(1/float64(len(binding)-n)))
		if err != nil {
			return err
		}
		timedOut = timedOut || late
	}
	if timedOut {
		s.reporter.Warn("the sensitivity analysis reached optimize.time_limit: its figures hold, but some ranges are wide or open; raise the limit to narrow them")
	}
	return nil
}

func givenUp(plan optimize.Plan, other exact.Outcome) study.Range {
	return study.Range{AtLeast: plan.NPV - other.Bound, AtMost: plan.NPV - other.NPV}
}

func (s *session) regrets(geography *study.Study, plan optimize.Plan, with []exact.Outcome) []study.Regret {
	regrets := make([]study.Regret, len(with))
	for i, other := range with {
		regrets[i] = study.Regret{Site: geography.Sites[i].Name, Range: givenUp(plan, other)}
		if n := slices.IndexFunc(other.Plants, func(c optimize.Choice) bool { return c.Site == i }); n >= 0 {
			regrets[i].Type = &s.sc.PlantTypes[other.Plants[n].Type].Name
		}
	}
	return regrets
}

func replacements(geography *study.Study, appraisal study.Appraisal, without []exact.Outcome) []study.Replacement {
	all := make([]study.Replacement, len(without))
	for n, other := range without {
		plant, lost := appraisal.Plants[n], givenUp(appraisal.Plan, other)
		all[n] = study.Replacement{Site: plant.Site, Range: lost, Verdict: study.Judge(lost, plant.Account.Investment)}
		for _, choice := range other.Plants {
			if !slices.ContainsFunc(appraisal.Plan.Plants, func(p optimize.Plant) bool { return p.Site == choice.Site }) {
				all[n].NewSites = append(all[n].NewSites, geography.Sites[choice.Site].Name)
			}
		}
	}
	return all
}
