package workbook

import (
	"cmp"
	"strconv"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// rateUnits say how a rate on each basis is labelled and shown.
var rateUnits = map[finance.Basis]struct{ suffix, format string }{
	finance.PerMWh:       {" (¤/MWh)", cents},
	finance.PerHeatMWh:   {" (¤/MWh)", cents},
	finance.PerMW:        {" (¤/MW a year)", cents},
	finance.PerTonne:     {" (¤/t)", cents},
	finance.OfBuildings:  {", of the buildings", percent},
	finance.OfNetworks:   {", of the networks", percent},
	finance.OfInvestment: {", of the investment", percent},
}

// rateNames are for the rates that are not called after their item.
var rateNames = map[string]string{finance.ElectricityItem: "Power price", finance.HeatItem: "Heat price", finance.CapacityItem: "Capacity payment"}

// addAssumptions states each item as a rate on its basis, so that a change in the output or the investment moves
// every item that depends on it. Where plants or cells differ, the rate is their mean.
func (p *proForma) addAssumptions() {
	p.row("Assumptions, in the money of year 0", section)
	taxRate := p.terms.IncomeTaxRate
	if p.terms.CashFlow == scenario.CashFlowNetOfDepreciation {
		taxRate = 0
	}
	p.taxRate = p.given("Income tax", percent, taxRate)
	p.addOutput()
	sizes := p.basisSizes()
	p.rates = map[planItem]expr{}
	for _, item := range p.items {
		rule, _ := finance.Describe(item.Category, item.Name)
		unit, hasRate := rateUnits[rule.Basis]
		if !hasRate || sizes[rule.Basis] == 0 {
			continue
		}
		label, rate := cmp.Or(rateNames[item.Name], sentenceCase(item.Name))+unit.suffix, withoutRounding(item.Amount/sizes[rule.Basis])
		if item.Category == finance.Investment || item.Category == finance.Tax { // a grant or a credit
			p.rates[item] = p.given(label, unit.format, -rate).negated()
		} else {
			p.rates[item] = p.given(label, unit.format, rate)
		}
	}
}

// addOutput gives the quantities of a year. Those of the investment are added up as its rows are written.
func (p *proForma) addOutput() {
	plan := p.plan
	p.quantities = map[finance.Basis]expr{finance.OfBuildings: zero, finance.OfNetworks: zero}
	p.quantities[finance.PerMW] = p.given("Power (MW)", tenths, plan.PowerMW)
	electricity := p.figure("Electricity at full output (MWh a year)", whole,
		p.quantities[finance.PerMW].times(p.given("Running hours a year", whole, plan.ElectricityMWh/plan.PowerMW)))
	p.quantities[finance.PerMWh] = electricity
	p.quantities[finance.PerTonne] = p.figure("Fuel (t a year)", whole,
		electricity.times(p.given("Fuel bought (t/MWh)", factor, plan.TonnesPerYear/plan.ElectricityMWh)))
	if plan.HeatSoldMWh > 0 {
		p.quantities[finance.PerHeatMWh] = p.given("Heat sold (MWh a year)", whole, plan.HeatSoldMWh)
	}
}

func (p *proForma) basisSizes() map[finance.Basis]float64 {
	sizes := map[finance.Basis]float64{}
	for basis, quantity := range p.quantities {
		sizes[basis] = quantity.value
	}
	for _, item := range p.items {
		if rule, _ := finance.Describe(item.Category, item.Name); item.isInvestment() {
			sizes[rule.PartOf] += item.Amount
			sizes[finance.OfInvestment] += item.Amount
		}
	}
	return sizes
}

// withoutRounding gives back 110 for a quotient of 109.99999999999999.
func withoutRounding(quotient float64) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(quotient, 'g', 14, 64), 64)
	return short
}
