package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/reports"
)

func (a *app) compareCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "compare SCENARIO... -o FILE",
		Short: "Write the published plans of several scenarios side by side",
		Long: `Write the maps, returns, plants and differing assumptions of the scenarios' last successful runs.
Each is measured against the first. Nothing is solved again.

A SCENARIO is a file, or the name under which one was published.`,
		Example: `  fuelshed compare base.toml high_price.toml -o compared.html
  fuelshed run base.toml --set name=small --set optimize.budget=40e6
  fuelshed compare base.toml small -o compared.xlsx`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeScenario,
		RunE:              func(cmd *cobra.Command, args []string) error { return a.compare(cmd.Context(), args, output) },
	}
	addOutputFlag(cmd, &output, reportFormats)
	return cmd
}

func (a *app) compare(ctx context.Context, scenarios []string, output string) error {
	names, faults := make([]string, len(scenarios)), make([]error, len(scenarios))
	for i, given := range scenarios {
		names[i], faults[i] = a.publishedName(given)
	}
	if err := errors.Join(faults...); err != nil {
		return err
	}
	pool, err := a.connect(ctx)
	if err != nil {
		return err
	}
	if err := reports.Compare(ctx, pool, names, output); err != nil {
		return err
	}
	a.sayWritten(output)
	return nil
}
