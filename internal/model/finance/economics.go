// Package finance holds all of the economics: the optimizer's coefficients and
// the investor's accounts both come from the table in items.go.
package finance

import "github.com/fuelshed/fuelshed/internal/model/scenario"

const gjPerMWh = 3.6

// Economics holds a scenario's prices, costs and rates.
type Economics struct {
	timeline
	costs     scenario.Costs
	emissions scenario.Emissions
	// referenceHeat (h_0) is the heat in a reference tonne, in GJ.
	referenceHeat float64
	// taxRate (τ) is 0 when cash flows are net of depreciation.
	taxRate float64

	// items has every rule in order. plantItems and tonneItems have those with each kind of amount.
	items, plantItems, tonneItems []*valuedItem
	depreciation                  valuedItem
	// surplusPerT is the levelised revenue from one reference tonne that is not burnt.
	surplusPerT float64
}

// valuedItem is a rule with its own factors under one scenario.
type valuedItem struct {
	itemRule
	// scale is the item's risk factor in a draw, and otherwise 1.
	scale float64
	// byYear is what an amount of 1 comes to in the money of each year.
	byYear []float64
	// levelising turns an amount into the constant yearly one with the same present value. An investment has none.
	levelising float64
	// levelisedCost is levelising, negated for revenue.
	levelisedCost float64
}

// New reads the economics of a scenario.
func New(sc *scenario.Scenario) *Economics { return Scaled(sc, nil) }

// Scaled is New with each item multiplied by its risk factor. A factor that is not given is 1.
func Scaled(sc *scenario.Scenario, factors map[scenario.RiskFactor]float64) *Economics {
	e := &Economics{
		timeline:      newTimeline(sc.Finance),
		costs:         sc.Costs,
		emissions:     sc.Emissions,
		referenceHeat: sc.Supply.ReferenceHeatGJPerT,
		taxRate:       sc.Finance.IncomeTaxRate,
	}
	if e.netOfDepreciation() {
		e.taxRate = 0
	}
	for _, rule := range itemRules {
		item := e.value(rule, e.factors(rule.when))
		if factor, given := factors[rule.risk]; given {
			item.scale = factor
		}
		e.items = append(e.items, &item)
		if rule.perTonne != nil {
			e.tonneItems = append(e.tonneItems, &item)
		}
		if rule.perPlant != nil {
			e.plantItems = append(e.plantItems, &item)
		}
	}
	e.depreciation = e.value(itemRule{category: Expense, name: DepreciationItem}, e.depreciationFactors())
	e.surplusPerT = Plant{economics: e, surplusTonnes: 1}.levelisedOf(surplusSales)
	return e
}

func (e *Economics) value(rule itemRule, byYear []float64) valuedItem {
	item := valuedItem{itemRule: rule, scale: 1, byYear: byYear, levelising: e.levelised(byYear)}
	if item.levelisedCost = item.levelising; rule.category == Revenue {
		item.levelisedCost = -item.levelising
	}
	return item
}

// levelisingOf is that of a group of one item.
func (e *Economics) levelisingOf(g group) float64 {
	for _, item := range e.items {
		if item.group == g {
			return item.levelising
		}
	}
	return 0
}

// levelisedCashFlow is what is left of a levelised revenue less expenses, before any credit.
func (e *Economics) levelisedCashFlow(margin, investment float64) float64 {
	depreciation := e.depreciation.levelising * e.equalPart(investment)
	if e.netOfDepreciation() {
		return margin - depreciation
	}
	// The tax on a loss is negative: it is taken to offset the owner's other income.
	return margin - e.taxRate*(margin-depreciation)
}

func (e *Economics) equalPart(investment float64) float64 {
	return investment / float64(e.finance.Years)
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

// HeatMWh (Q_k) is the most heat that a type of plant can sell each year.
func (e *Economics) HeatMWh(plant scenario.PlantType) float64 {
	return plant.HeatMWhPerYear * (1 - e.costs.HeatLoss)
}
