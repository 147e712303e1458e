package optimize

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// What Check puts down to rounding, each relative to the quantity checked.
const (
	fuelTolerance   = 1e-7
	shareTolerance  = 1e-7
	heatTolerance   = 1e-9
	budgetTolerance = 1e-9
	npvTolerance    = 1e-7
	// sumTolerance is relative to the terms of a sum, which may nearly cancel.
	sumTolerance = 1e-12
)

// Check verifies a plan against every constraint of its instance and recomputes its NPVs. It shares
// no code with any method. It can tell that a bound is below the plan's own NPV, but not that a bound
// or a claim of infeasibility is true. Each test is written so that NaN fails it.
func Check(in *Instance, plan Plan) error {
	if plan.Model != Mixed && plan.Model != Binary {
		return fmt.Errorf("the model is %q, neither %q nor %q", plan.Model, Mixed, Binary)
	}
	if math.IsNaN(plan.Bound) {
		return errors.New("the bound is not a number")
	}
	switch plan.Status {
	case Optimal, Feasible:
	case Infeasible, NoSolution:
		if len(plan.Plants) > 0 {
			return fmt.Errorf("the status is %s, yet there are %d plants", plan.Status, len(plan.Plants))
		}
		return nil
	default:
		return fmt.Errorf("the status %q is unknown", plan.Status)
	}
	if err := checkChoices(in.problem, plan.Plants); err != nil {
		return err
	}
	if err := checkHeat(in.problem, plan.Plants); err != nil {
		return err
	}
	if err := checkTerms(in.problem, plan.Plants); err != nil {
		return err
	}
	total, err := checkSupply(in.problem, plan)
	if err != nil {
		return err
	}
	switch {
	case !total.equals(plan.NPV):
		return fmt.Errorf("the plan's NPV is %.12g, but is stated as %.12g", total.value, plan.NPV)
	case plan.Bound < total.value-total.slack():
		return fmt.Errorf("the bound %.12g is below the plan's own NPV, %.12g", plan.Bound, total.value)
	case plan.Status == Optimal && math.IsInf(plan.Bound, 1):
		return errors.New("the status is optimal, yet there is no bound")
	}
	return nil
}

// money is a sum that remembers how large its terms were.
type money struct{ value, magnitude float64 }

func (m *money) add(term float64) {
	m.value += term
	m.magnitude += math.Abs(term)
}

func (m *money) slack() float64 {
	return npvTolerance*math.Max(math.Abs(m.value), 1) + sumTolerance*m.magnitude
}

func (m *money) equals(stated float64) bool { return math.Abs(stated-m.value) <= m.slack() }

func checkChoices(p Problem, plants []Plant) error {
	built := make([]int, len(p.Types))
	taken := make(map[int]bool, len(plants))
	for _, plant := range plants {
		if plant.Site < 0 || plant.Site >= len(p.Sites) || plant.Type < 0 || plant.Type >= len(p.Types) {
			return fmt.Errorf("there is no site %d with a type %d", plant.Site, plant.Type)
		}
		site := p.Sites[plant.Site]
		switch {
		case taken[plant.Site]:
			return fmt.Errorf("site %q has two plants", site.Name)
		case site.Forbidden:
			return fmt.Errorf("site %q is forbidden, yet has a plant", site.Name)
		case math.IsInf(site.Cost[plant.Type], 1):
			return fmt.Errorf("type %q is not allowed at site %q", p.Types[plant.Type].Name, site.Name)
		}
		taken[plant.Site] = true
		built[plant.Type]++
	}
	for k, kind := range p.Types {
		if built[k] < kind.Min || built[k] > kind.Max {
			return fmt.Errorf("there are %d plants of type %q, not %d to %d", built[k], kind.Name, kind.Min, kind.Max)
		}
	}
	if len(plants) < p.MinPlants {
		return fmt.Errorf("there are %d plants, fewer than the minimum of %d", len(plants), p.MinPlants)
	}
	if p.MaxPlants != nil && len(plants) > *p.MaxPlants {
		return fmt.Errorf("there are %d plants, more than the maximum of %d", len(plants), *p.MaxPlants)
	}
	return nil
}

