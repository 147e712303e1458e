package queue

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/sql"
)

const (
	beatInterval = 2 * time.Second
	// deadAfter is how long a running job may go without a heartbeat.
	deadAfter = 20 * time.Second
)

// ErrWorkerDied is recorded for an attempt whose process stopped sending heartbeats.
var ErrWorkerDied = errors.New("the process that was working on it died, perhaps for lack of memory")

func (c *Client) track(jobID int64) (untrack func()) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.working[jobID] = true
	return func() {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		delete(c.working, jobID)
	}
}

// keepAlive marks this process's jobs as alive, and takes back those of dead processes, until ctx ends.
func (c *Client) keepAlive(ctx context.Context) {
	var lastOutage time.Time
	for {
		err := c.beat(ctx)
		// After an outage no worker has a recent heartbeat, so all get time to send one.
		if err == nil && time.Since(lastOutage) > deadAfter {
			err = c.rescue(ctx)
		}
		if err != nil {
			lastOutage = time.Now()
			c.config.Logger.Debug("the job queue missed a heartbeat", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(beatInterval):
		}
	}
}

func (c *Client) beat(ctx context.Context) error {
	c.mutex.Lock()
	jobIDs := slices.Collect(maps.Keys(c.working))
	c.mutex.Unlock()
	ctx, cancel := context.WithTimeout(ctx, deadAfter/4)
	defer cancel()
	_, err := c.pool.Exec(ctx, sql.Text("queue/beat"), jobIDs)
	return err
}

func (c *Client) rescue(ctx context.Context) error {
	type orphan struct {
		ID        int64
		Kind      string
		Args      []byte
		Abandoned bool
	}
	ctx, cancel := context.WithTimeout(ctx, deadAfter/4)
	defer cancel()
	rows, _ := c.pool.Query(ctx, sql.Text("queue/rescue"), c.queueNames(), deadAfter, ErrWorkerDied.Error())
	orphans, err := pgx.CollectRows(rows, pgx.RowToStructByPos[orphan])
	for _, job := range orphans {
		c.config.Logger.Warn("a job's process died", "job", job.ID, "kind", job.Kind, "will_retry", !job.Abandoned)
		if job.Abandoned && c.config.OnAbandoned != nil {
			c.config.OnAbandoned(ctx, job.Kind, job.Args)
		}
	}
	return err
}
