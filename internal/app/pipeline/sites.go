package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/agnivade/levenshtein"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/spatial"
)

func (s *session) readInstance(ctx context.Context, ledger study.Ledger) (*study.Study, *optimize.Instance, error) {
	if err := s.checkSites(ctx, ledger); err != nil {
		return nil, nil, err
	}
	s.reporter.Stage("Pricing the sites")
	geography, err := spatial.ReadStudy(ctx, s.tx)
	if err != nil {
		return nil, nil, err
	}
	instance, err := optimize.NewInstance(geography.Problem(s.sc))
	return geography, instance, s.inScenario(err)
}

// knownSite is a row of candidates/known. Rejection is empty for a candidate.
type knownSite struct {
	Name, Rejection string
}

// checkSites makes sure that there are candidates, and that each site that the scenario names is a real place.
func (s *session) checkSites(ctx context.Context, ledger study.Ledger) error {
	if why := ledger.WhyNoCandidates(); why != "" {
		return &problem.Infeasible{Reason: why}
	}
	rules := s.sc.Optimize
	if len(rules.Require)+len(rules.Forbid) == 0 {
		return nil
	}
	var centres []string
	if s.sc.Layers.Candidates == nil {
		centres = slices.Concat(rules.Require, rules.Forbid)
	}
	known, err := script.Rows[knownSite](ctx, s.tx, "candidates/known", script.Args{"names": centres})
	if err != nil {
		return err
	}
	var faults []error
	check := func(key string, names []string, required bool) {
		for _, name := range names {
			switch i := slices.IndexFunc(known, func(site knownSite) bool { return site.Name == name }); {
			case i < 0:
				faults = append(faults, &problem.Input{
					File: s.sc.File, Place: key, Cause: fmt.Sprintf("no candidate is named %q", name),
					Remedy: fmt.Sprintf("did you mean %q? The column site of %s.candidates lists them", nearestName(name, known), s.sc.Name),
				})
			case required && known[i].Rejection != "":
				faults = append(faults, &problem.Infeasible{Reason: fmt.Sprintf("%s lists %s, which is ruled out: %s", key, name, known[i].Rejection)})
			case known[i].Rejection != "" && centres != nil:
				s.reporter.Warn(fmt.Sprintf("%s lists %s, which has no effect: it is %s", key, name, known[i].Rejection))
			}
		}
	}
	check("optimize.require", rules.Require, true)
	check("optimize.forbid", rules.Forbid, false)
	return errors.Join(faults...)
}

func nearestName(name string, known []knownSite) string {
	return slices.MinFunc(known, func(a, b knownSite) int {
		return levenshtein.ComputeDistance(name, a.Name) - levenshtein.ComputeDistance(name, b.Name)
	}).Name
}
