package etl

import (
	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// The classes of an environment layer's rows.
const (
	classPerTonne = "per_t"
	classPerSite  = "per_site"
)

const (
	metresPerFoot = 0.3048
	highestPeakM  = 8850
	deepestSeaM   = -11_000
)

// possible is what the layer's numbers can be, before their unit is applied. Merely unlikely ones get a warning.
func (w *load) possible() raster.Range {
	return raster.Range{Quantity: w.role.Quantity, High: w.role.Max}
}

// unitFactor turns the layer's unit into metres of elevation or kilometres of distance.
func (w *load) unitFactor() float64 {
	switch {
	case w.Layer.Unit == scenario.UnitFeet:
		return metresPerFoot
	case w.Layer.Unit == scenario.UnitMetres && w.Layer.Role != scenario.RoleElevation:
		return 0.001
	}
	return 1
}
