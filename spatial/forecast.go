package spatial

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const sampledCells = 3000

// sampleCounts is a row of candidates/forecast.
type sampleCounts struct {
	Judged, Passed int
	FuelInReach    float64
}

// ForecastNeeds lists, in the order to load them, the layers that a forecast of the sites needs, and those that one of the pairs needs too.
// There are none if the problem surely fits.
func (w *Workspace) ForecastNeeds() [][]*scenario.Layer {
	if w.sc.Layers.Candidates != nil || w.surelyFits(w.sc.Candidates.SpacingKM) {
		return nil
	}
	siting := []scenario.Role{scenario.RoleRegion, scenario.RoleCandidateZone}
	for _, filter := range w.sc.Candidates.Filters() {
		if m := filter.Measure; filter.Limit != nil {
			siting = append(siting, m.Raster, m.SlopeOf, m.DistanceTo)
		} else if m.Required {
			siting = append(siting, m.Raster)
		}
	}
	var sites, pairs []*scenario.Layer
	for _, layer := range w.sc.Layers.All() {
		switch {
		case slices.Contains(siting, layer.Role) || slices.Contains(layer.Forbids, scenario.ForbidsSiting):
			sites = append(sites, layer)
		case layer.Role == scenario.RoleBiomass || layer.Role == scenario.RoleConstraint || layer.Role == scenario.RoleBiomassType && w.sc.Layers.Biomass == nil:
			pairs = append(pairs, layer)
		}
	}
	return [][]*scenario.Layer{sites, pairs}
}

// Forecast refuses a problem that a sample of the cells shows to be certainly over the limits, which
// saves the minutes that judging a fine grid takes. One near a limit passes, and is counted in full later.
// Until the fuel is loaded it finds no pairs.
func (w *Workspace) Forecast(ctx context.Context) (err error) {
	if w.inside, err = w.findInside(ctx); err != nil {
		return err
	}
	b, spacingKM := &builder{Workspace: w}, w.sc.Candidates.SpacingKM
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

// judgeSample writes its layers under negative ids, which no stored layer has: a copy under that of its source, negated.
func (b *builder) judgeSample(ctx context.Context, cells int) (sampleCounts, error) {
	fuel := b.layer(scenario.RoleBiomass)
	if b.sc.Layers.Biomass == nil {
		fuel = b.layer(scenario.RoleBiomassType)
	}
	measures, rasters := b.measuresThatFilter(), []int64{fuel.ID}
	for _, m := range measures {
		if source, how := b.sourceOf(m); how != byDistance {
			rasters = append(rasters, source.ID)
		}
	}
	err := b.exec(ctx, script.Args{"inside": b.inside.ID, "cells": cells, "size": sampledCells, "sources": rasters}, "candidates/sample")
	if err != nil {
		return sampleCounts{}, err
	}
	workspace := *b.Workspace
	workspace.inside = store.Layer{ID: -b.inside.ID}
	sample := *b
	sample.Workspace = &workspace
	if err := sample.measureSample(ctx, measures); err != nil {
		return sampleCounts{}, err
	}

	args := sample.sitingArgs()
	maps.Copy(args, b.fuelArgs())
	maps.Copy(args, script.Args{"fuel": -fuel.ID, "closed": b.constraintIDs(scenario.ForbidsHarvest), "radius_m": b.sc.Supply.RadiusKM * 1000})
	if err := sample.judgeCentres(ctx, args); err != nil {
		return sampleCounts{}, err
	}
	return script.Row[sampleCounts](ctx, b.tx, "candidates/forecast", args)
}

// measuresThatFilter are those that can remove a place: by a limit, or by missing data in a required raster.
func (b *builder) measuresThatFilter() []scenario.Measure {
	var required []scenario.Measure
	for _, filter := range b.sc.Candidates.Filters() {
		if m := filter.Measure; m.Required && b.layer(m.Raster).Present() {
			required = append(required, m)
		}
	}
	return b.withFiltered(required...)
}

func (b *builder) measureSample(ctx context.Context, measures []scenario.Measure) error {
	b.measured = map[scenario.Measure]store.Layer{}
	for i, m := range measures {
		source, how := b.sourceOf(m)
		if !source.Present() {
			continue
		}
		if how != byDistance {
			source.ID = -source.ID
		}
		if how == fromRaster {
			b.measured[m] = source
			continue
		}
		b.measured[m] = store.Layer{ID: math.MinInt64 + int64(i)}
		if err := b.measure(ctx, how, script.Args{"layer": b.measured[m].ID, "inside": b.inside.ID, "source": source.ID}); err != nil {
			return err
		}
	}
	return nil
}
