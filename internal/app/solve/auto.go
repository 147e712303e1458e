package solve

import (
	"context"
	"math"
	"time"

	"github.com/fuelshed/fuelshed/internal/base/mip"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
	"github.com/fuelshed/fuelshed/optimize/milp"
)

const (
	// smallPairs is the most pairs of a site and a cell at which a general solver may beat the exact method.
	smallPairs = 5000
	// The solver's first turn comes at the exact method's firstStall, and lasts firstTurn.
	firstStall, firstTurn = 4, 2 * time.Second
	// Each later turn is turnGrowth times as long, and waits until the run has taken turnGrowth times its length.
	turnGrowth = 4
	// roundingShare is how far two sums of one plan's NPV may differ.
	roundingShare = 1e-10
)

// auto is the exact method. Where that stalls on a small instance, HiGHS or CBC takes turns with it, if one is there:
// their cutting planes settle at once the packing problems that a few large cells make.
func (r run) auto(ctx context.Context) (optimize.Plan, error) {
	settings, peer := r.stage(1), optimize.Plan{Status: optimize.NoSolution, Bound: math.Inf(1)}
	if _, err := mip.FindEngine(r.options.Engine); err == nil && pairs(r.in.Problem()) <= smallPairs {
		settings.OnStall = r.takeTurns(ctx, &peer)
	}
	plan, err := exact.Solve(ctx, r.in, settings)
	return merge(plan, peer), err
}

// takeTurns returns what to do at a stall. It keeps in peer what is known after each of the solver's turns.
func (r run) takeTurns(ctx context.Context, peer *optimize.Plan) func(optimize.Plan) (settled bool) {
	stalls, turn := 0, firstTurn
	return func(sofar optimize.Plan) bool {
		if stalls++; stalls < firstStall || stalls > firstStall && time.Since(r.began) < turnGrowth*turn {
			return false
		}
		*peer = r.solverTurn(ctx, merge(sofar, *peer), turn)
		turn *= turnGrowth
		return peer.Status == optimize.Infeasible || peer.Found() && peer.Gap() <= r.settings.Gap
	}
}

// solverTurn returns the plan so far with what the solver adds to it. A solver that fails adds nothing.
func (r run) solverTurn(ctx context.Context, sofar optimize.Plan, turn time.Duration) optimize.Plan {
	settings := r.stage(1)
	if settings.TimeLimit == 0 || turn < settings.TimeLimit {
		settings.TimeLimit = turn
	}
	sofar.Model = settings.Model
	plan, err := milp.Solve(ctx, r.in, settings, milp.Options{Engine: r.options.Engine, Start: sofar})
	if err != nil {
		return sofar
	}
	return merge(sofar, plan)
}

// merge returns the better of two plans with the lower of their bounds. It believes no bound of the second that the first's plan beats.
func merge(first, second optimize.Plan) optimize.Plan {
	if !first.Found() && second.Status == optimize.Infeasible {
		return second
	}
	if first.Found() && (second.Status == optimize.Infeasible || second.Bound < first.NPV-roundingShare*max(math.Abs(first.NPV), 1)) {
		second.Bound = math.Inf(1)
	}
	if second.Bound < first.Bound && first.Status != optimize.Infeasible {
		first.Bound, first.Method = second.Bound, second.Method
	}
	if second.Found() && (!first.Found() || second.NPV > first.NPV) {
		second.Bound = first.Bound
		return second
	}
	return first
}

func pairs(p optimize.Problem) (total int) {
	for _, site := range p.Sites {
		total += len(site.Cells)
	}
	return total
}
