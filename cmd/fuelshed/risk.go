package main

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/internal/app/risk"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const (
	maxDraws   = 100_000
	maxThreads = 1024
)

func defaultRiskDesign() risk.Design {
	return risk.Design{Draws: 200, Seed: 1, Gap: 0.005, TimeLimit: scenario.Duration(2 * time.Minute)}
}

func (a *app) riskCommand() *cobra.Command {
	design, threads := defaultRiskDesign(), 0
	cmd := &cobra.Command{
		Use:   "risk SCENARIO",
		Short: "Test the published plan against the ranges in [risk]",
		Long: `Sample the ranges in the scenario's [risk], value the published plan in each draw, and solve each
draw again. A running service shares the work. An interrupted study resumes when asked for again.`,
		Example:           "  fuelshed risk study/scenario.toml --draws 200",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeScenario,
	}
	flags := cmd.Flags()
	flags.IntVar(&design.Draws, "draws", design.Draws, "number of draws")
	flags.Uint64Var(&design.Seed, "seed", design.Seed, "seed of the draws")
	flags.Float64Var(&design.Gap, "gap", design.Gap, "prove each draw's best plan within this share")
	flags.DurationVar((*time.Duration)(&design.TimeLimit), "time-limit", time.Duration(design.TimeLimit), "stop each draw's search after this long")
	flags.IntVar(&threads, "threads", threads, "draws to work at once (default: one for each core)")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if design.Draws < 1 || design.Draws > maxDraws {
			return &problem.Input{Place: "--draws", Cause: fmt.Sprintf("is %d", design.Draws), Remedy: "use 1 to " + figure.Whole(maxDraws)}
		}
		search := scenario.DefaultOptimize()
		search.Gap, search.TimeLimit, search.Threads = design.Gap, design.TimeLimit, threads
		if err := search.Validate(); err != nil {
			return err
		}
		sc, err := a.readScenario(args[0])
		if err != nil {
			return err
		}
		summary, err := a.studyRisk(cmd.Context(), sc, design, threads)
		if err == nil {
			a.terminal.Finish()
			a.printRisk(summary)
			fmt.Fprintf(a.stdout, "The study is in %s.report_risk and risk_sites, and in the report.\n", sc.Name)
		}
		return err
	}
	return cmd
}

func (a *app) studyRisk(ctx context.Context, sc *scenario.Scenario, design risk.Design, threads int) (risk.Summary, error) {
	pool, err := a.connect(ctx)
	if err != nil {
		return risk.Summary{}, err
	}
	design.Ranges = sc.Risk
	workers := min(cmp.Or(threads, runtime.GOMAXPROCS(0)), maxThreads)
	return risk.Run(ctx, pool, risk.Request{Scenario: sc, Design: design, Workers: workers, Reporter: a.terminal})
}

func (a *app) printRisk(s risk.Summary) {
	line := func(label, value string) { fmt.Fprintf(a.stdout, "  %-28s%16s\n", label, value) }
	fmt.Fprintf(a.stdout, "\nThe plan of run %d, NPV %s, in %s\n", s.RunID, money(s.PublishedNPV, s.Currency), figure.Count(s.Draws, "draw"))
	line("P10: one in ten is lower", figure.Whole(s.P10))
	line("P50", figure.Whole(s.P50))
	line("P90: one in ten is higher", figure.Whole(s.P90))
	line("Chance of a loss", fmt.Sprintf("%.1f%%", 100*s.ChanceOfLoss))
	line("Chance of a fuel shortfall", fmt.Sprintf("%.1f%%", 100*s.ChanceOfShortfall))
	if s.ChanceBelowCovenant != nil {
		line("Chance of a DSCR breach", fmt.Sprintf("%.1f%%", 100**s.ChanceBelowCovenant))
	}
	if s.RegretMean != nil {
		line("Mean regret", figure.Whole(*s.RegretMean))
	}
	if s.WorstGap != nil {
		line("Widest gap of a draw", figure.Gap(*s.WorstGap))
	}
	if s.InfeasibleDraws > 0 {
		line("Draws with no possible plan", figure.Whole(s.InfeasibleDraws))
	}
	if s.UnprovedDraws > 0 {
		line("Draws cut short by time", figure.Whole(s.UnprovedDraws))
	}
	fmt.Fprintln(a.stdout, "NPV with one factor at each end of its range")
	for _, swing := range s.Tornado {
		fmt.Fprintf(a.stdout, "  %-18s %5.4g to %-5.4g %14s to %s\n", swing.Factor, swing.Low, swing.High, figure.Whole(swing.NPVAtLow), figure.Whole(swing.NPVAtHigh))
	}
}
