package etl

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const (
	// maxWholePixels is the largest raster that is read beyond the grid, only to complete the balance.
	maxWholePixels = 1_000_000_000
	maxClasses     = 10_000
)

func (w *load) raster(ctx context.Context, from source) error {
	switch w.role.Raster {
	case scenario.RasterTonnes:
		return w.rasterTonnes(ctx, from)
	case scenario.RasterClasses:
		return w.rasterClasses(ctx, from)
	case scenario.RasterMask:
		return w.rasterMask(ctx, from)
	case scenario.RasterSites:
		return w.rasterSites(ctx, from)
	case scenario.RasterPatches:
		return w.rasterConsumers(ctx, from)
	default:
		return w.rasterMeans(ctx, from)
	}
}

// place opens a band and lays it over the grid.
func (w *load) place(ctx context.Context, from source, band int) (*raster.Placement, error) {
	r, err := from.band(band)
	if err != nil {
		return nil, err
	}
	placed, err := r.Place(ctx, w.Grid, w.gridCRS, w.Layer.BufferM)
	if err != nil {
		return nil, err
	}
	if placed.Misses() {
		return nil, noOverlap(r.CRS.Name())
	}
	w.summary.Description = r.Describe(placed.PixelM)
	return placed, nil
}

func noOverlap(crs string) error {
	return &problem.Input{
		Cause:  fmt.Sprintf("read as %s, it has no data that overlaps the grid", crs),
		Remedy: "check that it is the right file, and set crs if that is not its true system",
	}
}

func (w *load) checkRange(placed *raster.Placement, allowed raster.Range) error {
	warning, err := placed.CheckRange(allowed)
	if warning != "" {
		w.warn(warning)
	}
	return err
}

// readsWhole says whether to count what lies beyond the grid.
func (w *load) readsWhole(placed *raster.Placement) bool {
	if placed.Size.X <= raster.MaxSide && float64(placed.Size.X)*float64(placed.Size.Y) <= maxWholePixels {
		return true
	}
	w.warn("it is so large that only the part around the grid was read, and the balance starts from that part")
	return false
}

func (w *load) rasterTonnes(ctx context.Context, from source) error {
	tally, err := w.newTonnes()
	if err != nil {
		return err
	}
	placed, err := w.place(ctx, from, w.Layer.Band)
	if err != nil {
		return err
	}
	shares := 0.0
	pixels, err := placed.Sweep(ctx, w.readsWhole(placed), func(pieces []raster.Piece) error {
		for _, piece := range pieces {
			tally.add(piece)
			shares += piece.Share
		}
		return nil
	})
	if err != nil {
		return err
	}
	if math.Abs(shares-float64(pixels)) > 1e-6*float64(pixels) {
		return fmt.Errorf("internal error: %d pixels were shared out as %f; please report it", pixels, shares)
	}
	if err := w.checkRange(placed, w.possible()); err != nil {
		return err
	}
	w.warnOfHighRate(placed.Highest())
	if !tally.reached {
		return noOverlap(placed.CRS.Name())
	}
	return w.storeCells(ctx, tally.rows(&w.summary))
}

func (w *load) rasterClasses(ctx context.Context, from source) error {
	placed, err := w.place(ctx, from, w.Layer.Band)
	if err != nil {
		return err
	}
	areas := &classAreas{first: make([]int32, w.Grid.Cells())}
	classes := map[float64]int32{}
	last, class := math.NaN(), int32(0)
	_, err = placed.Sweep(ctx, w.readsWhole(placed), func(pieces []raster.Piece) error {
		for _, piece := range pieces {
			if piece.Value != last {
				var known bool
				if class, known = classes[piece.Value]; !known {
					if err := checkClass(piece.Value, len(classes)); err != nil {
						return err
					}
					class = areas.newClass(placed.ClassName(piece.Value))
					classes[piece.Value] = class
				}
				last = piece.Value
			}
			areas.add(piece.Cell, class, piece.Hectares)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if len(areas.shares) == 0 {
		return noOverlap(placed.CRS.Name())
	}
	return w.storeCells(ctx, areas.rows(&w.summary))
}

func checkClass(value float64, known int) error {
	const remedy = "give a raster of whole class codes, resampled only by nearest neighbour or mode"
	if value != math.Trunc(value) {
		return &problem.Input{Cause: fmt.Sprintf("a pixel holds %.7g, which is not a class", value), Remedy: remedy + "; or set nodata"}
	}
	if known == maxClasses {
		return &problem.Input{Cause: fmt.Sprintf("it holds more than %d classes", maxClasses), Remedy: remedy}
	}
	return nil
}

// maskOf picks the pixels that hold one of a layer's values, or with none listed all that are not zero.
func maskOf(layer scenario.Layer) func(float64) bool {
	return func(pixel float64) bool {
		if layer.Values == nil {
			return pixel != 0 && !math.IsNaN(pixel)
		}
		return slices.ContainsFunc(layer.Values, func(value float64) bool { return raster.Same(pixel, value) })
	}
}
