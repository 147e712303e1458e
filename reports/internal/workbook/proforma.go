package workbook

import (
	"context"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/reports/internal/published"
)

// planFigures is the row of reports/plan_figures.
type planFigures struct {
	Scenario                             scenario.Scenario
	NPV                                  float64
	IRR, EquityIRR                       *float64
	PowerMW, ElectricityMWh, HeatSoldMWh float64
	TonnesPerYear                        float64
	// DebtService is by year.
	DebtService []float64
}

// planItem is a row of reports/plan_items.
type planItem struct {
	Category finance.Category
	Name     string
	Amount   float64
}

// isInvestment leaves out the grant.
func (i planItem) isInvestment() bool {
	return i.Category == finance.Investment && i.Name != finance.GrantItem
}

// proForma restates the plan's years in formulas, from its assumptions and the amounts of its items.
type proForma struct {
	ledger
	plan  planFigures
	terms scenario.Finance
	items []planItem

	taxRate                                    expr
	year, building, operating, output, credits series
	prices, discount                           series
	escalations                                map[string]series
	paid, costs, ebitda, cashFlow              series
	// An item that has a rate comes to that rate times the quantity of its basis.
	rates      map[planItem]expr
	quantities map[finance.Basis]expr
}

func fillProForma(ctx context.Context, study *published.Study) (body, error) {
	plan, err := script.Row[planFigures](ctx, study.Tx, "reports/plan_figures", nil)
	if err != nil || len(study.Plants) == 0 {
		return body{}, err
	}
	p := proForma{plan: plan, terms: plan.Scenario.Finance}
	if p.items, err = script.Rows[planItem](ctx, study.Tx, "reports/plan_items", nil); err != nil {
		return body{}, err
	}
	p.years = p.terms.LastYear() + 1
	p.year = p.line("Year", general, heading, func(t int) expr { return expr{value: float64(t)} })
	npv := p.row("NPV (¤)", strong)
	p.set(p.row("Optimizer's NPV (¤)", note), figureColumn, expr{value: plan.NPV}, whole)
	carried := p.row("NPV with losses carried forward (¤)", strong)
	var results debtResults
	if p.terms.Debt != nil {
		results = debtResults{p.row("Loans (¤)", strong), p.row("Lowest DSCR", strong), p.row("Equity NPV (¤)", strong), p.row("Equity IRR", strong)}
	}
	p.addAssumptions()
	p.addTimeline()
	taxable, tax := p.addProject()
	projectNPV := p.set(npv, figureColumn, p.cashFlow.sumProduct(p.discount), whole)
	p.set(carried, figureColumn, projectNPV.minus(p.addLosses(taxable, tax).sumProduct(p.discount)), whole)
	if p.terms.Debt != nil {
		p.addDebt(results)
	}
	for _, row := range p.rows {
		row[0].Text = study.Label(row[0].Text)
	}
	return body{rows: p.rows, frozenRows: 1, frozenColumns: figureColumn}, nil
}

func (p *proForma) addTimeline() {
	terms, first := p.terms, p.terms.FirstYear()
	discountRate, inflation := p.given("Real discount rate", percent, terms.DiscountRate), p.given("Inflation", percent, terms.Inflation)
	p.row("Factors by year", section)
	p.building = p.schedule("Construction: share paid", factor, 0, terms.ConstructionShares(), 0)
	p.operating = p.schedule("In operation", factor, first, nil, 1)
	p.output = p.schedule("Output: share of full", factor, first, terms.RampUp, 1)
	if p.credits = p.operating; terms.CreditYears != nil {
		p.credits = p.schedule("Years of the production credit", factor, first, slices.Repeat([]float64{1}, *terms.CreditYears), 0)
	}
	p.prices = p.line("Price index", factor, plain, func(t int) expr { return inflation.compounded(p.year[t]) })
	p.escalations = map[string]series{}
	for key, growth := range terms.Escalation.Stated() {
		label := "Escalation: " + strings.ReplaceAll(key, "_", " ")
		if growth.Rate == nil {
			p.escalations[key] = p.schedule(label, factor, first, growth.Factors, growth.Factors[len(growth.Factors)-1])
			continue
		}
		rate := p.given(label, percent, *growth.Rate)
		p.escalations[key] = p.fill(len(p.rows)-1, factor, func(t int, _ expr) expr { return rate.compounded(p.year[t]) })
	}
	p.discount = p.line("Discount factor", "0.0000", plain, func(t int) expr {
		return one.over(discountRate.compounded(p.year[t])).over(p.prices[t])
	})
}

// schedule is a row of inputs: 0 before a year, then the values, then the rest.
func (p *proForma) schedule(label, format string, from int, values []float64, rest float64) series {
	return p.line(label, format, plain, func(t int) expr {
		switch {
		case t < from:
			return expr{}
		case t-from < len(values):
			return expr{value: values[t-from]}
		}
		return expr{value: rest}
	})
}

