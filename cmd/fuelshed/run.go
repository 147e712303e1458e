package main

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

func (a *app) runCommand() *cobra.Command {
	var asJSON, ifChanged bool
	var alternatives int
	cmd := &cobra.Command{
		Use:   "run SCENARIO",
		Short: "Load, solve, and publish the inputs and the plan",
		Long: `Load the layers that have changed, find the plan of highest NPV, and publish the inputs and
the plan in one transaction. The flags override the scenario's [optimize].`,
		Example: `  fuelshed run study/scenario.toml
  fuelshed run study/scenario.toml --model binary --gap 0.001 --time-limit 90s
  fuelshed run study/scenario.toml --alternatives 3
  fuelshed run study/scenario.toml --if-changed --json`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeScenario,
	}
	flags := addOptimizeFlags(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the plan as JSON")
	cmd.Flags().BoolVar(&ifChanged, "if-changed", false, "run as the nightly service would: skip if nothing has changed")
	cmd.Flags().IntVar(&alternatives, "alternatives", 0, "also find the `N` next best plans that are substantially different")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		sc, err := a.readScenario(args[0])
		if err != nil {
			a.recordRefusal(ctx, sc, err)
			return err
		}
		flags.apply(&sc.Optimize)
		override(flags, "alternatives", &sc.Optimize.Alternatives, alternatives)
		pool, err := a.connect(ctx)
		if err != nil {
			return err
		}
		outcome, err := pipeline.Run(ctx, pool, sc, pipeline.Options{IfChanged: ifChanged, Reporter: a.terminal})
		a.terminal.Finish()
		if asJSON {
			return errors.Join(err, a.printOutcomeJSON(sc, outcome, err))
		}
		if err == nil {
			a.printOutcome(sc, outcome)
		}
		return err
	}
	return cmd
}

// recordRefusal leaves a row in the history for a scenario that has a name but cannot be run.
// It ignores its own errors, which would hide the scenario's.
func (a *app) recordRefusal(ctx context.Context, sc *scenario.Scenario, faults error) {
	if sc == nil || sc.Name == "" {
		return
	}
	if pool, err := a.connect(ctx); err == nil {
		_, _ = pipeline.RecordFailure(ctx, pool, sc.Name, faults)
	}
}

func (a *app) printOutcomeJSON(sc *scenario.Scenario, outcome pipeline.Outcome, runErr error) error {
	_, impossible := errors.AsType[*problem.Infeasible](runErr)
	switch {
	case outcome.Skipped && runErr == nil:
		_, err := fmt.Fprintln(a.stdout, `{"status":"skipped"}`)
		return err
	case impossible && outcome.Instance == nil:
		// The filters left nothing to state an instance with.
		plan := optimize.Plan{Status: optimize.Infeasible, Model: optimize.Model(sc.Optimize.Model), Method: sc.Optimize.Method, Bound: math.Inf(1)}
		return optimize.WritePlan(a.stdout, &optimize.Instance{}, plan)
	case runErr == nil || impossible || errors.Is(runErr, problem.ErrNoPlan):
		return optimize.WritePlan(a.stdout, outcome.Instance, outcome.Plan)
	}
	return nil
}
