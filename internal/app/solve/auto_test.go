package solve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

// Six plants have enough tonnes among 15 cells, but each needs three whole ones.
func TestAutoSettlesAPackingProblemThatStallsTheExactMethod(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 1))
	p := optimize.Problem{Types: []optimize.PlantType{{Demand: 21, Min: 6, Max: 6}}, Cells: optimize.Cells{Biomass: slices.Repeat([]float64{10}, 15)}}
	for range 7 {
		site := optimize.Site{Cost: []float64{-100}}
		for _, cell := range dice.Perm(15)[:10] {
			site.Cells, site.Gain = append(site.Cells, int32(cell)), append(site.Gain, -dice.Float64())
		}
		p.Sites = append(p.Sites, site)
	}
	in, err := optimize.NewInstance(p)
	if err != nil {
		t.Fatal(err)
	}
	options := scenario.DefaultOptimize()
	options.Model, options.Engine, options.TimeLimit = "binary", "cbc", scenario.Duration(time.Minute)
	if plan, err := Run(t.Context(), in, Request{Options: options}); err != nil || plan.Status != optimize.Infeasible {
		t.Errorf("got %s from %s, %v", plan.Status, plan.Method, err)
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
