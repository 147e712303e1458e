package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/internal/app/service"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/cluster"
	"github.com/fuelshed/fuelshed/internal/db/database"
)

type serveFlags struct {
	listen, webhook, logFormat, logLevel string
	workers                              int
}

func (a *app) serveCommand() *cobra.Command {
	var flags serveFlags
	cmd := &cobra.Command{
		Use:   "serve SCENARIO...",
		Short: "Recompute scenarios on their schedules",
		Long: `Serve runs each scenario at the times of its "schedule" and "timezone", if its inputs have changed.
It applies edits to the files with no restart. After downtime, one run replaces all that it missed.
Any number of processes may serve the same scenarios on one database; each run happens once.`,
		Example: `  fuelshed serve north.toml south.toml
  fuelshed serve study/scenario.toml --log-format json --listen 127.0.0.1:9800`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeScenario,
		RunE:              func(cmd *cobra.Command, paths []string) error { return a.serve(cmd.Context(), paths, flags) },
	}
	cmd.Flags().StringVar(&flags.listen, "listen", "",
		"`ADDRESS` of /healthz and /metrics, or \"off\" (default: $FUELSHED_LISTEN, else "+service.DefaultListen+")")
	cmd.Flags().StringVar(&flags.webhook, "webhook", "",
		"`URL` to tell of a failure or a changed plan (default: $FUELSHED_WEBHOOK_URL, which keeps it out of ps)")
	cmd.Flags().IntVar(&flags.workers, "workers", 2, "how many scenarios this process runs at once")
	cmd.Flags().StringVar(&flags.logFormat, "log-format", "text", "text or json")
	cmd.Flags().StringVar(&flags.logLevel, "log-level", "info", "debug, info, warn or error")
	return cmd
}

func (a *app) serve(ctx context.Context, paths []string, flags serveFlags) error {
	logger, loggerErr := a.newLogger(flags)
	webhook, webhookErr := service.ParseWebhook(cmp.Or(flags.webhook, os.Getenv("FUELSHED_WEBHOOK_URL")))
	scenarios, scenariosErr := service.ReadCatalog(paths, a.settings...)
	if err := errors.Join(loggerErr, webhookErr, scenariosErr); err != nil {
		return err
	}
	pool, err := a.connect(ctx)
	if err != nil {
		return err
	}
	config := service.Config{
		Scenarios: scenarios, Webhook: webhook, Workers: flags.workers, Logger: logger,
		Listen: cmp.Or(flags.listen, os.Getenv("FUELSHED_LISTEN")),
	}
	if private, err := cluster.Default(); err == nil && database.Given(a.databaseURL) == "" {
		config.Private = &private
	}
	return service.Serve(ctx, pool, config)
}

func (a *app) newLogger(flags serveFlags) (*slog.Logger, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(flags.logLevel)) != nil {
		return nil, &problem.Input{Place: "--log-level", Cause: fmt.Sprintf("is %q", flags.logLevel), Remedy: "use debug, info, warn or error"}
	}
	options := &slog.HandlerOptions{Level: level}
	switch flags.logFormat {
	case "text":
		return slog.New(slog.NewTextHandler(a.stderr, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(a.stderr, options)), nil
	}
	return nil, &problem.Input{Place: "--log-format", Cause: fmt.Sprintf("is %q", flags.logFormat), Remedy: "use text or json"}
}
