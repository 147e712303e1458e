package raster

import (
	"context"
	"encoding/binary"
	"errors"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/fuelshed/fuelshed/etl/internal/dbtable"
	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// FromTable joins the tiles of a PostGIS raster in a file under dir, so that they can be streamed by rows.
// The pixels come over our own connection: GDAL gets no password, and the server needs no GDAL driver.
func FromTable(ctx context.Context, table *dbtable.Table, column dbtable.Column, layer scenario.Layer, dir string) (*Raster, error) {
	r := &Raster{Format: "PostGIS raster", Scale: 1}
	bands, err := r.spanTiles(ctx, table, column)
	if err != nil {
		return nil, err
	}
	if layer.Band, err = ChooseBand(layer.Band, bands); err != nil {
		return nil, err
	}
	if r.CRS, err = table.CRS(ctx, column, layer.CRS); err != nil {
		return nil, err
	}
	joined := mosaic{path: filepath.Join(dir, "mosaic"), width: r.Size.X}
	r.ReadStored = joined.read
	return r, r.copyTiles(ctx, table, column, layer, joined)
}

// spanTiles sets the raster's place and size, and returns the bands that every tile has.
func (r *Raster) spanTiles(ctx context.Context, table *dbtable.Table, column dbtable.Column) (bands int, err error) {
	var span image.Rectangle
	var tile Affine
	var size image.Point
	var tileBands int
	rows, _ := table.Tx.Query(ctx, table.Query("table_tiles", "{column}", column.Quoted()))
	scans := []any{&tile[0], &tile[3], &tile[1], &tile[5], &tile[2], &tile[4], &size.X, &size.Y, &tileBands}
	_, err = pgx.ForEachRow(rows, scans, func() error {
		if span.Empty() {
			r.Affine, bands = tile, tileBands
		}
		box, aligned := r.boxOf(tile, size)
		if !aligned {
			return &problem.Input{Cause: "its tiles differ in pixel size or alignment", Remedy: "resample them to one grid with ST_Resample"}
		}
		span, bands = span.Union(box), min(bands, tileBands)
		return nil
	})
	if err == nil && span.Empty() {
		err = &problem.Input{Cause: "the table has no tiles", Remedy: "load the raster into it again"}
	}
	r.cropTo(span)
	return bands, err
}

func (r *Raster) nearestCorner(p gdal.Point) image.Point {
	pixel := r.Affine.ToPixel(p)
	return image.Pt(int(math.Round(pixel.X)), int(math.Round(pixel.Y)))
}

func (r *Raster) copyTiles(ctx context.Context, table *dbtable.Table, column dbtable.Column, layer scenario.Layer, joined mosaic) (err error) {
	file, err := os.Create(joined.path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	if err := file.Truncate(joined.offset(image.Pt(0, r.Size.Y))); err != nil {
		return err
	}
	var corner gdal.Point
	var width int
	var noData *float64
	var values pgtype.FlatArray[pgtype.Float8]
	rows, _ := table.Tx.Query(ctx, table.Query("table_pixels", "{column}", column.Quoted()), layer.Band)
	_, err = pgx.ForEachRow(rows, []any{&corner.X, &corner.Y, &width, &noData, &values}, func() error {
		hasNoData := noData != nil && marksNone(*noData, layer)
		if hasNoData && !slices.Contains(r.NoData, *noData) {
			r.NoData = append(r.NoData, *noData)
		}
		at, line := r.nearestCorner(corner), make([]byte, 8*width)
		r.Covered = append(r.Covered, image.Rectangle{Min: at, Max: at.Add(image.Pt(width, len(values)/width))})
		for row := range slices.Chunk(values, width) {
			// Tiles may overlap, and one's padding must not hide another's data.
			if _, err := file.ReadAt(line, joined.offset(at)); err != nil {
				return err
			}
			for x, value := range row {
				if value.Valid && (!hasNoData || value.Float64 != *noData) {
					binary.LittleEndian.PutUint64(line[8*x:], ^math.Float64bits(value.Float64))
				}
			}
			if _, err := file.WriteAt(line, joined.offset(at)); err != nil {
				return err
			}
			at.Y++
		}
		return nil
	})
	return err
}

// mosaic is a sparse file of float64 pixels. Their bits are inverted, so that what was never written reads as NaN.
type mosaic struct {
	path  string
	width int
}

func (m mosaic) offset(pixel image.Point) int64 { return 8 * int64(pixel.Y*m.width+pixel.X) }

func (m mosaic) read(_ context.Context, window image.Rectangle, each func(int, []float64) error) error {
	file, err := os.Open(m.path)
	if err != nil {
		return err
	}
	defer file.Close()
	line, row := make([]byte, 8*window.Dx()), make([]float64, window.Dx())
	for y := window.Min.Y; y < window.Max.Y; y++ {
		if _, err := file.ReadAt(line, m.offset(image.Pt(window.Min.X, y))); err != nil {
			return err
		}
		for x := range row {
			row[x] = math.Float64frombits(^binary.LittleEndian.Uint64(line[8*x:]))
		}
		if err := each(y, row); err != nil {
			return err
		}
	}
	return nil
}
