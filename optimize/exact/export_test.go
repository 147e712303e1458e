package exact

import (
	"math"

	"github.com/fuelshed/fuelshed/optimize"
)

// SolveWithin solves on one thread, with so many looks at the clock and so many bytes for open nodes.
func SolveWithin(in *optimize.Instance, settings optimize.Settings, checks, bytes int) optimize.Plan {
	settings.Threads = 1
	s := newSearch(newModel(in.Problem(), settings), settings, func() bool {
		checks--
		return checks < 0
	})
	s.capacity = bytes
	s.run(nil, nil, math.MaxInt)
	plan := s.plan()
	plan.Model = settings.Model
	return plan
}
