package etl

import (
	"context"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// checkStand refuses biomass on a shape that cannot hold it, and notes that which has no shape.
func (w *load) checkStand(set *vector.Set, f vector.Feature, rows []featureRow) error {
	switch dimension := f.Shape.Dimension(); {
	case rows == nil || *rows[0].value == 0 || dimension == vector.Polygons:
	case dimension == vector.Lines:
		return set.Fault(f, "it is a line, and biomass must be on polygons or points", "turn it into a polygon, or leave it out with where")
	case dimension == vector.Points && w.isPerHectare():
		return set.Fault(f, fmt.Sprintf("it is a point, which has no hectares for unit %q", w.Layer.Unit), `give totals, with unit "t/yr" or "t"`)
	case f.Shape.Empty():
		w.unplacedBiomass += *rows[0].value
	}
	return nil
}

func (w *load) vectorTonnes(ctx context.Context, rows []featureRow, crs string) error {
	tally, err := w.newTonnes()
	if err != nil {
		return err
	}
	if w.unplacedBiomass > 0 && !tally.perHectare {
		tally.outside += w.unplacedBiomass
		w.warn("features with no geometry hold " + figure.Whole(w.unplacedBiomass/tally.years) + " t a year, which the balance counts as outside the grid")
	}
	if repeats := countRepeats(rows); repeats > 0 {
		w.warn(figure.Count(repeats, "polygon") + " with the outline and the value of another; each was counted, so delete any that are copies")
	}
	highest := 0.0
	err = w.spread(ctx, rows, func(row featureRow, piece raster.Piece) {
		piece.Value, highest = *row.value, max(highest, *row.value)
		tally.add(piece)
	})
	if err != nil {
		return err
	}
	w.warnOfHighRate(highest)
	if !tally.reached {
		return noOverlap(crs)
	}
	return w.storeCells(ctx, tally.rows(&w.summary))
}

func countRepeats(rows []featureRow) (repeats int) {
	type likeness struct {
		box   grid.Bounds
		value float64
	}
	seen := map[likeness][]float64{}
	for _, row := range rows {
		if row.shape.Dimension() == vector.Polygons && *row.value > 0 {
			key, shell := likeness{row.shape.Bounds(), *row.value}, row.shape.Polygons[0][0]
			if slices.Equal(seen[key], shell) {
				repeats++
			}
			seen[key] = shell
		}
	}
	return repeats
}

func (w *load) vectorClasses(ctx context.Context, rows []featureRow, crs string) error {
	areas := &classAreas{first: make([]int32, w.Grid.Cells())}
	classes := map[string]int32{}
	err := w.spread(ctx, rows, func(row featureRow, piece raster.Piece) {
		class, known := classes[*row.class]
		if !known {
			class = areas.newClass(*row.class)
			classes[*row.class] = class
		}
		if piece.Hectares > 0 {
			areas.add(piece.Cell, class, piece.Hectares)
		}
	})
	if err != nil {
		return err
	}
	if len(areas.shares) == 0 {
		return noOverlap(crs)
	}
	w.warnOfSpellings(areas.names)
	return w.storeCells(ctx, areas.rows(&w.summary))
}

// warnOfSpellings is needed because a type's code must match exactly, and a class with no type yields nothing.
func (w *load) warnOfSpellings(classes []string) {
	first := map[string]string{}
	for _, class := range classes {
		if other, seen := first[strings.ToLower(class)]; seen {
			w.warn(fmt.Sprintf("%q and %q count as two classes; if they are one, spell it in one way, or give each a [[biomass_types]]", other, class))
		} else {
			first[strings.ToLower(class)] = class
		}
	}
}

// repair makes the rows' shapes valid in place.
func (w *load) repair(ctx context.Context, rows []featureRow) error {
	return w.withRepaired(ctx, rows, func(tx pgx.Tx) error {
		if err := w.resolveOverlaps(ctx, tx); err != nil {
			return err
		}
		return script.Each(ctx, tx, "etl/features_repaired", nil, func(row pgx.CollectableRow) (err error) {
			var position int
			var wkb []byte
			if err = row.Scan(&position, &wkb); err == nil {
				rows[position].shape, err = vector.Decode(wkb)
			}
			return err
		})
	})
}

// resolveOverlaps gives ground that several types claim to the first. Rates that overlap may be those of two storeys
// or two products, so they are added up, with a warning.
func (w *load) resolveOverlaps(ctx context.Context, tx pgx.Tx) error {
	separate, outcome := w.Layer.Role == scenario.RoleBiomassType, "where their rates were added up"
	if separate {
		outcome = "each of which was given to the first that covers it"
	} else if !w.isPerHectare() {
		return nil
	}
	squareMetres, err := script.Value[float64](ctx, tx, "etl/features_separate", script.Args{"separate": separate})
	if hectares := squareMetres / raster.SquareMetresPerHectare; hectares >= 1 {
		w.warn("its polygons overlap on about " + figure.Whole(hectares) + " ha, " + outcome)
	}
	return err
}

// spread cuts each row's shape into pieces by exact overlap with the cells.
func (w *load) spread(ctx context.Context, rows []featureRow, each func(featureRow, raster.Piece)) error {
	all := w.Grid.Bounds()
	boxes := make([]grid.Bounds, len(rows))
	for i, row := range rows {
		boxes[i] = row.shape.Bounds()
		all = vector.Union(all, boxes[i])
	}
	if err := w.repair(ctx, rows); err != nil {
		return err
	}
	s := spreader{grid: w.Grid, cells: image.Rect(0, 0, w.Grid.Columns, w.Grid.Rows)}
	hectaresIn := func(box grid.Bounds) (*overlay.Lattice, error) {
		return raster.GroundHectares(ctx, w.gridCRS, raster.GridAffine(w.Grid), s.toCells(box.XMin, box.YMax), s.toCells(box.XMax, box.YMin))
	}
	var err error
	if s.near, err = hectaresIn(w.Grid.Bounds()); err != nil {
		return err
	}
	if s.far = s.near; all != w.Grid.Bounds() {
		if s.far, err = hectaresIn(all); err != nil {
			return err
		}
	}
	for i, row := range rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.cut(row.shape, boxes[i], func(piece raster.Piece) { each(row, piece) })
	}
	return nil
}

