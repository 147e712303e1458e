package solve

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/standalone"
	"github.com/fuelshed/fuelshed/optimize"
)

// Explain says, in the planner's words, why an infeasible instance has no plan.
// It gives the first simple reason that holds, or else lists the rules that clash.
func Explain(in *optimize.Instance, model optimize.Model) string {
	e := explainer{Problem: in.Problem(), alone: Standalone(in, model)}
	for _, site := range e.Sites {
		tonnes := 0.0
		for _, j := range site.Cells {
			tonnes += e.Cells.Biomass[j]
		}
		e.reach = append(e.reach, tonnes)
	}
	for _, reason := range []func() string{e.requiredSites, e.counts, e.typeMinimums, e.usableSites, e.budget, e.totalFuel} {
		if text := reason(); text != "" {
			return withUnit(text)
		}
	}
	return withUnit(e.clash(model))
}

// withUnit warns that the tonnes are not the weights that the published tables show.
func withUnit(reason string) string {
	if !strings.Contains(reason, " tonnes a year") {
		return reason
	}
	return reason + " (in tonnes of the reference heat value)"
}

// explainer's methods each return a reason, or "" if theirs does not hold.
type explainer struct {
	optimize.Problem
	alone [][]float64
	reach []float64 // tonnes a year, by site
}

func (e explainer) fits(i, k int) bool { return !math.IsInf(e.alone[i][k], -1) }
func (e explainer) usable(i int) bool  { return !math.IsInf(slices.Max(e.alone[i]), -1) }

func (e explainer) sitesWhere(holds func(i int) bool) []int {
	var sites []int
	for i := range e.Sites {
		if holds(i) {
			sites = append(sites, i)
		}
	}
	return sites
}

func (e explainer) required() []int {
	return e.sitesWhere(func(i int) bool { return e.Sites[i].Required })
}

func (e explainer) typeMinimumsTotal() int {
	total := 0
	for _, kind := range e.Types {
		total += kind.Min
	}
	return total
}

func (e explainer) fewest() int {
	return max(e.MinPlants, e.typeMinimumsTotal(), len(e.required()), min(len(e.RequireOneOf), 1))
}

// nearestMiss describes the allowed plant that lacks the least fuel, of those that are wanted and cannot be fed.
func (e explainer) nearestMiss(wanted func(i, k int) bool) string {
	text, least := "", math.Inf(1)
	for i, site := range e.Sites {
		for k, kind := range e.Types {
			if lack := kind.Demand - e.reach[i]; wanted(i, k) && standalone.Allowed(e.Problem, i, k) && !e.fits(i, k) && lack < least {
				least = lack
				text = fmt.Sprintf("type %q needs %s tonnes a year, and site %q has %s in reach",
					kind.Name, figure.Whole(math.Ceil(kind.Demand)), site.Name, figure.Whole(math.Floor(e.reach[i])))
			}
		}
	}
	return text
}

func (e explainer) requiredSites() string {
	for _, required := range e.required() {
		if e.usable(required) {
			continue
		}
		miss := e.nearestMiss(func(i, _ int) bool { return i == required })
		if miss == "" {
			miss = "no type of plant is allowed there"
		}
		return fmt.Sprintf("site %q is required, but %s", e.Sites[required].Name, miss)
	}
	if len(e.RequireOneOf) > 0 && !slices.ContainsFunc(e.RequireOneOf, e.usable) {
		return fmt.Sprintf("a plant is required at one of %s, but none of them can have one%s", figure.Count(len(e.RequireOneOf), "site"),
			atBest(e.nearestMiss(func(i, _ int) bool { return slices.Contains(e.RequireOneOf, i) })))
	}
	return ""
}

func atBest(miss string) string {
	if miss == "" {
		return ""
	}
	return "; at best, " + miss
}

func (e explainer) counts() string {
	fewest, byType := e.fewest(), 0
	for _, kind := range e.Types {
		byType += min(kind.Max, fewest)
	}
	switch {
	case fewest > len(e.Sites):
		return fmt.Sprintf("the plan must have %s, but has only %s to choose from", figure.Count(fewest, "plant"), figure.Count(len(e.Sites), "site"))
	case e.MaxPlants != nil && e.typeMinimumsTotal() > *e.MaxPlants:
		return fmt.Sprintf("the types' minimums add up to %s, but max_plants is %d", figure.Count(e.typeMinimumsTotal(), "plant"), *e.MaxPlants)
	case e.MaxPlants != nil && fewest > *e.MaxPlants:
		return fmt.Sprintf("the required sites take %s, but max_plants is %d", figure.Count(fewest, "plant"), *e.MaxPlants)
	case fewest > byType:
		return fmt.Sprintf("the plan must have %s, but the types' maximums add up to %d", figure.Count(fewest, "plant"), byType)
	}
	return ""
}

