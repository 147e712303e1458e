package pipeline

import (
	"context"
	"errors"
	"slices"

	"github.com/fuelshed/fuelshed/etl"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// loadWood lays types, constraints and harvest systems over the wood, if there is anything to lay and any has changed.
func (s *session) loadWood(ctx context.Context) error {
	job := s.woodJob()
	if len(job.Constraints) == 0 && job.Harvest.Zones == nil && (job.Biomass == 0 || job.Types == 0) {
		return nil
	}
	fingerprint, err := store.Fingerprint(job)
	if err != nil {
		return err
	}
	kept, stale, err := s.store.Share(ctx, store.WoodKey, fingerprint)
	if err == nil && stale {
		s.reporter.Stage("Overlaying the wood")
		job.LayerID = kept.ID
		var loaded etl.Summary
		steps := progress.Counter{Reporter: s.reporter, Total: 1}
		loadErr := steps.Do(ctx, "wood", func(ctx context.Context) (err error) {
			loaded, err = s.loader.LoadWood(ctx, job)
			return err
		})
		if err := s.checkUnchanged(ctx, s.readAgain(job)...); err != nil {
			return err
		}
		kept.Summary = store.Summary{OutsideGridTonnes: loaded.OutsideGridTonnes, Warnings: loaded.Warnings}
		if err = errors.Join(loadErr, ctx.Err()); err == nil {
			err = s.store.Describe(ctx, kept)
		}
	}
	for _, warning := range kept.Summary.Warnings {
		s.reporter.Warn(s.sc.Layers.Biomass.Source() + ": " + warning)
	}
	return err
}

func (s *session) woodJob() etl.WoodJob {
	id := func(role scenario.Role) int64 { return s.store.Get(scenario.Layer{Role: role}.Key()).ID }
	job := etl.WoodJob{
		Layers: &s.sc.Layers, Biomass: id(scenario.RoleBiomass), Grid: s.grid, Years: s.sc.Finance.Years,
		Weights: s.sc.TypeWeights(), Spreads: s.sc.SpreadsOnTypes(), Harvest: s.sc.HarvestChoice(),
	}
	for _, kind := range s.sc.BiomassTypes {
		job.Types, job.Codes = id(scenario.RoleBiomassType), append(job.Codes, string(kind.Code))
	}
	for _, constraint := range s.sc.Layers.Forbidding(scenario.ForbidsHarvest) {
		job.Constraints = append(job.Constraints, s.store.Get(constraint.Key()).ID)
	}
	if len(job.Harvest.SlopesDeg) > 0 {
		job.Elevation = id(scenario.RoleElevation)
	}
	if job.Harvest.Zones != nil {
		if job.RoadDistance = id(scenario.RoleRoadDistance); job.RoadDistance == 0 {
			job.Roads = id(scenario.RoleRoads)
		}
	}
	return job
}

// readAgain lists the layers whose sources the job may open.
func (s *session) readAgain(job etl.WoodJob) (layers []scenario.Layer) {
	for _, layer := range s.sc.Layers.All() {
		if slices.Contains([]int64{job.Biomass, job.Types, job.Elevation, job.RoadDistance}, s.store.Get(layer.Key()).ID) {
			layers = append(layers, *layer)
		}
	}
	return slices.CompactFunc(layers, func(a, b scenario.Layer) bool {
		return s.contents[a.Key()] == s.contents[b.Key()] && a.Source() == b.Source()
	})
}
