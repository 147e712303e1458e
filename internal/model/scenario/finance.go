package scenario

import (
	"encoding/json"
	"iter"
	"reflect"
)

// The values of finance.cash_flow.
const (
	CashFlowAfterTax          = "after-tax"
	CashFlowNetOfDepreciation = "net-of-depreciation"
)

// Finance is the [finance] section. The zero value of an omitempty key is its default,
// since stored runs lack the keys that are newer than they are.
type Finance struct {
	Years             int     `toml:"years" json:"years"`
	DiscountRate      float64 `toml:"discount_rate" json:"discount_rate"`
	IncomeTaxRate     float64 `toml:"income_tax_rate" json:"income_tax_rate"`
	BuildingTaxRate   float64 `toml:"building_tax_rate" json:"building_tax_rate"`
	ElectricityPerMWh float64 `toml:"electricity_per_mwh" json:"electricity_per_mwh"`
	HeatPerMWh        float64 `toml:"heat_per_mwh" json:"heat_per_mwh"`
	SurplusPerT       float64 `toml:"surplus_per_t" json:"surplus_per_t"`
	CashFlow          string  `toml:"cash_flow" json:"cash_flow"`

	Inflation    float64    `toml:"inflation" json:"inflation,omitempty"`
	Construction []float64  `toml:"construction" json:"construction,omitempty"`
	RampUp       []float64  `toml:"ramp_up" json:"ramp_up,omitempty"`
	Depreciation []float64  `toml:"depreciation" json:"depreciation,omitempty"`
	Escalation   Escalation `toml:"escalation" json:"escalation,omitzero"`

	CapacityPerMWYear float64 `toml:"capacity_per_mw_year" json:"capacity_per_mw_year,omitempty"`
	CreditPerMWh      float64 `toml:"credit_per_mwh" json:"credit_per_mwh,omitempty"`
	// CreditYears is nil where the credit lasts for the plant's life.
	CreditYears      *int    `toml:"credit_years" json:"credit_years,omitempty"`
	Grant            float64 `toml:"grant" json:"grant,omitempty"`
	InvestmentCredit float64 `toml:"investment_credit" json:"investment_credit,omitempty"`
	InsuranceRate    float64 `toml:"insurance_rate" json:"insurance_rate,omitempty"`
	Salvage          float64 `toml:"salvage" json:"salvage,omitempty"`
	CarbonPerT       float64 `toml:"carbon_per_t" json:"carbon_per_t,omitempty"`

	Debt *Debt `toml:"debt" json:"debt,omitempty"`
}

// ConstructionShares is the share of the investment that is paid in each year from 0.
func (n Finance) ConstructionShares() []float64 {
	if len(n.Construction) == 0 {
		return []float64{1}
	}
	return n.Construction
}

// FirstYear is the first year of operation.
func (n Finance) FirstYear() int { return max(len(n.Construction), 1) }

// LastYear is the last year of operation.
func (n Finance) LastYear() int { return n.FirstYear() + n.Years - 1 }

// NominalDiscountRate applies to flows in the money of their year.
func (n Finance) NominalDiscountRate() float64 {
	return n.DiscountRate + n.Inflation + n.DiscountRate*n.Inflation
}

// Debt is the [finance.debt] section. It has Share or DSCR, not both.
type Debt struct {
	Share                float64 `toml:"share" json:"share,omitempty"`
	DSCR                 float64 `toml:"dscr" json:"dscr,omitempty"`
	Rate                 float64 `toml:"rate" json:"rate"`
	Years                int     `toml:"years" json:"years"`
	Fee                  float64 `toml:"fee" json:"fee,omitempty"`
	ReserveMonths        float64 `toml:"reserve_months" json:"reserve_months,omitempty"`
	WorkingCapitalMonths float64 `toml:"working_capital_months" json:"working_capital_months,omitempty"`
	ReserveRate          float64 `toml:"reserve_rate" json:"reserve_rate,omitempty"`
}

// Escalation is the [finance.escalation] section.
type Escalation struct {
	Electricity Growth `toml:"electricity" json:"electricity,omitzero"`
	Heat        Growth `toml:"heat" json:"heat,omitzero"`
	Capacity    Growth `toml:"capacity" json:"capacity,omitzero"`
	Credit      Growth `toml:"credit" json:"credit,omitzero"`
	Fuel        Growth `toml:"fuel" json:"fuel,omitzero"`
	Haul        Growth `toml:"haul" json:"haul,omitzero"`
	Maintenance Growth `toml:"maintenance" json:"maintenance,omitzero"`
	Insurance   Growth `toml:"insurance" json:"insurance,omitzero"`
	BuildingTax Growth `toml:"building_tax" json:"building_tax,omitzero"`
}

// Stated lists the keys that have a growth of their own.
func (e Escalation) Stated() iter.Seq2[string, Growth] {
	return func(yield func(string, Growth) bool) {
		for field, value := range reflect.ValueOf(e).Fields() {
			if !value.IsZero() && !yield(field.Tag.Get("toml"), value.Interface().(Growth)) {
				return
			}
		}
	}
}

// Growth is how a price moves in money terms: by a yearly rate, or by a factor for each year of operation.
// With neither, it follows inflation. A file and JSON hold it as a number or as a list.
type Growth struct {
	Rate    *float64
	Factors []float64
}

// MarshalJSON writes the rate or the list.
func (g Growth) MarshalJSON() ([]byte, error) {
	if g.Rate != nil {
		return json.Marshal(g.Rate)
	}
	return json.Marshal(g.Factors)
}

// UnmarshalJSON reads a rate or a list.
func (g *Growth) UnmarshalJSON(text []byte) error {
	if text[0] == '[' {
		return json.Unmarshal(text, &g.Factors)
	}
	return json.Unmarshal(text, &g.Rate)
}

// Emissions is the [emissions] section, in kg of CO2e.
type Emissions struct {
	HarvestKgPerT       float64 `toml:"harvest_kg_per_t" json:"harvest_kg_per_t,omitempty"`
	ProcessingKgPerT    float64 `toml:"processing_kg_per_t" json:"processing_kg_per_t,omitempty"`
	HaulKgPerTKM        float64 `toml:"haul_kg_per_t_km" json:"haul_kg_per_t_km,omitempty"`
	ElectricityKgPerMWh float64 `toml:"electricity_kg_per_mwh" json:"electricity_kg_per_mwh,omitempty"`
	HeatKgPerMWh        float64 `toml:"heat_kg_per_mwh" json:"heat_kg_per_mwh,omitempty"`
}
