package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/app/risk"
	"github.com/fuelshed/fuelshed/internal/db/script"
)

const (
	roundInterval = time.Second
	roundTimeout  = 20 * time.Second
	reapInterval  = 5 * time.Second
	// outageAlarm is how long the database may be down before the webhook is called.
	outageAlarm = 5 * time.Minute
)

// scheduler turns scheduled times into jobs. One goroutine uses it.
type scheduler struct {
	*service
	nextRun   map[string]time.Time // as last logged
	lastReap  time.Time
	failing   bool
	alarmed   bool
	lastAlarm time.Time // whether it got through or not
}

func (s *service) keepSchedules(ctx context.Context) error {
	keeper := scheduler{service: s, nextRun: map[string]time.Time{}}
	for {
		s.Scenarios.reload(s.Logger)
		if err := keeper.round(ctx); ctx.Err() == nil {
			keeper.noteOutcome(ctx, err)
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(roundInterval):
		}
	}
}

func (s *scheduler) round(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, roundTimeout)
	defer cancel()
	// The database's clock is the one that all machines share.
	now, err := script.Value[time.Time](ctx, s.pool, "service/clock", nil)
	if err != nil {
		return err
	}
	for _, one := range s.Scenarios.all() {
		if one.expression != "" {
			err = errors.Join(err, s.queue.Join(runQueue(one.name), 1), s.queue.Join(risk.Queue(one.name), drawsAtOnce()),
				s.enqueueIfDue(ctx, one, now))
		}
	}
	s.forgetUnscheduled()
	if time.Since(s.lastReap) > reapInterval {
		s.lastReap = time.Now()
		err = errors.Join(err, pipeline.Reap(ctx, s.pool))
	}
	return err
}

// enqueueIfDue makes one job for all the scenario's times that have come since the last, so missed ones are made up once.
func (s *scheduler) enqueueIfDue(ctx context.Context, one entry, now time.Time) error {
	type standing struct {
		QueuedUntil time.Time
		Running     bool
	}
	args := script.Args{"scenario": one.name, "queue": runQueue(one.name), "now": now}
	found, err := script.Rows[standing](ctx, s.pool, "service/standing", args)
	if err != nil {
		return err
	}
	if len(found) == 0 {
		return script.Exec(ctx, s.pool, "service/enrol", args)
	}
	due := one.schedule.Next(found[0].QueuedUntil)
	if due.IsZero() || due.After(now) {
		s.announce(one, due)
		return nil
	}
	if found[0].Running {
		return nil // That run may have read the inputs too early, so the time stays due.
	}
	s.announce(one, one.schedule.Next(now))
	args["seen"] = found[0].QueuedUntil
	return pgx.BeginFunc(ctx, s.pool, func(tx pgx.Tx) error {
		won, err := script.Rows[struct{ Won bool }](ctx, tx, "service/advance", args)
		if err != nil || len(won) == 0 {
			return err
		}
		if _, err := s.queue.InsertTx(ctx, tx, runArgs{Scenario: one.name, Due: due}, nil); err != nil {
			return fmt.Errorf("queue a run of %s: %w", one.name, err)
		}
		return nil
	})
}

func (s *scheduler) announce(one entry, due time.Time) {
	if due.Equal(s.nextRun[one.name]) {
		return
	}
	s.nextRun[one.name] = due
	s.metrics.nextRun.WithLabelValues(one.name).Set(float64(due.Unix()))
	s.Logger.Info("next run", "scenario", one.name, "at", due.Format(time.RFC3339), "schedule", one.expression)
}

// forgetUnscheduled drops the next run of scenarios that were paused or renamed.
func (s *scheduler) forgetUnscheduled() {
	for name := range s.nextRun {
		if one, _ := s.Scenarios.find(name); one.expression == "" {
			delete(s.nextRun, name)
			s.metrics.nextRun.DeleteLabelValues(name)
		}
	}
}

// noteOutcome reports an outage once, not at every round.
func (s *scheduler) noteOutcome(ctx context.Context, err error) {
	if err == nil {
		if s.failing {
			s.Logger.Info("the database answers again")
		}
		s.failing, s.alarmed = false, false
		s.lastRound.Store(time.Now().UnixNano())
		return
	}
	if !s.failing {
		s.Logger.Error("cannot use the database; will keep trying", "error", err)
	}
	s.failing = true
	if s.Private != nil && s.Private.Crashed() {
		_, startErr := s.Private.Start(ctx)
		s.Logger.Warn("the private cluster had crashed", "started_again", startErr == nil, "error", startErr)
	}
	if s.Webhook != nil && !s.alarmed && s.sinceLastRound() > outageAlarm && time.Since(s.lastAlarm) > outageAlarm {
		s.lastAlarm = time.Now()
		s.alarmed = s.post(ctx, outageEvent(err)) == nil
	}
}

func (s *service) sinceLastRound() time.Duration { return time.Since(time.Unix(0, s.lastRound.Load())) }
