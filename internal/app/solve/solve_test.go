package solve_test

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fuelshed/fuelshed/internal/app/solve"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

var methods = []string{"exact", "milp", "ga", "hybrid"}

func request(method string) solve.Request {
	options := scenario.DefaultOptimize()
	options.Method, options.Engine = method, "cbc"
	return solve.Request{Options: options}
}

func instance(t *testing.T, p optimize.Problem) *optimize.Instance {
	t.Helper()
	in, err := optimize.NewInstance(p)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// rivals has fuel for one plant, which is worth 1,000,000 at the first site, 50 less at the second and 10,000 less at the third.
func rivals() optimize.Problem {
	p := optimize.Problem{
		Types: []optimize.PlantType{{Name: "small", Demand: 45_000, Max: 3}},
		Cells: optimize.Cells{Biomass: []float64{45_000, 5000}},
	}
	for i, less := range []float64{0, 50, 10_000} {
		p.Sites = append(p.Sites, optimize.Site{
			Name: string(rune('A' + i)), Cost: []float64{less - 1_045_000}, Investment: []float64{2e6 + less},
			Cells: []int32{0, 1}, Gain: []float64{-1, -2},
		})
	}
	return p
}

func TestTheStartIsKeptWhileItIsWithinTheGap(t *testing.T) {
	for _, method := range methods {
		for name, c := range map[string]struct {
			start    []optimize.Choice
			budget   float64
			wantSite int
		}{
			"nearly as good":    {start: []optimize.Choice{{Site: 1}}, budget: 9e6, wantSite: 1},
			"clearly worse":     {start: []optimize.Choice{{Site: 2}}, budget: 9e6},
			"over the budget":   {start: []optimize.Choice{{Site: 1}}, budget: 2e6},
			"not to be fed":     {start: []optimize.Choice{{Site: 1}, {Site: 2}}, budget: 9e6},
			"a site now absent": {start: []optimize.Choice{{Site: 7}, {Site: 2, Type: -1}}, budget: 9e6},
		} {
			p, r := rivals(), request(method)
			p.Budget, p.MaxPlants, r.Start = &c.budget, new(1), c.start
			plan, err := solve.Run(t.Context(), instance(t, p), r)
			if err != nil || plan.Status != optimize.Optimal || plan.Method != method || len(plan.Plants) != 1 || plan.Plants[0].Site != c.wantSite || plan.Bound < 1e6-1e-3 {
				t.Errorf("%s, %s: got %+v, %v", method, name, plan, err)
			}
		}
	}
}

func TestTheStartKeepsItsPipesWhileTheyAreWithinTheGap(t *testing.T) {
	p := rivals()
	p.MaxPlants = new(1)
	p.HeatMWh, p.Networks = []float64{1000}, slices.Repeat([]optimize.Network{{DemandMWh: 1000, Gain: 10}}, 3)
	p.Sites[0].Pipes = []optimize.Pipe{{Network: 0, Cost: 100}, {Network: 1, Cost: 120}, {Network: 2, Cost: 5000}}
	for _, method := range methods {
		for network, want := range []int{0, 1, 0, 0} {
			r := request(method)
			r.Start, r.Pipes = []optimize.Choice{{Site: 0}}, optimize.Pipes{0: network, 9: 0}
			if plan, err := solve.Run(t.Context(), instance(t, p), r); err != nil || !maps.Equal(plan.Pipes(), optimize.Pipes{0: want}) {
				t.Errorf("%s, from network %d: got %v, %v", method, network, plan.Pipes(), err)
			}
		}
	}
}

type listener struct {
	progress.Silent
	hear func(npv, bound float64)
}

func (l listener) Search(npv, bound float64) { l.hear(npv, bound) }

func TestEveryMethodStopsAtItsLimitOrWhenCancelled(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits for the limits")
	}
	in := synth.Clustered(9, 1).Instance()
	for _, method := range methods {
		// Without the limit, none of these would end.
		r := request(method)
		r.Options.Model, r.Options.Gap, r.Options.Generations = "binary", 0, math.MaxInt
		r.Options.TimeLimit = scenario.Duration(300 * time.Millisecond)
		if plan, err := solve.Run(t.Context(), in, r); err != nil || plan.Status != optimize.Feasible && plan.Status != optimize.NoSolution {
			t.Errorf("%s at its limit: got %s, %v", method, plan.Status, err)
		}

		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		r.Options.TimeLimit = 0
		if _, err := solve.Run(ctx, in, r); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s when cancelled: got %v", method, err)
		}
		cancel()
	}
}

