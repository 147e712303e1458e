package wood

import (
	"cmp"
	"context"
	"image"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
)

// Spreading is where the polygons' totals went.
type Spreading struct {
	Lots          []Lot
	OutsideTonnes float64
	// Untyped are the shapes with none of the listed types, whose totals were spread evenly.
	Untyped []int
	// Lopsided are those that reach well beyond the grid, but have next to none of their types there.
	Lopsided []int
}

const (
	// A polygon is lopsided if this share of its area is beyond the grid, and its share of types there is this many times less.
	lopsidedShare = 0.05
	lopsidedRatio = 10
)

// Reach is the box around the shapes of a layer that touch the cells, and around the cells.
func Reach(shapes overlay.Shapes, cells image.Rectangle) overlay.Box {
	grid := overlay.BoxOfCells(cells)
	reach := grid
	for shape := range shapes.Count {
		if box := shapes.Box(shape); box.Overlaps(grid) {
			reach = reach.Union(box)
		}
	}
	return reach
}

// Spread puts the total that Biomass holds for each shape on the listed types inside it, by area times weight.
// Types beyond the grid take their share too.
func (l *Land) Spread(ctx context.Context) (spread Spreading, err error) {
	cells := image.Rect(0, 0, l.Grid.Columns, l.Grid.Rows)
	near := *l
	near.SameShapes = false // a shape with no total still has its type
	counts := func(stand int) bool {
		return l.Biomass.Values[stand] > 0 && l.Biomass.Box(stand).Overlaps(overlay.BoxOfCells(cells))
	}
	near.Biomass.Box = func(stand int) overlay.Box {
		if !counts(stand) {
			return overlay.NoBox()
		}
		return l.Biomass.Box(stand)
	}
	for stand, total := range l.Biomass.Values {
		if !counts(stand) {
			spread.OutsideTonnes += total
		}
	}
	found, err := near.measure(ctx, overlay.Tiling{Cells: cells, Beyond: Reach(near.Biomass.Shapes, cells)}, surveyor{spreads: true})
	slices.SortStableFunc(found, func(a, b Lot) int { return cmp.Compare(a.stand, b.stand) })
	for len(found) > 0 {
		end := 1
		for end < len(found) && found[end].stand == found[0].stand {
			end++
		}
		l.spreadStand(found[:end], &spread)
		found = found[end:]
	}
	return spread, err
}

// spreadStand is given one shape's lots, with their areas for tonnes.
func (l *Land) spreadStand(lots []Lot, spread *Spreading) {
	stand, area, areaOutside := int(lots[0].stand), sum(lots), sumOutside(lots)
	typed := slices.DeleteFunc(slices.Clone(lots), func(lot Lot) bool { return l.Weights[lot.Type] == 0 })
	if sum(typed) > dust*area {
		if areaOutside > lopsidedShare*area && lopsidedRatio*sumOutside(typed)/sum(typed) < areaOutside/area {
			spread.Lopsided = append(spread.Lopsided, stand)
		}
		lots = typed
		for i, lot := range lots {
			lots[i].Tonnes *= l.Weights[lot.Type]
		}
	} else if areaOutside < area {
		spread.Untyped = append(spread.Untyped, stand)
	}
	for _, lot := range scaled(lots, l.Biomass.Values[stand]) {
		if lot.Cell == outside {
			spread.OutsideTonnes += lot.Tonnes
		} else {
			spread.Lots = append(spread.Lots, lot)
		}
	}
}

func sumOutside(lots []Lot) (tonnes float64) {
	for _, lot := range lots {
		if lot.Cell == outside {
			tonnes += lot.Tonnes
		}
	}
	return tonnes
}
