package etl

import (
	"context"
	"os"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// partsAtOnce hides some of the time that GDAL's tools take to start.
const partsAtOnce = 3

// eachPart does work for each file of a set, and names the file in an error.
func eachPart(parts []files.Part, work func(i int) error) error {
	if len(parts) == 1 {
		return work(0)
	}
	errs := make([]error, len(parts))
	var group errgroup.Group
	group.SetLimit(partsAtOnce)
	for i, part := range parts {
		group.Go(func() error {
			errs[i] = part.Blame(problem.Guard(func() error { return work(i) }))
			return nil
		})
	}
	_ = group.Wait()
	if failed := slices.IndexFunc(errs, func(err error) bool { return err != nil }); failed >= 0 {
		return errs[failed]
	}
	return nil
}

// openFiles opens all that a layer's paths stand for.
func (o *opener) openFiles(ctx context.Context, k *kept) error {
	role := o.layer.Role
	want := files.Want{Layer: o.layer.Layer, TakesRaster: role.TakesRaster(), TakesVector: role.TakesVector()}
	if role == scenario.RoleRoads {
		want.Usual = vector.UsualRoads
	}
	parts, err := k.gather(ctx, o.layer.AbsPaths(), want)
	if err != nil {
		return err
	}
	opened := make([]*opener, len(parts))
	for _, part := range parts {
		o.files = append(o.files, part.Name)
	}
	err = eachPart(parts, func(i int) (err error) {
		one := &opener{source: source{target: o.target}, layer: o.layer, grid: o.grid, classes: o.classes}
		one.layer.AbsPath, one.layer.Layer, opened[i] = parts[i].Path, parts[i].Layer, one
		if len(parts) > 1 {
			one.layer.Path = parts[i].Name
		}
		if one.scratch, err = os.MkdirTemp(o.scratch, "part"); err != nil {
			return err
		}
		return one.openFile(ctx)
	})
	if err != nil {
		return err
	}
	var sets []*vector.Set
	for i, one := range opened {
		if one.features != nil {
			if sets = append(sets, one.features); len(parts) > 1 {
				one.features.File = parts[i].Name
			}
		}
	}
	switch {
	case sets == nil:
		o.hasAttributes = opened[0].hasAttributes
		o.openRaster = func(number int) (*raster.Raster, error) { return openTiles(parts, opened, number) }
	case len(sets) < len(parts):
		return &problem.Input{Cause: "it holds both rasters and features", Remedy: `give a pattern that picks one kind, as in path = "tiles/*.tif"`}
	case parts[0].Unasked && !vector.Alike(sets):
		return files.SeveralLayers(parts)
	default:
		o.features, err = vector.Combine(ctx, sets...)
	}
	return err
}

func openTiles(parts []files.Part, opened []*opener, band int) (*raster.Raster, error) {
	tiles := make([]raster.Tile, len(parts))
	err := eachPart(parts, func(i int) (err error) {
		tiles[i].Part = parts[i]
		tiles[i].Raster, err = opened[i].openRaster(band)
		return err
	})
	if err != nil || len(tiles) == 1 {
		return tiles[0].Raster, err
	}
	return raster.Mosaic(tiles)
}
