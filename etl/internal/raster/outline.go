package raster

import (
	"context"
	"fmt"
	"image"
	"math"

	"github.com/twpayne/go-geom"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/internal/base/outline"
	"github.com/fuelshed/fuelshed/internal/base/problem"
)

const (
	// tilePixels bounds both the memory of tracing and the size of each polygon.
	tilePixels         = 256
	maxOutlineVertices = 10_000_000
)

// Outline turns the picked pixels near the grid into polygons in the grid's system. They meet but never overlap.
func (p *Placement) Outline(ctx context.Context, picked func(float64) bool) ([]*geom.Polygon, error) {
	var polygons []*geom.Polygon
	vertices := 0
	for _, w := range p.windows {
		strip := make([]bool, w.Dx()*tilePixels)
		err := p.read(ctx, w.Rectangle, func(y int, row []float64) error {
			top := y - (y-w.Min.Y)%tilePixels
			for x, value := range row {
				strip[(y-top)*w.Dx()+x] = picked(value)
			}
			if y+1 < min(top+tilePixels, w.Max.Y) {
				return nil
			}
			inStrip := func(pixel image.Point) bool { return strip[(pixel.Y-top)*w.Dx()+pixel.X-w.Min.X] }
			for left := w.Min.X; left < w.Max.X; left += tilePixels {
				for _, rings := range outline.Trace(image.Rect(left, top, min(left+tilePixels, w.Max.X), y+1), inStrip) {
					polygon := p.toGridSystem(w, rings)
					polygons, vertices = append(polygons, polygon), vertices+polygon.NumCoords()
				}
			}
			if vertices > maxOutlineVertices {
				return tooManyCorners()
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return polygons, nil
}

func tooManyCorners() error {
	return &problem.Input{
		Cause:  fmt.Sprintf("the outline of the picked pixels has more than %d million corners", maxOutlineVertices/1_000_000),
		Remedy: "resample it to larger pixels, or remove isolated pixels with gdal_sieve",
	}
}

func (p *Placement) toGridSystem(w window, rings [][]image.Point) *geom.Polygon {
	var flat []float64
	var ends []int
	for _, ring := range rings {
		for _, pixel := range ring {
			corner := overlay.Point{X: float64(pixel.X), Y: float64(pixel.Y)}
			point := GridAffine(p.grid).ToWorld(overlay.Point{X: w.col.At(corner), Y: w.row.At(corner)})
			flat = append(flat, RoundM(point.X), RoundM(point.Y))
		}
		ends = append(ends, len(flat))
	}
	return geom.NewPolygonFlat(geom.XY, flat, ends)
}

// RoundM drops what is below a tenth of a millimetre, so that what was on a cell's edge is exactly on it.
func RoundM(metres float64) float64 { return math.Round(metres*1e4) / 1e4 }
