package pipeline

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

// nearMissTime limits the search for one plant's whole cells.
const nearMissTime = 5 * time.Second

// nearMisses finds the plant of each type that loses least, the nearest first. alone is the NPV of each site and type with no rival.
func (s *session) nearMisses(ctx context.Context, geography *study.Study, instance *optimize.Instance, alone [][]float64) ([]study.NearMiss, error) {
	p, settings := instance.Problem(), s.exactSettings()
	settings.TimeLimit, settings.Threads = nearMissTime, 1
	var misses []study.NearMiss
	for k := range p.Types {
		best, bestNPV := optimize.Choice{Type: k}, math.Inf(-1)
		for i, site := range p.Sites {
			if alone[i][k] > bestNPV && (p.Budget == nil || site.Investment[k] <= *p.Budget) {
				best.Site, bestNPV = i, alone[i][k]
			}
		}
		if math.IsInf(bestNPV, -1) {
			continue
		}
		plan, err := exact.Supply(ctx, instance, []optimize.Choice{best}, settings)
		if err != nil {
			return nil, err
		}
		if plan.Found() && plan.NPV <= 0 {
			misses = append(misses, geography.NearMiss(s.sc, plan.Plants[0]))
		}
	}
	slices.SortStableFunc(misses, func(a, b study.NearMiss) int { return cmp.Compare(b.Account.NPV(), a.Account.NPV()) })
	return misses, nil
}
