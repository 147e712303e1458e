package raster

import (
	"bufio"
	"context"
	"encoding/binary"
	"math"
	"os"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/overlay"
)

// Lookups keeps rasters in scratch files, so that memory holds only what is in use.
type Lookups struct {
	Dir   string
	files []*os.File
}

// Close ends the use of all pixels that were kept.
func (l *Lookups) Close() {
	for _, file := range l.files {
		_ = file.Close()
	}
}

// Values keeps the pixels near the grid, each converted. It is nil if there are none.
func (l *Lookups) Values(ctx context.Context, p *Placement, gridCRS gdal.CRS, convert func(float64) float64) (*overlay.Pixels, error) {
	return l.keep(ctx, p, gridCRS, func(w window, put func([]float64) error) error {
		return p.read(ctx, w.Rectangle, func(_ int, row []float64) error {
			for x, value := range row {
				if !math.IsNaN(value) {
					row[x] = convert(value)
				}
			}
			return put(row)
		})
	})
}

// keep stores the rows that fill puts for each window.
func (l *Lookups) keep(ctx context.Context, p *Placement, gridCRS gdal.CRS, fill func(w window, put func([]float64) error) error) (pixels *overlay.Pixels, err error) {
	for _, w := range p.windows {
		pixels = &overlay.Pixels{Size: w.Size(), Next: pixels}
		if pixels.Col, pixels.Row, err = p.pixelsOfCells(ctx, w, gridCRS); err != nil {
			return nil, err
		}
		if pixels.File, err = l.store(func(put func([]float64) error) error { return fill(w, put) }); err != nil {
			return nil, err
		}
	}
	return pixels, nil
}

func (l *Lookups) store(fill func(put func([]float64) error) error) (*os.File, error) {
	file, err := os.CreateTemp(l.Dir, "pixels")
	if err != nil {
		return nil, err
	}
	l.files = append(l.files, file)
	out := bufio.NewWriterSize(file, 1<<20)
	var encoded []byte
	err = fill(func(row []float64) error {
		encoded = encoded[:0]
		for _, value := range row {
			encoded = binary.LittleEndian.AppendUint32(encoded, math.Float32bits(float32(value)))
		}
		_, err := out.Write(encoded)
		return err
	})
	if err == nil {
		err = out.Flush()
	}
	return file, err
}

// pixelsOfCells undoes the window's col and row, over the cells that it covers.
func (p *Placement) pixelsOfCells(ctx context.Context, w window, gridCRS gdal.CRS) (col, row *overlay.Lattice, err error) {
	box := overlay.NoBox()
	for i, x := range w.col.Values {
		if node := (overlay.Point{X: x, Y: w.row.Values[i]}); !math.IsNaN(node.X + node.Y) {
			box = box.Union(overlay.Box{Min: node, Max: node})
		}
	}
	width, height := box.Max.X-box.Min.X, box.Max.Y-box.Min.Y
	step := max(meshStepM/p.grid.CellSizeM, math.Sqrt(width*height/maxMeshNodes))
	col = &overlay.Lattice{Min: box.Min, Max: box.Max, Across: int(math.Ceil(width / step)), Down: int(math.Ceil(height / step))}
	row = new(*col)
	points, err := gdal.Transform(ctx, gridCRS, p.CRS, GridAffine(p.grid).allToWorld(col.Nodes()))
	if err != nil {
		return nil, nil, err
	}
	inDegrees, err := p.CRS.InDegrees(ctx)
	low, high := corners(w.Rectangle)
	middle := p.Affine.ToWorld(overlay.Box{Min: low, Max: high}.Middle())
	for _, point := range points {
		if inDegrees {
			point.X = middle.X + math.Remainder(point.X-middle.X, 360)
		}
		pixel := p.Affine.ToPixel(point)
		col.Values, row.Values = append(col.Values, pixel.X-low.X), append(row.Values, pixel.Y-low.Y)
	}
	return col, row, err
}
