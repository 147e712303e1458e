package etl

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/fuelshed/fuelshed/etl/internal/dbtable"
	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Extent is the box, in a system, around what a layer holds after its filter or its mask.
func (l Loader) Extent(ctx context.Context, layer scenario.Layer, srid int) (grid.Bounds, error) {
	var box grid.Bounds
	err := l.withSource(ctx, layer, srid, nil, func(from source) error {
		if from.features != nil {
			box = from.features.Bounds()
		} else {
			r, err := from.band(layer.Band)
			if err != nil {
				return err
			}
			var picked func(float64) bool
			if layer.Role == scenario.RoleRegion {
				picked = maskOf(layer)
			}
			if box, err = r.Extent(ctx, from.target.CRS, picked); err != nil {
				return err
			}
		}
		if !(box.XMin <= box.XMax && box.YMin <= box.YMax) {
			return &problem.Input{
				Cause:  "it is empty, or reaches beyond what grid.crs can map, so it cannot give the grid its extent",
				Remedy: "check the layer and its crs, or set grid.bounds",
			}
		}
		if from.features != nil && l.fitsOnlySwapped(ctx, from.features, srid, box) {
			return vector.Swapped()
		}
		return nil
	})
	return grid.Bounds{
		XMin: raster.RoundM(box.XMin), YMin: raster.RoundM(box.YMin), XMax: raster.RoundM(box.XMax), YMax: raster.RoundM(box.YMax),
	}, err
}

// fitsOnlySwapped reports whether the grid's system is unfit where features lie, and fit where they would with x and y swapped.
func (l Loader) fitsOnlySwapped(ctx context.Context, features *vector.Set, srid int, box grid.Bounds) bool {
	fits := func(p gdal.Point) bool {
		return !math.IsNaN(p.X) && l.CheckDistortion(ctx, srid, grid.Bounds{XMin: p.X, YMin: p.Y, XMax: p.X, YMax: p.Y}) == nil
	}
	middle := gdal.Point{X: (box.XMin + box.XMax) / 2, Y: (box.YMin + box.YMax) / 2}
	if fits(middle) {
		return false
	}
	swapped, err := features.Swap(ctx, []gdal.Point{middle})
	return err == nil && fits(swapped[0])
}

// Fingerprint changes when the content of a layer's source does: its files with their sidecars and a VRT's sources,
// or a table's rows, and any table that is joined to it. It ignores dates, and how the scenario asks for the source to be read.
func (l Loader) Fingerprint(ctx context.Context, layer scenario.Layer) (string, error) {
	digest := sha256.New()
	err := labelled(layer, func() error {
		if layer.Join != nil {
			if err := digestPath(ctx, digest, layer.Join.AbsPath); err != nil {
				return inJoined(layer, err)
			}
		}
		if layer.Table != "" {
			return dbtable.Read(ctx, l.Pool, layer.Table, func(table *dbtable.Table) error {
				rows, err := table.Fingerprint(ctx)
				fmt.Fprint(digest, rows)
				return err
			})
		}
		for _, stated := range layer.AbsPaths() {
			err := digestPath(ctx, digest, stated)
			if name := filepath.Base(stated); len(layer.Paths()) > 1 {
				fmt.Fprint(digest, name)
				err = files.Part{Name: name}.Blame(err)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return "", err
	}
	return hex.EncodeToString(digest.Sum(nil)), nil
}

func digestPath(ctx context.Context, digest io.Writer, stated string) error {
	matches, err := files.Match(stated)
	if err != nil {
		return err
	}
	members, err := files.Members(matches...)
	for _, path := range members {
		if err == nil {
			err = digestFile(ctx, digest, path)
		}
		// In a set a name counts too: layer picks by it, and it gives an SRTM tile its place.
		if members[0] != stated {
			fmt.Fprint(digest, filepath.Base(path))
		}
	}
	return err
}

func digestFile(ctx context.Context, digest io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	// Closing the file is what stops a long copy.
	defer context.AfterFunc(ctx, func() { _ = file.Close() })()
	size, err := io.Copy(digest, file)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	fmt.Fprint(digest, files.Ext(path), size)
	return err
}
