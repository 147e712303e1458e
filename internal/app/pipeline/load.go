package pipeline

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/etl"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/reports"
	"github.com/fuelshed/fuelshed/spatial"
)

// Load brings a scenario's layers, masks and sets up to date, and publishes them.
func Load(ctx context.Context, pool *pgxpool.Pool, sc *scenario.Scenario, reporter progress.Reporter) (ledger study.Ledger, err error) {
	err = withSession(ctx, pool, sc, reporter, func(s *session) error {
		var withdrawn bool
		if ledger, withdrawn, err = s.openAndBuild(ctx); err != nil {
			return err
		}
		if why := ledger.WhyNoCandidates(); why != "" {
			s.reporter.Warn(why)
		}
		if withdrawn {
			s.reporter.Warn("the inputs have changed, so the published plan no longer fits them; it stays in the history until `fuelshed run` makes a new one")
		}
		if err := s.installStyles(ctx); err != nil {
			return err
		}
		return s.tx.Commit(ctx)
	})
	return ledger, err
}

// Check is a load that publishes nothing, and that also says what it read of each layer and tries the scenario's rules on the candidates.
func Check(ctx context.Context, pool *pgxpool.Pool, sc *scenario.Scenario, reporter progress.Reporter) (ledger study.Ledger, err error) {
	err = withSession(ctx, pool, sc, reporter, func(s *session) error {
		if ledger, _, err = s.openAndBuild(ctx); err != nil {
			return err
		}
		if ledger.Layers, err = s.workspace.Readings(ctx); err != nil {
			return err
		}
		err := s.checkSites(ctx, ledger)
		if impossible, ok := errors.AsType[*problem.Infeasible](err); ok && !problem.IsInput(err) {
			s.reporter.Warn(impossible.Error())
			return nil
		}
		return err
	})
	return ledger, err
}

// CheckLayers lists the faults of the layers alone, for a scenario that has faults of its own.
func CheckLayers(ctx context.Context, pool *pgxpool.Pool, sc *scenario.Scenario, reporter progress.Reporter) error {
	return withSession(ctx, pool, sc, reporter, func(s *session) error { return s.survey(ctx, s.open(ctx)) })
}

// Instance states the problem that Run would solve. It publishes nothing.
func Instance(ctx context.Context, pool *pgxpool.Pool, sc *scenario.Scenario, reporter progress.Reporter) (instance *optimize.Instance, err error) {
	if err := sc.ValidateForRun(); err != nil {
		return nil, err
	}
	err = withSession(ctx, pool, sc, reporter, func(s *session) error {
		ledger, _, err := s.openAndBuild(ctx)
		if err == nil {
			_, instance, err = s.readInstance(ctx, ledger)
		}
		return err
	})
	return instance, err
}

func (s *session) openAndBuild(ctx context.Context) (ledger study.Ledger, withdrawn bool, err error) {
	return s.build(ctx, s.open(ctx))
}

// open looks at the schema and fingerprints the layers. If only layers are at fault, the others can still be surveyed.
func (s *session) open(ctx context.Context) (err error) {
	s.reporter.Stage("Reading layers")
	if s.workspace, err = spatial.Open(ctx, s.tx, s.sc, s.reporter); err != nil {
		return err
	}
	if s.store, err = store.Open(ctx, s.tx, s.sc.Name); err != nil {
		return err
	}
	return s.fingerprintLayers(ctx)
}

// survey loads the layers and checks that they cover the region. It adds the faults that it finds to those of open.
func (s *session) survey(ctx context.Context, opening error) error {
	if s.contents == nil {
		return opening
	}
	g, err := s.studyGrid(ctx)
	if err != nil {
		return joinFaults(opening, err)
	}
	s.grid = g
	loading := s.loadLayers(ctx, g)
	return joinFaults(opening, loading, s.workspace.Survey(ctx, s.store, g))
}

func (s *session) build(ctx context.Context, opening error) (ledger study.Ledger, withdrawn bool, err error) {
	if err := s.survey(ctx, opening); err != nil {
		return ledger, false, err
	}
	if err := s.loadWood(ctx, s.grid); err != nil {
		return ledger, false, err
	}
	s.loader = etl.Loader{Tx: s.tx, Pool: s.pool} // frees what it has kept
	s.reporter.Stage("Building masks and sets")
	return s.workspace.Build(ctx)
}

func (s *session) installStyles(ctx context.Context) error {
	warning, err := reports.InstallStyles(ctx, s.tx, s.sc.Name)
	if warning != "" {
		s.reporter.Warn(warning)
	}
	return err
}
