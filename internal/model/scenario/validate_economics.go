package scenario

import (
	"fmt"
	"reflect"
	"strings"
)

const (
	hoursInLeapYear = 8784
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
		if kind.HeatGJPerT != nil {
			f.heatValue(key+"heat_gj_per_t", *kind.HeatGJPerT)
		}
		f.notNegative(key+"yield_t_per_ha_year", kind.YieldTPerHaYear)
		f.notNegative(key+"purchase_per_t", orZero(kind.PurchasePerT))
	}
}

// unique remembers in seen which key had each value first.
func (f *findings) unique(key, value string, seen map[string]string) {
	first, repeated := seen[value]
	if !repeated {
		seen[value] = key
	} else if value != "" {
		f.add(key, fmt.Sprintf("is %q, as on line %d", value, f.line(first)), "give each entry its own")
	}
}

func (n *Finance) validate(f *findings) {
	if f.states("finance.years") {
		f.within("finance.years", float64(n.Years), 1, 200)
	}
	f.rate("finance.discount_rate", n.DiscountRate)
	f.rate("finance.income_tax_rate", n.IncomeTaxRate)
	f.rate("finance.building_tax_rate", n.BuildingTaxRate)
	f.notNegative("finance.electricity_per_mwh", n.ElectricityPerMWh)
	f.notNegative("finance.heat_per_mwh", n.HeatPerMWh)
	f.oneOf("finance.cash_flow", &n.CashFlow, CashFlowAfterTax, CashFlowNetOfDepreciation)
}

// validate goes through the struct, so that a new cost is checked too. A key that ends in _rate is a fraction.
func (c Costs) validate(f *findings) {
	for field, value := range reflect.ValueOf(c).Fields() {
		key, amount := "costs."+field.Tag.Get("toml"), reflect.Indirect(value)
		switch {
		case !amount.CanFloat():
		case strings.HasSuffix(key, "_rate"):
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
	}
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
	if p.HoursPerYear > hoursInLeapYear {
		f.wrong(key+"hours_per_year", p.HoursPerYear, fmt.Sprintf("a year has at most %d hours", hoursInLeapYear))
	}
	f.share(key+"electric_efficiency", p.ElectricEfficiency)
	f.notNegative(key+"heat_mwh_per_year", p.HeatMWhPerYear)
	f.notNegative(key+"investment", p.Investment)
	f.notNegative(key+"storage_investment", p.StorageInvestment)
	f.notNegative(key+"maintenance_per_year", p.MaintenancePerYear)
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

func (r Risk) validate(f *findings) {
	f.riskRange("risk.electricity_price", r.ElectricityPrice)
	f.riskRange("risk.heat_price", r.HeatPrice)
	f.riskRange("risk.fuel_price", r.FuelPrice)
	f.riskRange("risk.haul_cost", r.HaulCost)
	f.riskRange("risk.investment", r.Investment)
	f.riskRange("risk.yield", r.Yield)
}

// A larger factor is probably a price or a percentage.
const maxRiskFactor = 10

func (f *findings) riskRange(key string, factors []float64) {
	if factors == nil {
		return
	}
	const form = "give [low, high] or [low, likeliest, high] as factors on the scenario's figure, as in [0.8, 1.2] for 20% either way"
	if len(factors) != 2 && len(factors) != 3 {
		f.add(key, "is not a list of two or three numbers", form)
	}
	for i, factor := range factors {
		if factor < 0 || factor > maxRiskFactor {
			f.add(key, fmt.Sprintf("holds %s, which is not from 0 to %d", number(factor), maxRiskFactor), form)
		}
		if i > 0 && factor < factors[i-1] {
			f.add(key, "is not in rising order", form)
		}
	}
}
