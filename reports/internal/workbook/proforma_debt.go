package workbook

import (
	"math"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/reports/internal/table"
)

// debtResults are the rows at the top of the pro forma that its debt fills in.
type debtResults struct {
	loan, minDSCR, equityNPV, equityIRR int
}

var months = expr{formula: "12", value: 12}

func (p *proForma) addDebt(results debtResults) {
	debt := p.terms.Debt
	p.row("Debt, which the optimizer did not weigh (¤)", section)
	rate := p.given("Interest rate", percent, debt.Rate)
	loan, drawn, service := p.addLoan(rate)
	p.set(results.loan, figureColumn, loan, whole)
	balance := p.fill(p.row("Balance", plain), whole, func(t int, before expr) expr {
		return before.times(one.plus(rate)).plus(drawn[t]).minus(service[t])
	})
	interest := p.line("Interest in operation", whole, plain, func(t int) expr { return p.operating[t].times(rate, balance.at(t-1)) })
	p.addCover(results.minDSCR, service)

	p.row("Equity (¤)", section)
	fee := p.figure("Fee, paid in year 0", whole, loan.times(p.given("Fee, of the loan", percent, debt.Fee)))
	reserveMonths := p.given("Debt service reserve (months)", general, debt.ReserveMonths)
	workingMonths := p.given("Working capital (months)", general, debt.WorkingCapitalMonths)
	reserveRate := p.given("Interest rate on reserves", percent, debt.ReserveRate)
	reserves := p.line("Reserves", whole, plain, func(t int) expr {
		return reserveMonths.times(service.at(t + 1)).plus(workingMonths.times(p.costs.at(t + 1))).over(months)
	})
	earned := p.line("Interest on reserves", whole, plain, func(t int) expr { return reserveRate.times(reserves.at(t - 1)) })
	taxSaved := p.line("Tax saved by net interest", whole, plain, func(t int) expr { return p.taxRate.times(interest[t].minus(earned[t])) })
	equity := p.line("Equity cash flow", whole, strong, func(t int) expr {
		return p.cashFlow[t].plus(drawn[t]).minus(series{fee}.at(t), service[t], reserves[t].minus(reserves.at(t-1))).plus(earned[t]).plus(taxSaved[t])
	})
	p.set(results.equityNPV, figureColumn, equity.sumProduct(p.discount), whole)
	p.rows[results.equityIRR][figureColumn-1] = irrCell(p.plan.EquityIRR, equity.span().formula)
}

func (p *proForma) addLoan(rate expr) (loan expr, drawn, service series) {
	debt, first := p.terms.Debt, p.terms.FirstYear()
	term := p.given("Term (years)", general, float64(debt.Years))
	lastBuilding := p.year[first-1]
	repaying := p.line("Repaying", general, plain, func(t int) expr {
		return flag(t >= first && t < first+debt.Years, "AND(%[1]s>%[2]s,%[1]s<=%[2]s+%[3]s)", p.year[t], lastBuilding, term)
	})
	toStart := p.line("Value of 1 when operation starts, at the loan's rate", "0.0000", plain, func(t int) expr {
		return rate.compounded(lastBuilding.minus(p.year[t]))
	})
	spending := p.line("Paid for an investment of 1", factor, plain, func(t int) expr { return p.building[t].times(p.prices[t]) })
	owedForOne := p.figure("Owed for it when operation starts", factor, spending.sumProduct(toStart))
	const loanLabel = "Loans, with interest during construction"
	if debt.DSCR > 0 {
		cover, covering := p.given("DSCR that sizes the loans", cents, debt.DSCR), p.coveringEBITDA()
		service = p.line("Debt service", whole, strong, func(t int) expr { return repaying[t].times(covering(t)).over(cover) })
		loan = p.figure(loanLabel, whole, service.sumProduct(toStart))
	} else {
		loan = p.figure(loanLabel, whole, p.given("Loans, of the investment", percent, debt.Share).times(p.quantities[finance.OfInvestment], owedForOne))
		payment := p.figure("Level payment", whole, loan.over(repaying.sumProduct(toStart)))
		service = p.line("Debt service", whole, strong, func(t int) expr { return repaying[t].times(payment) })
	}
	return loan, p.line("Drawn", whole, plain, func(t int) expr { return loan.times(spending[t]).over(owedForOne) }), service
}

// coveringEBITDA leaves out the plants that lose money in a year, since each has its own loan and then pays nothing on it.
func (p *proForma) coveringEBITDA() func(t int) expr {
	debt, first := p.terms.Debt, p.terms.FirstYear()
	losses, differs := make([]float64, debt.Years), false
	for n := range losses {
		covering, ebitda := debt.DSCR*p.plan.DebtService[first+n], p.ebitda[first+n].value
		if covering-max(ebitda, 0) > 1e-9*p.costs[first+n].value {
			losses[n], differs = covering-ebitda, true
		}
	}
	var added series
	if differs {
		added = p.schedule("Losses of single plants, which lower no other plant's loan", whole, first, losses, 0)
	}
	return func(t int) expr { return p.ebitda[t].plus(added.at(t)).orZero() }
}

func (p *proForma) addCover(lowestRow int, service series) {
	lowest := math.Inf(1)
	covers := p.line("DSCR", cents, strong, func(t int) expr {
		cover := p.ebitda[t].over(service[t])
		if service[t].value > 0 {
			lowest = min(lowest, cover.value)
		}
		return call(cover.value, `IF(%s>0,%s,"")`, service[t], cover)
	})
	for t, due := range service {
		if due.value <= 0 {
			p.rows[len(p.rows)-1][yearZeroColumn-1+t].Cell = table.Cell{Kind: table.Text}
		}
	}
	if !math.IsInf(lowest, 1) {
		p.set(lowestRow, figureColumn, call(lowest, "MIN(%s)", covers.span()), cents)
	}
}
