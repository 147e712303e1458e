package spatial

import (
	"context"
	"fmt"
	"maps"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// composition is what cells/compose found.
type composition struct {
	OutsideRegion, InRegion float64
	WithoutRoadKM           int
	AbsentCodes             []string
}

func (b *builder) publishCells(ctx context.Context) error {
	harvestRules := b.constraintNames(scenario.ForbidsHarvest)
	forbidden, err := b.derive(ctx, step{
		key:     "forbidden",
		args:    script.Args{"constraints": b.constraints.ID, "names": harvestRules},
		queries: []string{"cells/forbidden_shares"},
	})
	if err != nil {
		return err
	}
	environment, err := b.environmentOnGrid(ctx)
	if err != nil {
		return err
	}

	heat, price := b.sc.Supply.ReferenceHeatGJPerT, b.sc.Costs.PurchasePerT
	args := b.terrainArgs()
	maps.Copy(args, b.mixArgs())
	maps.Copy(args, script.Args{
		"biomass": b.layer(scenario.RoleBiomass).ID, "usable": b.usableFraction(), "forbidden": forbidden.ID,
		"environment": environment.ID, "environment_per_t": b.sc.Costs.EnvironmentPerT, "heat": heat, "price": price,
		"heats":  column(b.sc.BiomassTypes, func(t scenario.BiomassType) float64 { return valueOr(t.HeatGJPerT, heat) }),
		"prices": column(b.sc.BiomassTypes, func(t scenario.BiomassType) float64 { return valueOr(t.PurchasePerT, price) }),
	})
	b.cells, err = b.publish(ctx, step{key: "cells", args: args, then: func(args script.Args) ([]string, error) {
		found, err := script.Row[composition](ctx, b.tx, "cells/compose", args)
		if err != nil {
			return nil, err
		}
		if found.WithoutRoadKM > 0 {
			return nil, layerFault(*b.sc.Layers.RoadDistance,
				fmt.Sprintf("it has no distance for %s with fuel", figure.Count(found.WithoutRoadKM, "cell")),
				"extend it over the whole region, check its nodata, or give [layers.roads] in its place")
		}
		if b.balance, err = b.balanceOfCells(ctx, found, forbidden, harvestRules); err != nil {
			return nil, err
		}
		var warnings []string
		if types := b.sc.Layers.BiomassType; types != nil && len(found.AbsentCodes) > 0 {
			warnings = append(warnings, layerWarning(*types,
				"no land on the grid has the class "+strings.Join(found.AbsentCodes, " or ")+", which [[biomass_types]] lists"))
		}
		return warnings, b.exec(ctx, nil, "cells/harvest_mask")
	}})
	return err
}

// mixArgs weighs the biomass types of a cell: by their yield where that gives the tonnes, and otherwise by area.
func (w *Workspace) mixArgs() script.Args {
	return script.Args{
		"biomass_type": w.layer(scenario.RoleBiomassType).ID,
		"codes":        column(w.sc.BiomassTypes, func(t scenario.BiomassType) string { return string(t.Code) }),
		"weights": column(w.sc.BiomassTypes, func(t scenario.BiomassType) float64 {
			if w.sc.Layers.Biomass != nil {
				return 1
			}
			return t.YieldTPerHaYear
		}),
	}
}

func (b *builder) environmentOnGrid(ctx context.Context) (store.Layer, error) {
	source := b.layer(scenario.RoleEnvironment)
	if !source.Present() || source.Summary.OnGrid {
		return source, nil
	}
	return b.derive(ctx, step{
		key:     "environment",
		args:    script.Args{"source": source.ID, "fallback": b.sc.Costs.EnvironmentPerT},
		queries: []string{"cells/environment"},
	})
}

func (b *builder) usableFraction() float64 {
	if b.sc.Layers.Biomass == nil {
		return 1
	}
	return valueOr(b.sc.Layers.Biomass.UsableFraction, 1)
}

func valueOr(stated *float64, fallback float64) float64 {
	if stated == nil {
		return fallback
	}
	return *stated
}
