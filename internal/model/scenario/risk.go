package scenario

import (
	"fmt"
	"iter"
	"math"
	"reflect"
)

// Risk is the [risk] section. Each range is [low, high] or [low, likeliest, high], as factors on the scenario's
// own figure. A draw takes its random numbers in this order, so a new range goes after the others.
type Risk struct {
	ElectricityPrice []float64 `toml:"electricity_price" json:"electricity_price,omitempty"`
	HeatPrice        []float64 `toml:"heat_price" json:"heat_price,omitempty"`
	FuelPrice        []float64 `toml:"fuel_price" json:"fuel_price,omitempty"`
	HaulCost         []float64 `toml:"haul_cost" json:"haul_cost,omitempty"`
	Investment       []float64 `toml:"investment" json:"investment,omitempty"`
	Yield            []float64 `toml:"yield" json:"yield,omitempty"`
	Hours            []float64 `toml:"hours" json:"hours,omitempty"`
	HeatDemand       []float64 `toml:"heat_demand" json:"heat_demand,omitempty"`
	Maintenance      []float64 `toml:"maintenance" json:"maintenance,omitempty"`
	HeatValue        []float64 `toml:"heat_value" json:"heat_value,omitempty"`
	CollectionCost   []float64 `toml:"collection_cost" json:"collection_cost,omitempty"`
	// ConstructionDelay is in years, and is no factor.
	ConstructionDelay []float64 `toml:"construction_delay" json:"construction_delay,omitempty"`

	// DSCRCovenant is the lowest debt service cover that the lender allows, or 0.
	DSCRCovenant float64 `toml:"dscr_covenant" json:"dscr_covenant,omitempty"`
}

// RiskFactor is the key of a range in [risk].
type RiskFactor string

// The ranges of [risk].
const (
	RiskElectricityPrice  RiskFactor = "electricity_price"
	RiskHeatPrice         RiskFactor = "heat_price"
	RiskFuelPrice         RiskFactor = "fuel_price"
	RiskHaulCost          RiskFactor = "haul_cost"
	RiskInvestment        RiskFactor = "investment"
	RiskYield             RiskFactor = "yield"
	RiskHours             RiskFactor = "hours"
	RiskHeatDemand        RiskFactor = "heat_demand"
	RiskMaintenance       RiskFactor = "maintenance"
	RiskHeatValue         RiskFactor = "heat_value"
	RiskCollectionCost    RiskFactor = "collection_cost"
	RiskConstructionDelay RiskFactor = "construction_delay"
)

// Ranges lists every range in order. One that is not stated is nil.
func (r Risk) Ranges() iter.Seq2[RiskFactor, []float64] {
	return func(yield func(RiskFactor, []float64) bool) {
		for field, value := range reflect.ValueOf(r).Fields() {
			if span, isRange := value.Interface().([]float64); isRange && !yield(RiskFactor(field.Tag.Get("toml")), span) {
				return
			}
		}
	}
}

func (r Risk) validate(f *findings) {
	for factor, span := range r.Ranges() {
		if span != nil {
			f.riskRange(factor, span)
		}
	}
	if f.states("risk.dscr_covenant") {
		f.within("risk.dscr_covenant", r.DSCRCovenant, 0.1, 100)
	}
}

// A larger factor is probably a price or a percentage, and a longer delay is in months.
const maxRiskFactor = 10

func (f *findings) riskRange(factor RiskFactor, span []float64) {
	key := "risk." + string(factor)
	form := "give [low, high] or [low, likeliest, high] as factors on the scenario's figure, as in [0.8, 1.2] for 20% either way"
	if factor == RiskConstructionDelay {
		form = "give [low, high] or [low, likeliest, high] in whole years, as in [0, 2]"
	}
	if len(span) != 2 && len(span) != 3 {
		f.add(key, "is not a list of two or three numbers", form)
	}
	for i, value := range span {
		switch {
		case value < 0 || value > maxRiskFactor:
			f.add(key, fmt.Sprintf("holds %s, which is not from 0 to %d", number(value), maxRiskFactor), form)
		case i > 0 && value < span[i-1]:
			f.add(key, "is not in rising order", form)
		case factor == RiskConstructionDelay && value != math.Trunc(value):
			f.add(key, "holds "+number(value), form)
		case (factor == RiskHours || factor == RiskHeatValue) && value == 0:
			f.add(key, "holds 0", "its factors must be above 0")
		}
	}
}
