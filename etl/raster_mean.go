package etl

import (
	"context"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// means is a band's mean in each cell, weighted by the area that has data.
type means struct {
	class         string
	sums, weights []float64
}

func (w *load) rasterMeans(ctx context.Context, from source) error {
	type reading struct {
		class string
		band  int
	}
	readings := []reading{{band: w.Layer.Band}}
	if w.Layer.Role == scenario.RoleEnvironment {
		readings = []reading{{classPerTonne, w.Layer.Band}, {classPerSite, w.Layer.SiteBand}}
		if w.Layer.SiteBand == 0 {
			readings = readings[:1]
		} else if w.Layer.Band == 0 {
			readings = readings[1:]
		}
	}
	var all []means
	for _, one := range readings {
		found, err := w.bandMeans(ctx, from, one.band)
		if err != nil {
			return err
		}
		found.class = one.class
		all = append(all, found)
	}
	return w.storeCells(ctx, func(yield func(cellRow) bool) {
		for _, band := range all {
			for cell, weight := range band.weights {
				if weight > 0 && !yield(cellRow{int32(cell), band.class, band.sums[cell] / weight}) {
					return
				}
			}
		}
	})
}

func (w *load) bandMeans(ctx context.Context, from source, band int) (means, error) {
	placed, err := w.place(ctx, from, band)
	if err != nil {
		return means{}, err
	}
	factor := w.unitFactor()
	found := means{sums: make([]float64, w.Grid.Cells()), weights: make([]float64, w.Grid.Cells())}
	_, err = placed.Sweep(ctx, false, func(pieces []raster.Piece) error {
		for _, piece := range pieces {
			if piece.Cell != raster.Outside {
				found.sums[piece.Cell] += piece.Value * factor * piece.Share
				found.weights[piece.Cell] += piece.Share
			}
		}
		return nil
	})
	allowed := w.possible()
	if w.Layer.Role == scenario.RoleElevation {
		allowed.Low = deepestSeaM / factor
		if highest := placed.Highest() * factor; highest > highestPeakM {
			w.warn("it reaches " + figure.Whole(highest) + " m, higher than any mountain; check unit and nodata")
		}
	}
	if err == nil {
		err = w.checkRange(placed, allowed)
	}
	if err == nil && slices.Max(found.weights) == 0 {
		err = noOverlap(placed.CRS.Name())
	}
	return found, err
}
