package etl

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// sumTolerance is how far a published total may be from the sum of its rounded parts.
const sumTolerance = 0.005

// area is a polygon with a total.
type area struct {
	row         int
	box         grid.Bounds
	size, value float64
	// x and y are a point within it.
	x, y float64
	// within lists the areas that lie inside it.
	within []*area
}

// withoutSubtotals leaves out the polygons whose totals only add up those within them, as a region's does its counties'.
// Any other polygon around another is counted, with a warning.
func (w *load) withoutSubtotals(rows []featureRow) []featureRow {
	if !w.Layer.HoldsTotals() || w.Layer.Role == scenario.RoleExistingPlants {
		return rows
	}
	var sums, others []*area
	hasLevels := false
	for _, outer := range nestedAreas(rows) {
		sum, parts := 0.0, 0
		for _, inner := range outer.within {
			if inner.within == nil {
				sum, parts = sum+inner.value, parts+1
			}
		}
		if math.Abs(sum-outer.value) <= sumTolerance*outer.value {
			// Copies of one polygon are no proof of levels.
			sums, hasLevels = append(sums, outer), hasLevels || parts > 1
		} else {
			others = append(others, outer)
		}
	}
	if !hasLevels {
		sums, others = nil, append(others, slices.DeleteFunc(sums, func(a *area) bool { return a.box == a.within[0].box })...)
	}
	describe := func(areas []*area) string {
		total := 0.0
		for _, a := range areas {
			total += a.value
		}
		return fmt.Sprintf("%s with %s in all", figure.Count(len(areas), "polygon"), figure.Whole(total))
	}
	// The overlaps of biomass are measured as it is cut by the cells.
	if len(others) > 0 && w.Layer.Role == scenario.RoleConsumers {
		w.warn("its polygons overlap: others lie within " + describe(others) + ", and each was counted; " +
			"if it holds several levels, such as towns and their districts, pick one with where")
	}
	if len(sums) == 0 {
		return rows
	}
	w.warn("its polygons overlap: left out " + describe(sums) + ", as each holds the sum of those within it")
	for _, a := range sums {
		rows[a.row].shape = nil
	}
	return slices.DeleteFunc(rows, func(row featureRow) bool { return row.shape.Empty() })
}

// nestedAreas lists the polygons that have others within them.
func nestedAreas(rows []featureRow) (outers []*area) {
	var areas []area
	all := vector.NoBounds()
	for i, row := range rows {
		if row.value != nil && *row.value > 0 && row.shape.Dimension() == vector.Polygons {
			a := area{row: i, box: row.shape.Bounds(), size: row.shape.Area(), value: *row.value}
			a.x, a.y = row.shape.Read().InnerPoint()
			areas, all = append(areas, a), vector.Union(all, a.box)
		}
	}
	// In strips from west to east, and each from south to north, the points within a box are a few runs.
	stripM := max((all.XMax-all.XMin)/math.Sqrt(float64(len(areas))), 1)
	strips := make([][]*area, int(math.Sqrt(float64(len(areas))))+2)
	stripAt := func(x float64) int { return min(int((x-all.XMin)/stripM), len(strips)-1) }
	for i := range areas {
		at := stripAt(areas[i].x)
		strips[at] = append(strips[at], &areas[i])
	}
	for _, strip := range strips {
		slices.SortFunc(strip, func(a, b *area) int { return cmp.Compare(a.y, b.y) })
	}
	var near []*area
	for i := range areas {
		outer := &areas[i]
		near = near[:0]
		for _, strip := range strips[stripAt(outer.box.XMin) : stripAt(outer.box.XMax)+1] {
			at, _ := slices.BinarySearchFunc(strip, outer.box.YMin, func(a *area, y float64) int { return cmp.Compare(a.y, y) })
			for ; at < len(strip) && strip[at].y <= outer.box.YMax; at++ {
				if outer.mayHold(strip[at]) {
					near = append(near, strip[at])
				}
			}
		}
		if len(near) == 0 {
			continue
		}
		inside := rows[outer.row].shape.Read().Interior(len(near))
		for _, inner := range near {
			if inside.Holds(inner.x, inner.y) {
				outer.within = append(outer.within, inner)
			}
		}
		if outer.within != nil {
			outers = append(outers, outer)
		}
	}
	return outers
}

// mayHold allows for borders that were simplified differently at each level. Of two equal areas, the first holds the second.
func (a *area) mayHold(b *area) bool {
	slack := 0.05 * min(a.box.XMax-a.box.XMin, a.box.YMax-a.box.YMin)
	return (b.size < a.size || b.size == a.size && b.row > a.row) &&
		max(a.box.XMin-b.box.XMin, a.box.YMin-b.box.YMin, b.box.XMax-a.box.XMax, b.box.YMax-a.box.YMax) <= slack
}
