package etl

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// Totals of neighbouring areas overlap a little wherever their borders were drawn apart. More than this share is not that.
const maxSliverShare = 0.01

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
	stands, err := w.keptPatches(ctx, rows)
	if err != nil {
		return err
	}
	densities := stands.densities(tally.perHectare)
	found, err := w.sumByCell(ctx, stands, func(shapes []int32) (class int32, density float64) {
		for _, shape := range shapes {
			density += densities[shape]
		}
		return 0, density
	}, func(sum cellSum) {
		tally.add(raster.Piece{Cell: sum.cell, Value: 1, Share: sum.byArea, Hectares: sum.byHectare})
	})
	if err != nil {
		return err
	}
	if tally.perHectare {
		w.warnOfOverlap(found, "where their rates were added up")
		w.warnOfHighRate(slices.Max(densities))
	} else if found.again > maxSliverShare*found.once {
		w.warnOfOverlap(found, "where their totals were added up")
	}
	if !tally.reached {
		return noOverlap(crs)
	}
	return w.storeCells(ctx, tally.rows(&w.summary))
}

// keptPatches is newPatches, kept for LoadWood.
func (w *load) keptPatches(ctx context.Context, rows []featureRow) (*patches, error) {
	return w.kept.patches.get(w.Layer.Role, func() (*patches, error) { return w.newPatches(ctx, rows) })
}

func countRepeats(rows []featureRow) int {
	var likenesses [][2]uint64
	for _, row := range rows {
		if row.shape.Has(vector.Polygons) && *row.value > 0 {
			likenesses = append(likenesses, [2]uint64{row.shape.Digest(), math.Float64bits(*row.value)})
		}
	}
	slices.SortFunc(likenesses, func(a, b [2]uint64) int { return slices.Compare(a[:], b[:]) })
	return len(likenesses) - len(slices.Compact(likenesses))
}

// vectorClasses gives ground that several types claim to the first.
func (w *load) vectorClasses(ctx context.Context, rows []featureRow, crs string) error {
	types, err := w.keptPatches(ctx, rows)
	if err != nil {
		return err
	}
	areas := &classAreas{first: make([]int32, w.Grid.Cells())}
	for _, class := range types.classes {
		areas.newClass(class)
	}
	found, err := w.sumByCell(ctx, types, func(shapes []int32) (int32, float64) { return int32(types.values[slices.Min(shapes)]), 1 },
		func(sum cellSum) { areas.add(sum.cell, sum.class, sum.byHectare) })
	if err != nil {
		return err
	}
	w.warnOfOverlap(found, "each of which was given to the first that covers it")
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

func (w *load) warnOfOverlap(found covering, outcome string) {
	if hectares := found.again * w.Grid.CellSizeM * w.Grid.CellSizeM / raster.SquareMetresPerHectare; hectares >= 1 {
		w.warn("its polygons overlap on about " + figure.Whole(hectares) + " ha, " + outcome)
	}
}

// cellSum is a density summed over the ground of one class in a cell, or outside the grid: by area in cells, and by true hectares.
type cellSum struct {
	cell, class       int32
	byArea, byHectare float64
}

// covering is the area, in cells, that shapes cover, and the area that they cover after another has.
type covering struct{ once, again float64 }

// sumByCell cuts patches by exact overlap with the cells and with one another. ground describes what some patches cover together.
func (w *load) sumByCell(ctx context.Context, p *patches, ground func(shapes []int32) (class int32, density float64), each func(cellSum)) (found covering, err error) {
	tiling := overlay.Tiling{Cells: cellsOf(w.Grid), Beyond: overlay.BoxOfCells(cellsOf(w.Grid))}
	model := cellSums{grid: w.Grid, ground: ground}
	if model.near, err = raster.GroundHectares(ctx, w.gridCRS, raster.GridAffine(w.Grid), tiling.Beyond.Min, tiling.Beyond.Max); err != nil {
		return found, err
	}
	for i := range p.shapes {
		tiling.Beyond = tiling.Beyond.Union(p.box(i))
	}
	if model.far, err = raster.GroundHectares(ctx, w.gridCRS, raster.GridAffine(w.Grid), tiling.Beyond.Min, tiling.Beyond.Max); err != nil {
		return found, err
	}
	blocks, err := overlay.Overlay(ctx, p.inCells(), tiling, func() *cellSums { return new(model) })
	if err != nil {
		return found, err
	}
	for _, block := range blocks {
		found = covering{found.once + block.once, found.again + block.again}
		for _, sum := range block.sums {
			each(sum)
		}
	}
	return found, nil
}

type cellSums struct {
	grid grid.Grid
	// near and far give a cell's hectares on the ground, within the grid and wherever there are features.
	near, far *overlay.Lattice
	ground    func(shapes []int32) (class int32, density float64)
	sums      []cellSum
	covering
}

// Visit adds the faces of a tile.
func (s *cellSums) Visit(tile *overlay.Tile) {
	cell, hectares := int32(raster.Outside), 0.0
	if col, row := tile.Cell(); tile.OnGrid {
		cell, hectares = s.grid.CellID(row, col), s.near.At(overlay.Point{X: float64(col) + 0.5, Y: float64(row) + 0.5})
	}
	tile.Faces(math.MaxInt32, func(face []overlay.Point, shapes []int32) {
		area := overlay.RingArea(face)
		if area < overlay.Negligible {
			return
		}
		if !tile.OnGrid {
			hectares = s.far.At(overlay.Centroid(face))
		}
		s.once, s.again = s.once+area, s.again+area*float64(len(shapes)-1)
		class, density := s.ground(shapes)
		at := len(s.sums) - 1
		for at >= 0 && s.sums[at].cell == cell && s.sums[at].class != class {
			at--
		}
		if at < 0 || s.sums[at].cell != cell {
			at, s.sums = len(s.sums), append(s.sums, cellSum{cell: cell, class: class})
		}
		s.sums[at].byArea += density * area
		s.sums[at].byHectare += density * area * hectares
	})
}
