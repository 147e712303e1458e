// Package pipeline puts the stages in order: layers, sets, search and publication.
// All of one load or run is a single transaction, so it is seen whole or not at all,
// and a process that dies leaves nothing behind.
package pipeline

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/etl"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/process"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/spatial"
)

// tidyTimeout bounds the work that must still be done after a Ctrl-C.
const tidyTimeout = 5 * time.Second

// session is the transaction of one load or run, holding its scenario's lock.
type session struct {
	pool     *pgxpool.Pool
	tx       pgx.Tx
	sc       *scenario.Scenario
	reporter *recorder
	loader   etl.Loader
	// closeLoader frees what the loader has kept.
	closeLoader func()

	workspace *spatial.Workspace
	store     *store.Store
	grid      grid.Grid
	// contents has the fingerprint of each layer's files or rows, by the layer's key.
	contents map[string]string
	// lostFiles has a fault for each layer that has lost files since the last load.
	lostFiles []error
}

// withSession does work in a new session, and rolls back whatever work does not commit.
func withSession(ctx context.Context, pool *pgxpool.Pool, sc *scenario.Scenario, reporter progress.Reporter, work func(*session) error) error {
	// Whatever the server's default, a session must see what was published while it waited for the lock.
	tx, err := pool.BeginTx(ctx, pgx.TxOptions{IsoLevel: pgx.ReadCommitted})
	if err != nil {
		return fmt.Errorf("begin: %w", err)
	}
	defer func() {
		tidy, cancel := context.WithTimeout(context.WithoutCancel(ctx), tidyTimeout)
		defer cancel()
		_ = tx.Rollback(tidy)
	}()
	if reporter == nil {
		reporter = progress.Silent{}
	}
	s := &session{pool: pool, tx: tx, sc: sc, reporter: &recorder{Reporter: reporter}}
	var done func()
	if s.loader, done, err = (etl.Loader{Tx: tx, Pool: pool}).Keeping(); err != nil {
		return err
	}
	s.closeLoader = sync.OnceFunc(func() { done(); s.loader, done = etl.Loader{}, nil })
	defer s.closeLoader()
	if err := s.lock(ctx); err != nil {
		return err
	}
	for _, warning := range sc.Warnings() {
		s.reporter.Warn(warning)
	}
	return sc.Attribute(problem.Guard(func() error { return work(s) }))
}

func (s *session) lock(ctx context.Context) error {
	if err := database.UseScenario(ctx, s.tx, s.sc.Name); err != nil {
		return err
	}
	if err := script.Exec(ctx, s.tx, "schema/begin", nil); err != nil {
		return err
	}
	args := script.Args{"scenario": s.sc.Name}
	free, err := script.Value[bool](ctx, s.tx, "runs/try_lock", args)
	if err == nil && !free {
		s.reporter.Stage("Waiting for another run")
		err = script.Exec(ctx, s.tx, "runs/lock", args)
	}
	if err != nil {
		return err
	}
	return Reap(ctx, s.pool)
}

// commit publishes, and then deletes what no scenario uses any more. If that fails, the next commit does it.
func (s *session) commit(ctx context.Context) error {
	if err := s.tx.Commit(ctx); err != nil {
		return err
	}
	if err := store.Collect(ctx, s.pool); err != nil && ctx.Err() == nil {
		s.reporter.Warn("stored layers that nothing uses could not be deleted: " + err.Error())
	}
	return nil
}

// Reap marks as failed the runs whose process has died, and removes the files that they left.
func Reap(ctx context.Context, pool *pgxpool.Pool) error {
	process.SweepScratch()
	return script.Exec(ctx, pool, "runs/reap", nil)
}

// recorder keeps a run's warnings, each once, to be stored with it.
type recorder struct {
	progress.Reporter
	mu       sync.Mutex
	warnings []string
}

func (r *recorder) Warn(text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !slices.Contains(r.warnings, text) {
		r.warnings = append(r.warnings, text)
		r.Reporter.Warn(text)
	}
}
