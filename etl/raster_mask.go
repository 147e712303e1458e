package etl

import (
	"context"
	"fmt"
	"math"

	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func (w *load) rasterMask(ctx context.Context, from source) error {
	placed, err := w.place(ctx, from, w.Layer.Band)
	if err != nil {
		return err
	}
	polygons, err := placed.Outline(ctx, maskOf(w.Layer))
	if err == nil {
		err = w.checkMask(placed, len(polygons))
	}
	if err != nil {
		return err
	}
	rows := make([]featureRow, len(polygons))
	for i, polygon := range polygons {
		rows[i].shape = w.keepPolygons(polygon)
	}
	return w.storeFeatures(ctx, rows, scenario.KeepAreas)
}

// rasterSites gives a site to each cell that holds the middle of a picked pixel,
// or, where pixels are larger than cells, to each that is at least half covered.
func (w *load) rasterSites(ctx context.Context, from source) error {
	placed, err := w.place(ctx, from, w.Layer.Band)
	if err != nil {
		return err
	}
	picked, coarse := maskOf(w.Layer), placed.PixelCells > 1.05
	covered := make([]float64, w.Grid.Cells())
	_, err = placed.Sweep(ctx, false, func(pieces []raster.Piece) error {
		for _, piece := range pieces {
			switch {
			case piece.Cell == raster.Outside || !picked(piece.Value):
			case coarse:
				covered[piece.Cell] += piece.Share * placed.PixelCells
			case piece.HasCentre:
				covered[piece.Cell] = 1
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	var rows []featureRow
	for cell, share := range covered {
		if share > 0.5-1e-6 {
			x, y := w.Grid.Centre(int32(cell))
			rows = append(rows, featureRow{shape: w.kept.spool.Keep(vector.Shape{Points: []float64{x, y}})})
		}
	}
	if err := w.checkMask(placed, len(rows)); err != nil {
		return err
	}
	return w.storeFeatures(ctx, rows, scenario.KeepParts)
}

func (w *load) checkMask(placed *raster.Placement, picks int) error {
	if w.Layer.Values == nil {
		if err := w.checkRange(placed, raster.Range{Quantity: "part of a mask that lists no values", High: math.MaxUint32}); err != nil {
			return err
		}
	}
	if picks > 0 {
		return nil
	}
	cause := "every pixel on the grid is 0 or has no data"
	if w.Layer.Values != nil {
		cause = fmt.Sprintf("no pixel on the grid holds any of the values %v", w.Layer.Values)
	}
	if w.Layer.Role != scenario.RoleConstraint {
		return &problem.Input{Cause: cause, Remedy: "check values, band and crs"}
	}
	w.warn(cause + ", so it forbids nothing")
	return nil
}
