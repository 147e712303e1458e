package scenario

import (
	"fmt"
	"math"
	"slices"
)

const (
	maxYears             = 200
	maxConstructionYears = 30
	// shareRounding is how far from 1 a sum of decimals, such as three thirds, may be.
	shareRounding = 1e-6
)

func (n *Finance) validate(f *findings) {
	if f.states("finance.years") {
		f.within("finance.years", float64(n.Years), 1, maxYears)
	}
	f.rate("finance.discount_rate", n.DiscountRate)
	f.rate("finance.income_tax_rate", n.IncomeTaxRate)
	f.rate("finance.building_tax_rate", n.BuildingTaxRate)
	f.notNegative("finance.electricity_per_mwh", n.ElectricityPerMWh)
	f.notNegative("finance.heat_per_mwh", n.HeatPerMWh)
	f.oneOf("finance.cash_flow", &n.CashFlow, CashFlowAfterTax, CashFlowNetOfDepreciation)

	f.notNegative("finance.capacity_per_mw_year", n.CapacityPerMWYear)
	f.notNegative("finance.credit_per_mwh", n.CreditPerMWh)
	if n.CreditYears != nil {
		f.within("finance.credit_years", float64(*n.CreditYears), 0, maxYears)
	}
	f.share("finance.grant", n.Grant)
	f.share("finance.investment_credit", n.InvestmentCredit)
	f.rate("finance.insurance_rate", n.InsuranceRate)
	if math.Abs(n.Salvage) > 1 {
		f.wrong("finance.salvage", n.Salvage, "it is a share of the investment from -1 to 1, so write 0.1 for 10%")
	}
	f.notNegative("finance.carbon_per_t", n.CarbonPerT)
	n.validateSchedules(f)
	n.validateGrowth(f)
	if n.Debt != nil {
		n.validateDebt(f)
	}
}

func (n *Finance) validateSchedules(f *findings) {
	const construction, rampUp, depreciation = "finance.construction", "finance.ramp_up", "finance.depreciation"
	if sum := f.shares(construction, n.Construction); n.Construction != nil && math.Abs(sum-1) > shareRounding {
		f.add(construction, "adds up to "+number(sum), "the shares paid in years 0, 1 and so on must add up to 1, as in [0.4, 0.6]")
	}
	if len(n.Construction) > maxConstructionYears {
		f.add(construction, fmt.Sprintf("has %d years", len(n.Construction)), fmt.Sprintf("give at most %d", maxConstructionYears))
	}
	f.shares(rampUp, n.RampUp)
	n.withinLife(f, rampUp, len(n.RampUp))
	if sum := f.shares(depreciation, n.Depreciation); sum > 1+shareRounding {
		f.add(depreciation, "adds up to "+number(sum), "the shares of the investment must add up to 1 or less")
	}
	if n.Depreciation != nil && len(n.Depreciation) == 0 {
		f.add(depreciation, "is empty", "write [0] for no depreciation, or leave the key out for equal parts")
	}
	n.withinLife(f, depreciation, len(n.Depreciation))
}

// shares checks a list of them, and returns their sum.
func (f *findings) shares(key string, shares []float64) (sum float64) {
	for _, share := range shares {
		if share < 0 || share > 1 {
			f.add(key, "holds "+number(share), "give a share from 0 to 1 for each year, such as 0.7 for 70%")
		}
		sum += share
	}
	return sum
}

func (n *Finance) withinLife(f *findings, key string, years int) {
	if n.Years > 0 && years > n.Years {
		f.add(key, fmt.Sprintf("runs for %d years, but finance.years is %d", years, n.Years), "shorten it, or give the plant a longer life")
	}
}

func (n *Finance) validateGrowth(f *findings) {
	f.growthRate("finance.inflation", n.Inflation)
	for name, growth := range n.Escalation.Stated() {
		key := "finance.escalation." + name
		switch {
		case growth.Rate != nil:
			f.growthRate(key, *growth.Rate)
		case len(growth.Factors) == 0 || slices.Min(growth.Factors) < 0:
			f.add(key, "is not a list of factors of 0 or more", "give a factor for each year of operation, as in [1, 1.05, 1.1], or one yearly rate, as in 0.02")
		}
	}
}

func (f *findings) growthRate(key string, rate float64) {
	if rate < -0.5 || rate >= 1 {
		f.wrong(key, rate, "it is a yearly rate between -0.5 and 1, so write 0.02 for 2% a year")
	}
}

func (n *Finance) validateDebt(f *findings) {
	const section = "finance.debt"
	const share, dscr, rate, years = section + ".share", section + ".dscr", section + ".rate", section + ".years"
	debt := n.Debt
	switch {
	case f.states(share) && f.states(dscr):
		f.add(dscr, "is stated beside "+share, "each sets the size of the loan, so keep one; risk.dscr_covenant tests a loan against a DSCR")
	case f.states(dscr):
		f.within(dscr, debt.DSCR, 1, 100)
	case !f.states(share):
		f.missing(share, "size the loan by a share of the investment, as in share = 0.6, or by its cover, as in dscr = 1.4")
	}
	f.share(share, debt.Share)
	if debt.Share+n.Grant > 1+shareRounding && !f.isSettled("finance.grant") {
		f.add(share, "and finance.grant add up to "+number(debt.Share+n.Grant), "both are shares of the whole investment, so lower one")
	}
	if !f.states(rate) {
		f.missing(rate, "give the interest in money terms, as in rate = 0.07")
	}
	f.rate(rate, debt.Rate)
	if !f.states(years) {
		f.missing(years, "give the term from the start of operation, as in years = 15")
	}
	f.within(years, float64(debt.Years), 1, maxYears)
	n.withinLife(f, years, debt.Years)
	f.rate(section+".fee", debt.Fee)
	f.within(section+".reserve_months", debt.ReserveMonths, 0, 36)
	f.within(section+".working_capital_months", debt.WorkingCapitalMonths, 0, 36)
	f.rate(section+".reserve_rate", debt.ReserveRate)
}

// warnOfFinance finds keys that need another to have any effect, and rates that were written as a list of factors.
func (s *Scenario) warnOfFinance(f *findings) {
	n := s.Finance
	if n.CreditPerMWh == 0 {
		f.noEffect("finance.credit_years", "there is no finance.credit_per_mwh", "add that or remove this")
	}
	if n.CarbonPerT > 0 && s.Emissions.ElectricityKgPerMWh+s.Emissions.HeatKgPerMWh == 0 {
		f.add("finance.carbon_per_t", "earns nothing, as no fossil energy is displaced", "state electricity_kg_per_mwh or heat_kg_per_mwh under [emissions]")
	}
	if n.Debt == nil {
		f.noEffect("risk.dscr_covenant", "there is no [finance.debt]", "add that or remove this")
	}
	const highestLikelyRate = 0.2
	for name, growth := range n.Escalation.Stated() {
		if len(growth.Factors) > 0 && slices.Max(growth.Factors) > 0 && slices.Max(growth.Factors) <= highestLikelyRate {
			f.add("finance.escalation."+name, "is a list, so it holds factors on the stated figure, and they are all small", "write 1.02 for 2% more, or one yearly rate with no brackets")
		}
	}
}
