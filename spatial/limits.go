package spatial

import (
	"fmt"
	"math"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// Past these a run would take many gigabytes, so it is refused at once.
const (
	maxSites = 100_000
	maxPairs = 300_000_000
)

func (w *Workspace) limitSites(sites int) error {
	if sites <= maxSites {
		return nil
	}
	return &problem.Input{
		File: w.sc.File, Place: "candidates",
		Cause:  fmt.Sprintf("at least %s pass the filters, and the limit is %s", figure.Count(sites, "site"), figure.Whole(maxSites)),
		Remedy: fmt.Sprintf("set spacing_km = %g or more under [candidates]", w.fittingSpacingKM()),
	}
}

func (w *Workspace) limitPairs(pairs float64) error {
	if pairs <= maxPairs {
		return nil
	}
	return &problem.Input{
		File: w.sc.File, Place: "supply.radius_km",
		Cause: fmt.Sprintf("the sites together reach about %s cells or more, and the limit is %s such pairs",
			figure.Whole(pairs), figure.Whole(maxPairs)),
		Remedy: fmt.Sprintf("set spacing_km = %g or more under [candidates], or use larger cells or a smaller radius", w.fittingSpacingKM()),
	}
}

// surelyFits reports whether a spacing keeps within both limits even if every block has a site, and every cell has fuel.
func (w *Workspace) surelyFits(spacingKM float64) bool {
	cellKM, cells := w.grid.CellSizeM/1000, float64(w.grid.Cells())
	radiusCells := w.sc.Supply.RadiusKM/cellKM + 1
	sites := cells
	if spacingKM > 0 {
		sites = min(cells, (float64(w.grid.Columns)*cellKM/spacingKM+2)*(float64(w.grid.Rows)*cellKM/spacingKM+2))
	}
	return sites <= maxSites && sites*min(math.Pi*radiusCells*radiusCells, cells) <= maxPairs
}

func (w *Workspace) fittingSpacingKM() float64 {
	spacingKM := 1.0
	for !w.surelyFits(spacingKM) {
		spacingKM++
	}
	return spacingKM
}