func TestAPanicBecomesAnError(t *testing.T) {
	r := request("ga")
	r.Reporter = listener{hear: func(float64, float64) { panic("broken reporter") }}
	if _, err := solve.Run(t.Context(), instance(t, rivals()), r); err == nil || !strings.Contains(err.Error(), "broken reporter") {
		t.Errorf("got %v", err)
	}
}

func TestExplain(t *testing.T) {
	var p optimize.Problem
	for want, change := range map[string]func(){
		`the plan must have 4 plants, but has only 3 sites to choose from`: func() { p.MinPlants = 4 },
		`the plan must have 1 plant, but no site can have one; at best, type "small" needs 60,000 tonnes a year, and site "A" has 50,000 in reach`: func() {
			p.MinPlants, p.Types[0].Demand = 1, 60_000
		},
		`the plan must have 1 plant of type "small", but no site can have one; at best, type "small" needs 60,000`: func() {
			p.Types[0].Min, p.Types[0].Demand = 1, 60_000
		},
		`site "B" is required, but type "small" needs 45,000 tonnes a year, and site "B" has 5,000 in reach (in tonnes of the reference heat value)`: func() {
			p.Sites[1].Required, p.Sites[1].Cells, p.Sites[1].Gain = true, []int32{1}, []float64{-1}
		},
		`site "B" is required, but no type of plant is allowed there`: func() { p.Sites[1].Required, p.Sites[1].Cost[0] = true, math.Inf(1) },
		`a plant is required at one of 1 site, but none`:              func() { p.RequireOneOf, p.Sites[2].Forbidden = []int{2}, true },
		`only 2 sites can have one; the rest are forbidden`:           func() { p.MinPlants, p.Sites[2].Forbidden = 3, true },
		`the types' minimums add up to 2 plants, but max_plants is 1`: func() { p.Types[0].Min, p.MaxPlants = 2, new(1) },
		`the required sites take 1 plant, but max_plants is 0`:        func() { p.Sites[0].Required, p.MaxPlants = true, new(0) },
		`must have 2 plants, but the types' maximums add up to 1`:     func() { p.MinPlants, p.Types[0].Max = 2, 1 },
		`an investment of at least 2,010,000, but the budget is 2,000,000`: func() {
			p.Sites[2].Required, p.Budget = true, new(2e6)
		},
		`which burn at least 90,000 tonnes a year, but the sites reach only 50,000 between them`: func() { p.MinPlants = 2 },
		`no set of 2 plants or more can be fed at once from whole cells and keep to the limits on each type; they would burn at least 40,000`: func() {
			p.MinPlants, p.Types[0].Demand = 2, 20_000
		},
	} {
		p = rivals()
		change()
		in := instance(t, p)
		if got := solve.Explain(in, optimize.Binary); !strings.Contains(got, want) || !math.IsInf(synth.BruteForce(in, optimize.Binary), -1) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestExplainGivesNoSimpleReasonWhereThereIsAPlan(t *testing.T) {
	for seed := range synth.Seeds(400) {
		in := synth.SmallOfEitherKind(seed)
		reason := solve.Explain(in, optimize.Mixed)
		if feasible := !math.IsInf(synth.BruteForce(in, optimize.Mixed), -1); feasible && !strings.HasPrefix(reason, "no set of") || strings.Contains(reason, "∞") {
			t.Errorf("seed %d: %s", seed, reason)
		}
	}
}
