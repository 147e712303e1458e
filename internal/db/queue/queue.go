// Package queue makes the River client through which processes share jobs.
package queue

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/database"
)

const (
	maxAttempts  = 6
	firstBackoff = 4 * time.Second
	stopTimeout  = 8 * time.Second
)

// Config says what a Client works on.
type Config struct {
	Workers *river.Workers
	// Queues gives, for each queue, how many of its jobs this process works at once.
	Queues map[string]int
	// Logger may be nil.
	Logger *slog.Logger
	// OnAbandoned, if set, is called for a job whose last attempt ended with the death of its process.
	OnAbandoned func(ctx context.Context, kind string, args []byte)
}

// Client inserts jobs as River's does, and works them during Work.
//
// A worker just returns its error. Unless that IsFinal, the job is tried again with backoff.
// A job that is interrupted, or whose process dies, goes back to its queue. Jobs have no time limit.
type Client struct {
	*river.Client[pgx.Tx]
	pool   *pgxpool.Pool
	config Config

	mutex   sync.Mutex
	queues  map[string]bool
	working map[int64]bool
}

// New returns a client for a pool from database.Open.
func New(pool *pgxpool.Pool, config Config) (*Client, error) {
	if config.Logger == nil {
		config.Logger = slog.New(slog.DiscardHandler)
	}
	c := &Client{pool: pool, config: config, queues: map[string]bool{}, working: map[int64]bool{}}
	queues := map[string]river.QueueConfig{}
	for name, atOnce := range config.Queues {
		queues[name], c.queues[name] = river.QueueConfig{MaxWorkers: atOnce}, true
	}
	var err error
	c.Client, err = river.NewClient(riverpgxv5.New(pool), &river.Config{
		Schema:      database.Schema,
		Workers:     config.Workers,
		Queues:      queues,
		Logger:      quieten(config.Logger),
		Middleware:  []rivertype.Middleware{river.WorkerMiddlewareFunc(c.supervise)},
		MaxAttempts: maxAttempts,
		RetryPolicy: backoff{},
		JobTimeout:  -1,
		// River's rescuer goes by a job's age alone, and drops kinds that its process lacks. Heartbeats replace it.
		RescueStuckJobsAfter: 365 * 24 * time.Hour,
		// LISTEN does not pass through a transaction pooler.
		PollOnly:          true,
		FetchPollInterval: 500 * time.Millisecond,
		FetchCooldown:     10 * time.Millisecond,
		// It would wait on a run's long transaction, for tables that stay small.
		ReindexerSchedule: river.NeverSchedule(),
	})
	if err != nil {
		return nil, fmt.Errorf("set up the job queue: %w", err)
	}
	return c, nil
}

// Name returns the queue for jobs of one kind on one subject, which may be any text and is not revealed.
func Name(kind, subject string) string {
	digest := sha256.Sum256([]byte(subject))
	return fmt.Sprintf("%s-%x", kind, digest[:8])
}

// Join starts working one more queue, unless it is worked already.
func (c *Client) Join(name string, atOnce int) error {
	if slices.Contains(c.queueNames(), name) {
		return nil
	}
	if err := c.Queues().Add(name, river.QueueConfig{MaxWorkers: atOnce}); err != nil {
		return err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.queues[name] = true
	return nil
}

func (c *Client) queueNames() []string {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return slices.Collect(maps.Keys(c.queues))
}

// Work works jobs until ctx ends, then interrupts those under way and hands them back. That is no error.
func (c *Client) Work(ctx context.Context) error {
	if err := c.Start(context.WithoutCancel(ctx)); err != nil {
		return fmt.Errorf("start the job queue: %w", err)
	}
	c.keepAlive(ctx)
	stopCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopTimeout)
	defer cancel()
	if err := c.StopAndCancel(stopCtx); err != nil {
		c.config.Logger.Warn("stopped before every job was handed back; the next process will run them", "error", err)
	}
	return nil
}

// IsFinal reports whether another attempt would only fail in the same way.
func IsFinal(err error) bool {
	var infeasible *problem.Infeasible
	return problem.IsInput(err) || errors.As(err, &infeasible) || errors.Is(err, problem.ErrNoPlan)
}

func (c *Client) supervise(ctx context.Context, job *rivertype.JobRow, work func(context.Context) error) error {
	defer c.track(job.ID)()
	err := work(ctx)
	switch {
	case err != nil && ctx.Err() != nil && !errors.Is(context.Cause(ctx), rivertype.ErrJobCancelledRemotely):
		return river.JobSnooze(0) // which uses up no attempt
	case IsFinal(err):
		return river.JobCancel(err)
	}
	return err
}

// backoff waits 4 s, 16 s, 1 min, 4 min and 17 min.
type backoff struct{}

func (backoff) NextRetry(job *rivertype.JobRow) time.Time {
	return time.Now().Add(firstBackoff << (2 * min(max(job.Attempt-1, 0), maxAttempts)))
}
