package exact_test

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

// withTowns adds towns that are about as large as a plant, and whose heat is worth about as much as its power.
func withTowns(t *testing.T, in *optimize.Instance, seed uint64, towns int) *optimize.Instance {
	p, dice := in.Problem(), rand.New(rand.NewPCG(seed, 5))
	large := p.Types[1].Demand
	p.HeatMWh = []float64{0.6 * large, large}
	for m := range towns {
		p.Networks = append(p.Networks, optimize.Network{DemandMWh: large * (0.3 + 2*dice.Float64()), Gain: 15})
		for i := range p.Sites {
			if length := dice.Float64(); length < 0.6 {
				p.Sites[i].Pipes = append(p.Sites[i].Pipes, optimize.Pipe{Network: m, Cost: 10 * large * length, Investment: 0.3 * length})
			}
		}
	}
	in, err := optimize.NewInstance(p)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestScarceFuelAndHeatAgreeWithBruteForce(t *testing.T) {
	for seed := range synth.Seeds(30) {
		in := withTowns(t, contested(t, seed, 4, 7, 4), seed, 2+int(seed%2))
		if err := synth.AgreesWithBruteForce(in, solved(t, in, optimize.Settings{Model: optimize.Mixed})); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestThreadsDoNotChangeThePipes(t *testing.T) {
	for seed := range synth.Seeds(4) {
		in := withTowns(t, contested(t, seed, 12, 30, 6), seed, 5)
		settings := optimize.Settings{Model: optimize.Mixed, Gap: 0.003, Threads: 1}
		alone := solved(t, in, settings)
		settings.Threads = 5
		together := solved(t, in, settings)
		if together.Seconds = alone.Seconds; !reflect.DeepEqual(alone, together) || len(alone.Pipes()) == 0 {
			t.Errorf("seed %d: pipes %v and bound %v become %v and %v", seed, alone.Pipes(), alone.Bound, together.Pipes(), together.Bound)
		}
	}
}

// Pricing the MWh alone would let 1.14 plants sell all 40 MWh, for a bound of 28.6.
func TestTheFirstBoundKnowsThatPlantsAreWhole(t *testing.T) {
	site := optimize.Site{Cost: []float64{10}, Pipes: []optimize.Pipe{{}}}
	in, _ := optimize.NewInstance(optimize.Problem{
		Types: []optimize.PlantType{{Max: 3}}, Sites: []optimize.Site{site, site, site},
		HeatMWh: []float64{35}, Networks: []optimize.Network{{DemandMWh: 40, Gain: 1}},
	})
	if bound, err := exact.Bound(t.Context(), in, optimize.Settings{Model: optimize.Mixed}); err != nil || bound < 25 || bound > 25.01 {
		t.Errorf("got %g, %v; one plant is worth 25", bound, err)
	}
}

func TestSupplyKeepsTheGivenPipes(t *testing.T) {
	for seed := range synth.Seeds(200) {
		in := synth.SmallWithHeat(2 * seed)
		p, plants, pipes := in.Problem(), randomChoices(in, seed), optimize.Pipes{}
		for _, plant := range plants {
			if possible := p.Sites[plant.Site].Pipes; len(possible) > 0 {
				pipes[plant.Site] = possible[0].Network
			}
		}
		plan, err := exact.Supply(t.Context(), in, plants, optimize.Settings{Model: optimize.Mixed, Pipes: pipes})
		if err != nil || plan.Found() && !maps.Equal(plan.Pipes(), pipes) {
			t.Fatalf("seed %d: pipes %v become %v, %v", seed, pipes, plan.Pipes(), err)
		}
		// Without the limits that Supply ignores, the checker can judge its figures.
		p.MinPlants, p.MaxPlants, p.RequireOneOf = 0, nil, nil
		for k := range p.Types {
			p.Types[k].Min, p.Types[k].Max = 0, math.MaxInt
		}
		for i := range p.Sites {
			p.Sites[i].Required, p.Sites[i].Forbidden = false, false
		}
		unlimited, _ := optimize.NewInstance(p)
		if err := optimize.Check(unlimited, plan); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	settings := optimize.Settings{Model: optimize.Mixed, Pipes: optimize.Pipes{0: 99}}
	if _, err := exact.Supply(t.Context(), synth.SmallWithHeat(0), []optimize.Choice{{}}, settings); !errors.As(err, new(*optimize.InputError)) {
		t.Errorf("a pipe to no network: got %v", err)
	}
}
