package etl

import (
	"math"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func TestDeclaredUnitsConvertOrAreNamed(t *testing.T) {
	const biomass, elevation = scenario.RoleBiomass, scenario.RoleElevation
	for _, c := range []struct {
		role             scenario.Role
		declared, stated string
		factor, want     float64
		words            string
	}{
		{biomass, "Mg/ha", "t/ha", 0, 1, ""},
		{biomass, "metric tons dry matter per hectare per year", "t/ha/yr", 0, 1, ""},
		{biomass, "Mg ha⁻¹ yr⁻¹", "t/ha", 0, 1, "stock"},
		{biomass, "kg m**-2", "t/ha", 0, 10, "multiplied"},
		{biomass, "kg/m^2", "t/ha", 10, 10, ""},
		{biomass, "kg/m2", "t/ha", 2, 2, "in its place"},
		{biomass, "short tons/acre", "t/ha", 0, 2.241702, "multiplied"},
		{biomass, "tons/acre", "t/ha", 0, 1, "not known"},
		{biomass, "Mg C/ha", "t/ha", 0, 1, "not known"},
		{biomass, "kg m-2 s-1", "t/ha/yr", 0, 1, "not known"},
		{biomass, "m3/ha", "t/ha", 0.5, 0.5, ""},
		{biomass, "tonnes", "t/ha", 0, 1, "as the scenario says"},
		{elevation, "metres", "", 0, 1, ""},
		{elevation, "m a.s.l.", "", 0, 1, ""},
		{elevation, "cm", "", 0, 0.01, ""},
		{elevation, "dm", "", 0, 0.1, ""},
		{elevation, "US survey foot", "", 0, 0.3048006, ""},
		{elevation, "ft", "", 0.3048, 0.3048, ""},
		{elevation, "Foot_US", "ft", 0, 1.000002, ""},
		{elevation, "ft", "m", 0, 1, "as the scenario says"},
		{elevation, "fathom", "", 0, 1, "fathom"},
		{scenario.RoleRoadDistance, "m", "km", 0, 1, "as the scenario says"},
		{scenario.RoleConsumers, "GJ/ha", "MWh/ha/yr", 0, 1 / 3.6, "multiplied"},
		{scenario.RoleBuildingTax, "%", "", 0, 0.01, ""},
	} {
		got, warning, err := toLayersUnit(scenario.Layer{Role: c.role, Unit: c.stated, Factor: c.factor}, &raster.Raster{Unit: c.declared})
		if err != nil || math.Abs(got/c.want-1) > 1e-6 || !strings.Contains(warning, c.words) || c.words == "" && warning != "" {
			t.Errorf("%+v: got %g, %q, %v", c, got, warning, err)
		}
	}
}
