package page

import (
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
)

// Headline is the recommendation. It never says "build" of a plan that loses money.
func (r *report) Headline() string {
	fleet := figure.Count(len(r.Plants), "plant") + ", " + figure.Plain(r.Plan.PowerMW) + "\u00a0MW"
	if len(r.Plants) > 1 {
		fleet += " in all"
	}
	switch {
	case len(r.Plants) == 0 && r.Plan.Proved:
		return "Build nothing: no plant is profitable on these assumptions"
	case len(r.Plants) == 0:
		return "The search found no profitable plant on these assumptions"
	case r.Plan.NPV < 0:
		return fmt.Sprintf("The best plan found loses %s in present value, with %s", r.money(-r.Plan.NPV), fleet)
	}
	return fmt.Sprintf("Build %s, for a net present value of %s", fleet, r.money(r.Plan.NPV))
}

// claim is a finding in bold, and its detail.
type claim struct {
	Lead, Detail string
}

// Proof says how close the plan is to the best. Its figures round up, so as never to claim more than was proved.
func (r *report) Proof() claim {
	if r.Plan.Bound == nil || r.Plan.Gap == nil {
		return claim{"Not proved.", "The search found no upper limit on the NPV, so a better plan may exist."}
	}
	scope := fmt.Sprintf("On these assumptions, no plan among the %s", figure.Count(r.Candidates, "candidate site"))
	if r.HasTerms() {
		scope = fmt.Sprintf("On these assumptions and your terms, no plan among the %s", figure.Count(r.Candidates, "candidate site"))
	}
	possibleGain := *r.Plan.Bound - r.Plan.NPV
	if possibleGain < 0.005 {
		return claim{"Proved to be the best.", scope + " has a higher NPV."}
	}
	detail := fmt.Sprintf("%s can beat it by more than %s%s.", scope, r.Study.Label("¤\u00a0"), figure.Whole(math.Ceil(possibleGain)))
	switch {
	case len(r.Plants) == 0:
		return claim{"Not proved to be the best.", detail}
	case r.Plan.Proved:
		return claim{"Proved within " + figure.Gap(*r.Plan.Gap) + " of the best.", detail}
	}
	return claim{"Proved only within " + figure.Gap(*r.Plan.Gap) + " of the best.",
		detail + " That is more than the " + rate(r.Scenario.Optimize.Gap) + " that was asked for."}
}

// HasTerms reports whether the investor set a budget or named any site.
func (r *report) HasTerms() bool {
	return r.Terms.Budget != nil || len(r.Terms.RequiredSites)+len(r.Terms.ForbiddenSites) > 0
}

// Oversold reports whether the consumer is sold more heat than it needs, ignoring rounding. Only a run of release 0.1.0 can be.
func (h heatSale) Oversold() bool { return h.OversoldMWh > 1e-9*h.HeatSoldMWh }

// Served is the share of the network's demand that the plan sells it, or nil where none is stated.
func (h heatSale) Served() *float64 {
	if h.DemandMWh == nil {
		return nil
	}
	return share(h.HeatSoldMWh, *h.DemandMWh)
}

// OversellsHeat reports whether any consumer is oversold.
func (r *report) OversellsHeat() bool { return slices.ContainsFunc(r.HeatSales, heatSale.Oversold) }

// margin is how far a price may move before the NPV is zero.
type margin struct {
	Name, Unit, Verdict string
	Assumed, BreakEven  float64
	// Longest is the larger of the two prices.
	Longest float64
}

// Margins sets the assumed power price and fuel cost beside their break-even values.
func (r *report) Margins() []margin {
	var margins []margin
	add := func(name, per string, assumed, breakEven *float64) {
		if assumed == nil || breakEven == nil {
			return
		}
		m := margin{Name: name, Unit: r.Study.Label("¤/" + per), Assumed: *assumed, BreakEven: *breakEven, Longest: max(*assumed, *breakEven)}
		move := "rise"
		if m.BreakEven < m.Assumed {
			move = "fall"
		}
		if m.Assumed > 0 {
			move += " by " + percent(math.Abs(m.BreakEven/m.Assumed-1))
		}
		switch {
		case m.BreakEven < 0 && r.Plan.NPV >= 0:
			m.Verdict = "could be zero, and the plan would still be profitable"
		case m.BreakEven < 0:
			m.Verdict = "could be zero, and the plan would still lose money"
		case r.Plan.NPV >= 0:
			m.Verdict = "can " + move + " before the NPV is zero"
		default:
			m.Verdict = "must " + move + " for the NPV to reach zero"
		}
		margins = append(margins, m)
	}
	add("The power price", "MWh", &r.BreakEven.ElectricityPerMWh, r.BreakEven.BreakEvenPerMWh)
	add("The cost of delivered fuel", "t", r.BreakEven.FuelCostPerT, r.BreakEven.BreakEvenPerT)
	return margins
}

// DiscountedPaybackYear is the year by whose end discounted cash flows have repaid the investment for good, or 0.
func (r *report) DiscountedPaybackYear() (year int) {
	for _, y := range r.Years[r.Scenario.Finance.FirstYear():] {
		if y.CumulativeDiscounted < 0 {
			year = 0
		} else if year == 0 {
			year = y.Year
		}
	}
	return year
}

// MarkerPixels is the width of a plant on the map. It grows with the plant's power, and shrinks when there are many plants.
func (r *report) MarkerPixels(powerMW float64) float64 {
	most := 0.0
	for _, kind := range r.Fleet {
		most = max(most, kind.PowerMW)
	}
	smallest, growth := 17.0, 13.0
	if len(r.Plants) > 30 {
		smallest, growth = 14, 5
	}
	return math.Round(smallest + growth**share(powerMW, most))
}

// MillTonnes is what the existing mills take together.
func (r *report) MillTonnes() (tonnes *float64) {
	tonnes = new(0.0)
	for _, m := range r.Mills {
		*tonnes += m.TonnesPerYear
	}
	return tonnes
}
