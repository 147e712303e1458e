package risk

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/queue"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const pollEvery = 200 * time.Millisecond

// Request asks for a study of a scenario's published plan.
type Request struct {
	Scenario *scenario.Scenario
	Design   Design
	// Workers is how many draws this process solves at once. Any running service solves others.
	Workers  int
	Reporter progress.Reporter
}

// Run does a study, or what an earlier one of the same design left undone, and publishes it.
func Run(ctx context.Context, pool *pgxpool.Pool, request Request) (Summary, error) {
	sc := request.Scenario
	if !request.Design.hasRange() {
		return Summary{}, &problem.Input{
			File: sc.File, Place: "risk", Cause: "no range is stated", Remedy: "add one under [risk], as in electricity_price = [0.8, 1.2]",
		}
	}
	request.Reporter.Stage("Reading the plan")
	b, err := readBaseline(ctx, pool, sc.Name)
	if err != nil {
		return Summary{}, err
	}
	if !sameEconomics(sc, &b.Assumptions) {
		request.Reporter.Warn(fmt.Sprintf("%s has changed since run %d, whose plan and figures this study uses; `fuelshed run` publishes the new ones", sc.File, b.ID))
	}
	s := runner{Request: request, pool: pool, baseline: b}
	s.studyID, err = script.Value[int64](ctx, pool, "risk/open", script.Args{"run": b.ID, "design": request.Design, "scenario": sc.Name})
	if err != nil {
		return Summary{}, err
	}
	request.Reporter.Stage("Solving the draws")
	if err := s.solveDraws(ctx); err != nil {
		return Summary{}, err
	}
	request.Reporter.Stage("Publishing")
	return s.publish(ctx)
}

// sameEconomics compares the two as they are stored, where an empty list and none are alike.
func sameEconomics(file, published *scenario.Scenario) bool {
	digest := func(sc scenario.Scenario) string {
		rules := sc.Optimize
		sc.Optimize = scenario.Optimize{MinPlants: rules.MinPlants, MaxPlants: rules.MaxPlants, Budget: rules.Budget, Require: rules.Require, Forbid: rules.Forbid}
		sc.Risk, sc.Schedule, sc.Timezone = scenario.Risk{}, "", ""
		fingerprint, _ := store.Fingerprint(sc)
		return fingerprint
	}
	return digest(*file) == digest(*published)
}

// runner runs one study to its end.
type runner struct {
	Request
	pool     *pgxpool.Pool
	baseline *baseline
	studyID  int64
}

func (s runner) solveDraws(ctx context.Context) error {
	workers := river.NewWorkers()
	river.AddWorker(workers, &worker{pool: s.pool, last: s.baseline})
	client, err := queue.New(s.pool, queue.Config{Workers: workers, Queues: map[string]int{Queue(s.Scenario.Name): s.Workers}})
	if err != nil {
		return err
	}
	jobIDs, err := s.enqueueMissing(ctx, client)
	if err != nil || len(jobIDs) == 0 {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return client.Work(ctx) })
	group.Go(func() error {
		defer stop()
		return s.await(ctx, jobIDs)
	})
	return group.Wait()
}

func (s runner) enqueueMissing(ctx context.Context, client *queue.Client) (jobIDs []int64, err error) {
	type missing struct{ Draw int }
	draws, err := script.Rows[missing](ctx, s.pool, "risk/missing", script.Args{"study": s.studyID, "draws": s.Design.Draws})
	if err != nil || len(draws) == 0 {
		return nil, err
	}
	if done := s.Design.Draws - len(draws); done > 0 {
		s.Reporter.Note(fmt.Sprintf("%d of the %d draws are done already", done, s.Design.Draws))
	}
	options := &river.InsertOpts{Queue: Queue(s.Scenario.Name), UniqueOpts: river.UniqueOpts{
		ByArgs: true,
		ByState: []rivertype.JobState{
			rivertype.JobStateAvailable, rivertype.JobStatePending, rivertype.JobStateRetryable, rivertype.JobStateRunning, rivertype.JobStateScheduled,
		},
	}}
	var jobs []river.InsertManyParams
	for _, draw := range draws {
		jobs = append(jobs, river.InsertManyParams{Args: drawJob{StudyID: s.studyID, Draw: draw.Draw}, InsertOpts: options})
	}
	inserted, err := client.InsertMany(ctx, jobs)
	if err != nil {
		return nil, fmt.Errorf("queue the draws: %w", err)
	}
	for _, one := range inserted {
		jobIDs = append(jobIDs, one.Job.ID)
	}
	return jobIDs, nil
}

func (s runner) await(ctx context.Context, jobIDs []int64) error {
	type state struct {
		Wanted  bool
		Done    int
		Failure string
	}
	for {
		now, err := script.Row[state](ctx, s.pool, "risk/progress", script.Args{"study": s.studyID, "jobs": jobIDs})
		switch {
		case err != nil:
			return err
		case !now.Wanted:
			return errors.New("another risk study of this scenario has replaced this one")
		case now.Done == s.Design.Draws:
			return nil
		case now.Failure != "":
			return fmt.Errorf("a draw failed: %s", now.Failure)
		}
		s.Reporter.Step(now.Done, s.Design.Draws, "draws")
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pollEvery):
		}
	}
}
