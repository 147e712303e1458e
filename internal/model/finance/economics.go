// Package finance is the one home of the economics: the optimizer's coefficients and
// the investor's accounts are both drawn from the terms here.
package finance

import (
	"math"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const gjPerMWh = 3.6

// Economics holds a scenario's prices, costs and rates.
type Economics struct {
	finance scenario.Finance
	costs   scenario.Costs
	// referenceHeat (h_0) is the heat in a reference tonne, in GJ.
	referenceHeat float64
	// annuity (A) is the present value of 1 a year.
	annuity float64
	// taxRate (τ) is 0 when cash flows are net of depreciation.
	taxRate float64
}

// New reads the economics of a scenario.
func New(sc *scenario.Scenario) *Economics {
	e := &Economics{
		finance:       sc.Finance,
		costs:         sc.Costs,
		referenceHeat: sc.Supply.ReferenceHeatGJPerT,
		annuity:       annuityFactor(sc.Finance.DiscountRate, sc.Finance.Years),
		taxRate:       sc.Finance.IncomeTaxRate,
	}
	if e.netOfDepreciation() {
		e.taxRate = 0
	}
	return e
}

func annuityFactor(rate float64, years int) float64 {
	if rate == 0 {
		return float64(years)
	}
	return -math.Expm1(-float64(years)*math.Log1p(rate)) / rate
}

func (e *Economics) netOfDepreciation() bool {
	return e.finance.CashFlow == scenario.CashFlowNetOfDepreciation
}

// afterTaxAnnuity is the present value of 1 a year of taxable income.
func (e *Economics) afterTaxAnnuity() float64 { return e.annuity * (1 - e.taxRate) }

// Demand (E_k) is the reference tonnes that a type of plant burns each year.
func (e *Economics) Demand(plant scenario.PlantType) float64 {
	return electricityMWh(plant) * gjPerMWh / (plant.ElectricEfficiency * e.referenceHeat)
}

func electricityMWh(plant scenario.PlantType) float64 { return plant.PowerMW * plant.HoursPerYear }
