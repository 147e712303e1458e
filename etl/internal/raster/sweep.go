package raster

import (
	"context"
	"image"
	"math"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
)

// Outside is the Cell of a piece that lies beyond the grid.
const Outside = -1

// Piece is the part of one pixel that lies in one cell. The shares of a pixel's pieces add up to 1.
type Piece struct {
	Value    float64
	Share    float64
	Hectares float64
	Cell     int32
	// HasCentre marks the piece that holds the middle of its pixel.
	HasCentre bool
}

// onEdge, in cells, is so near a cell's edge that only rounding can have put a corner beyond it.
const onEdge = 1e-7

// Sweep cuts each pixel that has data into pieces by exact overlap, and hands them over a row at a time.
// With whole it reads all of the raster; otherwise only what is near the grid. It counts the pixels that had data.
func (p *Placement) Sweep(ctx context.Context, whole bool, each func([]Piece) error) (pixels int, err error) {
	var area image.Rectangle
	var cutters []*cutter
	for _, w := range p.windows {
		area = area.Union(w.Rectangle)
		cutters = append(cutters, newCutter(p, w))
	}
	var farHectares *overlay.Lattice
	if whole && area != p.bounds() || len(p.windows) > 1 {
		if whole {
			area = p.bounds()
		}
		low, high := corners(area)
		if farHectares, err = GroundHectares(ctx, p.CRS, p.Affine, low, high); err != nil {
			return 0, err
		}
	}
	var pieces []Piece
	hectares := make([]float64, area.Dx())
	err = p.read(ctx, area, func(y int, row []float64) error {
		pieces = pieces[:0]
		for _, value := range row {
			if !math.IsNaN(value) {
				pixels++
			}
		}
		for _, c := range cutters {
			if y >= c.Min.Y && y < c.Max.Y {
				near := row[c.Min.X-area.Min.X : c.Max.X-area.Min.X]
				pieces = c.cutRow(pieces, y, near)
				for x := range near {
					near[x] = math.NaN()
				}
			}
		}
		if farHectares != nil {
			farHectares.Along(overlay.Point{X: float64(area.Min.X) + 0.5, Y: float64(y) + 0.5}, 1, hectares)
			for x, value := range row {
				if !math.IsNaN(value) {
					pieces = append(pieces, Piece{Value: value, Share: 1, Hectares: hectares[x], Cell: Outside})
				}
			}
		}
		return each(pieces)
	})
	return pixels, err
}

// cutter cuts the rows of one window. It first splits a large pixel into parts whose edges are almost straight.
type cutter struct {
	window
	cells image.Rectangle
	split int
	// The cell positions of the corners above and below a row of parts, and each part's whole-pixel area.
	topX, topY, bottomX, bottomY, partHectares []float64
	coverage                                   overlay.Coverage
}

func newCutter(p *Placement, w window) *cutter {
	split := int(math.Ceil(p.PixelM/meshStepM)) | 1 // odd, so that one part is in the middle
	line := func() []float64 { return make([]float64, w.Dx()*split+1) }
	return &cutter{
		window: w, cells: image.Rect(0, 0, p.grid.Columns, p.grid.Rows), split: split,
		topX: line(), topY: line(), bottomX: line(), bottomY: line(), partHectares: line(),
	}
}

func (c *cutter) cutRow(pieces []Piece, y int, values []float64) []Piece {
	step, west := 1/float64(c.split), float64(c.Min.X)
	locate := func(y float64) {
		c.topX, c.topY, c.bottomX, c.bottomY = c.bottomX, c.bottomY, c.topX, c.topY
		c.col.Along(overlay.Point{X: west, Y: y}, step, c.bottomX)
		c.row.Along(overlay.Point{X: west, Y: y}, step, c.bottomY)
	}
	if y == c.Min.Y {
		locate(float64(y))
	}
	columns, rows := float64(c.cells.Dx()), float64(c.cells.Dy())
	for down := range c.split {
		locate(float64(y) + float64(down+1)*step)
		c.hectares.Along(overlay.Point{X: west + step/2, Y: float64(y) + (float64(down)+0.5)*step}, step, c.partHectares)
		for x, value := range values {
			if math.IsNaN(value) {
				continue
			}
			for across := range c.split {
				i := x*c.split + across
				part := Piece{
					Value: value, Share: step * step, Hectares: c.partHectares[i] * step * step,
					Cell: Outside, HasCentre: down == c.split/2 && across == down,
				}
				col, row := math.Floor((c.topX[i]+c.bottomX[i+1])/2), math.Floor((c.topY[i]+c.bottomY[i+1])/2)
				if col >= 0 && col < columns && row >= 0 && row < rows {
					part.Cell = int32(row*columns + col)
				}
				if within(c.topX[i:i+2], col) && within(c.bottomX[i:i+2], col) && within(c.topY[i:i+2], row) && within(c.bottomY[i:i+2], row) {
					pieces = append(pieces, part)
				} else {
					pieces = c.cutPart(pieces, i, part)
				}
			}
		}
	}
	return pieces
}

func within(pair []float64, start float64) bool {
	low, high := start-onEdge, start+1+onEdge
	return pair[0] >= low && pair[0] <= high && pair[1] >= low && pair[1] <= high
}

// cutPart shares out a part that lies across cells. The part comes with the cell of its middle.
func (c *cutter) cutPart(pieces []Piece, i int, part Piece) []Piece {
	quad := [][]overlay.Point{{
		{X: c.topX[i], Y: c.topY[i]}, {X: c.topX[i+1], Y: c.topY[i+1]},
		{X: c.bottomX[i+1], Y: c.bottomY[i+1]}, {X: c.bottomX[i], Y: c.bottomY[i]},
	}}
	whole, left := overlay.Area(quad), 1.0
	add := func(cell int32, share float64) {
		pieces = append(pieces, Piece{
			Value: part.Value, Share: part.Share * share, Hectares: part.Hectares * share,
			Cell: cell, HasCentre: part.HasCentre && cell == part.Cell,
		})
		left -= share
	}
	c.coverage.Each(quad, c.cells, func(col, row int, area float64) {
		add(int32(row*c.cells.Dx()+col), area/whole)
	})
	if left > onEdge {
		add(Outside, left)
	}
	return pieces
}
