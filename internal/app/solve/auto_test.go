package solve

import (
	"math"
	"testing"
	"time"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

func TestTheSolverGetsItsTurnOnlyAfterSomeStalls(t *testing.T) {
	for seed := range synth.Seeds(8) {
		r := run{in: synth.SmallOfEitherKind(seed), options: scenario.DefaultOptimize(), began: time.Now(), settings: optimize.Settings{Model: optimize.Binary, Gap: 1e-9}}
		r.options.Engine = "cbc"
		nothing := optimize.Plan{Status: optimize.NoSolution, Bound: math.Inf(1)}
		peer := nothing
		onStall := r.takeTurns(t.Context(), &peer)
		for stall := 1; stall <= firstStall; stall++ {
			if settled := onStall(nothing); settled != (stall == firstStall) {
				t.Fatalf("seed %d, stall %d: settled is %t, with %+v", seed, stall, settled, peer)
			}
		}
		if err := synth.AgreesWithBruteForce(r.in, peer); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestMergeBelievesNoBoundThatAPlanBeats(t *testing.T) {
	found := func(npv, bound float64) optimize.Plan {
		return optimize.Plan{Status: optimize.Feasible, NPV: npv, Bound: bound}
	}
	missing, infeasible := optimize.Plan{Status: optimize.NoSolution, Bound: 20}, optimize.Plan{Status: optimize.Infeasible, Bound: math.Inf(1)}
	for _, c := range [][3]optimize.Plan{
		{found(5, 9), found(6, 12), found(6, 9)},
		{found(5, 9), found(4, 7), found(5, 7)},
		{found(5, 9), found(3, 4), found(5, 9)},
		{found(math.Nextafter(5, 6), 9), found(5, 5), found(math.Nextafter(5, 6), 5)},
		{found(5, 9), infeasible, found(5, 9)},
		{missing, found(3, 30), found(3, 20)},
		{missing, infeasible, infeasible},
		{infeasible, missing, infeasible},
	} {
		if got, want := merge(c[0], c[1]), c[2]; got.Status != want.Status || got.NPV != want.NPV || got.Bound != want.Bound {
			t.Errorf("%+v and %+v give %+v", c[0], c[1], got)
		}
	}
}
