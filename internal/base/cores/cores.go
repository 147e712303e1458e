// Package cores shares work among the machine's cores.
package cores

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// Each does tasks 0 to count-1, and stops at the first error.
func Each(ctx context.Context, count int, work func(task int) error) error {
	workers, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for range min(runtime.GOMAXPROCS(0), count) {
		workers.Go(func() error {
			return problem.Guard(func() error {
				for task := int(taken.Add(1)) - 1; task < count && ctx.Err() == nil; task = int(taken.Add(1)) - 1 {
					if err := work(task); err != nil {
						return err
					}
				}
				return ctx.Err()
			})
		})
	}
	return workers.Wait()
}

// All is Each for work that neither fails nor lasts long. A panic in it is raised again in the caller.
func All(count int, work func(task int)) {
	if err := Each(context.Background(), count, func(task int) error { work(task); return nil }); err != nil {
		panic(err)
	}
}
