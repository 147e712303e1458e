package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/cmd/fuelshed/internal/terminal"
	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

func (a *app) loadCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "load SCENARIO",
		Short: "Load the layers, build the masks and sets, and publish them",
		Long: `Load the layers, build the masks and sets, and publish them without solving.
The scenario needs only its name, [grid] and [layers].`,
		Example:           "  fuelshed load study/scenario.toml",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			sc, err := a.readScenario(args[0])
			if err != nil {
				return err
			}
			pool, err := a.connect(cmd.Context())
			if err != nil {
				return err
			}
			ledger, err := pipeline.Load(cmd.Context(), pool, sc, a.terminal)
			if err == nil {
				a.printLedger(ledger, "The inputs are in the schema "+sc.Name+".")
			}
			return err
		},
	}
}

func (a *app) checkCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "check SCENARIO",
		Short:             "List every problem in a scenario and its layers, and publish nothing",
		Example:           "  fuelshed check study/scenario.toml",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeScenario,
		RunE:              func(cmd *cobra.Command, args []string) error { return a.check(cmd.Context(), args[0]) },
	}
}

func (a *app) check(ctx context.Context, path string) error {
	sc, faults := a.readScenario(path)
	if sc == nil {
		return faults
	}
	if len(sc.PlantTypes) > 0 {
		faults = errors.Join(faults, sc.ValidateForRun())
	}
	if faults != nil {
		return errors.Join(faults, a.checkLayers(ctx, sc))
	}
	pool, err := a.connect(ctx)
	if err != nil {
		return err
	}
	ledger, err := pipeline.Check(ctx, pool, sc, a.terminal)
	if err != nil {
		return err
	}
	verdict := "No problems found."
	if len(sc.PlantTypes) == 0 {
		verdict += " The scenario can be loaded; to be run it needs [[plant_types]]."
	}
	a.printLedger(ledger, verdict)
	return nil
}

// checkLayers goes on to the layers of a faulty scenario, if it says enough to lay a grid.
func (a *app) checkLayers(ctx context.Context, sc *scenario.Scenario) error {
	if !sc.HasGrid() {
		return nil
	}
	pool, err := a.connect(ctx)
	if err != nil {
		return err
	}
	if err := pipeline.CheckLayers(ctx, pool, sc, a.terminal); problem.IsInput(err) {
		return err
	}
	return nil
}

func (a *app) printLedger(ledger study.Ledger, closing string) {
	a.terminal.Finish()
	for _, line := range append(ledger.Lines(), closing) {
		fmt.Fprintln(a.stdout, terminal.Printable(line))
	}
}
