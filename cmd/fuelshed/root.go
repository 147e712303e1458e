package main

import (
	"context"
	"io"
	"strings"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/cmd/fuelshed/internal/terminal"
	"github.com/fuelshed/fuelshed/internal/base/release"
	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// app is what every command shares.
type app struct {
	stdout, stderr io.Writer
	terminal       *terminal.Terminal
	databaseURL    string
	// settings are the values of --set.
	settings []string
	pool     *pgxpool.Pool
	// started is false while an error can only be one of usage.
	started bool
	stop    context.CancelFunc
	caller  callerFlags
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "fuelshed",
		Short: "Site forest-biomass cogeneration plants for the highest net present value",
		Long: `Fuelshed chooses where to build forest-biomass cogeneration plants, how big, and which land
feeds each, and proves how near its plan is to the best one.

Exit status: 0 done, 1 failure, 2 bad input or usage, 3 no plan is possible, 4 stopped with no plan.`,
		Example: `  fuelshed demo                               run a synthetic region
  fuelshed init study                         start a scenario of your own
  fuelshed check study/scenario.toml          list its problems
  fuelshed run study/scenario.toml            find the plan and publish it
  fuelshed report study/scenario.toml -o report.html`,
		Version:       release.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			if err := cmd.ValidateRequiredFlags(); err != nil {
				return err
			}
			a.started = true
			a.serveCaller(cmd.InOrStdin())
			return nil
		},
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.PersistentFlags().StringVar(&a.databaseURL, "database", "",
		"PostgreSQL `URL` (default: $FUELSHED_DATABASE_URL, else a private cluster under $FUELSHED_HOME)")
	a.caller.add(root.PersistentFlags())

	root.AddCommand(a.solveCommand())
	root.AddCommand(a.demoCommand(), a.initCommand(), a.checkCommand(), a.loadCommand(), a.runCommand(), a.riskCommand())
	root.AddCommand(a.serveCommand(), a.dbCommand(), a.qgisCommand())
	root.AddCommand(a.reportCommand(), a.compareCommand(), a.exportCommand())
	a.addSetFlags(root)

	return root
}

func (a *app) addSetFlags(parent *cobra.Command) {
	for _, cmd := range parent.Commands() {
		a.addSetFlags(cmd)
		if strings.Contains(cmd.Use, "SCENARIO") {
			cmd.Flags().StringArrayVar(&a.settings, "set", nil, "override a key of the scenario with `KEY=VALUE`, as in finance.discount_rate=0.1; may be repeated")
		}
	}
}

// connect opens the database once, however often it is called.
func (a *app) connect(ctx context.Context) (*pgxpool.Pool, error) {
	if a.pool != nil {
		return a.pool, nil
	}
	pool, err := database.Open(ctx, a.databaseURL)
	if err != nil {
		return nil, err
	}
	a.pool = pool
	return pool, nil
}

func (a *app) readScenario(path string) (*scenario.Scenario, error) {
	return scenario.Read(path, a.settings...)
}

func (a *app) close() {
	a.terminal.Finish()
	if a.pool != nil {
		a.pool.Close()
	}
}

// completeScenario offers the TOML files to a shell.
func completeScenario(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"toml"}, cobra.ShellCompDirectiveFilterFileExt
}
