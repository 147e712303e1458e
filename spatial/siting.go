package spatial

import (
	"context"
	"fmt"
	"maps"

	"github.com/fuelshed/fuelshed/internal/base/plane"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// judgePlaces applies the siting filters, in which no price plays a part, and publishes the siting mask.
func (b *builder) judgePlaces(ctx context.Context) (err error) {
	b.places, err = b.derive(ctx, step{key: "places", args: b.sitingArgs(), find: func(args script.Args, found *store.Summary) error {
		if err := b.judgeCentres(ctx, args); err != nil {
			return err
		}
		if args["cells"], err = script.Value[string](ctx, b.tx, "candidates/passed_cells", nil); err != nil {
			return err
		}
		if err := b.exec(ctx, args, "cells/mask"); err != nil {
			return err
		}
		if err := b.judgePlanned(ctx, args); err != nil {
			return err
		}
		found.Counts, err = b.storePlaces(ctx, args)
		return err
	}})
	if err != nil {
		return err
	}
	_, err = b.publish(ctx, step{key: "siting_mask", args: script.Args{"mask": b.places.ID}, queries: []string{"cells/siting_mask"}})
	return err
}

func (b *builder) sitingArgs() script.Args {
	args := b.terrainArgs()
	maps.Copy(args, script.Args{
		"consumer": b.measured[scenario.ConsumerKM].ID, "constraints": b.constraintIDs(scenario.ForbidsSiting),
		"planned": b.layer(scenario.RoleCandidates).ID, "zone": b.layer(scenario.RoleCandidateZone).ID,
		"building_tax": b.layer(scenario.RoleBuildingTax).ID, "environment": b.layer(scenario.RoleEnvironment).ID,
	})
	maps.Copy(args, b.rangeTestArgs())
	return args
}

// judgeCentres tests the centre of every cell of the region.
func (b *builder) judgeCentres(ctx context.Context, args script.Args) error {
	args["region"] = int64(0) // the centres are already those of the region
	return b.exec(ctx, args, "candidates/cell_readings", "candidates/test", "candidates/centres", "candidates/judge")
}

// judgePlanned tests the planner's own points, if there are any, which then take the place of the centres.
func (b *builder) judgePlanned(ctx context.Context, args script.Args) error {
	if b.sc.Layers.Candidates == nil {
		return nil
	}
	if err := b.exec(ctx, args, "candidates/planned_readings"); err != nil {
		return err
	}
	points, err := script.Rows[plane.Point](ctx, b.tx, "reach/planned_points", args)
	if err != nil {
		return err
	}
	for m, layer := range b.measured {
		if source, how := b.sourceOf(m); how == byDistance {
			if err := b.measurePlanned(ctx, script.Args{"source": source.ID, "distance": layer.ID}, points); err != nil {
				return err
			}
		}
	}
	args["region"] = b.layer(scenario.RoleRegion).ID
	return b.exec(ctx, args, "candidates/test", "candidates/planned", "candidates/judge")
}

func (b *builder) measurePlanned(ctx context.Context, args script.Args, points []plane.Point) error {
	index, _, err := b.indexFeatures(ctx, args)
	if err != nil {
		return err
	}
	if args["km"], err = nearestKM(ctx, index, points); err != nil {
		return err
	}
	return b.exec(ctx, args, "candidates/planned_distance")
}

// storePlaces keeps the judged places with their charges, and counts them by the filter that each fails.
func (b *builder) storePlaces(ctx context.Context, args script.Args) (map[string]int, error) {
	highestRate, err := script.Value[float64](ctx, b.tx, "candidates/charges", args)
	if err != nil {
		return nil, err
	}
	if highestRate >= 1 {
		return nil, layerFault(*b.sc.Layers.BuildingTax, fmt.Sprintf("it has a rate of %g, which is %g%% a year", highestRate, 100*highestRate),
			"give rates as shares, such as 0.012 for 1.2%")
	}
	return script.Value[map[string]int](ctx, b.tx, "candidates/store", args)
}
