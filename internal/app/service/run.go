package service

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"math"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/db/queue"
)

// busySnooze is how long a job waits in its queue, for any process, when this one has no worker free.
const busySnooze = 2 * time.Second

// runArgs names no file, since each process has the scenario at a path of its own.
type runArgs struct {
	Scenario string    `json:"scenario" river:"unique"`
	Due      time.Time `json:"due"`
}

func (runArgs) Kind() string { return "run" }

// InsertOpts allows a scenario one unfinished job.
func (a runArgs) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: runQueue(a.Scenario), UniqueOpts: river.UniqueOpts{
		ByArgs: true,
		ByState: []rivertype.JobState{rivertype.JobStateAvailable, rivertype.JobStatePending,
			rivertype.JobStateRetryable, rivertype.JobStateRunning, rivertype.JobStateScheduled},
	}}
}

// runQueue is a scenario's own, so that its jobs go only to processes that have its file.
func runQueue(scenario string) string { return queue.Name("run", scenario) }

func (s *service) recompute(ctx context.Context, job *river.Job[runArgs]) error {
	name := job.Args.Scenario
	logger := s.Logger.With("scenario", name, "job", job.ID, "attempt", job.Attempt)
	served, found := s.Scenarios.find(name)
	if !found {
		// Renamed here, but another process may still have it.
		return river.JobSnooze(time.Minute)
	}
	if !s.slots.TryAcquire(1) {
		return river.JobSnooze(busySnooze)
	}
	defer s.slots.Release(1)

	logger.Info("run started", "due", job.Args.Due.Format(time.RFC3339))
	started := time.Now()
	var outcome pipeline.Outcome
	err := problem.Guard(func() (err error) {
		outcome, err = s.run(ctx, served, logger)
		return err
	})
	if err != nil && ctx.Err() != nil {
		logger.Info("run interrupted; it goes back to the queue")
		return err
	}
	status, elapsed := statusOf(outcome, err), time.Since(started)
	s.metrics.runs.WithLabelValues(name, status).Inc()
	s.metrics.duration.WithLabelValues(name, status).Observe(elapsed.Seconds())
	logger = logger.With("run_id", outcome.RunID, "seconds", float64(elapsed.Milliseconds())/1000)

	switch {
	case err != nil:
		willRetry := !queue.IsFinal(err) && job.Attempt < job.MaxAttempts
		logger.Error("run "+status, "error", err, "will_retry", willRetry)
		if !willRetry {
			s.notify(ctx, failureEvent(name, status, outcome.RunID, err))
		}
	case outcome.Skipped:
		logger.Info("run skipped; nothing has changed")
	default:
		logger.Info("run succeeded", "npv", int64(math.Round(outcome.Plan.NPV)), "plants", len(outcome.Plan.Plants), "plan_changed", outcome.PlanChanged)
		if outcome.PlanChanged {
			s.notify(ctx, planEvent(name, outcome))
		}
	}
	return err
}

func (s *service) run(ctx context.Context, served entry, logger *slog.Logger) (pipeline.Outcome, error) {
	if err := database.CheckVersion(ctx, s.pool); err != nil {
		return pipeline.Outcome{}, err
	}
	sc, err := s.Scenarios.readForRun(served.path)
	if err == nil && sc.Name != served.name {
		err = &problem.Input{File: served.path, Place: "name", Cause: "is now " + sc.Name,
			Remedy: "see that no other scenario being served has that name"}
	}
	if err != nil {
		runID, recordErr := pipeline.RecordFailure(ctx, s.pool, served.name, err)
		if recordErr != nil {
			logger.Warn("the failure could not be recorded", "error", recordErr)
		}
		return pipeline.Outcome{RunID: runID}, err
	}
	return pipeline.Run(ctx, s.pool, sc, pipeline.Options{IfChanged: true, Scheduled: true, Reporter: logReporter{logger: logger}})
}

// statusOf uses the words of fuelshed.runs.
func statusOf(outcome pipeline.Outcome, err error) string {
	var infeasible *problem.Infeasible
	switch {
	case errors.As(err, &infeasible) && !problem.IsInput(err):
		return "infeasible"
	case err != nil:
		return "failed"
	case outcome.Skipped:
		return "skipped"
	}
	return "succeeded"
}

// abandoned reports a run that killed its process at every attempt.
func (s *service) abandoned(ctx context.Context, kind string, encodedArgs []byte) {
	var args runArgs
	if kind == args.Kind() && json.Unmarshal(encodedArgs, &args) == nil {
		s.notify(ctx, failureEvent(args.Scenario, "failed", 0, queue.ErrWorkerDied))
	}
}

type logReporter struct {
	progress.Silent
	logger *slog.Logger
}

func (r logReporter) Stage(name string) { r.logger.Debug("stage", "name", name) }
func (r logReporter) Note(text string)  { r.logger.Debug("note", "text", text) }
func (r logReporter) Warn(text string)  { r.logger.Warn("run warning", "text", text) }
