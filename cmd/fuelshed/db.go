package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/cluster"
	"github.com/fuelshed/fuelshed/internal/db/database"
)

func (a *app) dbCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "db",
		Short: "Find, start, stop or migrate the database",
		Long: `With neither --database nor FUELSHED_DATABASE_URL, Fuelshed keeps a private PostgreSQL cluster
under FUELSHED_HOME. Any command starts it, and it stays up for QGIS until "db stop".`,
		Example: `  psql "$(fuelshed db url)"
  fuelshed db url --with-password     for a connection dialog
  fuelshed db stop`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	step := func(use, short string, run func(context.Context) error) *cobra.Command {
		sub := &cobra.Command{
			Use: use, Short: short, Args: cobra.NoArgs, ValidArgsFunction: cobra.NoFileCompletions,
			RunE: func(cmd *cobra.Command, _ []string) error { return run(cmd.Context()) },
		}
		cmd.AddCommand(sub)
		return sub
	}
	var withPassword bool
	step("url", "Print the database's URL, starting the private cluster if that is the one",
		func(ctx context.Context) error { return a.printDatabaseURL(ctx, withPassword) }).
		Flags().BoolVar(&withPassword, "with-password", false, "put the password in the URL, in place of the name of its file")
	step("start", "Start the private cluster, creating it if need be", a.startCluster)
	step("stop", "Stop the private cluster", a.stopCluster)
	step("migrate", "Bring the database's tables up to date, as every other command does first", a.migrateDatabase)
	return cmd
}

func (a *app) printDatabaseURL(ctx context.Context, withPassword bool) error {
	url, err := database.Locate(ctx, a.databaseURL)
	if err != nil {
		return err
	}
	if database.Given(a.databaseURL) == "" {
		// A new cluster needs PostGIS to be of use. One that cannot be migrated still needs its URL, for a backup.
		if _, err := a.connect(ctx); err != nil {
			a.terminal.Warn(err.Error())
		}
	}
	if withPassword {
		if url, err = database.WithPassword(url); err != nil {
			return err
		}
	}
	_, err = fmt.Fprintln(a.stdout, url)
	return err
}

func (a *app) privateCluster() (cluster.Cluster, error) {
	if a.databaseURL != "" {
		return cluster.Cluster{}, &problem.Input{Place: "--database",
			Cause: "only the private cluster can be started and stopped", Remedy: "leave the flag out"}
	}
	if database.Given("") != "" {
		a.terminal.Warn("this acts on the private cluster, but other commands use the server in FUELSHED_DATABASE_URL")
	}
	return cluster.Default()
}

func (a *app) startCluster(ctx context.Context) error {
	private, err := a.privateCluster()
	if err != nil {
		return err
	}
	if a.databaseURL, err = private.Start(ctx); err != nil {
		return err
	}
	if _, err := a.connect(ctx); err != nil {
		return err
	}
	_, err = fmt.Fprintf(a.stdout, "The database in %s is running at %s\n", private.Home, a.databaseURL)
	return err
}

func (a *app) stopCluster(ctx context.Context) error {
	private, err := a.privateCluster()
	if err != nil {
		return err
	}
	wasRunning, err := private.Stop(ctx)
	if err != nil {
		return err
	}
	state := "was not running"
	if wasRunning {
		state = "has stopped"
	}
	_, err = fmt.Fprintf(a.stdout, "The database in %s %s.\n", private.Home, state)
	return err
}

func (a *app) migrateDatabase(ctx context.Context) error {
	if _, err := a.connect(ctx); err != nil {
		return err
	}
	versions := database.Versions()
	_, err := fmt.Fprintf(a.stdout, "The database is up to date, at migration %d.\n", versions[len(versions)-1])
	return err
}
