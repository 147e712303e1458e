package page

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/reports/internal/chart"
)

// risk is the result of sql/reports/page_risk.sql.
type risk struct {
	Draws               int
	P10                 float64  `json:"npv_p10"`
	P50                 float64  `json:"npv_p50"`
	P90                 float64  `json:"npv_p90"`
	ChanceOfLoss        float64  `json:"chance_of_loss"`
	ChanceOfShortfall   float64  `json:"chance_of_shortfall"`
	RegretMean          *float64 `json:"regret_mean"`
	WorstGap            *float64 `json:"worst_gap"`
	InfeasibleDraws     int      `json:"infeasible_draws"`
	UnprovedDraws       int      `json:"unproved_draws"`
	Covenant            *float64 `json:"dscr_covenant"`
	ChanceBelowCovenant *float64 `json:"chance_below_covenant"`
	// NPVs ascend.
	NPVs    []float64
	Tornado []swing
	Sites   []riskSite
}

type swing struct {
	Factor    scenario.RiskFactor
	Low, High float64
	NPVAtLow  float64 `json:"npv_at_low"`
	NPVAtHigh float64 `json:"npv_at_high"`
}

type riskSite struct {
	Site        string
	X, Y        float64
	ChosenShare float64 `json:"chosen_share"`
	NearbyShare float64 `json:"nearby_share"`
	InPlan      bool    `json:"in_plan"`
}

// Pixels is the width of the site's circle, whose area follows its share.
func (s riskSite) Pixels() float64 { return math.Round(max(26*math.Sqrt(s.ChosenShare), 4)) }

// RiskChart is a histogram of the plan's NPV. Zero is the edge of a bar, so no bar mixes gains and losses.
func (r *report) RiskChart() chart.Plot {
	npvs := r.Risk.NPVs
	x := chart.NewAxis(r.Unit().Size, npvs[0], npvs[len(npvs)-1])
	barsPerTick := 4
	if len(npvs) < 100 {
		barsPerTick = 2
	}
	shares := make([]float64, barsPerTick*(len(x.Ticks)-1))
	width := (x.High - x.Low) / float64(len(shares))
	for _, npv := range npvs {
		shares[min(max(int((npv-x.Low)/width), 0), len(shares)-1)] += 1 / float64(len(npvs))
	}
	plot := chart.Plot{
		Description: "The share of the draws that give the plan each NPV",
		X:           x, XTitle: strings.TrimSuffix("NPV, "+r.UnitName(), ", "), Y: chart.NewAxis(0.01, slices.Max(shares)),
	}
	for i, part := range shares {
		from := x.Low + float64(i)*width
		plot.Bars = append(plot.Bars, chart.Bar{
			X: x.Span(from+0.04*width, from+0.96*width), Y: plot.Y.Span(0, part), Class: direction(from + width/2),
			Tip: fmt.Sprintf("%s of the draws\nNPV from %s to %s", percent(part), r.money(from), figure.Large(from+width)),
		})
	}
	return plot
}

// tornadoLine is one factor, with its worse end first. Base is where the plan's own NPV lies along the bars.
type tornadoLine struct {
	Name, Range   string
	Worse, Better float64
	Loss, Gain    chart.Span
	Base          float64
}

var factorNames = map[scenario.RiskFactor]string{
	scenario.RiskElectricityPrice: "Power price", scenario.RiskHeatPrice: "Heat price", scenario.RiskFuelPrice: "Fuel price",
	scenario.RiskHaulCost: "Haul cost", scenario.RiskInvestment: "Investment", scenario.RiskYield: "Yield",
	scenario.RiskHours: "Running hours", scenario.RiskHeatDemand: "Heat demand", scenario.RiskMaintenance: "O&M",
	scenario.RiskHeatValue: "Heat value", scenario.RiskCollectionCost: "Collection cost", scenario.RiskConstructionDelay: "Construction delay",
}

func (s swing) span() string {
	if s.Factor == scenario.RiskConstructionDelay {
		return figure.Plain(s.Low) + " to " + figure.Plain(s.High) + " years"
	}
	change := func(factor float64) string { return signed(figure.Plain(100*factor-100)) + "%" }
	return change(s.Low) + " to " + change(s.High)
}

// Tornado shows how far each factor alone moves the NPV.
func (r *report) Tornado() []tornadoLine {
	base := r.Plan.NPV
	axis := chart.Axis{Low: base - 1, High: base + 1}
	for _, s := range r.Risk.Tornado {
		axis.Low, axis.High = min(axis.Low, s.NPVAtLow, s.NPVAtHigh), max(axis.High, s.NPVAtLow, s.NPVAtHigh)
	}
	var lines []tornadoLine
	for _, s := range r.Risk.Tornado {
		if s.NPVAtLow > s.NPVAtHigh {
			s.Low, s.High, s.NPVAtLow, s.NPVAtHigh = s.High, s.Low, s.NPVAtHigh, s.NPVAtLow
		}
		lines = append(lines, tornadoLine{
			Name: factorNames[s.Factor], Range: s.span(), Worse: s.NPVAtLow, Better: s.NPVAtHigh,
			Loss: axis.Span(min(s.NPVAtLow, base), min(s.NPVAtHigh, base)),
			Gain: axis.Span(max(s.NPVAtLow, base), max(s.NPVAtHigh, base)), Base: axis.At(base),
		})
	}
	return lines
}
