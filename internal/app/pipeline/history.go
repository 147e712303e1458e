package pipeline

import (
	"context"
	"errors"
	"strings"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// startRun adds the run's row from another connection, so that it is seen at once and outlives a rollback.
func (s *session) startRun(ctx context.Context) (int64, error) {
	runID, err := script.Value[int64](ctx, s.tx, "runs/claim", nil)
	if err != nil {
		return 0, err
	}
	return runID, script.Exec(ctx, s.pool, "runs/start", script.Args{
		"run": runID, "scenario": s.sc.Name, "model": s.sc.Optimize.Model, "method": s.sc.Optimize.Method, "assumptions": s.sc,
	})
}

func (s *session) succeed(ctx context.Context, runID int64, fingerprint string) error {
	for i, layer := range s.sc.Layers.All() {
		err := script.Exec(ctx, s.tx, "runs/add_source", script.Args{
			"run": runID, "position": i + 1, "layer": layer.Key(), "source": layer.Source(),
			"description": s.store.Get(layer.Key()).Summary.Description, "fingerprint": s.contents[layer.Key()],
		})
		if err != nil {
			return err
		}
	}
	err := script.Exec(ctx, s.tx, "runs/succeed", script.Args{"run": runID, "fingerprint": fingerprint, "warnings": s.reporter.warnings})
	if err != nil {
		return err
	}
	return s.pruneAndCommit(ctx)
}

func (s *session) skip(ctx context.Context, runID int64, fingerprint string) error {
	err := script.Exec(ctx, s.tx, "runs/end", script.Args{"run": runID, "status": "skipped", "error": nil, "fingerprint": fingerprint})
	if err != nil {
		return err
	}
	return s.pruneAndCommit(ctx)
}

func (s *session) pruneAndCommit(ctx context.Context) error {
	if keep := s.sc.Operations.KeepRuns; keep > 0 {
		if err := script.Exec(ctx, s.tx, "runs/prune", script.Args{"scenario": s.sc.Name, "keep": keep}); err != nil {
			return err
		}
	}
	return s.commit(ctx)
}

// recordEnd stores why a run gave no plan, and returns its id. If the database is
// unreachable the caller still has the cause, and Reap closes the row later.
func recordEnd(ctx context.Context, pool *pgxpool.Pool, sc *scenario.Scenario, runID int64, cause error) int64 {
	if ctx.Err() != nil {
		cause = errors.New("interrupted")
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), tidyTimeout)
	defer cancel()
	if runID == 0 {
		runID, _ = RecordFailure(ctx, pool, sc.Name, cause)
		return runID
	}
	status := "failed"
	if _, impossible := errors.AsType[*problem.Infeasible](cause); impossible && !problem.IsInput(cause) {
		status = "infeasible"
	}
	_ = script.Exec(ctx, pool, "runs/end", script.Args{"run": runID, "status": status, "error": storable(cause), "fingerprint": ""})
	return runID
}

// RecordFailure records an attempt to run a scenario that could not even be started.
func RecordFailure(ctx context.Context, pool *pgxpool.Pool, name string, cause error) (runID int64, err error) {
	return script.Value[int64](ctx, pool, "runs/refuse", script.Args{"scenario": name, "error": storable(cause)})
}

// storable cleans a message that quotes bytes which PostgreSQL's text cannot hold.
func storable(cause error) string {
	return strings.ReplaceAll(strings.ToValidUTF8(cause.Error(), "?"), "\x00", "?")
}
