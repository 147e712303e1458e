package study

import (
	"cmp"
	"slices"

	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// Mill is a plant that already buys wood.
type Mill struct {
	ID            int32
	X, Y          float64
	TonnesPerYear float64
}

// Purchase is what a mill, by its index, takes from a cell.
type Purchase struct {
	Mill          int
	CellID        int32
	TonnesPerYear float64
}

// WithYield is the study in a year when every cell yields factor times as much. The mills
// still buy first and buy as much, so what they leave changes by more than the factor.
// A cell that they had emptied is in no site's reach, and stays out in a good year too.
func (s *Study) WithYield(factor, radiusKM float64) *Study {
	changed := *s
	changed.Cells = slices.Clone(s.Cells)
	if factor == 1 {
		return &changed
	}
	left := make([]float64, len(s.Harvestable))
	for cellID, tonnes := range s.Harvestable {
		left[cellID] = tonnes * factor
	}
	for _, purchase := range FeedMills(s.Grid, left, s.Mills, radiusKM) {
		left[purchase.CellID] -= purchase.TonnesPerYear
	}
	for j := range changed.Cells {
		cell := &changed.Cells[j]
		if len(s.Mills) == 0 {
			cell.Fuel.TonnesPerYear *= factor
		} else {
			cell.Fuel.TonnesPerYear = max(left[cell.ID], 0)
		}
	}
	return &changed
}

// FeedMills lets each mill take its nearest fuel within the radius, from tonnes indexed by cell id.
// The shortest hauls of all are served first, so a cell goes to the nearest mill that still needs it.
func FeedMills(g grid.Grid, tonnes []float64, mills []Mill, radiusKM float64) []Purchase {
	type offer struct {
		km           float64
		mill, cellID int32
	}
	var offers []offer
	needs := make([]float64, len(mills))
	for m, mill := range mills {
		needs[m] = mill.TonnesPerYear
		for cellID := range g.CellsAround(mill.X, mill.Y, radiusKM*1000) {
			x, y := g.Centre(cellID)
			if km := distanceKM(x-mill.X, y-mill.Y); tonnes[cellID] > 0 && km <= radiusKM {
				offers = append(offers, offer{km, int32(m), cellID})
			}
		}
	}
	slices.SortFunc(offers, func(a, b offer) int {
		return cmp.Or(cmp.Compare(a.km, b.km), cmp.Compare(a.mill, b.mill), cmp.Compare(a.cellID, b.cellID))
	})

	left := slices.Clone(tonnes)
	var purchases []Purchase
	for _, o := range offers {
		if taken := min(needs[o.mill], left[o.cellID]); taken > 0 {
			needs[o.mill] -= taken
			left[o.cellID] -= taken
			purchases = append(purchases, Purchase{Mill: int(o.mill), CellID: o.cellID, TonnesPerYear: taken})
		}
	}
	return purchases
}