func (p *proForma) addProject() (taxable, tax series) {
	p.row("Investment (¤)", section)
	p.quantities[finance.OfInvestment], p.paid = p.addTotal("Investment", planItem.isInvestment)
	_, grant := p.addItems(func(i planItem) bool { return i.Name == finance.GrantItem })

	p.row("Operation (¤)", section)
	_, sales := p.addTotal("Sales", func(i planItem) bool { return i.Category == finance.Revenue && i.Name != finance.SalvageItem })
	_, p.costs = p.addTotal("Operating costs", func(i planItem) bool { return i.Category == finance.Expense })
	p.ebitda = p.line("EBITDA", whole, strong, func(t int) expr { return sales[t].minus(p.costs[t]) })
	_, salvage := p.addItems(func(i planItem) bool { return i.Name == finance.SalvageItem })

	p.row("Tax and cash flow, with no debt (¤)", section)
	equalPart := 0.0
	if len(p.terms.Depreciation) == 0 {
		equalPart = 1 / float64(p.terms.Years)
	}
	shares := p.schedule("Depreciation: share", factor, p.terms.FirstYear(), p.terms.Depreciation, equalPart)
	outlay := p.line("Investment less grant", whole, plain, func(t int) expr { return p.paid[t].plus(grant(t)) })
	base := p.set(len(p.rows)-1, figureColumn, outlay.sum(), whole)
	depreciation := p.line("Depreciation", whole, plain, func(t int) expr { return base.times(shares[t]) })
	taxable = p.line("Taxable income", whole, plain, func(t int) expr { return p.ebitda[t].plus(salvage(t)).minus(depreciation[t]) })
	tax = p.line("Income tax", whole, plain, func(t int) expr { return p.taxRate.times(taxable[t]) })
	_, credits := p.addItems(func(i planItem) bool { return i.Category == finance.Tax })
	p.cashFlow = p.line("Cash flow", whole, strong, func(t int) expr {
		flow := p.ebitda[t].plus(salvage(t)).minus(tax[t], credits(t), outlay[t])
		if p.terms.CashFlow == scenario.CashFlowNetOfDepreciation {
			return flow.minus(depreciation[t])
		}
		return flow
	})
	return taxable, tax
}

// addItems gives a row to each item that is picked, and returns the sum of their amounts and of their years.
func (p *proForma) addItems(picks func(planItem) bool) (amount expr, inYear func(t int) expr) {
	var amounts series
	columns := make([]series, p.years)
	for _, item := range p.items {
		rule, listed := finance.Describe(item.Category, item.Name)
		if !listed || !picks(item) {
			continue
		}
		stated := expr{value: item.Amount}
		if rate, follows := p.rates[item]; follows {
			stated = rate.times(p.quantities[rule.Basis])
		}
		stated = p.figure(sentenceCase(item.Name), whole, stated)
		if rule.PartOf != finance.LumpSum {
			p.quantities[rule.PartOf] = p.quantities[rule.PartOf].plus(stated)
		}
		amounts = append(amounts, stated)
		for t, cell := range p.fill(len(p.rows)-1, whole, func(t int, _ expr) expr { return stated.times(p.factorOf(rule.Schedule, t)) }) {
			columns[t] = append(columns[t], cell)
		}
	}
	return amounts.sum(), func(t int) expr { return columns[t].sum() }
}

func (p *proForma) addTotal(label string, picks func(planItem) bool) (expr, series) {
	amount, inYear := p.addItems(picks)
	years := p.line(label, whole, strong, inYear)
	return p.set(len(p.rows)-1, figureColumn, amount, whole), years
}

func (p *proForma) factorOf(when finance.Schedule, t int) expr {
	index := p.prices[t]
	if own, stated := p.escalations[when.Escalation]; stated {
		index = own[t]
	}
	switch when.Timing {
	case finance.WhileBuilding:
		return p.building[t].times(index)
	case finance.WithOutput:
		return p.output[t].times(index)
	case finance.InCreditYears:
		return p.output[t].times(p.credits[t], index)
	case finance.InFirstYear:
		return p.operating[t].minus(p.operating.at(t - 1)).times(p.building.sumProduct(p.prices))
	case finance.InLastYear:
		return p.operating[t].times(one.minus(p.operating.at(t+1)), index)
	}
	return p.operating[t].times(index)
}

// addLosses returns how much more tax each year pays where a loss must wait for a profit.
func (p *proForma) addLosses(taxable, tax series) series {
	p.row("If losses are carried forward (¤)", section)
	losses := p.fill(p.row("Losses not yet used", plain), whole, func(t int, before expr) expr { return before.minus(taxable[t]).orZero() })
	return p.line("Further tax", whole, plain, func(t int) expr {
		return p.taxRate.times(taxable[t].minus(losses.at(t - 1)).orZero()).minus(tax[t])
	})
}
