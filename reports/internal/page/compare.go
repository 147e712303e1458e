package page

import (
	"context"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/reports/internal/comparison"
	"github.com/fuelshed/fuelshed/reports/internal/palette"
)

// sideBySide is what compare.html sees.
type sideBySide struct {
	*comparison.Comparison
	// Reports and Maps have an entry for each plan.
	Reports []*report
	Maps    []template.HTML
}

// WriteComparison writes the plans side by side. A site has one number and one colour on all of their maps.
func WriteComparison(ctx context.Context, c *comparison.Comparison, w io.Writer) error {
	s := &sideBySide{Comparison: c}
	for i, plan := range c.Plans {
		if err := plan.Study.Use(ctx); err != nil {
			return err
		}
		r, err := read(ctx, plan.Study)
		if err != nil {
			return err
		}
		s.numberPlants(r, i)
		// Each map is written apart, since its words have its scenario's currency.
		var drawn strings.Builder
		if err := r.execute(&drawn, "compared map", r); err != nil {
			return err
		}
		s.Reports, s.Maps = append(s.Reports, r), append(s.Maps, template.HTML(drawn.String()))
	}
	return s.Reports[0].execute(w, "compare.html", s)
}

func (s *sideBySide) numberPlants(r *report, plan int) {
	for i := range r.Plants {
		site := slices.IndexFunc(s.Sites, func(site comparison.Site) bool { return site.Plants[plan] == &s.Plans[plan].Plants[i] })
		badge := s.Badge(site)
		r.Plants[i].Rank, r.Plants[i].Colour = badge.Rank, badge.Colour
	}
}

// Badge marks one of Sites.
func (*sideBySide) Badge(site int) plant { return plant{Rank: site + 1, Colour: palette.Series(site)} }

// Money is an amount in a plan's own currency. It may wrap, so that a phone has room for several columns.
func (s *sideBySide) Money(plan int, amount float64) string {
	return strings.ReplaceAll(s.Reports[plan].money(amount), "\u00a0", " ")
}

// Price is Money for a price, which may be absent.
func (s *sideBySide) Price(plan int, amount *float64) string {
	return orNone(func(v float64) string { return s.Plans[plan].Study.Label("¤\u00a0") + price(v) })(amount)
}

// Change writes how a plan's NPV differs from the first's.
func (s *sideBySide) Change(plan int) string {
	if change := s.NPVChange(plan); change != nil {
		return signed(figure.Large(*change))
	}
	return ""
}

// Headline gives the range of the NPVs, if they are in one currency.
func (s *sideBySide) Headline() string {
	plans := figure.Count(len(s.Plans), "plan")
	if !s.OneCurrency() {
		return plans + " in different currencies"
	}
	low, high := s.Plans[0].NPV, s.Plans[0].NPV
	for _, plan := range s.Plans {
		low, high = min(low, plan.NPV), max(high, plan.NPV)
	}
	money := s.Reports[0].money
	if money(low) == money(high) {
		return fmt.Sprintf("%s with a net present value of %s", plans, money(low))
	}
	return fmt.Sprintf("%s, with net present values from %s to %s", plans, money(low), figure.Large(high))
}

// Agreement says which sites all plans choose.
func (s *sideBySide) Agreement() claim {
	var shared, samePlant int
	for _, site := range s.Sites {
		if site.InAll() {
			shared++
		}
		if site.SamePlantInAll() {
			samePlant++
		}
	}
	switch {
	case len(s.Sites) == 0:
		return claim{Lead: "No plan builds a plant."}
	case shared == 0:
		return claim{"No site is in every plan.", "Together they use " + figure.Count(len(s.Sites), "site") + "."}
	}
	return claim{
		fmt.Sprintf("Every plan builds at %d of the %s.", shared, figure.Count(len(s.Sites), "site")),
		fmt.Sprintf("The type and size of plant are the same at %d of those.", samePlant),
	}
}

// comparedSetting is a differing assumption in an investor's words. Label is empty for a key that has none.
type comparedSetting struct {
	Key, Label string
	Values     []string
}

// Settings are the assumptions that differ.
func (s *sideBySide) Settings() []comparedSetting {
	settings := make([]comparedSetting, len(s.Differences))
	for i, difference := range s.Differences {
		t, labelled := termOf(difference.Key)
		settings[i].Key = difference.Key
		if labelled {
			settings[i].Label = t.label + strings.TrimPrefix(difference.Key, t.key)
		}
		for plan, value := range difference.Values {
			text := "not stated"
			if value != nil {
				text = t.write(assumption{Value: value.Text, Number: value.Number}, s.Plans[plan].Study)
			}
			settings[i].Values = append(settings[i].Values, text)
		}
	}
	return settings
}

func (r *report) execute(w io.Writer, name string, data any) error {
	templates, err := r.templates()
	if err != nil {
		return err
	}
	return templates.ExecuteTemplate(w, name, data)
}
