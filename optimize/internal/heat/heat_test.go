package heat_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/heat"
)

func TestCutsAreExactForWholePlantsAndTightForFractions(t *testing.T) {
	lowest := func(cuts []heat.Cut, plants ...float64) float64 {
		mwh := math.Inf(1)
		for _, cut := range cuts {
			mwh = min(mwh, cut.At(plants))
		}
		return mwh
	}
	cutsOf := func(demand float64, heatMWh ...float64) []heat.Cut {
		return heat.NewMarket(optimize.Problem{
			Types: make([]optimize.PlantType, len(heatMWh)), HeatMWh: heatMWh, Networks: []optimize.Network{{DemandMWh: demand, Gain: 1}},
		}).Cuts(0)
	}
	if got := lowest(cutsOf(40, 35), 1.2); math.Abs(got-36) > 1e-9 {
		t.Errorf("a fifth of a second plant brings the sales to %g, not to 35 and a fifth of the other 5", got)
	}
	dice := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		draw := func(most int) float64 { return float64(dice.IntN(most)) / 10 }
		demand, a, b, c := 0.1+draw(200), draw(30), draw(90), draw(300)
		cuts := cutsOf(demand, a, b, c)
		for n := range 12 * 5 * 3 {
			x, y, z := float64(n%12), float64(n/12%5), float64(n/60)
			if got, want := lowest(cuts, x, y, z), min(demand, a*x+b*y+c*z); math.Abs(got-want) > 1e-12 {
				t.Fatalf("demand %g, plants of %g, %g and %g: %g, %g and %g of them sell %g, not %g", demand, a, b, c, x, y, z, got, want)
			}
		}
	}
}

// towns has 3 sites that reach 50 towns, each too small for two plants and farther than the last.
func towns() optimize.Problem {
	p := optimize.Problem{Types: []optimize.PlantType{{Max: 2}}, HeatMWh: []float64{100}}
	site := optimize.Site{Cost: []float64{0}, Investment: []float64{10}}
	for m := range 50 {
		p.Networks = append(p.Networks, optimize.Network{DemandMWh: 100, Gain: 1})
		site.Pipes = append(site.Pipes, optimize.Pipe{Network: m, Cost: float64(1 + m), Investment: float64(1 + m)})
	}
	p.Sites = []optimize.Site{site, site, site}
	return p
}

func TestOnlyPipesThatABestPlanMayNeedAreKept(t *testing.T) {
	var p optimize.Problem
	for _, c := range []struct {
		change func()
		want   []int
	}{
		{func() {}, []int{0, 1}},
		{func() { p.Types[0].Max = 3 }, []int{0, 1, 2}},
		{func() { p.Networks[0].DemandMWh = math.Inf(1) }, []int{0}},
		{func() { p.Budget = new(25.0) }, []int{0, 1, heat.NoPipe}},
		{func() { p.HeatMWh[0] = 1 }, []int{heat.NoPipe}},
	} {
		p = towns()
		c.change()
		var got []int
		for _, outlet := range heat.NewMarket(p).Outlets(optimize.Choice{}) {
			got = append(got, outlet.Network)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}

func TestAPlantGivesWayToOneWithNoOtherBuyer(t *testing.T) {
	p := towns()
	p.Sites[1].Pipes = p.Sites[1].Pipes[:1]
	plants := []optimize.Choice{{Site: 0}, {Site: 1}}
	if got := heat.NewMarket(p).Choose(plants, optimize.Pipes{0: 0}); !maps.Equal(got, optimize.Pipes{0: 1, 1: 0}) {
		t.Errorf("got %v", got)
	}
	p.Budget = new(22.0)
	if got := heat.NewMarket(p).Choose(plants, optimize.Pipes{0: 0, 1: 0}); len(got) != 1 {
		t.Errorf("with money for one useful pipe: got %v", got)
	}
}
