package finance

import (
	"maps"
	"math"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Timing says in which years an item falls.
type Timing int

// The timings of items.
const (
	WhileBuilding Timing = iota // by the shares of finance.construction
	EachYear                    // of operation
	WithOutput                  // each year, less during the ramp-up
	InCreditYears               // with output, for finance.credit_years
	InFirstYear                 // once, on the investment as it was paid
	InLastYear                  // once
)

// timeline turns an amount in the money of year 0 into each year's money, and into a present value.
// Each slice of factors has an entry for every year from 0 to the last.
type timeline struct {
	finance     scenario.Finance
	growths     map[string]scenario.Growth
	first, last int
	// prices is the index of inflation, and discount the value today of 1 in a year's money.
	prices, discount []float64
	// annuity (A) is the present value of 1 in the money of year 0, in each year of operation.
	annuity float64
	// paid is the money paid for an investment of 1, and paidToday is its present value.
	paid, paidToday float64
}

func newTimeline(terms scenario.Finance) timeline {
	t := timeline{finance: terms, growths: maps.Collect(terms.Escalation.Stated()), first: terms.FirstYear(), last: terms.LastYear()}
	for year := range t.last + 1 {
		t.prices = append(t.prices, compound(terms.Inflation, year))
		t.discount = append(t.discount, compound(terms.NominalDiscountRate(), -year))
	}
	t.annuity = annuityFactor(terms.DiscountRate, terms.Years) * compound(terms.DiscountRate, 1-t.first)
	for year, share := range terms.ConstructionShares() {
		t.paid += share * t.prices[year]
		t.paidToday += share * t.prices[year] * t.discount[year]
	}
	return t
}

func compound(rate float64, years int) float64 { return math.Pow(1+rate, float64(years)) }

func annuityFactor(rate float64, years int) float64 {
	if rate == 0 {
		return float64(years)
	}
	return -math.Expm1(-float64(years)*math.Log1p(rate)) / rate
}

// factors is what an amount of 1 comes to in each year. It is the one place that says how an item runs over the years.
func (t *timeline) factors(when Schedule) []float64 {
	factors := make([]float64, t.last+1)
	switch when.Timing {
	case WhileBuilding:
		for year, share := range t.finance.ConstructionShares() {
			factors[year] = share * t.prices[year]
		}
	case InFirstYear:
		if t.first <= t.last { // a scenario that is only loaded may have no years
			factors[t.first] = t.paid
		}
	case InLastYear:
		factors[t.last] = t.prices[t.last]
	default:
		for year := t.first; year <= t.last; year++ {
			factors[year] = t.volume(when.Timing, year-t.first) * t.growth(when.Escalation, year)
		}
	}
	return factors
}

// volume is the share of a yearly item that falls in a year of operation, counted from 0.
func (t *timeline) volume(timing Timing, nth int) float64 {
	switch {
	case timing == InCreditYears && t.finance.CreditYears != nil && nth >= *t.finance.CreditYears:
		return 0
	case timing != EachYear && nth < len(t.finance.RampUp):
		return t.finance.RampUp[nth]
	}
	return 1
}

func (t *timeline) growth(key string, year int) float64 {
	switch growth := t.growths[key]; {
	case growth.Rate != nil:
		return compound(*growth.Rate, year)
	case len(growth.Factors) > 0:
		return growth.Factors[min(year-t.first, len(growth.Factors)-1)]
	}
	return t.prices[year]
}

// depreciationFactors multiply the investment over finance.years.
func (t *timeline) depreciationFactors() []float64 {
	factors, shares := make([]float64, t.last+1), t.finance.Depreciation
	base := t.paid * (1 - t.finance.Grant)
	for nth := range t.finance.Years {
		if len(shares) == 0 {
			factors[t.first+nth] = base
		} else if nth < len(shares) {
			factors[t.first+nth] = base * shares[nth] * float64(t.finance.Years)
		}
	}
	return factors
}

// levelised is the constant amount in the money of year 0, in each year of operation, that is worth as much as the flows.
// It is exactly 1 for flows that only follow inflation.
func (t *timeline) levelised(flows []float64) float64 {
	var value, annuity float64
	for year := t.first; year <= t.last; year++ {
		value += flows[year] * t.discount[year]
		annuity += t.prices[year] * t.discount[year]
	}
	return value / annuity
}

func (t *timeline) presentValue(flows []float64) (value float64) {
	for year, flow := range flows {
		value += flow * t.discount[year]
	}
	return value
}
