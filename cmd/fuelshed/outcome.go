package main

import (
	"fmt"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/fuelshed/fuelshed/cmd/fuelshed/internal/terminal"
	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

func (a *app) printOutcome(sc *scenario.Scenario, outcome pipeline.Outcome) {
	if outcome.Skipped {
		fmt.Fprintf(a.stdout, "Nothing has changed, so run %d was skipped. The schema %s is current.\n", outcome.RunID, sc.Name)
		return
	}
	plan := outcome.Plan
	fmt.Fprintln(a.stdout)
	if len(outcome.Plants) == 0 {
		within := ""
		if sc.Optimize.Budget != nil {
			within = " within the budget"
		}
		fmt.Fprintf(a.stdout, "The plan is to build nothing: no plant was found%s that can be fed and pays for itself.\n", within)
		a.printNearMisses(sc, outcome.NearMisses)
	} else {
		a.printPlants(outcome.Appraisal)
		if sc.Finance.Inflation != 0 {
			fmt.Fprintln(a.stdout, "Each IRR includes inflation. NPV and investment are in the money of year 0.")
		}
	}
	proof := "with no proved bound"
	if !math.IsInf(plan.Bound, 0) {
		proof = fmt.Sprintf("proved within %s of the best (bound %s)", figure.Gap(plan.Gap()), figure.Whole(plan.Bound))
	}
	fmt.Fprintf(a.stdout, "\nNPV %s, %s; %s model, %s method, %.1f s.\n", money(plan.NPV, sc.Currency), proof, plan.Model, plan.Method, plan.Seconds)

	a.printLimits(sc, outcome.Limits)
	a.printReplacements(sc, outcome.Replacements)
	a.printFinancing(sc, outcome.Portfolio)
	if free := outcome.Unrestricted; free != nil {
		fmt.Fprintf(a.stdout, "The required and forbidden sites give up %s against the best plan found without them.\n", money(free.NPV-plan.NPV, sc.Currency))
	}
	for i, alternative := range outcome.Alternatives {
		var newSites []string
		for n, plant := range alternative.Plants {
			if alternative.IsNew[n] {
				newSites = append(newSites, terminal.Printable(plant.Site))
			}
		}
		fmt.Fprintf(a.stdout, "Runner-up %d gives up %s, and builds at %s.\n", i+1,
			money(plan.NPV-alternative.Plan.NPV, sc.Currency), strings.Join(newSites, " and "))
	}
	fmt.Fprintf(a.stdout, "Run %d is published in the schema %s.\n", outcome.RunID, sc.Name)
}

func (a *app) printPlants(appraisal study.Appraisal) {
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	row := func(site, kind string, numbers ...string) {
		fmt.Fprintf(table, "%s\t%s\t%13s %13s %7s %11s %8s %9s\n", terminal.Printable(site), terminal.Printable(kind),
			numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5])
	}
	figures := func(account finance.Account) []string {
		return []string{
			figure.Whole(account.NPV()), figure.Whole(account.Investment), optional("%.1f%%", account.IRR(), 100),
			figure.Whole(account.TonnesPerYear), optional("%.1f", account.MeanHaulKM(), 1), figure.Whole(account.HeatSoldMWh),
		}
	}
	row("Site", "Type", "NPV", "Investment", "IRR", "Tonnes/yr", "Haul km", "Heat MWh")
	for _, plant := range appraisal.Plants {
		row(plant.Site, plant.Type.Name, figures(plant.Account)...)
	}
	row("All", "", figures(appraisal.Portfolio)...)
	_ = table.Flush()
}

// printNearMisses rounds up, so that the plant does pay at each figure.
func (a *app) printNearMisses(sc *scenario.Scenario, misses []study.NearMiss) {
	for n, miss := range misses {
		lead := "The nearest miss is"
		if n > 0 {
			lead = "Next is"
		}
		fmt.Fprintf(a.stdout, "%s %s at %s, which loses %s.", lead,
			terminal.Printable(miss.Type.Name), terminal.Printable(miss.Site), money(-miss.Account.NPV(), sc.Currency))
		var remedies []string
		add := func(format string, value *float64, scale float64) {
			if value != nil {
				remedies = append(remedies, fmt.Sprintf(format, figure.UpToCents(*value*scale)))
			}
		}
		add("a power price of %.2f a MWh", miss.ElectricityPerMWh, 1)
		add("a heat price of %.2f a MWh", miss.HeatPerMWh, 1)
		add("a grant of %.2f%%", miss.Grant, 100)
		if len(remedies) > 0 {
			fmt.Fprintf(a.stdout, " It would pay with %s.", strings.Join(remedies, ", or "))
		}
		fmt.Fprintln(a.stdout)
	}
}

func (a *app) printFinancing(sc *scenario.Scenario, plan finance.Account) {
	if plan.Loan() > 0 {
		equityIRR := "no unique equity IRR"
		if irr := plan.EquityIRR(); irr != nil {
			equityIRR = fmt.Sprintf("an equity IRR of %.1f%%", 100**irr)
		}
		fmt.Fprintf(a.stdout, "Loans of %s give a lowest DSCR of %s and %s. The optimizer did not weigh them.\n",
			money(plan.Loan(), sc.Currency), optional("%.2f", plan.MinDSCR(), 1), equityIRR)
	}
}

func money(amount float64, currency string) string {
	return strings.TrimSpace(figure.Whole(amount) + " " + terminal.Printable(currency))
}

func optional(format string, value *float64, scale float64) string {
	if value == nil {
		return "-"
	}
	return fmt.Sprintf(format, *value*scale)
}
