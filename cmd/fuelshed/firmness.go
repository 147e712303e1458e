package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/cmd/fuelshed/internal/terminal"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

func (a *app) printLimits(sc *scenario.Scenario, limits []study.Limit) {
	var lines []string
	for _, limit := range limits {
		if !limit.Binding {
			continue
		}
		line := "  " + terminal.Printable(limit.Key) + " = " + limitValue(limit.Value)
		if limit.Worth != nil {
			line += fmt.Sprintf("; %s would add %s", limitValue(limit.Next), moneyRange(*limit.Worth, sc.Currency))
		}
		lines = append(lines, line)
	}
	if len(lines) > 0 {
		fmt.Fprintf(a.stdout, "These limits bind:\n%s\n", strings.Join(lines, "\n"))
	}
}

func limitValue(value float64) string { return figure.Plain(math.Round(100*value) / 100) }

func (a *app) printReplacements(sc *scenario.Scenario, replacements []study.Replacement) {
	if len(replacements) > 0 {
		fmt.Fprintf(a.stdout, "NPV given up if no plant may stand within %s km of:\n", figure.Plain(sc.Optimize.AlternativeDistanceKM))
	}
	for _, r := range replacements {
		lost := "no plan is possible"
		if !math.IsInf(r.AtLeast, 1) {
			lost = moneyRange(r.Range, sc.Currency)
		}
		fmt.Fprintf(a.stdout, "  %s: %s (%s)\n", terminal.Printable(r.Site), lost, r.Verdict)
	}
	if slices.ContainsFunc(replacements, func(r study.Replacement) bool { return math.Round(r.AtLeast) < 0 }) {
		fmt.Fprintln(a.stdout, "  Below 0, the other plan is better, by no more than the proved gap.")
	}
}

func moneyRange(r study.Range, currency string) string {
	switch {
	case math.IsInf(r.AtMost, 1):
		return "at least " + money(r.AtLeast, currency)
	case r.AtMost-r.AtLeast < 1:
		return money(r.AtMost, currency)
	}
	return figure.Whole(r.AtLeast) + " to " + money(r.AtMost, currency)
}
