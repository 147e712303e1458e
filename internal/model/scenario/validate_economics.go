package scenario

import (
	"fmt"
	"reflect"
	"strings"
)

const (
	// HoursInLeapYear is the most that a plant can run.
	HoursInLeapYear = 8784
	// evaporationGJPerT is the heat that the water in a fuel takes with it.
	evaporationGJPerT = 2.443
	// Condensing the flue gas wins that heat back, so a plant on wet chips can give up to this much of its fuel's net heat value.
	maxTotalEfficiency = 1.2
	// No solid fuel holds more; a larger figure is in another unit, such as kcal/kg.
	maxHeatGJPerT = 50
)

func (f *findings) heatValue(key string, value float64) {
	if value > maxHeatGJPerT {
		f.wrong(key, value, "it is in GJ a tonne (the same as MJ/kg), and wood gives about 6 to 19")
	}
	f.positive(key, value)
}

func (s *Scenario) validateBiomassTypes(f *findings) {
	codes, names := map[string]string{}, map[string]string{}
	for i, kind := range s.BiomassTypes {
		key := entry("biomass_types", i) + "."
		if kind.Code == "" {
			f.missing(key+"code", "give the value that this type has in layers.biomass_type, as in code = 2")
		}
		f.unique(key+"code", string(kind.Code), codes)
		if f.states(key + "name") {
			f.unique(key+"name", kind.Name, names)
		}
		if kind.DryHeatGJPerT != nil || kind.Moisture != nil {
			s.BiomassTypes[i].deriveHeat(f, key)
		} else if kind.HeatGJPerT != nil {
			f.heatValue(key+"heat_gj_per_t", *kind.HeatGJPerT)
		}
		f.notNegative(key+"yield_t_per_ha_year", kind.YieldTPerHaYear)
		f.notNegative(key+"purchase_per_t", orZero(kind.PurchasePerT))
	}
}

// deriveHeat sets the heat value as delivered from the dry value and the moisture.
func (t *BiomassType) deriveHeat(f *findings, key string) {
	dry, moisture := key+"dry_heat_gj_per_t", key+"moisture"
	switch {
	case t.HeatGJPerT != nil:
		f.add(key+"heat_gj_per_t", "is stated beside dry_heat_gj_per_t or moisture", "those two give it, so remove it or them")
	case t.DryHeatGJPerT == nil:
		f.missing(dry, "moisture needs the net heat value of dry wood, as in dry_heat_gj_per_t = 19")
	case t.Moisture == nil:
		f.missing(moisture, "dry_heat_gj_per_t needs the water's share of the wet mass, as in moisture = 0.45")
	default:
		f.heatValue(dry, *t.DryHeatGJPerT)
		f.rate(moisture, *t.Moisture)
		t.HeatGJPerT = new(*t.DryHeatGJPerT*(1-*t.Moisture) - evaporationGJPerT**t.Moisture)
		if *t.HeatGJPerT <= 0 && !f.isSettled(dry) {
			f.wrong(moisture, *t.Moisture, "wood so wet gives no heat; state the water's share of the wet mass, not of the dry mass")
		}
	}
}

// unique remembers in seen which key had each value first.
func (f *findings) unique(key, value string, seen map[string]string) {
	first, repeated := seen[value]
	if !repeated {
		seen[value] = key
	} else if value != "" {
		f.add(key, fmt.Sprintf("is %q, as %s", value, f.origin(first).seenFrom(f.origin(key))), "give each entry its own")
	}
}

// amounts goes through a section's struct, so that a new key is checked too. One that ends in _rate or _loss is a fraction.
func (f *findings) amounts(section string, values reflect.Value) {
	for field, value := range values.Fields() {
		key, amount := join(section, field.Tag.Get("toml")), reflect.Indirect(value)
		switch {
		case !amount.CanFloat():
		case strings.HasSuffix(key, "_rate"), strings.HasSuffix(key, "_loss"):
			f.rate(key, amount.Float())
		default:
			f.notNegative(key, amount.Float())
		}
	}
}

