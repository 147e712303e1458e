package page

import (
	"fmt"
	"strconv"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/reports/internal/chart"
)

// CashFlowChart has a bar for each year, and a line that ends at the NPV.
func (r *report) CashFlowChart() chart.Plot {
	var amounts []float64
	var cumulative []chart.Point
	for _, y := range r.Years {
		amounts = append(amounts, y.CashFlow, y.CumulativeDiscounted)
		cumulative = append(cumulative, chart.Point{X: float64(y.Year), Y: y.CumulativeDiscounted})
	}
	plot := yearPlot("The cash flow of each year, and the running sum of discounted cash flows", 0, len(r.Years)-1, chart.NewAxis(r.Unit().Size, amounts...))
	for _, y := range r.Years {
		plot.Bars = append(plot.Bars, yearBar(plot, y.Year, y.CashFlow, direction(y.CashFlow),
			fmt.Sprintf("Year %d\nCash flow %s\nDiscounted %s\nCumulative discounted %s",
				y.Year, r.money(y.CashFlow), r.money(y.Discounted), r.money(y.CumulativeDiscounted))))
	}
	plot.Line = plot.Path(cumulative)
	return plot
}

func yearPlot(description string, first, last int, y chart.Axis) chart.Plot {
	plot := chart.Plot{Description: description, X: chart.Axis{Low: float64(first) - 0.6, High: float64(last) + 0.6}, XTitle: "Year", Y: y}
	for year := first; year <= last; year += max(int(figure.Step(float64(last)/6)), 1) {
		plot.X.Ticks = append(plot.X.Ticks, chart.Tick{At: plot.X.At(float64(year)), Label: strconv.Itoa(year)})
	}
	return plot
}

func yearBar(plot chart.Plot, year int, value float64, class, tip string) chart.Bar {
	return chart.Bar{X: plot.X.Span(float64(year)-0.38, float64(year)+0.38), Y: plot.Y.Span(0, value), Class: class, Tip: tip}
}

func direction(amount float64) string {
	if amount < 0 {
		return "out"
	}
	return "in"
}

// SupplyChart is the fuel that the plan buys, cheapest first. The curve must have a step.
func (r *report) SupplyChart() chart.Plot {
	costliest := r.Curve[len(r.Curve)-1]
	costs := []float64{r.Curve[0].CostPerT, costliest.CostPerT}
	// A break-even cost far above the curve would flatten it.
	breakEven := r.BreakEven.BreakEvenPerT
	showBreakEven := breakEven != nil && *breakEven > 0 && *breakEven < 2.5*costliest.CostPerT
	if showBreakEven {
		costs = append(costs, *breakEven)
	}
	plot := chart.Plot{
		Description: "The delivered cost of each tonne that the plan buys, cheapest first",
		X:           chart.Axis{High: costliest.CumulativeTonnes}, XTitle: "Thousand tonnes a year", Y: chart.NewAxis(1, costs...),
	}
	for tonnes, step := 0.0, figure.Step(plot.X.High/6); tonnes <= plot.X.High; tonnes += step {
		plot.X.Ticks = append(plot.X.Ticks, chart.Tick{At: plot.X.At(tonnes), Label: figure.Plain(tonnes / 1000)})
	}
	var points []chart.Point
	for _, s := range r.Curve {
		from := s.CumulativeTonnes - s.Tonnes
		points = append(points, chart.Point{X: from, Y: s.CostPerT}, chart.Point{X: s.CumulativeTonnes, Y: s.CostPerT})
		plot.Bars = append(plot.Bars, chart.Bar{
			X: plot.X.Span(from, s.CumulativeTonnes), Y: plot.Y.Span(0, s.CostPerT), Class: "unseen",
			Tip: fmt.Sprintf("%s %s\n%s t a year at this cost or less", price(s.CostPerT), r.Study.Label("¤/t"), figure.Whole(s.CumulativeTonnes)),
		})
	}
	plot.Line = plot.Path(points)
	plot.Area = plot.Path(append(points, chart.Point{X: costliest.CumulativeTonnes}, chart.Point{}))
	if showBreakEven {
		plot.Rules = []chart.Rule{{At: plot.Y.At(*breakEven), Label: "Break-even mean cost, " + price(*breakEven)}}
	}
	return plot
}

// ledgerLine is a line of the waterfall from revenue to NPV: an item, or the heading and sum of a category.
type ledgerLine struct {
	Name, Class          string
	Amount, PresentValue float64
	IsHeading            bool
	Bar                  chart.Span
}

// Ledger goes from the present value of revenue down to the NPV, which is its last line.
func (r *report) Ledger() []ledgerLine {
	type interval struct{ from, to float64 }
	var lines []ledgerLine
	var intervals []interval
	level, levels := 0.0, []float64{}
	for _, category := range []struct{ key, name string }{
		{"revenue", "Revenue, a year"}, {"expense", "Expenses, a year"}, {"tax", "Tax, a year"}, {"investment", "Investment, once"},
	} {
		heading := ledgerLine{Name: category.name, IsHeading: true}
		var items []ledgerLine
		var itemIntervals []interval
		for _, it := range r.Items {
			if it.Category != category.key {
				continue
			}
			name := capital(it.Item)
			if when, _ := finance.Describe(finance.Category(it.Category), it.Item); when.Timing == finance.InFirstYear || when.Timing == finance.InLastYear {
				name += ", once"
			} else {
				heading.Amount += it.Amount
			}
			heading.PresentValue += it.PresentValue
			items = append(items, ledgerLine{Name: name, Class: direction(it.PresentValue), Amount: it.Amount, PresentValue: it.PresentValue})
			itemIntervals = append(itemIntervals, interval{level, level + it.PresentValue})
			level += it.PresentValue
			levels = append(levels, level)
		}
		if len(items) > 0 {
			lines = append(append(lines, heading), items...)
			intervals = append(append(intervals, interval{}), itemIntervals...)
		}
	}
	lines = append(lines, ledgerLine{Name: "Net present value", Class: "net", PresentValue: r.Plan.NPV, IsHeading: true})
	intervals = append(intervals, interval{0, r.Plan.NPV})
	axis := chart.NewAxis(1, levels...)
	for i, s := range intervals {
		lines[i].Bar = axis.Span(s.from, s.to)
	}
	return lines
}