type spreader struct {
	grid  grid.Grid
	cells image.Rectangle
	// near and far give a cell's hectares on the ground, within the grid and wherever there are features.
	near, far *overlay.Lattice
	coverage  overlay.Coverage
}

func (s *spreader) toCells(x, y float64) overlay.Point {
	return overlay.Point{X: (x - s.grid.West) / s.grid.CellSizeM, Y: (s.grid.North - y) / s.grid.CellSizeM}
}

// cut takes a shape with no area for its points, or else for the middle of the box that it had before it was repaired.
func (s *spreader) cut(shape vector.Shape, box grid.Bounds, each func(raster.Piece)) {
	polygons, whole := make([][][]overlay.Point, len(shape.Polygons)), 0.0
	for i, polygon := range shape.Polygons {
		for _, flat := range polygon {
			ring := make([]overlay.Point, len(flat)/2)
			for j := range ring {
				ring[j] = s.toCells(flat[2*j], flat[2*j+1])
			}
			polygons[i] = append(polygons[i], ring)
		}
		whole += overlay.Area(polygons[i])
	}
	middleX, middleY := (box.XMin+box.XMax)/2, (box.YMin+box.YMax)/2
	if whole < 1e-9 {
		points := shape.Points
		if points == nil {
			points = []float64{middleX, middleY}
		}
		for point := range slices.Chunk(points, 2) {
			each(raster.Piece{Share: 2 / float64(len(points)), Cell: s.cellAt(s.toCells(point[0], point[1]))})
		}
		return
	}
	left := whole
	for _, rings := range polygons {
		s.coverage.Each(rings, s.cells, func(col, row int, area float64) {
			left -= area
			hectares := area * s.near.At(overlay.Point{X: float64(col) + 0.5, Y: float64(row) + 0.5})
			each(raster.Piece{Share: area / whole, Hectares: hectares, Cell: s.grid.CellID(row, col)})
		})
	}
	if left > 1e-9*whole {
		each(raster.Piece{Share: left / whole, Hectares: left * s.far.At(s.toCells(middleX, middleY)), Cell: raster.Outside})
	}
}

// cellAt counts the grid's east and south edges as inside, since a default grid ends exactly at a layer's last point.
func (s *spreader) cellAt(p overlay.Point) int32 {
	const rounding = 1e-6
	if math.Min(p.X, p.Y) < -rounding || p.X > float64(s.grid.Columns)+rounding || p.Y > float64(s.grid.Rows)+rounding {
		return raster.Outside
	}
	return s.grid.CellID(min(int(p.Y), s.grid.Rows-1), min(int(p.X), s.grid.Columns-1))
}
