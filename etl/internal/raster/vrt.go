package raster

import (
	"context"
	"fmt"
	"image"
	"math"

	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// heedVRT takes the gaps of a VRT for no data. It asks its first tile for the unit and the attribute table, which gdalbuildvrt drops.
func (r *Raster) heedVRT(ctx context.Context, file gdal.Dataset, band int, layer scenario.Layer) (*gdal.AttributeTable, error) {
	layout, err := files.ReadVRTLayout(file, band)
	if err != nil {
		return nil, err
	}
	if layout.FillsWithZero && !r.Masked {
		r.Warn("the VRT declares no nodata, so it gives 0 where its sources have none; build it again with -vrtnodata, or -dstnodata if it is warped")
	}
	if r.Covered = layout.Covered; r.Covered != nil {
		r.hideGaps()
	}
	if layout.Tiles == nil || !usesTable(layer) {
		return nil, nil
	}
	tile := gdal.Dataset{Name: layout.Tiles[0], Dir: file.Dir}
	info, err := tile.DescribeRaster(ctx)
	if err != nil || len(info.Bands) == 0 {
		return nil, err
	}
	if r.Unit == "" {
		r.Unit = declaredUnit(info, 1)
		if err := r.compareUnits(ctx, file.Dir, layout.Tiles[1:]); err != nil {
			return nil, err
		}
	}
	table, err := tile.AttributeTable(ctx, info, 1)
	if table != nil && len(r.Covered) > 1 && layer.Field != "" && columnOf(table, layer.Field) != table.Key {
		return nil, &problem.Input{Cause: "the VRT's tiles each have an attribute table of their own", Remedy: "set path to the tiles, as a pattern or a list"}
	}
	return table, err
}

// compareUnits asks a few of a VRT's other tiles, since each takes GDAL a moment and there may be thousands.
func (r *Raster) compareUnits(ctx context.Context, dir string, tiles []string) error {
	const asked = 4
	for i := len(tiles) - 1; i >= 0 && r.Unit != ""; i -= (len(tiles) + asked - 1) / asked {
		info, err := gdal.Dataset{Name: tiles[i], Dir: dir}.DescribeRaster(ctx)
		if err != nil || len(info.Bands) == 0 {
			return err
		}
		if unit := declaredUnit(info, 1); unit != "" && unit != r.Unit {
			r.Warn(fmt.Sprintf("its tiles declare different units, %q and %q, and all were read in the first; convert those that differ", r.Unit, unit))
		}
	}
	return nil
}

func (r *Raster) hideGaps() {
	read := r.ReadStored
	r.ReadStored = func(ctx context.Context, window image.Rectangle, each func(int, []float64) error) error {
		kept := make([]float64, window.Dx())
		return read(ctx, window, func(y int, row []float64) error {
			for x := range kept {
				kept[x] = math.NaN()
			}
			for _, box := range r.Covered {
				if part := box.Intersect(image.Rect(window.Min.X, y, window.Max.X, y+1)).Sub(window.Min); !part.Empty() {
					copy(kept[part.Min.X:part.Max.X], row[part.Min.X:])
				}
			}
			return each(y, kept)
		})
	}
}
