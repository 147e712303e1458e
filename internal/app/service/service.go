// Package service recomputes scenarios on their schedules. Any number of its processes may share a database.
package service

import (
	"context"
	"fmt"
	"log/slog"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/fuelshed/fuelshed/internal/app/risk"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/release"
	"github.com/fuelshed/fuelshed/internal/db/cluster"
	"github.com/fuelshed/fuelshed/internal/db/queue"
)

// connectionsPerRun leaves each run room to read source tables, and the queue room for its heartbeats.
const connectionsPerRun = 4

// Config is how a process of the service is set up.
type Config struct {
	Scenarios *Catalog
	// Listen is the address of /healthz and /metrics: host:port, ListenOff, or "" for the default.
	Listen string
	// Webhook may be nil.
	Webhook *Webhook
	// Workers is how many scenarios this process runs at once.
	Workers int
	Logger  *slog.Logger
	// Private, if set, is the cluster behind the pool, to be started again if it crashes.
	Private *cluster.Cluster
}

type service struct {
	Config
	pool    *pgxpool.Pool
	queue   *queue.Client
	metrics *metrics
	slots   *semaphore.Weighted
	// lastRound is when the scheduler last did its work, in Unix nanoseconds.
	lastRound atomic.Int64
}

// Serve works until ctx ends, which is no error. Runs under way are rolled back and left for the next process.
func Serve(ctx context.Context, pool *pgxpool.Pool, config Config) error {
	s, err := newService(pool, config)
	if err != nil {
		return err
	}
	listener, err := s.listen()
	if err != nil {
		return err
	}
	s.Logger.Info("started", "version", release.Version, "scenarios", s.Scenarios.names())
	parts, ctx := errgroup.WithContext(ctx)
	start := func(part func() error) { parts.Go(func() error { return problem.Guard(part) }) }
	if listener != nil {
		start(func() error { return s.answer(ctx, listener) })
	}
	start(func() error { return s.queue.Work(ctx) })
	start(func() error { return s.keepSchedules(ctx) })
	err = parts.Wait()
	s.Logger.Info("stopped")
	return err
}

func newService(pool *pgxpool.Pool, config Config) (*service, error) {
	if most := int(pool.Config().MaxConns) / connectionsPerRun; config.Workers < 1 || config.Workers > most {
		return nil, &problem.Input{Place: "--workers", Cause: fmt.Sprintf("is %d", config.Workers),
			Remedy: fmt.Sprintf("use 1 to %d; for more, start another process", most)}
	}
	s := &service{Config: config, pool: pool, slots: semaphore.NewWeighted(int64(config.Workers))}
	s.lastRound.Store(time.Now().UnixNano())
	s.metrics = newMetrics(s)
	var err error
	s.queue, err = s.newQueue()
	return s, err
}

func (s *service) newQueue() (*queue.Client, error) {
	workers, queues := river.NewWorkers(), map[string]int{}
	river.AddWorker(workers, river.WorkFunc(s.recompute))
	risk.AddWorker(workers, s.pool)
	for _, name := range s.Scenarios.names() {
		queues[runQueue(name)], queues[risk.Queue(name)] = 1, drawsAtOnce()
	}
	if s.Webhook != nil {
		river.AddWorker(workers, river.WorkFunc(s.deliver))
		queues[s.Webhook.queue()] = 1
	}
	return queue.New(s.pool, queue.Config{Workers: workers, Queues: queues, Logger: s.Logger, OnAbandoned: s.abandoned})
}

// drawsAtOnce gives each core one draw of a risk study.
func drawsAtOnce() int { return runtime.GOMAXPROCS(0) }
