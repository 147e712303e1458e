package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/spatial"
)

// Options say how a run is made.
type Options struct {
	// IfChanged skips the run if the published one had the same scenario and layers.
	IfChanged bool
	// Scheduled says that the run is unattended, as IfChanged does too. The run then holds back
	// a jump in tonnes, and keeps the last plan's sites while they are within the asked gap.
	Scheduled bool
	Reporter  progress.Reporter
}

func (o Options) unattended() bool { return o.IfChanged || o.Scheduled }

// Outcome is the result of a run. RunID and Plan are set as far as it got, even with an error.
type Outcome struct {
	RunID   int64
	Skipped bool
	// PlanChanged is true if the sites or their types differ from those of the last plan.
	PlanChanged bool
	Instance    *optimize.Instance
	study.Result
}

// Run loads, solves and publishes a scenario, and records the attempt in fuelshed.runs.
func Run(ctx context.Context, pool *pgxpool.Pool, sc *scenario.Scenario, options Options) (Outcome, error) {
	var outcome Outcome
	err := sc.ValidateForRun()
	if err == nil {
		err = withSession(ctx, pool, sc, options.Reporter, func(s *session) (err error) {
			if outcome.RunID, err = s.startRun(ctx); err != nil {
				return err
			}
			return s.run(ctx, options, &outcome)
		})
	}
	if err != nil {
		outcome.RunID = recordEnd(ctx, pool, sc, outcome.RunID, err)
	}
	return outcome, err
}

func (s *session) run(ctx context.Context, options Options, outcome *Outcome) error {
	opening := s.open(ctx)
	var previous spatial.Previous
	var fingerprint string
	if opening == nil {
		var err error
		if previous, err = s.workspace.Previous(ctx); err != nil {
			return err
		}
		if fingerprint, err = s.fingerprint(); err != nil {
			return err
		}
		if options.IfChanged && fingerprint == previous.Fingerprint {
			outcome.Skipped = true
			return s.skip(ctx, outcome.RunID, fingerprint)
		}
	}

	ledger, _, err := s.build(ctx, opening)
	if err != nil {
		return err
	}
	for _, line := range ledger.Lines() {
		s.reporter.Note(line)
	}
	if options.unattended() {
		if err := errors.Join(append(s.lostFiles, s.holdBackJump(previous.TonnesPerYear, ledger.Tonnes()))...); err != nil {
			return err
		}
	}
	if err := s.search(ctx, ledger, options, outcome); err != nil {
		return err
	}

	s.reporter.Stage("Publishing")
	if err := s.workspace.Publish(ctx, outcome.RunID, outcome.Result); err != nil {
		return err
	}
	if err := s.installStyles(ctx); err != nil {
		return err
	}
	return s.succeed(ctx, outcome.RunID, fingerprint)
}

// fingerprint hashes all that can change a run's result.
func (s *session) fingerprint() (string, error) {
	assumptions := *s.sc
	assumptions.Schedule, assumptions.Timezone, assumptions.Optimize.Threads, assumptions.Risk = "", "", 0, scenario.Risk{}
	return store.Fingerprint(struct {
		Assumptions scenario.Scenario
		Contents    map[string]string
	}{assumptions, s.contents})
}

// holdBackJump refuses a load whose tonnes look like those of a half-delivered inventory.
func (s *session) holdBackJump(before *float64, now float64) error {
	allowed := s.sc.Operations.MaxTonnesChange
	if before == nil || math.Abs(now-*before) <= allowed**before {
		return nil
	}
	return &problem.Input{
		File: s.sc.File, Place: "operations.max_tonnes_change",
		Cause: fmt.Sprintf("held back: the region now has %s tonnes a year and had %s, a change of more than %.4g%%",
			figure.Whole(now), figure.Whole(*before), 100*allowed),
		Remedy: "check that the inventory is complete; if it is, `fuelshed run` without --if-changed accepts it",
	}
}
