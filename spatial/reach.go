package spatial

import (
	"cmp"
	"context"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// sampledSites is how many sites are enough to forecast the number of pairs.
const sampledSites = 50

// publishReach builds each site's maximum supply area J_i and its overlap Γ_i with the others.
// J_i depends on which cells have fuel, and not on how much, so a new inventory often changes only the tonnes.
func (b *builder) publishReach(ctx context.Context) error {
	fuel, err := b.publish(ctx, step{
		key: "fuel", args: script.Args{"cells": b.cells.ID, "mills": b.mills.ID}, queries: []string{"reach/fuel_rows"},
		find: func(_ script.Args, found *store.Summary) (err error) {
			found.Digest, err = script.Value[string](ctx, b.tx, "reach/fuel_digest", nil)
			return err
		},
	})
	if err != nil {
		return err
	}
	basis, err := b.publish(ctx, step{key: "reach_basis", queries: []string{"reach/forget"}, args: script.Args{
		"fuel": fuel.Summary.Digest, "radius_km": b.sc.Supply.RadiusKM, "road_map": b.roadMap.ID, "planned": b.layer(scenario.RoleCandidates).ID,
	}})
	if err != nil {
		return err
	}
	sets, err := b.publish(ctx, step{
		key: "reach", args: script.Args{"basis": basis.ID, "candidates": b.candidates.ID},
		then: func(script.Args) ([]string, error) {
			if err := b.findSets(ctx); err != nil {
				return nil, err
			}
			return nil, b.exec(ctx, script.Args{"radius_m": b.sc.Supply.RadiusKM * 1000, "by_road": b.roadMap.Present()}, "reach/areas")
		},
	})
	if err != nil {
		return err
	}
	_, err = b.publish(ctx, step{key: "reach_tonnes", args: script.Args{"sets": sets.ID, "fuel": fuel.ID}, queries: []string{"reach/tonnes"}})
	return err
}

// findSets adds to reach_sets the candidates that it lacks, and brings Γ_i up to date for all.
func (w *Workspace) findSets(ctx context.Context) error {
	args := script.Args{"radius_m": w.sc.Supply.RadiusKM * 1000}
	if err := w.exec(ctx, args, "reach/fuel_rows", "reach/new_sites"); err != nil {
		return err
	}
	if err := w.forecastPairs(ctx, args); err != nil {
		return err
	}
	if w.sc.Supply.Distance != scenario.DistanceRoad {
		args["every"] = 1
		return w.exec(ctx, args, "reach/discs", "reach/claims", "reach/sets")
	}
	if err := w.addHauls(ctx); err != nil {
		return err
	}
	return w.exec(ctx, args, "reach/road_discs", "reach/claims", "reach/sets")
}

// StudyWithRadius is ReadStudy as if the sites reached so far. The mills keep what they buy, and the schema is left as it was.
func (w *Workspace) StudyWithRadius(ctx context.Context, radiusKM float64) (_ *study.Study, err error) {
	trial, sc := *w, *w.sc
	trial.sc, sc.Supply.RadiusKM = &sc, radiusKM
	if trial.tx, err = w.tx.Begin(ctx); err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, trial.tx.Rollback(ctx)) }()
	if err := trial.exec(ctx, nil, "reach/forget"); err != nil {
		return nil, err
	}
	if err := trial.findSets(ctx); err != nil {
		return nil, err
	}
	return ReadStudy(ctx, trial.tx)
}

// forecastPairs refuses too large a problem from the straight-line reach of a sample, before any time is spent on it.
func (w *Workspace) forecastPairs(ctx context.Context, args script.Args) error {
	sites, err := script.Value[int](ctx, w.tx, "candidates/count", nil)
	if err != nil {
		return err
	}
	args["every"] = max(sites/sampledSites, 1)
	if err := w.exec(ctx, args, "reach/discs"); err != nil {
		return err
	}
	perSite, err := script.Value[float64](ctx, w.tx, "reach/pairs_per_site", nil)
	if err != nil {
		return err
	}
	return w.limitPairs(perSite * float64(sites))
}
