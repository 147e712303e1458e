// Package cores shares numbered tasks among the machine's cores.
package cores

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// Each does tasks 0 to count-1, and stops at the first error. progress, unless nil, hears of each that is done.
func Each(ctx context.Context, count int, progress func(done, total int), work func(task int) error) error {
	return EachWith(ctx, count, progress, func() func(int) error { return work })
}

// EachWith is Each with a worker of its own for each goroutine.
func EachWith(ctx context.Context, count int, progress func(done, total int), newWorker func() func(task int) error) error {
	workers, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	var counting sync.Mutex
	done := 0
	for range min(runtime.GOMAXPROCS(0), count) {
		workers.Go(func() error {
			return problem.Guard(func() error {
				work := newWorker()
				for task := int(taken.Add(1)) - 1; task < count && ctx.Err() == nil; task = int(taken.Add(1)) - 1 {
					if err := work(task); err != nil {
						return err
					}
					if progress != nil {
						counting.Lock()
						done++
						progress(done, count)
						counting.Unlock()
					}
				}
				return ctx.Err()
			})
		})
	}
	return workers.Wait()
}
