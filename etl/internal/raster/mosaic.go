package raster

import (
	"context"
	"errors"
	"fmt"
	"image"
	"iter"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// Tile is one raster of a set.
type Tile struct {
	*Raster
	files.Part
	// box is its place among the mosaic's pixels.
	box image.Rectangle
}

// Mosaic joins tiles that share one lattice of pixels. Ground between them has no data, and where they overlap the first with data counts.
func Mosaic(tiles []Tile) (*Raster, error) {
	first := tiles[0]
	r := &Raster{
		Format: first.Format + ", " + figure.Count(len(tiles), "tile"), Affine: first.Affine, CRS: first.CRS, Unit: first.Unit, validRange: first.validRange,
		Scale: first.Scale, Offset: first.Offset, Bytes: first.Bytes, NoDataStated: first.NoDataStated, Classes: first.Classes, VerticalUnit: first.VerticalUnit,
	}
	var span image.Rectangle
	for i, tile := range tiles {
		box, aligned := r.boxOf(tile.Affine, tile.Size)
		differs := ""
		switch {
		case tile.CRS != r.CRS && (tile.CRS.Name() != r.CRS.Name() || !r.CRS.HasCode()):
			differs = fmt.Sprintf("coordinate system (%s and %s)", r.CRS.Name(), tile.CRS.Name())
		case tile.Classes != r.Classes:
			differs = "the type of the field"
		case !aligned:
			differs = "pixel size or alignment"
		case tile.Unit != r.Unit && tile.Unit != "" && r.Unit != "":
			differs = fmt.Sprintf("unit (%q and %q)", r.Unit, tile.Unit)
		}
		if differs != "" {
			return nil, &problem.Input{
				Cause:  fmt.Sprintf("its files %s and %s differ in %s", first.Name, tile.Name, differs),
				Remedy: "if they are not tiles of one layer, set layer or give a pattern; if they are, join them with gdalwarp, with -r sum if pixels hold totals",
			}
		}
		if r.Unit == "" {
			r.Unit = tile.Unit
		}
		tiles[i].box, span, r.Masked = box, span.Union(box), r.Masked || tile.Masked
	}
	for i, tile := range tiles {
		tiles[i].box = tile.box.Sub(span.Min)
		r.Covered = append(r.Covered, tiles[i].box)
		for _, none := range tile.NoData {
			if !slices.Contains(r.tileNoData, none) {
				r.tileNoData = append(r.tileNoData, none)
			}
		}
		for _, warning := range tile.Warnings {
			r.Warn(warning)
		}
	}
	r.cropTo(span)
	r.ReadStored = func(ctx context.Context, window image.Rectangle, each func(int, []float64) error) error {
		return r.readTiles(ctx, tiles, window, each)
	}
	return r, nil
}

// boxOf is the place of a tile among the raster's pixels, if its own fall on them.
func (r *Raster) boxOf(tile Affine, size image.Point) (box image.Rectangle, aligned bool) {
	origin := r.nearestCorner(tile.ToWorld(overlay.Point{}))
	for _, corner := range []image.Point{{}, {X: size.X}, {Y: size.Y}} {
		own, shared := corners(image.Rectangle{Min: corner, Max: origin.Add(corner)})
		if found := r.Affine.ToPixel(tile.ToWorld(own)); !(math.Hypot(found.X-shared.X, found.Y-shared.Y) < 0.01) {
			return box, false
		}
	}
	return image.Rectangle{Min: origin, Max: origin.Add(size)}, true
}

// cropTo makes a span of the raster's pixels, which may reach beyond it, the whole raster.
func (r *Raster) cropTo(span image.Rectangle) {
	low, _ := corners(span)
	origin := r.Affine.ToWorld(low)
	r.Affine[0], r.Affine[3], r.Size = origin.X, origin.Y, span.Size()
}

// tileRows is a tile while it is being read.
type tileRows struct {
	Tile
	part image.Rectangle
	next func() ([]float64, error, bool)
	stop func()
}

var errEnough = errors.New("no more rows are wanted")

func (t *tileRows) start(ctx context.Context) {
	t.next, t.stop = iter.Pull2(func(yield func([]float64, error) bool) {
		err := t.ReadStored(ctx, t.part.Sub(t.box.Min), func(_ int, row []float64) error {
			if !yield(row, nil) {
				return errEnough
			}
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) && t.stop != nil {
			yield(nil, err)
		}
	})
}

func (t *tileRows) close() {
	if stop := t.stop; stop != nil {
		t.stop = nil
		stop()
	}
}

// readTiles has open only the tiles that the present row passes through.
func (r *Raster) readTiles(ctx context.Context, tiles []Tile, window image.Rectangle, each func(int, []float64) error) error {
	var readers []*tileRows
	for _, tile := range tiles {
		if part := tile.box.Intersect(window); !part.Empty() {
			reader := &tileRows{Tile: tile, part: part}
			readers = append(readers, reader)
			defer reader.close()
		}
	}
	row := make([]float64, window.Dx())
	for y := window.Min.Y; y < window.Max.Y; y++ {
		for x := range row {
			row[x] = math.NaN()
		}
		for _, reader := range readers {
			if y < reader.part.Min.Y || y >= reader.part.Max.Y {
				continue
			}
			if y == reader.part.Min.Y {
				reader.start(ctx)
			}
			values, err, _ := reader.next()
			if err != nil {
				return reader.Blame(err)
			}
			if x := tiles[0].lay(row[reader.part.Min.X-window.Min.X:], values, reader.Raster); x >= 0 {
				if err := r.noteConflict(tiles, reader.Tile, image.Pt(reader.part.Min.X+x, y)); err != nil {
					return err
				}
			}
			if y+1 == reader.part.Max.Y {
				// GDAL may report damage only as it ends.
				if _, err, _ := reader.next(); err != nil {
					return reader.Blame(err)
				}
			}
		}
		if err := each(y, row); err != nil {
			return err
		}
	}
	return nil
}

// lay puts a tile's values, as r would store them, where row has none yet. It returns a place where the two differ, or -1.
func (r *Raster) lay(row, values []float64, tile *Raster) (conflict int) {
	conflict = -1
	rescale := tile.Scale != r.Scale || tile.Offset != r.Offset
	for x, value := range values {
		if math.IsNaN(value) || tile.isNoData(value) {
			continue
		}
		if rescale {
			value = (value*tile.Scale + tile.Offset - r.Offset) / r.Scale
		}
		if math.IsNaN(row[x]) {
			row[x] = value
		} else if row[x] != value {
			conflict = x
		}
	}
	return conflict
}

// noteConflict refuses files that map the same ground, as two years or two variables do. Tiles overlap only at their edges.
func (r *Raster) noteConflict(tiles []Tile, later Tile, pixel image.Point) error {
	earlier := tiles[slices.IndexFunc(tiles, func(t Tile) bool { return pixel.In(t.box) })]
	if earlier.Path != later.Path && (later.box.In(earlier.box) || earlier.box.In(later.box)) {
		return &problem.Input{
			Cause:  fmt.Sprintf("its files %s and %s cover the same ground with different values", earlier.Name, later.Name),
			Remedy: "set layer to the one to read, or give a pattern that picks the tiles of one layer",
		}
	}
	r.Warn("some of its tiles overlap and differ there; the first was taken")
	return nil
}
