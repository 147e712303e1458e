package scenario

import (
	"fmt"
	"slices"
)

// Warnings lists what is allowed but probably not meant, each with its file and line.
func (s *Scenario) Warnings() []string {
	f := &findings{source: s.source, list: slices.Clone(s.source.warnings)}
	s.warnOfAbsentLayers(f)
	s.warnOfUnusedKeys(f)
	s.warnOfHarvestSystems(f)
	s.warnOfFinance(f)
	if len(s.PlantTypes) > 0 && s.source.origins != nil {
		s.warnOfEconomics(f)
	}
	var warnings []string
	for _, warning := range f.inFileOrder() {
		warnings = append(warnings, warning.Error())
	}
	return warnings
}

func (f *findings) noEffect(key, reason, remedy string) {
	if f.states(key) {
		f.add(key, "has no effect, as "+reason, remedy)
	}
}

func (s *Scenario) warnOfAbsentLayers(f *findings) {
	// This looks at the file, because Layers lacks the layers that have faults.
	needs := func(m Measure, keys ...string) {
		if slices.ContainsFunc([]Role{m.Raster, m.usualRole()}, func(role Role) bool { return f.states("layers." + string(role)) }) {
			return
		}
		for _, key := range keys {
			f.noEffect(key, fmt.Sprintf("there is no [layers.%s]", m.usualRole()), "add the layer or remove the key")
		}
	}
	for _, filter := range s.Candidates.Filters() {
		needs(filter.Measure, "candidates."+filter.Key)
	}
	needs(RoadKM, "costs.access_road_per_km", "costs.collection_per_t_km")
	for i := range s.HarvestSystems {
		key := entry("harvest_systems", i) + "."
		needs(RoadKM, key+"max_road_km", key+"cost_per_t_km")
		needs(Slope, key+"max_slope_deg")
	}
	needs(GridKM, "costs.power_line_per_km")
	needs(ConsumerKM, "finance.heat_per_mwh", "costs.heat_loss", "costs.heat_distribution_per_mwh")
	needs(Measure{Raster: RoleBiomassType}, "biomass_types")
}

func (s *Scenario) warnOfUnusedKeys(f *findings) {
	if s.Supply.Distance == DistanceRoad && s.Supply.DetourFactor != 1 {
		f.noEffect("supply.detour_factor", "hauls are measured along the roads", "remove it")
	}
	if s.Supply.Distance == DistanceStraight {
		for _, key := range []string{"supply.road_factors", "supply.road_snap_m"} {
			f.noEffect(key, "hauls are straight lines", `set distance = "road" under [supply]`)
		}
	}
	if s.Finance.CashFlow == CashFlowNetOfDepreciation && s.Finance.IncomeTaxRate > 0 {
		f.noEffect("finance.income_tax_rate", `the "net-of-depreciation" cash flow has no income tax`, "remove it")
	}
	if s.Layers.Biomass != nil && !s.SpreadsOnTypes() {
		for i := range s.BiomassTypes {
			f.noEffect(entry("biomass_types", i)+".yield_t_per_ha_year", "tonnes come from [layers.biomass]", "remove the one or the other")
		}
	}
	for section, layer := range s.Layers.sections {
		if !layer.Role.Spec().hasNames {
			f.noEffect(section+".name_field", "only consumers, candidates and existing plants have names", "remove it")
		}
		if layer.Role == RoleConstraint && f.states(section) && !f.states(section+".forbids") {
			f.add(section+".forbids", "is not stated, so both siting and harvest are forbidden", `list "siting", "harvest" or both`)
		}
	}
}

func (s *Scenario) warnOfEconomics(f *findings) {
	unstated := func(key string) {
		if !f.states(key) {
			f.add(key, "is not stated, so it is 0", "state it, as it has a large effect on the NPV")
		}
	}
	unstated("finance.discount_rate")
	unstated("finance.electricity_per_mwh")
	for i, plant := range s.PlantTypes {
		key := entry("plant_types", i) + "."
		unstated(key + "investment")
		if plant.ElectricEfficiency <= 0 {
			continue
		}
		if spareMWh := plant.spareMWh(1); plant.HeatMWhPerYear > spareMWh && !s.refusesHeat(plant) {
			f.add(key+"heat_mwh_per_year",
				fmt.Sprintf("is %s, but the plant's fuel holds only %.0f MWh beyond its electricity", number(plant.HeatMWhPerYear), spareMWh),
				"that takes flue-gas condensation, so check the heat and the efficiency")
		}
	}
}
