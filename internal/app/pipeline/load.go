package pipeline

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/jackc/pgx/v5/pgxpool"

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
		return s.commit(ctx)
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
	var err error
	if s.grid, err = s.studyGrid(ctx); err != nil {
		return joinFaults(opening, err)
	}
	if err := s.workspace.Use(ctx, s.store, s.grid); err != nil {
		return err
	}
	rest, faults := s.sc.Layers.All(), opening
	steps := &progress.Counter{Reporter: s.reporter, Total: len(rest)}
	// A problem that may be too large is sized up as soon as it can be, and not after every layer.
	for _, needed := range s.workspace.ForecastNeeds() {
		rest = slices.DeleteFunc(rest, func(layer *scenario.Layer) bool { return slices.Contains(needed, layer) })
		if faults = joinFaults(faults, s.loadLayers(ctx, needed, steps)); faults == nil {
			if err := s.workspace.Forecast(ctx); err != nil {
				return err
			}
		}
	}
	// Buffers keep the database busy while GDAL reads the rest.
	slices.SortStableFunc(rest, func(a, b *scenario.Layer) int { return cmp.Compare(b.BufferM, a.BufferM) })
	faults = joinFaults(faults, s.loadLayers(ctx, rest, steps))
	if steps.Total == 0 && opening == nil {
		s.reporter.Note("no layer has changed")
	}
	return joinFaults(faults, s.workspace.Survey(ctx))
}

func (s *session) build(ctx context.Context, opening error) (ledger study.Ledger, withdrawn bool, err error) {
	if err := s.survey(ctx, opening); err != nil {
		return ledger, false, err
	}
	if err := s.loadWood(ctx); err != nil {
		return ledger, false, err
	}
	s.closeLoader()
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
