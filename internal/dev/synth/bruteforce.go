package synth

import (
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
)

// rounding is the share of a demand or a budget by which a sum of decimals may miss it.
const rounding = 1e-10

// BruteForce returns the highest NPV of any plan, or -Inf if there is none, by trying every set of plants and pipes.
// It shares no code with any method. Its time is exponential in the sites and, for the binary model, in the cells.
func BruteForce(in *optimize.Instance, model optimize.Model) float64 {
	p := in.Problem()
	best := math.Inf(-1)
	var visit func(site int, chosen []optimize.Choice)
	visit = func(site int, chosen []optimize.Choice) {
		if site == len(p.Sites) {
			if obeysRules(p, chosen) {
				best = max(best, BruteForceSupply(in, model, chosen))
			}
			return
		}
		visit(site+1, chosen)
		for k, cost := range p.Sites[site].Cost {
			if !math.IsInf(cost, 1) {
				visit(site+1, append(chosen, optimize.Choice{Site: site, Type: k}))
			}
		}
	}
	visit(0, nil)
	return best
}

// BruteForceSupply returns the highest NPV of the given plants, or -Inf if they cannot all be fed.
// It ignores the limits on which plants may be built, but their pipes must fit in what they leave of the budget.
func BruteForceSupply(in *optimize.Instance, model optimize.Model, plants []optimize.Choice) float64 {
	p := in.Problem()
	supply := bestFlow
	if model == optimize.Binary {
		supply = bestPartition
	}
	npv := supply(p, plants)
	if !math.IsInf(npv, -1) {
		npv += bestPipes(p, plants)
	}
	for _, plant := range plants {
		npv -= p.Sites[plant.Site].Cost[plant.Type]
	}
	return npv
}

// AgreesWithBruteForce returns an error unless plan passes optimize.Check and is the proved optimum,
// or says infeasible where there is no plan.
func AgreesWithBruteForce(in *optimize.Instance, plan optimize.Plan) error {
	if err := optimize.Check(in, plan); err != nil {
		return err
	}
	best := BruteForce(in, plan.Model)
	if math.IsInf(best, -1) {
		if plan.Status != optimize.Infeasible {
			return fmt.Errorf("the status is %s, but brute force finds no plan", plan.Status)
		}
		return nil
	}
	slack := 1e-6 * max(math.Abs(best), 1)
	if plan.Status != optimize.Optimal || math.Abs(plan.NPV-best) > slack || plan.Bound < best-slack {
		return fmt.Errorf("the plan is %s with NPV %.10g and bound %.10g, but brute force finds %.10g", plan.Status, plan.NPV, plan.Bound, best)
	}
	return nil
}

func obeysRules(p optimize.Problem, chosen []optimize.Choice) bool {
	counts := make([]int, len(p.Types))
	built := make([]bool, len(p.Sites))
	invested := 0.0
	for _, plant := range chosen {
		counts[plant.Type]++
		built[plant.Site] = true
		if p.Budget != nil {
			invested += p.Sites[plant.Site].Investment[plant.Type]
		}
	}
	ok := len(chosen) >= p.MinPlants && (p.MaxPlants == nil || len(chosen) <= *p.MaxPlants)
	ok = ok && (p.Budget == nil || invested <= *p.Budget*(1+rounding))
	ok = ok && (len(p.RequireOneOf) == 0 || slices.ContainsFunc(p.RequireOneOf, func(i int) bool { return built[i] }))
	for k, kind := range p.Types {
		ok = ok && counts[k] >= kind.Min && counts[k] <= kind.Max
	}
	for i, site := range p.Sites {
		ok = ok && (built[i] || !site.Required) && (!built[i] || !site.Forbidden)
	}
	return ok
}

// bestPartition gives each plant in turn every subset of the cells that are left.
func bestPartition(p optimize.Problem, plants []optimize.Choice) float64 {
	// best maps a set of taken cells, one bit each, to the most that the plants so far gain from it.
	best := map[uint64]float64{0: 0}
	for _, plant := range plants {
		site, demand := p.Sites[plant.Site], p.Types[plant.Type].Demand
		next := map[uint64]float64{}
		var take func(n int, taken uint64, fuel, gained float64)
		take = func(n int, taken uint64, fuel, gained float64) {
			if n == len(site.Cells) {
				if known, seen := next[taken]; fuel >= demand*(1-rounding) && (!seen || gained > known) {
					next[taken] = gained
				}
				return
			}
			take(n+1, taken, fuel, gained)
			if j := site.Cells[n]; taken>>j&1 == 0 {
				take(n+1, taken|1<<j, fuel+p.Cells.Biomass[j], gained+p.Cells.Biomass[j]*site.Gain[n])
			}
		}
		for taken, gained := range best {
			take(0, taken, 0, gained)
		}
		best = next
	}
	most := math.Inf(-1)
	for _, gained := range best {
		most = max(most, gained)
	}
	return most
}
