package synth

import (
	"math"
	"testing"

	"github.com/fuelshed/fuelshed/optimize"
)

func TestBruteForceOnAWorkedExample(t *testing.T) {
	// Both plants like cell 0 best, and only the first can use cell 1.
	in := mustValidate(optimize.Problem{
		Types: []optimize.PlantType{{Demand: 6, Max: 2}},
		Cells: optimize.Cells{Biomass: []float64{10, 5}},
		Sites: []optimize.Site{
			{Cost: []float64{-40}, Cells: []int32{0, 1}, Gain: []float64{-1, -3}},
			{Cost: []float64{-35}, Cells: []int32{0}, Gain: []float64{-2}},
		},
	})
	if got, want := BruteForce(in, optimize.Mixed), 40.0-4*1-2*3+35-6*2; got != want {
		t.Errorf("mixed: got %g, want %g", got, want)
	}
	if got, want := BruteForce(in, optimize.Binary), 40.0-10; got != want {
		t.Errorf("binary: got %g, want %g", got, want)
	}
}

func TestSmallInstancesAreOfEveryKind(t *testing.T) {
	const seeds = 200
	kinds := map[string]int{"infeasible": 0, "a loss": 0, "mixed is better": 0, "binary is better": 0, "a budget": 0}
	for seed := range uint64(seeds) {
		in := Small(seed)
		mixed, binary := BruteForce(in, optimize.Mixed), BruteForce(in, optimize.Binary)
		if math.IsInf(mixed, -1) && !math.IsInf(binary, -1) {
			t.Errorf("seed %d: whole cells feed the plants, but shares of cells do not", seed)
		}
		for kind, is := range map[string]bool{
			"infeasible": math.IsInf(mixed, -1), "a loss": mixed < 0 && !math.IsInf(mixed, -1),
			"mixed is better": mixed > binary, "binary is better": binary > mixed, "a budget": in.Problem().Budget != nil,
		} {
			if is {
				kinds[kind]++
			}
		}
	}
	for kind, count := range kinds {
		if count < 3 || count > seeds*2/3 {
			t.Errorf("%s: %d of %d instances", kind, count, seeds)
		}
	}
	t.Log(kinds)
}