// checkHeat checks that each pipe is one of its site's, and that each plant sells its share of the network's demand.
func checkHeat(p Problem, plants []Plant) error {
	offered := make([]float64, len(p.Networks))
	for _, plant := range plants {
		if plant.Heat == nil {
			continue
		}
		if site := p.Sites[plant.Site]; !slices.Contains(site.Pipes, plant.Heat.Pipe) {
			return fmt.Errorf("site %q cannot lay the pipe %+v", site.Name, plant.Heat.Pipe)
		}
		offered[plant.Heat.Network] += p.HeatMWh[plant.Type]
	}
	for _, plant := range plants {
		sale := plant.Heat
		if sale == nil {
			continue
		}
		network, name, due := p.Networks[sale.Network], p.Sites[plant.Site].Name, p.HeatMWh[plant.Type]
		if network.Gain < 0 {
			due = 0
		} else if offered[sale.Network] > network.DemandMWh {
			due *= network.DemandMWh / offered[sale.Network]
		}
		if right := math.Abs(sale.SoldMWh-due) <= heatTolerance*due; !right {
			return fmt.Errorf("the plant at site %q sells %.12g MWh to %q, where its share is %.12g", name, sale.SoldMWh, network.Name, due)
		}
		var npv money
		npv.add(due * network.Gain)
		if npv.add(-sale.Cost); !npv.equals(sale.NPV) {
			return fmt.Errorf("the heat of the plant at site %q is worth %.12g, but is stated as %.12g", name, npv.value, sale.NPV)
		}
	}
	return nil
}

// checkTerms checks the investor's own rules.
func checkTerms(p Problem, plants []Plant) error {
	hasPlant := make([]bool, len(p.Sites))
	invested := 0.0
	for _, plant := range plants {
		hasPlant[plant.Site] = true
		if p.Budget != nil {
			invested += p.Sites[plant.Site].Investment[plant.Type]
		}
		if plant.Heat != nil {
			invested += plant.Heat.Investment
		}
	}
	for i, site := range p.Sites {
		if site.Required && !hasPlant[i] {
			return fmt.Errorf("site %q is required, yet has no plant", site.Name)
		}
	}
	if len(p.RequireOneOf) > 0 && !slices.ContainsFunc(p.RequireOneOf, func(i int) bool { return hasPlant[i] }) {
		return fmt.Errorf("none of the %d sites of which one is required has a plant", len(p.RequireOneOf))
	}
	if p.Budget != nil && invested > *p.Budget+budgetTolerance*math.Max(*p.Budget, 1) {
		return fmt.Errorf("the plants cost %.12g, over the budget of %.12g", invested, *p.Budget)
	}
	return nil
}

func checkSupply(p Problem, plan Plan) (money, error) {
	var total money
	drawn := make([]float64, len(p.Cells.Biomass))
	for _, plant := range plan.Plants {
		npv, err := checkPlant(p, plan.Model, plant)
		if err != nil {
			return total, fmt.Errorf("the plant at site %q: %w", p.Sites[plant.Site].Name, err)
		}
		total.value += npv.value
		total.magnitude += npv.magnitude
		for n, j := range plant.Cells {
			if drawn[j] += plant.Shares[n]; drawn[j] > 1+shareTolerance {
				return total, fmt.Errorf("cell %d is drawn %.9g times", j, drawn[j])
			}
		}
	}
	return total, nil
}

func checkPlant(p Problem, model Model, plant Plant) (money, error) {
	var npv money
	if len(plant.Shares) != len(plant.Cells) {
		return npv, fmt.Errorf("it has %d cells but %d shares", len(plant.Cells), len(plant.Shares))
	}
	site := p.Sites[plant.Site]
	unused := make(map[int32]float64, len(site.Cells))
	for n, j := range site.Cells {
		unused[j] = site.Gain[n]
	}
	fuel := 0.0
	for n, j := range plant.Cells {
		gain, inReach := unused[j]
		share := plant.Shares[n]
		switch {
		case !inReach:
			return npv, fmt.Errorf("cell %d is out of its reach, or listed twice", j)
		case math.IsNaN(share) || share < 0 || share > 1+shareTolerance || model == Binary && share != 1:
			return npv, fmt.Errorf("it has a share of %g in cell %d, in the %s model", share, j, model)
		}
		delete(unused, j)
		fuel += share * p.Cells.Biomass[j]
		npv.add(share * p.Cells.Biomass[j] * gain)
	}
	npv.add(-site.Cost[plant.Type])
	if sale := plant.Heat; sale != nil {
		npv.add(sale.SoldMWh * p.Networks[sale.Network].Gain)
		npv.add(-sale.Cost)
	}

	demand := p.Types[plant.Type].Demand
	slack := fuelTolerance * math.Max(demand, 1)
	if fuel < demand-slack || model == Mixed && fuel > demand+slack {
		return npv, fmt.Errorf("it gets %.12g of fuel for a demand of %.12g", fuel, demand)
	}
	if !npv.equals(plant.NPV) {
		return npv, fmt.Errorf("its NPV is %.12g, but is stated as %.12g", npv.value, plant.NPV)
	}
	return npv, nil
}
