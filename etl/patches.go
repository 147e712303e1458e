package etl

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// patches are valid features as the overlay takes them, in cells. A point is a speck: a square too small to matter.
type patches struct {
	grid  grid.Grid
	rows  []featureRow
	boxes []overlay.Box
	// areas is 0 for a speck.
	areas []float64
	// unplaced is the biomass of features with no geometry.
	unplaced float64
}

const (
	// speckSide is a power of two, so that specks have exact corners and never lie across cells.
	speckSide = 1.0 / (1 << 16)
	// A polygon under minArea, in cells, is taken for a point.
	minArea = 1e-9
)

// newPatches repairs the rows. It takes a shape with no area for its points, which share its value,
// or else for the middle of the box that it had before it was repaired.
func (w *load) newPatches(ctx context.Context, rows []featureRow) (*patches, error) {
	p := &patches{grid: w.Grid, rows: rows, unplaced: w.unplacedBiomass, boxes: make([]overlay.Box, len(rows)), areas: make([]float64, len(rows))}
	for i, row := range rows {
		p.boxes[i] = p.boxInCells(row.shape.Bounds())
	}
	if err := w.repair(ctx, rows); err != nil {
		return nil, err
	}
	for i, row := range rows {
		if area := row.shape.Area() / (w.Grid.CellSizeM * w.Grid.CellSizeM); area >= minArea {
			p.areas[i] = area
			continue
		}
		points := row.shape.Points
		if points == nil {
			p.boxes[i] = p.speckAt(p.boxes[i].Middle())
			continue
		}
		if row.value != nil {
			rows[i].value = new(*row.value * 2 / float64(len(points)))
		}
		p.boxes[i] = p.speckAt(p.toCells(points[0], points[1]))
		for point := range slices.Chunk(points[2:], 2) {
			p.rows, p.areas = append(p.rows, rows[i]), append(p.areas, 0)
			p.boxes = append(p.boxes, p.speckAt(p.toCells(point[0], point[1])))
		}
		rows = p.rows
	}
	return p, nil
}

func (p *patches) toCells(x, y float64) overlay.Point {
	return overlay.Point{X: (x - p.grid.West) / p.grid.CellSizeM, Y: (p.grid.North - y) / p.grid.CellSizeM}
}

func (p *patches) boxInCells(box grid.Bounds) overlay.Box {
	return overlay.Box{Min: p.toCells(box.XMin, box.YMax), Max: p.toCells(box.XMax, box.YMin)}
}

func cellsOf(g grid.Grid) image.Rectangle { return image.Rect(0, 0, g.Columns, g.Rows) }

// speckAt counts the grid's edges as inside, since a default grid ends exactly at a layer's last point.
func (p *patches) speckAt(at overlay.Point) overlay.Box {
	snap := func(position float64, cells int) float64 {
		const rounding = 1e-6
		if position > -rounding && position < float64(cells)+rounding {
			position = min(max(position, 0), float64(cells)-speckSide)
		}
		return math.Floor(position/speckSide) * speckSide
	}
	at = overlay.Point{X: snap(at.X, p.grid.Columns), Y: snap(at.Y, p.grid.Rows)}
	return overlay.Box{Min: at, Max: overlay.Point{X: at.X + speckSide, Y: at.Y + speckSide}}
}

func (p *patches) shapes() overlay.Shapes { return overlay.Shapes{Boxes: p.boxes, Rings: p.rings} }

func (p *patches) rings(i int) ([][]overlay.Point, error) {
	if p.areas[i] == 0 {
		return [][]overlay.Point{p.boxes[i].Ring()}, nil
	}
	return p.ringsInCells(p.rows[i].shape), nil
}

func (p *patches) ringsInCells(shape vector.Shape) (rings [][]overlay.Point) {
	for _, polygon := range shape.Polygons {
		for _, flat := range polygon {
			ring := make([]overlay.Point, len(flat)/2-1)
			for j := range ring {
				ring[j] = p.toCells(flat[2*j], flat[2*j+1])
			}
			rings = append(rings, ring)
		}
	}
	return rings
}

// densities gives each patch its biomass for each hectare, if that is a rate, and else for each cell of its area.
func (p *patches) densities(perHectare bool) []float64 {
	densities := make([]float64, len(p.rows))
	for i, row := range p.rows {
		switch {
		case perHectare && p.areas[i] > 0:
			densities[i] = *row.value
		case p.areas[i] > 0:
			densities[i] = *row.value / p.areas[i]
		case !perHectare:
			densities[i] = *row.value / (speckSide * speckSide)
		}
	}
	return densities
}
