package database

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgconn/ctxwatch"
)

const (
	// cancelDelay lets a short query end by itself, and a request reach its query before the next one begins.
	cancelDelay = 100 * time.Millisecond
	// cancelGrace is how long the server has to stop a cancelled query before the connection is cut.
	cancelGrace = 3 * time.Second
)

// canceller stops a query on the server; merely cutting the connection would leave it running, and its locks held.
// Unlike pgx's own handler, it waits for its request to finish: PgBouncer 1.18 crashes if the sender hangs up early.
type canceller struct {
	conn           *pgconn.PgConn
	ended, settled chan struct{}
}

func newCanceller(conn *pgconn.PgConn) ctxwatch.Handler { return &canceller{conn: conn} }

func (c *canceller) HandleCancel(ctx context.Context) {
	c.ended, c.settled = make(chan struct{}), make(chan struct{})
	deadline := time.Now().Add(cancelGrace)
	_ = c.conn.Conn().SetDeadline(deadline)
	go func() {
		defer close(c.settled)
		select {
		case <-c.ended:
			return
		case <-time.After(cancelDelay):
		}
		request, stop := context.WithDeadline(context.WithoutCancel(ctx), deadline)
		defer stop()
		_ = c.conn.CancelRequest(request)
		time.Sleep(cancelDelay)
	}()
}

func (c *canceller) HandleUnwatchAfterCancel() {
	close(c.ended)
	<-c.settled
	_ = c.conn.Conn().SetDeadline(time.Time{})
}
