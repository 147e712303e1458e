package finance

// Each measure that may not exist is nil where it does not.

// NPV is the present value of the cash flows, less the investment.
func (a Account) NPV() float64 { return a.economics.annuity*a.CashFlowPerYear - a.Investment }

// IRR is the discount rate at which the NPV is 0. One outlay followed by equal
// receipts has exactly one; anything else has none.
func (a Account) IRR() *float64 {
	if a.Investment <= 0 || a.CashFlowPerYear <= 0 {
		return nil
	}
	// The annuity factor falls from infinity at -1, and stays under 1/rate above 0.
	low, high := -1.0, a.CashFlowPerYear/a.Investment
	for range 200 {
		middle := (low + high) / 2
		if annuityFactor(middle, a.economics.finance.Years)*a.CashFlowPerYear > a.Investment {
			low = middle
		} else {
			high = middle
		}
	}
	return &high
}

// PaybackYears is how long undiscounted cash flows take to repay the investment, if they do so in the plant's life.
func (a Account) PaybackYears() *float64 {
	years := ratio(a.Investment, a.CashFlowPerYear)
	if years == nil || *years > float64(a.economics.finance.Years) {
		return nil
	}
	return years
}

// LCOEPerMWh is the levelised cost of electricity, before income tax and net of heat and surplus sales.
func (a Account) LCOEPerMWh() *float64 {
	return ratio(a.Investment/a.economics.annuity+a.expenses-a.otherRevenues, a.ElectricityMWh)
}

// FuelCostPerT is the mean cost of a delivered tonne.
func (a Account) FuelCostPerT() *float64 { return ratio(a.fuelCost, a.TonnesPerYear) }

// MeanHaulKM is the mean haul, weighted by tonnes.
func (a Account) MeanHaulKM() *float64 { return ratio(a.tonneKM, a.TonnesPerYear) }

// BreakEvenElectricityPerMWh is the power price at which the NPV is 0.
func (a Account) BreakEvenElectricityPerMWh() *float64 {
	return ratio(a.powerRevenue-a.yearlyHeadroom(), a.ElectricityMWh)
}

// BreakEvenFuelPerT is the mean cost of a delivered tonne at which the NPV is 0.
func (a Account) BreakEvenFuelPerT() *float64 {
	return ratio(a.fuelCost+a.yearlyHeadroom(), a.TonnesPerYear)
}

// yearlyHeadroom is how much income before tax could be lost each year until the NPV is 0.
func (a Account) yearlyHeadroom() float64 { return a.NPV() / a.economics.afterTaxAnnuity() }

func ratio(amount, per float64) *float64 {
	if per <= 0 {
		return nil
	}
	quotient := amount / per
	return &quotient
}
