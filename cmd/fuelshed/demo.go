package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/cmd/fuelshed/internal/demo"
	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/db/cluster"
	"github.com/fuelshed/fuelshed/reports"
)

// demoDraws keeps the demo quick. A real study wants hundreds.
const demoDraws = 40

func (a *app) demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo [DIR]",
		Short: "Write a synthetic region and its scenario, and run it",
		Long: `Write a synthetic region and its scenario into DIR (default: demo), run it, study its risk,
and write its report and QGIS project there too.`,
		Example: "  fuelshed demo",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.demo(cmd.Context(), folderArgument(args, "demo"))
		},
	}
}

func (a *app) demo(ctx context.Context, dir string) error {
	path, err := demo.Write(dir)
	if err != nil {
		return err
	}
	sc, err := a.readScenario(path)
	if err != nil {
		return err
	}
	pool, err := a.connect(ctx)
	if err != nil {
		return err
	}
	outcome, err := pipeline.Run(ctx, pool, sc, pipeline.Options{Reporter: a.terminal})
	if err != nil {
		return err
	}
	design := defaultRiskDesign()
	design.Draws = demoDraws
	risks, err := a.studyRisk(ctx, sc, design, 0)
	if err != nil {
		return err
	}
	a.terminal.Stage("Writing the report")
	report, project := filepath.Join(dir, "report.html"), filepath.Join(dir, "demo.qgz")
	for _, file := range []string{report, project} {
		if err := reports.Write(ctx, pool, sc.Name, file); err != nil {
			return err
		}
	}
	a.terminal.Finish()
	a.printOutcome(sc, outcome)
	a.printRisk(risks)
	fmt.Fprintf(a.stdout, `
The region is synthetic. To look at the results:
  Tables        %s "$(%s db url)" -c 'table %s.plants'
  Scenario      %s
  Report        %s
  QGIS project  %s
%s
`, shellWord(cluster.Program("psql")), shellWord(os.Args[0]), sc.Name, path, report, project, qgisAdvice(pool.Config().ConnString(), project))
	return nil
}
