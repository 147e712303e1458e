// Package comparison finds what the published plans of several scenarios share, and where they differ.
package comparison

import (
	"context"
	"slices"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/reports/internal/published"
)

// Comparison holds its plans in the order asked for. Every list that has an entry for each plan keeps that order.
type Comparison struct {
	Plans       []Plan
	Sites       []Site
	Differences []Difference
}

// Plan is the result of sql/reports/compare.sql.
type Plan struct {
	Study        *published.Study `json:"-"`
	NPV          float64
	Bound        *float64
	Years        int
	DiscountRate float64 `json:"discount_rate"`
	CashFlowMode string  `json:"cash_flow_mode"`
	// Plants are in the order of their rank.
	Plants      []Plant
	Assumptions map[string]*Value
	// Contents has the fingerprint of each layer's data.
	Contents map[string]string
	Warnings []string
}

// Read compares studies that have plans, and share a transaction.
func Read(ctx context.Context, studies []*published.Study) (*Comparison, error) {
	c := &Comparison{}
	for _, study := range studies {
		if err := study.Use(ctx); err != nil {
			return nil, err
		}
		plan, err := script.Value[Plan](ctx, study.Tx, "reports/compare", nil)
		if err != nil {
			return nil, err
		}
		plan.Study = study
		c.Plans = append(c.Plans, plan)
	}
	c.matchSites()
	c.findDifferences()
	return c, nil
}

func same[T comparable](plans []Plan, property func(Plan) T) bool {
	return !slices.ContainsFunc(plans, func(p Plan) bool { return property(p) != property(plans[0]) })
}

// OneCurrency reports whether the plans' sums of money can be compared.
func (c *Comparison) OneCurrency() bool {
	return same(c.Plans, func(p Plan) string { return p.Study.Currency })
}

// NPVChange is a plan's NPV less the first plan's. It is nil for the first, and where their currencies differ.
func (c *Comparison) NPVChange(plan int) *float64 {
	if plan == 0 || c.Plans[plan].Study.Currency != c.Plans[0].Study.Currency {
		return nil
	}
	return new(c.Plans[plan].NPV - c.Plans[0].NPV)
}

// Cautions say why the figures may not be like for like.
func (c *Comparison) Cautions() (cautions []string) {
	if !c.OneCurrency() {
		cautions = append(cautions, "The currencies differ. Each sum is in its own scenario's currency, and none is converted.")
	}
	basis := func(p Plan) [2]float64 { return [2]float64{p.DiscountRate, float64(p.Years)} }
	if !same(c.Plans, basis) || !same(c.Plans, func(p Plan) string { return p.CashFlowMode }) {
		cautions = append(cautions, "The discount rates, lives or kinds of cash flow differ, so the same plant would have another NPV in each.")
	}
	if !c.oneGrid() {
		cautions = append(cautions, "The grids differ, which alone can move a plant and change an NPV. Plants within one cell of each other count as the same site.")
	}
	for i, plan := range c.Plans {
		if c.NPVChange(i) != nil && (plan.mayOvertake(c.Plans[0]) || c.Plans[0].mayOvertake(plan)) {
			cautions = append(cautions, "The NPVs of "+c.Plans[0].Study.Name+" and "+plan.Study.Name+
				" are closer than the search proved them, so a longer search could change their order.")
		}
	}
	return cautions
}

// Warning is one that some of the runs gave.
type Warning struct {
	Text      string
	Scenarios []string
}

// Warnings lists each once, since variants of one base share most of theirs.
func (c *Comparison) Warnings() (warnings []Warning) {
	for _, plan := range c.Plans {
		for _, text := range plan.Warnings {
			i := slices.IndexFunc(warnings, func(w Warning) bool { return w.Text == text })
			if i < 0 {
				i, warnings = len(warnings), append(warnings, Warning{Text: text})
			}
			warnings[i].Scenarios = append(warnings[i].Scenarios, plan.Study.Name)
		}
	}
	return warnings
}

// mayOvertake reports whether p is behind the other by less than its own proof allows it to gain.
func (p Plan) mayOvertake(other Plan) bool {
	const rounding = 0.5
	return p.NPV < other.NPV-rounding && (p.Bound == nil || *p.Bound > other.NPV)
}
