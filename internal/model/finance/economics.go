// Package finance holds all of the economics: the optimizer's coefficients and
// the investor's accounts both come from the table in items.go.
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

	// items has every rule in order. plantItems and fuelItems divide them by how they are charged.
	items, plantItems, fuelItems []*valuedItem
	// surplusPerT is the levelised revenue from one reference tonne that is not burnt.
	surplusPerT float64
}

// valuedItem is a rule with its own factors under one scenario.
type valuedItem struct {
	itemRule
	// scale is the item's risk factor in a draw, and otherwise 1.
	scale float64
	// presentValue is the signed value today of an amount of 1, before income tax.
	presentValue float64
	// levelising turns a yearly amount into the constant one with the same present value.
	levelising float64
}

// New reads the economics of a scenario.
func New(sc *scenario.Scenario) *Economics { return Scaled(sc, nil) }

// Scaled is New with each item multiplied by its risk factor. A factor that is not given is 1.
func Scaled(sc *scenario.Scenario, factors map[RiskFactor]float64) *Economics {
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
	for _, rule := range itemRules {
		item := e.value(rule)
		if factor, given := factors[rule.risk]; given {
			item.scale = factor
		}
		e.items = append(e.items, item)
		if rule.perTonne != nil {
			e.fuelItems = append(e.fuelItems, item)
		} else {
			e.plantItems = append(e.plantItems, item)
		}
	}
	e.surplusPerT = Plant{economics: e, surplusTonnes: 1}.levelisedOf(surplusSales)
	return e
}

// value works out an item's factors. It is the one place that says how an item runs over the years: all are alike.
func (e *Economics) value(rule itemRule) *valuedItem {
	item := &valuedItem{itemRule: rule, scale: 1, levelising: 1}
	switch rule.category {
	case Investment:
		item.presentValue = -1
	case Revenue:
		item.presentValue = item.levelising * e.annuity
	default:
		item.presentValue = -item.levelising * e.annuity
	}
	return item
}

// cashFlow is what is left of a year's revenue less its expenses.
func (e *Economics) cashFlow(ebitda, investment float64) float64 {
	if e.netOfDepreciation() {
		return ebitda - e.depreciation(investment)
	}
	return ebitda - e.incomeTax(ebitda, investment)
}

// incomeTax is negative for a loss, which is taken to offset the owner's other income.
func (e *Economics) incomeTax(ebitda, investment float64) float64 {
	return e.taxRate * (ebitda - e.depreciation(investment))
}

func (e *Economics) depreciation(investment float64) float64 {
	return investment / float64(e.finance.Years)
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