func (s *Scenario) validatePlantTypes(f *findings) {
	names := map[string]string{}
	for i, plant := range s.PlantTypes {
		key := entry("plant_types", i) + "."
		if strings.TrimSpace(plant.Name) == "" {
			f.missing(key+"name", `name the type, as in name = "chp-5"`)
		}
		f.unique(key+"name", plant.Name, names)
		plant.validate(f, key)
		if s.refusesHeat(plant) && !f.touches(entry("plant_types", i)) {
			f.wrong(key+"heat_mwh_per_year", plant.HeatMWhPerYear,
				fmt.Sprintf("the plant's fuel holds at most %.0f MWh beyond its electricity, even with flue-gas condensation, so check the heat and the efficiency",
					plant.spareMWh(maxTotalEfficiency)))
		}
	}
}

// refusesHeat reports whether a type could sell more heat than any plant gets from its fuel.
func (s *Scenario) refusesHeat(plant PlantType) bool {
	return s.Layers.Consumers != nil && plant.HeatMWhPerYear > plant.spareMWh(maxTotalEfficiency)
}

// spareMWh is the heat that a year's fuel leaves after the electricity, at an efficiency of heat and power together.
func (p PlantType) spareMWh(totalEfficiency float64) float64 {
	electricityMWh := p.PowerMW * p.HoursPerYear
	return totalEfficiency*electricityMWh/p.ElectricEfficiency - electricityMWh
}

func (p PlantType) validate(f *findings, key string) {
	required := func(name string, value float64, example string) {
		if !f.states(key + name) {
			f.missing(key+name, fmt.Sprintf("the plant's fuel demand depends on it, so add a line such as %s = %s", name, example))
		}
		f.positive(key+name, value)
	}
	required("power_mw", p.PowerMW, "5")
	required("hours_per_year", p.HoursPerYear, "7500")
	required("electric_efficiency", p.ElectricEfficiency, "0.25")
	if p.HoursPerYear > HoursInLeapYear {
		f.wrong(key+"hours_per_year", p.HoursPerYear, fmt.Sprintf("a year has at most %d hours", HoursInLeapYear))
	}
	f.share(key+"electric_efficiency", p.ElectricEfficiency)
	f.notNegative(key+"heat_mwh_per_year", p.HeatMWhPerYear)
	f.notNegative(key+"investment", p.Investment)
	f.notNegative(key+"storage_investment", p.StorageInvestment)
	f.notNegative(key+"maintenance_per_year", p.MaintenancePerYear)
	f.notNegative(key+"maintenance_per_mwh", p.MaintenancePerMWh)
	f.counts(key+"min", p.Min, key+"max", p.Max)
}

func (f *findings) counts(minKey string, fewest int, maxKey string, most *int) {
	f.notNegative(minKey, float64(fewest))
	if most == nil {
		return
	}
	f.notNegative(maxKey, float64(*most))
	if fewest > *most && !f.isSettled(maxKey) {
		f.add(minKey, fmt.Sprintf("is %d, above %s, which is %d", fewest, display(maxKey), *most), "lower the first or raise the second")
	}
}

// validatePlantCounts compares the limits on each type with those on the total.
func (s *Scenario) validatePlantCounts(f *findings) {
	if len(s.PlantTypes) == 0 || f.touches("optimize.max_plants") {
		return
	}
	fewest, most, capped := 0, 0, true
	for i, plant := range s.PlantTypes {
		if f.touches(entry("plant_types", i)) {
			return
		}
		fewest += plant.Min
		if capped = capped && plant.Max != nil; capped {
			most += *plant.Max
		}
	}
	if total := s.Optimize.MaxPlants; total != nil && fewest > *total {
		f.add("optimize.max_plants", fmt.Sprintf("is %d, but the plant types' min add up to %d", *total, fewest), "raise it or lower a min")
	}
	if total := s.Optimize.MinPlants; capped && total > most {
		f.add("optimize.min_plants", fmt.Sprintf("is %d, but the plant types' max add up to %d", total, most), "lower it or raise a max")
	}
}
