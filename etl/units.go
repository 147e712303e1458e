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

// ranges holds what each role's numbers can be, before their unit is applied. Merely unlikely ones get a warning.
var ranges = map[scenario.Role]raster.Range{
	scenario.RoleBiomass:        {Quantity: "biomass", High: 1e9},
	scenario.RoleElevation:      {Quantity: "an elevation", High: 1e5},
	scenario.RoleRoadDistance:   {Quantity: "a distance", High: 2e7},
	scenario.RoleGridDistance:   {Quantity: "a distance", High: 2e7},
	scenario.RoleBuildingTax:    {Quantity: "a tax rate (write 0.005 for 0.5%)", High: 1},
	scenario.RoleEnvironment:    {Quantity: "a cost", High: 1e15},
	scenario.RoleConsumers:      {Quantity: "a demand in MWh a year", High: 1e12},
	scenario.RoleExistingPlants: {Quantity: "a plant's size", High: 1e9},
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
