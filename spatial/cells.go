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
	var err error
	if b.wood, err = b.findWood(ctx); err != nil {
		return err
	}
	environment, err := b.environmentOnGrid(ctx)
	if err != nil {
		return err
	}

	args := b.terrainArgs()
	args["environment"], args["environment_per_t"] = environment.ID, b.sc.Costs.EnvironmentPerT
	terrain, err := b.publish(ctx, step{key: "terrain", args: args, queries: []string{"cells/forget"}})
	if err != nil {
		return err
	}

	heat, price := b.sc.Supply.ReferenceHeatGJPerT, b.sc.Costs.PurchasePerT
	maps.Copy(args, b.harvestArgs())
	maps.Copy(args, script.Args{
		"wood": b.wood.ID, "usable": b.usableFraction(), "closing": b.constraintNames(scenario.ForbidsHarvest),
		"biomass_type": b.layer(scenario.RoleBiomassType).ID, "codes": b.typeCodes(),
		"terrain": terrain.ID, "heat": heat, "price": price,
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
		var warnings []string
		if b.balance, warnings, err = b.balanceOfCells(ctx, found, args); err != nil {
			return nil, err
		}
		if types := b.sc.Layers.BiomassType; types != nil && len(found.AbsentCodes) > 0 {
			warnings = append(warnings, layerWarning(*types,
				"no land on the grid has the class "+strings.Join(found.AbsentCodes, " or ")+", which [[biomass_types]] lists"))
		}
		return warnings, b.exec(ctx, args, "cells/harvest_systems")
	}})
	if err != nil {
		return err
	}
	return b.publishHarvestMask(ctx)
}

// publishHarvestMask draws the mask again only if other cells have fuel.
func (b *builder) publishHarvestMask(ctx context.Context) error {
	cells, err := script.Value[string](ctx, b.tx, "cells/harvestable_cells", nil)
	if err != nil {
		return err
	}
	mask, err := b.derive(ctx, step{key: "harvest_mask", args: script.Args{"cells": cells}, queries: []string{"cells/mask"}})
	if err == nil {
		_, err = b.publish(ctx, step{key: "harvest_mask", args: script.Args{"mask": mask.ID}, queries: []string{"cells/harvest_mask"}})
	}
	return err
}

// findWood gives the overlay that was loaded, or else makes its like from the one layer that holds the fuel.
func (b *builder) findWood(ctx context.Context) (store.Layer, error) {
	if overlay := b.store.Get(store.WoodKey); overlay.Present() {
		return overlay, nil
	}
	return b.derive(ctx, step{key: "wood", args: b.fuelArgs(), queries: []string{"cells/plain_wood"}})
}

// fuelArgs names the layer that gives the tonnes, and the yields of the types if it is theirs.
func (w *Workspace) fuelArgs() script.Args {
	if w.sc.Layers.Biomass != nil {
		return script.Args{"source": w.layer(scenario.RoleBiomass).ID, "by_type": false, "codes": []string{}, "weights": []float64{}}
	}
	return script.Args{"source": w.layer(scenario.RoleBiomassType).ID, "by_type": true, "codes": w.typeCodes(), "weights": w.sc.TypeWeights()}
}

func (w *Workspace) typeCodes() []string {
	return column(w.sc.BiomassTypes, func(t scenario.BiomassType) string { return string(t.Code) })
}

func (b *builder) harvestArgs() script.Args {
	type system = scenario.HarvestSystem
	systems := b.sc.HarvestSystems
	return script.Args{
		"systems":        column(systems, func(s system) string { return s.Name }),
		"costs_per_t":    column(systems, func(s system) float64 { return s.CostPerT }),
		"costs_per_t_km": column(systems, func(s system) float64 { return s.CostPerTKM }),
		"harvest_kgs":    column(systems, func(s system) float64 { return valueOr(s.HarvestKgPerT, b.sc.Emissions.HarvestKgPerT) }),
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
