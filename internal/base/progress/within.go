package progress

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/fuelshed/fuelshed/internal/base/figure"
)

// detailEvery keeps a log short, and keeps quick steps from showing any detail.
const detailEvery = 2 * time.Second

// Counter counts the steps of a stage, some of which may run at once. Its count never runs backwards.
type Counter struct {
	Reporter Reporter
	Total    int

	mu       sync.Mutex
	done     int
	lastTold time.Time
}

type stepKey struct{}

type step struct {
	*Counter
	doing string
}

// Do runs one step. Its work may say how far it has come through Within.
func (c *Counter) Do(ctx context.Context, doing string, work func(context.Context) error) error {
	c.mu.Lock()
	c.tell(doing)
	c.mu.Unlock()
	defer func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.done++
	}()
	return work(context.WithValue(ctx, stepKey{}, step{c, doing}))
}

func (c *Counter) tell(doing string) {
	c.lastTold = time.Now()
	c.Reporter.Step(c.done, c.Total, doing)
}

// Within says how much of a step is done, in units such as "rows". A total that is not above 0 is unknown. It may be called often.
func Within(ctx context.Context, done, total int, units string) {
	s, inStep := ctx.Value(stepKey{}).(step)
	if !inStep {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case time.Since(s.lastTold) < detailEvery:
	case total > 0:
		s.tell(fmt.Sprintf("%s: %s of %s %s", s.doing, figure.Whole(done), figure.Whole(total), units))
	default:
		s.tell(fmt.Sprintf("%s: %s %s", s.doing, figure.Whole(done), units))
	}
}
