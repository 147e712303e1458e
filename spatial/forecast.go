package spatial

import (
	"context"
	"errors"
	"maps"
	"math"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const sampledCells = 3000

// The layers of a sample. They are rolled back, and no stored layer has a negative id.
const (
	sampleInside int64 = -1 - iota
	sampleElevation
	sampleSlope
	sampleRoad
	sampleGrid
	sampleConsumer
	sampleFuel
)

// sampleCounts is a row of candidates/forecast.
type sampleCounts struct {
	Judged, Passed int
	FuelInReach    float64
}

// forecastSize refuses a problem that a sample of the cells shows to be surely over the limits, which
// spares the minutes that judging a fine grid takes. One near a limit passes, and is counted in full later.
func (b *builder) forecastSize(ctx context.Context) error {
	spacingKM := b.sc.Candidates.SpacingKM
	if b.sc.Layers.Candidates != nil || b.surelyFits(spacingKM) {
		return nil
	}
	cells, err := script.Value[int](ctx, b.tx, "terrain/count", script.Args{"layer": b.inside.ID})
	if err != nil {
		return err
	}
	trial, err := b.tx.Begin(ctx)
	if err != nil {
		return err
	}
	counts, err := b.judgeSample(ctx, cells)
	if err := errors.Join(err, trial.Rollback(ctx)); err != nil || counts.Judged == 0 {
		return err
	}
	cellsPerSampled := float64(cells) / float64(counts.Judged)
	cellsPerBlock := math.Pow(max(math.Ceil(spacingKM*1000/b.grid.CellSizeM), 1), 2)
	const deviations, pairsMargin = 4, 1.5
	fewestPassed := float64(counts.Passed) - deviations*math.Sqrt(float64(counts.Passed))
	sites := fewestPassed * cellsPerSampled / cellsPerBlock
	if err := b.limitSites(int(sites)); err != nil {
		return err
	}
	return b.limitPairs(sites * counts.FuelInReach * cellsPerSampled / pairsMargin)
}

func (b *builder) judgeSample(ctx context.Context, cells int) (sampleCounts, error) {
	sample := *b
	var sources, copies []int64
	copyOf := func(role scenario.Role, id int64) store.Layer {
		if !b.layer(role).Present() {
			return store.Layer{}
		}
		sources, copies = append(sources, b.layer(role).ID), append(copies, id)
		return store.Layer{ID: id}
	}
	byType := b.sc.Layers.Biomass == nil
	if byType {
		copyOf(scenario.RoleBiomassType, sampleFuel)
	}
	copyOf(scenario.RoleBiomass, sampleFuel)
	elevation := copyOf(scenario.RoleElevation, sampleElevation)
	sample.roadKM, sample.gridKM = copyOf(scenario.RoleRoadDistance, sampleRoad), copyOf(scenario.RoleGridDistance, sampleGrid)
	err := b.exec(ctx, script.Args{
		"inside": b.inside.ID, "cells": cells, "size": sampledCells, "sample": sampleInside, "sources": sources, "copies": copies,
	}, "candidates/sample")

	measure := func(result *store.Layer, id int64, source store.Layer, queries ...string) {
		if err == nil && source.Present() && !result.Present() {
			result.ID = id
			err = b.exec(ctx, script.Args{"layer": id, "inside": sampleInside, "source": source.ID, "elevation": source.ID}, queries...)
		}
	}
	measure(&sample.slope, sampleSlope, elevation, "terrain/slope")
	measure(&sample.roadKM, sampleRoad, b.layer(scenario.RoleRoads), "terrain/pieces", "terrain/distance")
	measure(&sample.gridKM, sampleGrid, b.layer(scenario.RolePowerGrid), "terrain/pieces", "terrain/distance")
	measure(&sample.consumerKM, sampleConsumer, b.layer(scenario.RoleConsumers), "terrain/pieces", "terrain/distance")

	args := sample.sitingArgs()
	maps.Copy(args, b.mixArgs())
	maps.Copy(args, script.Args{
		"inside": sampleInside, "elevation": elevation.ID, "region": int64(0),
		"fuel": sampleFuel, "by_type": byType, "radius_m": b.sc.Supply.RadiusKM * 1000,
	})
	if err == nil {
		err = b.exec(ctx, args, "candidates/cell_values", "candidates/centres", "candidates/judge")
	}
	if err != nil {
		return sampleCounts{}, err
	}
	return script.Row[sampleCounts](ctx, b.tx, "candidates/forecast", args)
}