func (e explainer) typeMinimums() string {
	for k, kind := range e.Types {
		if sites := e.sitesWhere(func(i int) bool { return e.fits(i, k) }); len(sites) < kind.Min {
			return fmt.Sprintf("the plan must have %s of type %q, but %s can have one%s", figure.Count(kind.Min, "plant"), kind.Name,
				only(len(sites)), atBest(e.nearestMiss(func(_, other int) bool { return other == k })))
		}
	}
	return ""
}

func only(sites int) string {
	if sites == 0 {
		return "no site"
	}
	return "only " + figure.Count(sites, "site")
}

func (e explainer) usableSites() string {
	usable := len(e.sitesWhere(e.usable))
	if usable >= e.fewest() {
		return ""
	}
	miss := e.nearestMiss(func(i, _ int) bool { return !e.usable(i) })
	text := fmt.Sprintf("the plan must have %s, but %s can have one", figure.Count(e.fewest(), "plant"), only(usable))
	if miss == "" {
		return text + "; the rest are forbidden, or allow no type"
	}
	return text + atBest(miss)
}

// leastTotal is a lower limit on the sum of an amount over the plants of any plan.
func (e explainer) leastTotal(amount func(i, k int) float64) float64 {
	cheapest := func(count int, sites []int, wanted func(k int) bool) float64 {
		var bySite []float64
		for _, i := range sites {
			least := math.Inf(1)
			for k := range e.Types {
				if wanted(k) && e.fits(i, k) {
					least = min(least, amount(i, k))
				}
			}
			bySite = append(bySite, least)
		}
		slices.Sort(bySite)
		total := 0.0
		for _, least := range bySite[:min(count, len(bySite))] {
			total += least
		}
		return total
	}
	anyType := func(int) bool { return true }
	usable, required := e.sitesWhere(e.usable), e.required()
	optional := e.sitesWhere(func(i int) bool { return e.usable(i) && !e.Sites[i].Required })

	bySites := cheapest(len(required), required, anyType) + cheapest(e.fewest()-len(required), optional, anyType)
	byTypes := cheapest(e.fewest()-e.typeMinimumsTotal(), usable, anyType)
	for k, kind := range e.Types {
		byTypes += cheapest(kind.Min, usable, func(other int) bool { return other == k })
	}
	return max(bySites, byTypes, cheapest(1, e.RequireOneOf, anyType))
}

func (e explainer) budget() string {
	if e.Budget == nil {
		return ""
	}
	least := e.leastTotal(func(i, k int) float64 { return e.Sites[i].Investment[k] })
	if least <= *e.Budget*(1+standalone.Rounding) {
		return ""
	}
	return fmt.Sprintf("the plan must have %s, for an investment of at least %s, but the budget is %s",
		figure.Count(e.fewest(), "plant"), figure.Whole(least), figure.Whole(*e.Budget))
}

// fuel returns the least that a plan burns, and what the usable sites reach between them.
func (e explainer) fuel() (needed, reached float64) {
	counted := make([]bool, len(e.Cells.Biomass))
	for _, i := range e.sitesWhere(e.usable) {
		for _, j := range e.Sites[i].Cells {
			if !counted[j] {
				counted[j] = true
				reached += e.Cells.Biomass[j]
			}
		}
	}
	return e.leastTotal(func(_, k int) float64 { return e.Types[k].Demand }), reached
}

func (e explainer) totalFuel() string {
	needed, reached := e.fuel()
	if reached >= needed*(1-standalone.Rounding) {
		return ""
	}
	return fmt.Sprintf("the plan must have %s, which burn at least %s tonnes a year, but the sites reach only %s between them",
		figure.Count(e.fewest(), "plant"), figure.Whole(needed), figure.Whole(reached))
}

func (e explainer) clash(model optimize.Model) string {
	needed, reached := e.fuel()
	rules := []string{"be fed at once", "keep to the limits on each type"}
	if model == optimize.Binary {
		rules[0] = "be fed at once from whole cells"
	}
	if len(e.required()) > 0 || len(e.RequireOneOf) > 0 {
		rules = append(rules, "include the required sites")
	}
	if e.Budget != nil {
		rules = append(rules, "stay within the budget of "+figure.Whole(*e.Budget))
	}
	last := len(rules) - 1
	return fmt.Sprintf("no set of %s or more can %s and %s; they would burn at least %s tonnes a year, of the %s that the sites reach between them",
		figure.Count(e.fewest(), "plant"), strings.Join(rules[:last], ", "), rules[last], figure.Whole(needed), figure.Whole(reached))
}
