package spatial

import (
	"context"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// sampledSites is how many sites are enough to forecast the number of pairs.
const sampledSites = 50

// publishReach builds each site's maximum supply area J_i and its overlap Γ_i with the others.
func (b *builder) publishReach(ctx context.Context) error {
	supply := b.sc.Supply
	byRoad := supply.Distance == scenario.DistanceRoad
	args := script.Args{
		"candidates": b.candidates.ID, "cells": b.cells.ID, "mills": b.mills.ID,
		"radius_m": supply.RadiusKM * 1000, "by_road": byRoad,
	}
	if byRoad {
		args["roads"], args["snap_m"], args["factors"] = b.layer(scenario.RoleRoads).ID, supply.RoadSnapM, supply.RoadFactors
	}
	_, err := b.publish(ctx, step{
		key: "reach", args: args, queries: []string{"reach/fuel_rows"},
		then: func(args script.Args) (warnings []string, err error) {
			if err := b.forecastPairs(ctx, args); err != nil {
				return nil, err
			}
			if byRoad {
				warnings, err = b.reachByRoad(ctx, args)
			} else {
				args["every"] = 1
				err = b.exec(ctx, args, "reach/discs", "reach/claims", "reach/sets")
			}
			if err != nil {
				return nil, err
			}
			return warnings, b.exec(ctx, args, "reach/measures", "reach/areas")
		},
	})
	return err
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
