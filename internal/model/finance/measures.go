package finance

// Each measure that may not exist is nil where it does not.

// NPV is the present value of the years' cash flows.
func (a Account) NPV() float64 { return a.economics.presentValue(a.flows(Year.CashFlow)) }

// Discounted is each year's cash flow, discounted to year 0.
func (a Account) Discounted() []float64 {
	flows := a.flows(Year.CashFlow)
	for t := range flows {
		flows[t] *= a.economics.discount[t]
	}
	return flows
}

// CashFlowPerYear is the levelised cash flow of the years of operation, in the money of year 0.
func (a Account) CashFlowPerYear() float64 { return a.economics.levelised(a.flows(Year.CashFlow)) }

// IRR is in money terms, so it includes inflation.
func (a Account) IRR() *float64 { return uniqueIRR(a.flows(Year.CashFlow)) }

// PaybackYears is the time from year 0 until the sum of the cash flows, each in the money of its year, is no longer negative and stays so.
func (a Account) PaybackYears() *float64 {
	var sum, years float64
	earns := false
	for t, flow := range a.flows(Year.CashFlow) {
		if sum < 0 && sum+flow >= 0 {
			years = float64(t-1) - sum/flow
		}
		sum += flow
		earns = earns || flow > 0
	}
	const rounding = 1e-12
	switch {
	case !earns || sum < -rounding*a.Investment:
		return nil
	case sum < 0:
		years = float64(a.economics.last)
	}
	return &years
}

// LCOEPerMWh is the levelised cost of electricity in the money of year 0: before income tax, and net of all other income.
func (a Account) LCOEPerMWh() *float64 {
	e := a.economics
	netCost := e.presentValue(a.flows(func(y Year) float64 { return y.Investment() + y.OperatingCosts + y.Credits - y.Revenue() }))
	output := e.levelised(e.factors(Schedule{Timing: WithOutput}))
	return ratio(netCost/e.annuity+a.powerRevenue*e.levelisingOf(powerSales), a.ElectricityMWh*output)
}

// FuelCostPerT is the mean cost of a delivered tonne, in the money of year 0.
func (a Account) FuelCostPerT() *float64 { return ratio(a.fuelCost, a.TonnesPerYear) }

// MeanHaulKM is the mean haul, weighted by tonnes.
func (a Account) MeanHaulKM() *float64 { return ratio(a.tonneKM, a.TonnesPerYear) }

// BreakEvenElectricityPerMWh is the power price of year 0 at which the NPV is 0, with its escalation unchanged.
func (a Account) BreakEvenElectricityPerMWh() *float64 {
	levelising := a.economics.levelisingOf(powerSales)
	return ratio(levelising*a.powerRevenue-a.yearlyHeadroom(), levelising*a.ElectricityMWh)
}

// BreakEvenFuelPerT is the mean cost of a delivered tonne in year 0 at which the NPV is 0, with all its parts moving in proportion.
func (a Account) BreakEvenFuelPerT() *float64 {
	levelising := a.economics.levelised(a.economics.factors(asFuel))
	if a.fuelCost > 0 {
		levelising = a.levelisedFuelCost / a.fuelCost
	}
	return ratio(a.levelisedFuelCost+a.yearlyHeadroom(), levelising*a.TonnesPerYear)
}

// yearlyHeadroom is how much levelised income before tax could be lost until the NPV is 0.
func (a Account) yearlyHeadroom() float64 { return a.NPV() / a.economics.afterTaxAnnuity() }

func ratio(amount, per float64) *float64 {
	if per <= 0 {
		return nil
	}
	quotient := amount / per
	return &quotient
}
