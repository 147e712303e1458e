package page

import (
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/reports/internal/chart"
)

// financing is a row of report_financing.
type financing struct {
	Loan, Equity float64
	MinDSCR      *float64 `json:"min_dscr"`
	EquityIRR    *float64 `json:"equity_irr"`
	EquityNPV    float64  `json:"equity_npv"`
	NPVCarried   float64  `json:"npv_losses_carried_forward"`
}

// FailsToCover reports whether some year's EBITDA is less than its debt service.
func (f financing) FailsToCover() bool { return f.MinDSCR != nil && *f.MinDSCR < 1-1e-9 }

// emissions is a row of report_emissions.
type emissions struct {
	SupplyChainT float64  `json:"supply_chain_t_per_year"`
	GPerMJFuel   *float64 `json:"g_per_mj_fuel"`
	DisplacedT   float64  `json:"displaced_t_per_year"`
	SavingT      float64  `json:"saving_t_per_year"`
	Saving       *float64
}

// nearMiss is a row of report_near_misses.
type nearMiss struct {
	Site            string
	PlantType       string `json:"plant_type"`
	NPV, Investment float64
	PowerPrice      *float64 `json:"break_even_electricity_per_mwh"`
	HeatPrice       *float64 `json:"break_even_heat_per_mwh"`
	Grant           *float64 `json:"break_even_grant"`
}

// Remedies are rounded up, so that the plant does pay at each.
func (m nearMiss) Remedies() []string {
	up := func(value *float64, scale float64, unit string) string {
		if value == nil {
			return "none"
		}
		return figure.Fixed(figure.UpToCents(*value*scale), 2) + unit
	}
	return []string{up(m.PowerPrice, 1, ""), up(m.HeatPrice, 1, ""), up(m.Grant, 100, "%")}
}

// CarriesLosses reports whether the NPV counts on a tax refund for a loss.
func (r *report) CarriesLosses() bool {
	return r.Financing != nil && math.Abs(r.Financing.NPVCarried-r.Plan.NPV) > 1e-6*max(r.Plan.Investment, 1)
}

// RealIRR is the plan's IRR without inflation.
func (r *report) RealIRR() *float64 {
	if r.Plan.IRR == nil {
		return nil
	}
	return new((1+*r.Plan.IRR)/(1+r.Scenario.Finance.Inflation) - 1)
}

// YearsAreAlike reports whether the plan is paid for in year 0 with no grant, and has the same cash flow in each year after.
func (r *report) YearsAreAlike() bool {
	for _, y := range r.Years[1:] {
		if math.Abs(y.CashFlow-r.Plan.CashFlowPerYear) > 0.5 {
			return false
		}
	}
	return r.Scenario.Finance.Grant == 0
}

// HeatIsUnlimited reports whether the plan sells heat to a network with no stated demand.
func (r *report) HeatIsUnlimited() bool {
	return slices.ContainsFunc(r.HeatSales, func(h heatSale) bool { return h.DemandMWh == nil })
}

// coverYear is a year in which the plan pays debt service.
type coverYear struct {
	Year        int
	EBITDA      float64
	DebtService float64 `json:"debt_service"`
}

// CoverChart has a bar for the DSCR of each year.
func (r *report) CoverChart() chart.Plot {
	covers := []float64{1}
	for _, y := range r.Cover {
		covers = append(covers, y.EBITDA/y.DebtService)
	}
	plot := yearPlot("The debt service cover of each year", r.Cover[0].Year, r.Cover[len(r.Cover)-1].Year, chart.NewAxis(1, covers...))
	for n, y := range r.Cover {
		cover := covers[n+1]
		plot.Bars = append(plot.Bars, yearBar(plot, y.Year, cover, direction(cover-1),
			fmt.Sprintf("Year %d\nDSCR %s\nEBITDA %s\nDebt service %s", y.Year, price(cover), r.money(y.EBITDA), r.money(y.DebtService))))
	}
	return plot
}
