// Package wood lays types, constraints and harvest systems over the wood's own pixels, polygons or points.
package wood

import (
	"context"
	"image"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// Layer has a value for each of its shapes, or else pixels. The zero Layer is one that is absent.
type Layer struct {
	overlay.Shapes
	Values []float64
	Pixels *overlay.Pixels
}

func (l Layer) present() bool { return l.Pixels != nil || l.Count > 0 }

// Land is all that decides what becomes of the wood.
type Land struct {
	Grid grid.Grid
	// Biomass holds densities, on any one scale. Without it, the types' weights are the densities.
	Biomass Layer
	// Types holds the number of a listed type, from 1, or 0. Ground that several shapes claim goes to the first.
	Types Layer
	// SameShapes says that the types have the very shapes of the biomass, which are then cut only once.
	SameShapes bool
	// Weights is by the number of the type.
	Weights []float64
	// Constraints holds the number of a constraint, from 1. Ground under several goes to the lowest.
	Constraints Layer
	// Terrain is nil with no harvest systems.
	Terrain *Terrain
}

// Lot is the wood of one cell that has one type and one outcome.
type Lot struct {
	lotKey
	Tonnes float64
	// RoadKM is the mean distance from the wood to a road, where a harvest system takes it.
	RoadKM float64
}

type lotKey struct {
	Cell, Type, ClosedBy, System int32
	// stand is the polygon whose total is being spread.
	stand int32
}

const (
	outside = -1
	// maxTileM keeps a pixel's edge straight across a tile to within a few centimetres.
	maxTileM = 2000
	// dust is a share of a cell's or a polygon's wood that can only be rounding.
	dust = 1e-9
)

// Divide shares out each cell's tonnes among its lots.
func (l *Land) Divide(ctx context.Context, tonnes []float64) ([]Lot, error) {
	left := slices.Clone(tonnes)
	var lots []Lot
	// A sliver of a pixel may fall into the next cell here. A cell that has only that counts as evenly wooded.
	for _, even := range []bool{false, true} {
		var cells image.Rectangle
		for cell, amount := range left {
			if row, col := l.Grid.RowCol(int32(cell)); amount > 0 {
				cells = cells.Union(image.Rect(col, row, col+1, row+1))
			}
		}
		if cells.Empty() {
			break
		}
		tiling := overlay.Tiling{Cells: cells, Beyond: overlay.NoBox()}
		found, err := l.measure(ctx, tiling, surveyor{wanted: left, even: even})
		if err != nil {
			return nil, err
		}
		for len(found) > 0 {
			cell, end := found[0].Cell, 1
			for end < len(found) && found[end].Cell == cell {
				end++
			}
			lots = append(lots, scaled(found[:end], left[cell])...)
			left[cell], found = 0, found[end:]
		}
	}
	return lots, nil
}

// scaled makes lots add up to a total.
func scaled(lots []Lot, tonnes float64) []Lot {
	least := dust * sum(lots)
	lots = slices.DeleteFunc(lots, func(lot Lot) bool { return lot.Tonnes < least })
	factor := tonnes / sum(lots)
	for i := range lots {
		lots[i].Tonnes *= factor
	}
	return lots
}

func sum(lots []Lot) (tonnes float64) {
	for _, lot := range lots {
		tonnes += lot.Tonnes
	}
	return tonnes
}

// measure finds lots whose tonnes are density times area in cells. Those of one cell come together.
func (l *Land) measure(ctx context.Context, tiling overlay.Tiling, model surveyor) ([]Lot, error) {
	model.Land = l
	layers := [...]overlay.Shapes{l.Biomass.Shapes, l.Types.Shapes, l.Constraints.Shapes}
	if l.SameShapes {
		layers[1].Count = 0
	}
	model.firstType = int32(layers[0].Count)
	model.firstConstraint = model.firstType + int32(layers[1].Count)
	find := func(shape int) (layer, own int) {
		for own = shape; own >= layers[layer].Count; layer++ {
			own -= layers[layer].Count
		}
		return layer, own
	}
	all := overlay.Shapes{Count: int(model.firstConstraint) + layers[2].Count, Rank: model.constraintOf}
	all.Box = func(shape int) overlay.Box {
		layer, own := find(shape)
		return layers[layer].Box(own)
	}
	all.NewReader = func() overlay.Reader {
		var readers [len(layers)]overlay.Reader
		return func(shape int) [][]overlay.Point {
			layer, own := find(shape)
			if readers[layer] == nil {
				readers[layer] = layers[layer].NewReader()
			}
			return readers[layer](own)
		}
	}
	if tiling.Bare = model.subjects() == overlay.Bare; l.Biomass.Pixels != nil || l.Types.Pixels != nil || l.Terrain != nil {
		tiling.MaxSide = maxTileM / l.Grid.CellSizeM
	}
	surveyors, err := overlay.Overlay(ctx, all, tiling, model.fresh)
	if err != nil {
		return nil, err
	}
	var lots []Lot
	for _, s := range surveyors {
		for _, view := range s.views() {
			if view != nil && view.Err != nil {
				return nil, view.Err
			}
		}
		lots = append(lots, s.lots...)
	}
	for i := range lots {
		lots[i].RoadKM /= lots[i].Tonnes
	}
	return lots, nil
}
