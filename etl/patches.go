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

// patches are valid features as the overlay takes them: each is polygons, or one point.
// A point is a speck: a square too small to matter.
type patches struct {
	grid   grid.Grid
	shapes []*vector.Kept
	// values has each one's amount, or else the position of its class in classes.
	values  []float64
	classes []string
	// unplaced is the biomass of features with no geometry.
	unplaced float64
}

const (
	// speckSide is a power of two, so that specks have exact corners and never lie across cells.
	speckSide = 1.0 / (1 << 16)
	// A polygon under minArea, in cells, is taken for a point.
	minArea = 1e-9
)

// newPatches repairs the rows. An amount on a shape with no area is shared by its points, or else stands in the middle of its box.
func (w *load) newPatches(ctx context.Context, rows []featureRow) (*patches, error) {
	p := &patches{grid: w.Grid, shapes: make([]*vector.Kept, len(rows)), values: make([]float64, len(rows)), unplaced: w.unplacedBiomass}
	for i, row := range rows {
		p.shapes[i] = row.shape
	}
	if err := w.repair(ctx, rows); err != nil {
		return nil, err
	}
	positions := map[string]int{}
	for i, row := range rows {
		given := p.shapes[i]
		if p.shapes[i] = row.shape; p.area(i) < minArea {
			p.shapes[i] = nil
		}
		switch {
		case row.value == nil:
			if _, known := positions[*row.class]; !known {
				positions[*row.class], p.classes = len(p.classes), append(p.classes, *row.class)
			}
			p.values[i] = float64(positions[*row.class])
		case p.shapes[i] != nil:
			p.values[i] = *row.value
		default:
			p.addPoints(given, *row.value, &w.kept.spool)
		}
	}
	return p, nil
}

func (p *patches) addPoints(shape *vector.Kept, value float64, spool *vector.Spool) {
	points := shape.Read().Points
	if box := shape.Bounds(); points == nil {
		points = []float64{(box.XMin + box.XMax) / 2, (box.YMin + box.YMax) / 2}
	}
	for point := range slices.Chunk(points, 2) {
		p.shapes, p.values = append(p.shapes, spool.Keep(vector.Shape{Points: point})), append(p.values, value*2/float64(len(points)))
	}
}

// area is in cells, and 0 for a point.
func (p *patches) area(i int) float64 {
	return p.shapes[i].Area() / (p.grid.CellSizeM * p.grid.CellSizeM)
}

func (p *patches) toCells(x, y float64) overlay.Point {
	return overlay.Point{X: (x - p.grid.West) / p.grid.CellSizeM, Y: (p.grid.North - y) / p.grid.CellSizeM}
}

func cellsOf(g grid.Grid) image.Rectangle { return image.Rect(0, 0, g.Columns, g.Rows) }

func (p *patches) inCells() overlay.Shapes {
	return overlay.Shapes{Count: len(p.shapes), Box: p.box, NewReader: func() overlay.Reader {
		var cursor vector.Cursor
		return func(i int) [][]overlay.Point { return p.rings(i, &cursor) }
	}}
}

// box holds nothing for an empty shape.
func (p *patches) box(i int) overlay.Box {
	box := p.shapes[i].Bounds()
	if p.shapes[i].Dimension() == vector.Points {
		return p.speckAt(p.toCells(box.XMin, box.YMin))
	}
	return overlay.Box{Min: p.toCells(box.XMin, box.YMax), Max: p.toCells(box.XMax, box.YMin)}
}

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

func (p *patches) rings(i int, cursor *vector.Cursor) (rings [][]overlay.Point) {
	if p.shapes[i].Dimension() == vector.Points {
		return [][]overlay.Point{p.box(i).Ring()}
	}
	for _, polygon := range cursor.Read(p.shapes[i]).Polygons {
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
	densities := make([]float64, len(p.values))
	for i, value := range p.values {
		switch area := p.area(i); {
		case perHectare && area > 0:
			densities[i] = value
		case area > 0:
			densities[i] = value / area
		case !perHectare:
			densities[i] = value / (speckSide * speckSide)
		}
	}
	return densities
}
