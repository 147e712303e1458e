package spatial

import (
	"context"
	"fmt"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/coverage"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const (
	// A map of rates that covers less of the region draws a warning. Coasts seldom match to the cell.
	wellCovered = 0.95
	// Ground beyond a raster's edge or between its tiles draws one from this share on.
	smallestGap = 0.005
	// Stands need not reach the region's border, so the box around them may leave out this much.
	bareMargin = 0.2
)

// missedShare is the part of the region that a layer should have data for and has not, or 0 if that is too little to mention.
func (w *Workspace) missedShare(ctx context.Context, layer scenario.Layer, loaded store.Layer, found cellCover) (float64, error) {
	reading, spec := loaded.Summary.Reading, layer.Role.Spec()
	isMapOfRates := spec.Raster == scenario.RasterMeans
	if layer.Role == scenario.RoleCandidates || layer.Role == scenario.RoleCandidateZone ||
		reading.Probes == "" && !isMapOfRates && (!spec.Sparse || loaded.ID == w.outline().ID) {
		return 0, nil
	}
	// Polygons of compensation mark only the sensitive places.
	if layer.Role == scenario.RoleEnvironment && reading.Probes == "" {
		return 0, nil
	}
	probes, err := w.probe(ctx, loaded)
	switch {
	case err != nil || len(probes) == 0 && reading.Probes == "":
		return 0, err
	case reading.Probes == "" && spec.Sparse:
		return atLeast(1-shareWithin(reading.Extent, probes), bareMargin), nil
	case reading.Probes == "":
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
	case layer.Role.Spec().Sparse && loaded.Summary.Reading.Probes == "":
		text += ", which lies beyond the box around its features"
	case layer.Role.Spec().Sparse:
		text += ", which therefore counts for nothing"
	case layer.Role == scenario.RoleConstraint:
		text += ", and forbids nothing there"
	case loaded.Summary.OnGrid && found.CoveredCells < found.RegionCells:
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
	return shareOf(probes, func(p probed) bool { return p.UnderFeature })
}

func shareWithin(box grid.Bounds, probes []probed) float64 {
	return shareOf(probes, func(p probed) bool { return p.X >= box.XMin && p.X <= box.XMax && p.Y >= box.YMin && p.Y <= box.YMax })
}

func shareOf(probes []probed, counts func(probed) bool) float64 {
	count := 0
	for _, p := range probes {
		if counts(p) {
			count++
		}
	}
	return float64(count) / float64(max(len(probes), 1))
}
