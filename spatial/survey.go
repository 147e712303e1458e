package spatial

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/coverage"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const (
	// A layer whose nearest feature is further from the grid is taken to be in the wrong place.
	// The same coordinates in the next UTM zone lie several hundred kilometres away.
	maxOffGridKM = 100
	// A raster that covers less of the region draws a warning. Coasts seldom match to the cell.
	wellCovered = 0.95
	// Ground beyond a raster's edge or between its tiles draws one from this share on.
	smallestGap = 0.005
)

// Survey finds the cells of the region, and lists the loaded layers that miss it.
func (w *Workspace) Survey(ctx context.Context, layers *store.Store, g grid.Grid) error {
	w.store, w.grid = layers, g
	err := w.exec(ctx, script.Args{
		"srid": g.SRID, "west": g.West, "north": g.North, "cell_size_m": g.CellSizeM, "columns": g.Columns, "rows": g.Rows,
	}, "schema/grid")
	if err != nil {
		return err
	}
	if w.inside, err = w.findInside(ctx); err != nil {
		return err
	}
	var misses []error
	for _, layer := range w.sc.Layers.All() {
		err := w.checkCoverage(ctx, *layer)
		if err != nil && !problem.IsInput(err) {
			return err
		}
		misses = append(misses, err)
	}
	return errors.Join(misses...)
}

func (w *Workspace) findInside(ctx context.Context) (store.Layer, error) {
	region := w.layer(scenario.RoleRegion)
	if !region.Present() {
		return w.derive(ctx, step{key: "inside", args: script.Args{}, queries: []string{"terrain/whole_grid"}})
	}
	return w.derive(ctx, step{
		key: "inside", args: script.Args{"region": region.ID}, queries: []string{"terrain/inside"},
		then: func(args script.Args) ([]string, error) {
			cells, err := script.Value[int](ctx, w.tx, "terrain/count", args)
			if err == nil && cells == 0 {
				err = layerFault(*w.sc.Layers.Region, "it does not overlap the centre of any cell",
					"check grid.bounds and the layer's crs, or make grid.cell_size_m smaller")
			}
			return nil, err
		},
	})
}

type cellCover struct {
	RegionCells, CoveredCells int
	NearestKM                 *float64
}

func (w *Workspace) cellsCovered(ctx context.Context, loaded store.Layer) (cellCover, error) {
	return script.Row[cellCover](ctx, w.tx, "inputs/coverage", script.Args{"source": loaded.ID, "inside": w.inside.ID, "on_grid": loaded.Summary.OnGrid})
}

func (w *Workspace) checkCoverage(ctx context.Context, layer scenario.Layer) error {
	loaded := w.store.Get(layer.Key())
	if !loaded.Present() || layer.Role == scenario.RoleRegion {
		return nil
	}
	_, err := w.derive(ctx, step{
		key:  "coverage." + layer.Key(),
		args: script.Args{"source": loaded.ID, "inside": w.inside.ID, "outline": w.outline().ID},
		then: func(script.Args) (warnings []string, err error) {
			var found cellCover
			// Where constraints lie is checked once they are buffered.
			if layer.Role != scenario.RoleConstraint {
				if found, err = w.cellsCovered(ctx, loaded); err != nil {
					return nil, err
				}
				if warnings, err = judgePlace(layer, loaded, found); err != nil || warnings != nil {
					return warnings, err
				}
			}
			missed, err := w.missedShare(ctx, layer, loaded, found)
			if missed > 0 {
				warnings = append(warnings, layerWarning(layer, describeMiss(layer, loaded, missed, found)))
			}
			return warnings, err
		},
	})
	return err
}

// missedShare is the part of the region that a layer should have data for and has not, or 0 if that is too little to mention.
func (w *Workspace) missedShare(ctx context.Context, layer scenario.Layer, loaded store.Layer, found cellCover) (float64, error) {
	reading, spec := loaded.Summary.Reading, layer.Role.Spec()
	isMapOfRates := spec.Raster == scenario.RasterMeans
	if layer.Role == scenario.RoleCandidates || layer.Role == scenario.RoleCandidateZone || reading.Probes == "" && !isMapOfRates {
		return 0, nil
	}
	probes, err := w.probe(ctx, loaded)
	if err != nil {
		return 0, err
	}
	if reading.Probes == "" {
		return atLeast(1-shareUnderFeatures(probes), 1-wellCovered), nil
	}
	shares := sharesOf(reading, probes)
	switch {
	case isMapOfRates && float64(found.CoveredCells) < wellCovered*float64(found.RegionCells):
		return max(shares.Empty, 1-float64(found.CoveredCells)/float64(found.RegionCells)), nil
	case spec.Sparse && shares.HasVoid:
		return shares.Empty, nil
	}
	return atLeast(shares.Uncovered, smallestGap), nil
}

