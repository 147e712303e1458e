package finance

import "slices"

// The optimizer weighs nothing in this file: it is worked out for the plants that were chosen.

const monthsPerYear = 12

// borrow enters the loan of [finance.debt] and its reserves in each year of one plant.
func (a *Account) borrow() {
	debt := a.economics.finance.Debt
	if debt == nil {
		return
	}
	loan := a.sizeLoan()
	a.Years[0].Fee = debt.Fee * loan
	var before Year
	for t := range a.Years {
		year := &a.Years[t]
		interest := debt.Rate * before.DebtBalance
		if t < a.economics.first+debt.Years-1 { // the last payment leaves only rounding
			year.DebtBalance = before.DebtBalance + interest + year.Drawn - year.DebtService
		}
		if t >= a.economics.first {
			year.Interest = interest
		}
		if t < a.economics.last {
			next := a.Years[t+1]
			year.Reserves = (debt.ReserveMonths*next.DebtService + debt.WorkingCapitalMonths*next.OperatingCosts) / monthsPerYear
		}
		earned := debt.ReserveRate * before.Reserves
		year.financing = year.Drawn - year.Fee - year.DebtService - (year.Reserves - before.Reserves) + earned +
			a.economics.taxRate*(year.Interest-earned)
		before = *year
	}
}

// sizeLoan enters each year's draw and debt service. It returns what is owed when operation starts.
func (a *Account) sizeLoan() (loan float64) {
	e, debt := a.economics, a.economics.finance.Debt
	spending, repaying := e.factors(asBuilt)[:e.first], a.Years[e.first:e.first+debt.Years]
	// owedForOne would be owed, with its interest, if an investment of 1 were all borrowed.
	var owedForOne float64
	for _, paid := range spending {
		owedForOne = owedForOne*(1+debt.Rate) + paid
	}
	for n := range repaying {
		year := &repaying[n]
		if debt.DSCR > 0 {
			year.DebtService = max(year.EBITDA(), 0) / debt.DSCR
		} else {
			year.DebtService = debt.Share * a.Investment * owedForOne / annuityFactor(debt.Rate, debt.Years)
		}
		loan += year.DebtService * compound(debt.Rate, -n-1)
	}
	for t, paid := range spending {
		a.Years[t].Drawn = loan * paid / owedForOne
	}
	return loan
}

// Loan is what is owed when operation starts: the draws, and the interest on them during construction.
func (a Account) Loan() float64 { return a.Years[a.economics.first-1].DebtBalance }

// Equity is all that the owner pays in before operation starts, in the money of each year.
func (a Account) Equity() (paid float64) {
	for _, year := range a.Years[:a.economics.first] {
		paid -= year.EquityCashFlow()
	}
	return paid
}

// BorrowsMoreThanItPays reports whether a loan that is sized by its cover exceeds the investment after the grant.
func (a Account) BorrowsMoreThanItPays() bool {
	debt := a.economics.finance.Debt
	var excess float64
	for _, year := range a.Years {
		excess += year.Drawn - year.Investment()
	}
	return debt != nil && debt.DSCR > 0 && excess > 0
}

// DefersDebtService reports whether a loan that is sized by its cover skips a year, for want of any EBITDA.
// Such a year has no DSCR, so MinDSCR does not show it.
func (a Account) DefersDebtService() bool {
	e := a.economics
	return a.Loan() > 0 && slices.ContainsFunc(a.Years[e.first:e.first+e.finance.Debt.Years], func(y Year) bool { return y.DebtService == 0 })
}

// MinDSCR is the lowest cover of any year with debt service.
func (a Account) MinDSCR() *float64 { return a.MinDSCRUnder(a) }

// MinDSCRUnder is the lowest cover that this account gives to the loans of another, which were signed beforehand.
// Where operation starts later, so do the payments, and the interest of the delay is added to them.
func (a Account) MinDSCRUnder(signed Account) (lowest *float64) {
	debt := signed.economics.finance.Debt
	if debt == nil {
		return nil
	}
	delay := a.economics.first - signed.economics.first
	for t, due := range signed.Years {
		if cover := ratio(a.Years[t+delay].EBITDA(), due.DebtService*compound(debt.Rate, delay)); cover != nil && (lowest == nil || *cover < *lowest) {
			lowest = cover
		}
	}
	return lowest
}

// EquityNPV is that of the owner's flows, at the scenario's discount rate.
func (a Account) EquityNPV() float64 { return a.economics.presentValue(a.flows(Year.EquityCashFlow)) }

// EquityIRR is in money terms.
func (a Account) EquityIRR() *float64 { return uniqueIRR(a.flows(Year.EquityCashFlow)) }

// NPVLossesCarriedForward is the NPV, with no debt, to an owner who can set a loss only against this account's later profits.
func (a Account) NPVLossesCarriedForward() float64 {
	e := a.economics
	npv, losses := a.NPV(), 0.0
	for t, year := range a.Years {
		taxed := max(year.taxableIncome()-losses, 0)
		losses += taxed - year.taxableIncome()
		npv += (year.IncomeTax - e.taxRate*taxed) * e.discount[t]
	}
	return npv
}
