package spatial

import (
	"cmp"
	"context"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// sampledSites is how many sites are enough to forecast the number of pairs.
const sampledSites = 50

// publishReach builds each site's maximum supply area J_i and its overlap Γ_i with the others.
func (b *builder) publishReach(ctx context.Context) error {
	args := b.reachArgs()
	_, err := b.publish(ctx, step{
		key: "reach", args: args,
		then: func(args script.Args) ([]string, error) {
			warnings, err := b.findSets(ctx, args)
			if err != nil {
				return nil, err
			}
			return warnings, b.exec(ctx, args, "reach/measures", "reach/areas")
		},
	})
	return err
}

func (b *builder) reachArgs() script.Args {
	supply := b.sc.Supply
	byRoad := supply.Distance == scenario.DistanceRoad
	args := script.Args{
		"candidates": b.candidates.ID, "cells": b.cells.ID, "mills": b.mills.ID,
		"radius_m": supply.RadiusKM * 1000, "by_road": byRoad,
	}
	if byRoad {
		args["roads"], args["snap_m"], args["factors"] = b.layer(scenario.RoleRoads).ID, supply.RoadSnapM, supply.RoadFactors
	}
	return args
}

// findSets fills reach_sets.
func (b *builder) findSets(ctx context.Context, args script.Args) (warnings []string, err error) {
	if err := b.exec(ctx, args, "reach/fuel_rows"); err != nil {
		return nil, err
	}
	if err := b.forecastPairs(ctx, args); err != nil {
		return nil, err
	}
	if b.sc.Supply.Distance == scenario.DistanceRoad {
		return b.reachByRoad(ctx, args)
	}
	args["every"] = 1
	return nil, b.exec(ctx, args, "reach/discs", "reach/claims", "reach/sets")
}

// StudyWithRadius is ReadStudy as if the sites reached so far. The mills keep what they buy, and the schema is left as it was.
func (w *Workspace) StudyWithRadius(ctx context.Context, radiusKM float64) (_ *study.Study, err error) {
	trial, sc := *w, *w.sc
	trial.sc, sc.Supply.RadiusKM = &sc, radiusKM
	if trial.tx, err = w.tx.Begin(ctx); err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, trial.tx.Rollback(ctx)) }()
	b := &builder{Workspace: &trial}
	if err := b.exec(ctx, nil, "reach/start_again"); err != nil {
		return nil, err
	}
	if _, err := b.findSets(ctx, b.reachArgs()); err != nil {
		return nil, err
	}
	return ReadStudy(ctx, trial.tx)
}

// forecastPairs refuses too large a problem from the straight-line reach of a sample, before any time is spent on it.
func (b *builder) forecastPairs(ctx context.Context, args script.Args) error {
	sites, err := script.Value[int](ctx, b.tx, "candidates/count", nil)
	if err != nil {
		return err
	}
	args["every"] = max(sites/sampledSites, 1)
	if err := b.exec(ctx, args, "reach/discs"); err != nil {
		return err
	}
	perSite, err := script.Value[float64](ctx, b.tx, "reach/pairs_per_site", nil)
	if err != nil {
		return err
	}
	return b.limitPairs(perSite * float64(sites))
}
