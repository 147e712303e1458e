package roads

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// Hauls is the cells within reach of one origin.
type Hauls struct {
	// Cells holds ascending indexes into the cells that were asked about.
	Cells []int32
	// ChargedKM weighs each kilometre of road by its Factor. Kilometres off the road weigh 1.
	HaulKM, ChargedKM []float32
}

// Hauls finds, for each origin, the cells whose haul is at most radiusKM. Trucks take the way with the
// fewest charged kilometres, and the radius applies to the length of that way: a cell is out of reach
// if its cheapest way is too long, even where a more expensive one would be short enough.
// A cell whose nearest road is on an island reaches only origins on that island.
func (n *Network) Hauls(ctx context.Context, origins, cells []Point, radiusKM float64) ([]Hauls, error) {
	unplaced := func(p Point) bool { return !p.finite() }
	if slices.ContainsFunc(origins, unplaced) || slices.ContainsFunc(cells, unplaced) {
		return nil, errors.New("measure hauls: a place has no finite coordinates")
	}
	hauls := make([]Hauls, len(origins))
	if n.index == nil {
		return hauls, nil
	}
	stops, err := n.placeCells(ctx, cells)
	if err != nil {
		return nil, err
	}
	err = onAllCores(ctx, len(origins), func() func(int) {
		s := newSearch(&n.graph, stops)
		return func(i int) { hauls[i] = s.from(n.locate(origins[i]), radiusKM*1000+roundingM) }
	})
	if err != nil {
		return nil, err
	}
	return hauls, nil
}

// roundingM keeps a haul of exactly the radius within it.
const roundingM = 1e-6

// stops is where the cells meet the network.
type stops struct {
	places  []place
	cellsOn groups
}

func (n *Network) placeCells(ctx context.Context, cells []Point) (stops, error) {
	const batch = 4096
	places := make([]place, len(cells))
	err := onAllCores(ctx, (len(cells)+batch-1)/batch, func() func(int) {
		return func(b int) {
			for i := b * batch; i < min((b+1)*batch, len(cells)); i++ {
				places[i] = n.locate(cells[i])
			}
		}
	})
	return stops{places, group(len(n.edges), func(add func(key, item int32)) {
		for cell, at := range places {
			add(at.edge, int32(cell))
		}
	})}, err
}

// onAllCores does tasks 0 to count-1, with a worker of its own for each goroutine.
func onAllCores(ctx context.Context, count int, newWorker func() func(task int)) error {
	workers, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for range min(runtime.GOMAXPROCS(0), count) {
		workers.Go(func() error {
			return problem.Guard(func() error {
				work := newWorker()
				for task := int(taken.Add(1)) - 1; task < count && ctx.Err() == nil; task = int(taken.Add(1)) - 1 {
					work(task)
				}
				return ctx.Err()
			})
		})
	}
	return workers.Wait()
}
