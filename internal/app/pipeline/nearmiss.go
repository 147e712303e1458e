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

// nearMissTime limits the search for the best plant of one type.
const nearMissTime = 5 * time.Second

// nearMisses finds the plant of each type that loses least, the nearest first. alone is the NPV of each site and type with no rival.
func (s *session) nearMisses(ctx context.Context, geography *study.Study, instance *optimize.Instance, alone [][]float64) ([]study.NearMiss, error) {
	var misses []study.NearMiss
	for k := range s.sc.PlantTypes {
		best, err := s.bestOfType(ctx, instance, alone, k)
		if err != nil {
			return nil, err
		}
		if best != nil && best.NPV <= 0 {
			misses = append(misses, geography.NearMiss(s.sc, *best))
		}
	}
	slices.SortStableFunc(misses, func(a, b study.NearMiss) int { return cmp.Compare(b.Account.NPV(), a.Account.NPV()) })
	return misses, nil
}

// bestOfType tries the sites from the highest NPV alone down. That NPV is only a bound, since it may split
// a cell that must go whole, or lay a pipe that the budget does not allow.
func (s *session) bestOfType(ctx context.Context, instance *optimize.Instance, alone [][]float64, k int) (best *optimize.Plant, err error) {
	p, settings, began := instance.Problem(), s.exactSettings(), time.Now()
	settings.TimeLimit, settings.Threads = nearMissTime, 1
	var sites []int
	for i, site := range p.Sites {
		if !math.IsInf(alone[i][k], -1) && (p.Budget == nil || site.Investment[k] <= *p.Budget) {
			sites = append(sites, i)
		}
	}
	slices.SortStableFunc(sites, func(a, b int) int { return cmp.Compare(alone[b][k], alone[a][k]) })
	const rounding = 0.01
	for _, i := range sites {
		if best != nil && (alone[i][k] <= best.NPV+rounding || time.Since(began) > nearMissTime) {
			break
		}
		plan, err := exact.Supply(ctx, instance, []optimize.Choice{{Site: i, Type: k}}, settings)
		if err != nil {
			return nil, err
		}
		if plan.Found() && (best == nil || plan.NPV > best.NPV) {
			best = &plan.Plants[0]
		}
	}
	return best, nil
}