func atLeast(share, least float64) float64 {
	if share < least {
		return 0
	}
	return share
}

func describeMiss(layer scenario.Layer, loaded store.Layer, share float64, found cellCover) string {
	text := "it has no data for " + percent(share) + " of the region"
	switch {
	case layer.Role.Spec().Sparse:
		text += ", which therefore counts for nothing"
	case layer.Role == scenario.RoleConstraint:
		text += ", and forbids nothing there"
	case loaded.Summary.OnGrid:
		text += fmt.Sprintf(", and none at all for %s of the region's %s", figure.Whole(found.RegionCells-found.CoveredCells), figure.Count(found.RegionCells, "cell"))
	}
	return text + "; check that no part of it is missing"
}

// probed is one of coverage.Points that is in the region.
type probed struct {
	Position     int
	X, Y         float64
	UnderFeature bool
}

// outline is the layer whose own edge bounds the study, where neither a region nor grid.bounds does.
func (w *Workspace) outline() store.Layer {
	if len(w.sc.Grid.Bounds) > 0 || w.sc.Layers.Region != nil {
		return store.Layer{}
	}
	if biomass := w.layer(scenario.RoleBiomass); biomass.Present() {
		return biomass
	}
	return w.layer(scenario.RoleBiomassType)
}

func (w *Workspace) probe(ctx context.Context, loaded store.Layer) ([]probed, error) {
	g, points := w.grid, coverage.Points(w.grid)
	probes, err := script.Rows[probed](ctx, w.tx, "inputs/probes", script.Args{
		"source": loaded.ID, "inside": w.inside.ID, "srid": g.SRID,
		"cells": column(points, func(p coverage.Point) int32 { return g.CellID(int(p.Row), int(p.Column)) }),
		"xs":    column(points, func(p coverage.Point) float64 { return g.West + p.Column*g.CellSizeM }),
		"ys":    column(points, func(p coverage.Point) float64 { return g.North - p.Row*g.CellSizeM }),
	})
	edge := w.outline().Summary.Reading.Probes
	return slices.DeleteFunc(probes, func(p probed) bool { return edge != "" && edge[p.Position] == coverage.Beyond }), err
}

func sharesOf(reading coverage.Reading, probes []probed) coverage.Shares {
	return coverage.SharesOf(reading.Probes, column(probes, func(p probed) int { return p.Position }))
}

func shareUnderFeatures(probes []probed) float64 {
	under := 0
	for _, p := range probes {
		if p.UnderFeature {
			under++
		}
	}
	return float64(under) / float64(max(len(probes), 1))
}

// judgePlace refuses a layer that is nowhere near the region.
func judgePlace(layer scenario.Layer, loaded store.Layer, found cellCover) ([]string, error) {
	switch {
	case loaded.Summary.OnGrid && found.CoveredCells == 0:
		return nil, layerFault(layer, "none of its data overlaps the region", "check its crs and nodata, and the region")
	case loaded.Summary.OnGrid:
	case found.NearestKM == nil:
		return nil, layerFault(layer, "it has no features", "check its layer and where, or remove it")
	case *found.NearestKM > maxOffGridKM:
		return nil, layerFault(layer, fmt.Sprintf("it does not overlap the grid, and its nearest feature is %s km away", figure.Whole(*found.NearestKM)),
			"check its crs, and whether its coordinates are swapped")
	case *found.NearestKM > 0:
		return []string{layerWarning(layer, fmt.Sprintf("all of it lies outside the grid, %.1f km away at the nearest", *found.NearestKM))}, nil
	}
	return nil, nil
}

func layerFault(layer scenario.Layer, cause, remedy string) error {
	return &problem.Input{File: layer.Source(), Place: layer.Key(), Cause: cause, Remedy: remedy}
}

func layerWarning(layer scenario.Layer, text string) string {
	return layerFault(layer, text, "").Error()
}
