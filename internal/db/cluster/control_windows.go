package cluster

import (
	"context"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

func refusal() error {
	return &problem.Input{
		Cause: "on Windows, Fuelshed keeps no database of its own",
		Remedy: "install PostgreSQL with PostGIS, or use your team's server, " +
			"and give its URL in FUELSHED_DATABASE_URL or --database, as in postgresql://postgres@localhost/fuelshed",
	}
}

// Start refuses: the server's start, locks and signals are written for Unix.
func (Cluster) Start(context.Context) (string, error) { return "", refusal() }

// Stop refuses, as Start does.
func (Cluster) Stop(context.Context) (bool, error) { return false, refusal() }

// Crashed is never true.
func (Cluster) Crashed() bool { return false }
