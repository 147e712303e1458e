package exact_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
	"github.com/fuelshed/fuelshed/optimize/milp"
)

// contested makes a square of cells with barely enough fuel for its plants, so that the search must branch.
func contested(t testing.TB, seed uint64, side, sites, plants int) *optimize.Instance {
	dice := rand.New(rand.NewPCG(seed, 2))
	p := optimize.Problem{MinPlants: plants * int(seed%2), MaxPlants: &plants}
	fuel := 0.0
	for j := range int32(side * side) {
		p.Cells.Row, p.Cells.Col = append(p.Cells.Row, j/int32(side)), append(p.Cells.Col, j%int32(side))
		tonnes := math.Round(50 + 100*dice.Float64())
		p.Cells.Biomass, fuel = append(p.Cells.Biomass, tonnes), fuel+tonnes
	}
	large := (0.7 + 0.5*dice.Float64()) * fuel / float64(plants)
	p.Types = []optimize.PlantType{{Demand: 0.45 * large, Min: dice.IntN(2), Max: plants}, {Demand: large, Max: plants}}
	radius, surplus := 0.9*float64(side)/math.Sqrt(float64(plants)), 25*float64(seed%3/2)
	for range sites {
		x, y := float64(side)*dice.Float64(), float64(side)*dice.Float64()
		site := optimize.Site{Row: int32(y), Col: int32(x)}
		for j := range side * side {
			if distance := math.Hypot(float64(j%side)+0.5-x, float64(j/side)+0.5-y); distance <= radius {
				site.Cells, site.Gain = append(site.Cells, int32(j)), append(site.Gain, surplus-10-20*distance/radius)
			}
		}
		for _, kind := range p.Types {
			site.Cost = append(site.Cost, kind.Demand*(surplus-45)+large*(2+2*dice.Float64()))
			site.Investment = append(site.Investment, kind.Demand/large+0.3*dice.Float64())
		}
		p.Sites = append(p.Sites, site)
	}
	if seed%5 == 4 {
		p.Budget, p.RequireOneOf, p.Sites[2].Required = new(0.8*float64(plants)), []int{0, 1}, true
	}
	in, err := optimize.NewInstance(p)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// enumerate returns the best mixed NPV over every set of plants. It relies on Supply, but not on the search for plants.
func enumerate(t *testing.T, in *optimize.Instance) float64 {
	p, best := in.Problem(), math.Inf(-1)
	var visit func(from int, chosen []optimize.Choice)
	visit = func(from int, chosen []optimize.Choice) {
		plan, err := exact.Supply(t.Context(), in, chosen, optimize.Settings{Model: optimize.Mixed, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		if !plan.Found() {
			return
		}
		if optimize.Check(in, plan) == nil {
			best = max(best, plan.NPV)
		}
		for site := from; site < len(p.Sites) && len(chosen) < *p.MaxPlants; site++ {
			for k := range p.Types {
				visit(site+1, append(chosen, optimize.Choice{Site: site, Type: k}))
			}
		}
	}
	visit(0, nil)
	return best
}

func TestScarceFuelAgreesWithEnumeration(t *testing.T) {
	for seed := range synth.Seeds(12) {
		in := contested(t, seed, 8+10*int(seed%4/3), 9, 4)
		best, plan := enumerate(t, in), solved(t, in, optimize.Settings{Model: optimize.Mixed})
		if plan.Found() == math.IsInf(best, -1) || plan.Found() && math.Abs(plan.NPV-best) > slack(best) {
			t.Errorf("seed %d: %s with NPV %.12g; the optimum is %.12g", seed, plan.Status, plan.NPV, best)
		}
	}
}

func TestScarceWholeCellsAgreeWithCBC(t *testing.T) {
	if testing.Short() {
		t.Skip("CBC takes seconds")
	}
	settings := optimize.Settings{Model: optimize.Binary}
	for seed := range synth.Seeds(12) {
		in := contested(t, seed, 4, 8, 3)
		plan := solved(t, in, settings)
		peer, err := milp.Solve(t.Context(), in, settings, milp.Options{Engine: "cbc"})
		if err != nil || plan.Found() != peer.Found() || plan.Found() && math.Abs(plan.NPV-peer.NPV) > 100*slack(peer.NPV) {
			t.Errorf("seed %d: %s with NPV %.12g; CBC has %s with %.12g, %v", seed, plan.Status, plan.NPV, peer.Status, peer.NPV, err)
		}
	}
}

func TestASearchCutShortKeepsAValidBound(t *testing.T) {
	for _, model := range models {
		in := contested(t, 0, 8, 14, 5)
		settings := optimize.Settings{Model: model, Threads: 1}
		best := solved(t, in, settings)
		cut := 0
		for checks := 0; ; checks += 1 + checks/4 {
			plan := exact.SolveWithin(in, settings, checks, math.MaxInt)
			if err := optimize.Check(in, plan); err != nil || plan.Status == optimize.Infeasible || plan.Bound < best.NPV-slack(best.NPV) {
				t.Fatalf("%s, stopped at check %d: %s with bound %g, %v; the optimum is %g", model, checks, plan.Status, plan.Bound, err, best.NPV)
			}
			if plan.Status == optimize.Optimal {
				break
			}
			cut++
		}
		if cut < 10 {
			t.Errorf("%s: only %d searches were cut short", model, cut)
		}
	}
}

func TestASearchOutOfMemoryStillEnds(t *testing.T) {
	for seed := range synth.Seeds(6) {
		in := contested(t, seed, 7, 14, 5)
		for _, model := range models {
			settings := optimize.Settings{Model: model, Threads: 1}
			best, plan := solved(t, in, settings), exact.SolveWithin(in, settings, math.MaxInt, 4000)
			if plan.Status != best.Status || math.Abs(plan.NPV-best.NPV) > slack(best.NPV) {
				t.Errorf("seed %d, %s: %s with NPV %g, not %s with %g", seed, model, plan.Status, plan.NPV, best.Status, best.NPV)
			}
		}
	}
}
