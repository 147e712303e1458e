package etl

import (
	"slices"
	"strings"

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

var feet = []string{scenario.UnitFeet, "foot", "feet", "us survey foot", "us-ft", "ftus", "foot_us"}

// unitFactor gives metres of elevation and kilometres of distance. The scenario's unit overrides the file's.
func (w *load) unitFactor(fileUnit string) float64 {
	unit := w.Layer.Unit
	if w.Layer.Role != scenario.RoleElevation {
		if unit == scenario.UnitMetres {
			return 0.001
		}
		return 1
	}
	if unit == "" {
		unit = strings.ToLower(fileUnit)
	}
	if slices.Contains(feet, unit) {
		return metresPerFoot
	}
	return 1
}
