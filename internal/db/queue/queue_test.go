package queue

import (
	"context"
	"errors"
	"log/slog"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

type task struct{ Does string }

func (task) Kind() string { return "task" }

func perform(ctx context.Context, job *river.Job[task]) error {
	switch job.Args.Does {
	case "bad input":
		return errors.Join(&problem.Input{Cause: "bad"})
	case "infeasible":
		return &problem.Infeasible{}
	case "fail once":
		if job.Attempt == 1 {
			return errors.New("passing")
		}
	case "block":
		<-ctx.Done()
		return ctx.Err()
	}
	return nil
}

func newClient(t *testing.T, pool *pgxpool.Pool, onAbandoned func(context.Context, string, []byte)) *Client {
	t.Helper()
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(perform))
	client, err := New(pool, Config{Workers: workers, Queues: map[string]int{river.QueueDefault: 4}, OnAbandoned: onAbandoned})
	if err != nil {
		t.Fatal(err)
	}
	return client
}

func work(t *testing.T, client *Client) (stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() {
		if err := client.Work(ctx); err != nil {
			t.Error(err)
		}
	})
	stop = func() { cancel(); running.Wait() }
	t.Cleanup(stop)
	return stop
}

func insert(t *testing.T, client *Client, does string) int64 {
	t.Helper()
	result, err := client.Insert(t.Context(), task{does}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result.Job.ID
}

func TestRepeatedErrorsAreLoggedOnce(t *testing.T) {
	var log strings.Builder
	logger := quieten(slog.New(slog.NewTextHandler(&log, nil)))
	for range 3 {
		logger.Info("chatter")
		logger.Error("one")
		logger.With("queue", "a").Warn("another")
	}
	if strings.Count(log.String(), "\n") != 2 {
		t.Error(log.String())
	}
}

const inState = "select state::text = $2 and attempt = $3 from fuelshed.river_job where id = $1"

func TestOnlyPassingFaultsAreRetried(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	client := newClient(t, pool, nil)
	passing, bad, infeasible := insert(t, client, "fail once"), insert(t, client, "bad input"), insert(t, client, "infeasible")
	work(t, client)
	testdb.Await(t, pool, inState, passing, "completed", 2)
	testdb.Await(t, pool, inState, bad, "cancelled", 1)
	testdb.Await(t, pool, inState, infeasible, "cancelled", 1)
}

func TestLongJobIsLeftAloneAndHandedBackAtAStop(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	client := newClient(t, pool, nil)
	id := insert(t, client, "block")
	stop := work(t, client)
	testdb.Await(t, pool, "select metadata ? 'seen_at' from fuelshed.river_job")
	testdb.Exec(t, pool, "update fuelshed.river_job set attempted_at = now() - interval '1 day'")
	if err := newClient(t, pool, nil).rescue(t.Context()); err != nil {
		t.Fatal(err)
	}
	if !testdb.Value[bool](t, pool, inState, id, "running", 1) {
		t.Error("a live job was taken away")
	}
	stop()
	if !testdb.Value[bool](t, pool, inState, id, "available", 0) {
		t.Error("the interrupted job is not waiting with all its attempts")
	}
}

func TestJobsOfADeadProcessAreTakenUpOrGivenUp(t *testing.T) {
	t.Parallel()
	pool := testdb.New(t)
	abandoned := make(chan string, 2)
	client := newClient(t, pool, func(_ context.Context, _ string, args []byte) { abandoned <- string(args) })
	first, last := insert(t, client, "first"), insert(t, client, "last")
	testdb.Exec(t, pool, `update fuelshed.river_job set state = 'running', attempted_at = now() - interval '1 minute',
		attempt = case when id = $1 then 1 else max_attempts end`, first)
	work(t, client)
	testdb.Await(t, pool, inState, first, "completed", 2)
	testdb.Await(t, pool, inState, last, "discarded", maxAttempts)
	if got := <-abandoned; got != `{"Does": "last"}` {
		t.Errorf("abandoned %s", got)
	}
}
