package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

// LimitKind says what a limit holds down.
type LimitKind string

// The kinds of limit.
const (
	CountLimit  LimitKind = "count"
	BudgetLimit LimitKind = "budget"
	RadiusLimit LimitKind = "radius"
	HeatLimit   LimitKind = "heat demand"
)

// HeatDemandOf and a network's name describe its limit.
const HeatDemandOf = "the heat demand of "

const (
	// LimitStep is one step of a limit that is not a count, as a share of it.
	LimitStep = 0.1
	// nearlyAllFuel is the share of the fuel in reach from which a plan has too little to spare.
	nearlyAllFuel = 0.9
)

// Limit is a rule of the scenario that may hold the NPV down.
type Limit struct {
	Key  string
	Kind LimitKind
	// Description is a noun phrase, as in "the maximum of 4 plants of type chp-5".
	Description string
	// Next is Value, loosened by one step.
	Value, Used, Next float64
	Binding           bool
	// Worth is what that step adds to the plan's NPV. It is nil if that was not sought.
	Worth *Range

	loosen func(*Study, *scenario.Scenario)
}

// Loosened is the problem with the limit at its next value. For the radius, the study's sets must be those of that value.
func (l Limit) Loosened(s Study, sc scenario.Scenario) optimize.Problem {
	s.Networks, sc.PlantTypes = slices.Clone(s.Networks), slices.Clone(sc.PlantTypes)
	if l.loosen != nil {
		l.loosen(&s, &sc)
	}
	return s.Problem(&sc)
}

// Limits lists the scenario's limits, and which of them the plan has reached. alone is the NPV of each site and type with no rival.
// A budget is seldom spent to the last coin, so whether it binds is left to the caller.
func (s *Study) Limits(sc *scenario.Scenario, p optimize.Problem, a Appraisal, alone [][]float64) []Limit {
	limits := countLimits(sc, a.Plan)
	if budget := sc.Optimize.Budget; budget != nil {
		next := *budget * (1 + LimitStep)
		limits = append(limits, Limit{
			Key: "optimize.budget", Kind: BudgetLimit, Description: "the budget of " + figure.Large(*budget),
			Value: *budget, Used: a.Portfolio.Investment, Next: next,
			loosen: func(_ *Study, sc *scenario.Scenario) { sc.Optimize.Budget = &next },
		})
	}
	return slices.Concat(limits, []Limit{s.radiusLimit(sc, p, a.Plan, alone)}, s.heatLimits(a.Plan))
}

func countLimits(sc *scenario.Scenario, plan optimize.Plan) (limits []Limit) {
	add := func(key, ofWhat string, value, step, built int, set func(*scenario.Scenario, int)) {
		extreme := "maximum"
		if step < 0 {
			extreme = "minimum"
		}
		limits = append(limits, Limit{
			Key: key, Kind: CountLimit, Description: fmt.Sprintf("the %s of %s %s", extreme, figure.Count(value, "plant"), ofWhat),
			Value: float64(value), Used: float64(built), Next: float64(value + step), Binding: built == value,
			loosen: func(_ *Study, sc *scenario.Scenario) { set(sc, value+step) },
		})
	}
	for k, kind := range sc.PlantTypes {
		key, ofType, built := "plant_types["+kind.Name+"]", "of type "+kind.Name, builtOfType(plan, k)
		if kind.Max != nil {
			add(key+".max", ofType, *kind.Max, 1, built, func(sc *scenario.Scenario, n int) { sc.PlantTypes[k].Max = &n })
		}
		if kind.Min > 0 {
			add(key+".min", ofType, kind.Min, -1, built, func(sc *scenario.Scenario, n int) { sc.PlantTypes[k].Min = n })
		}
	}
	if most := sc.Optimize.MaxPlants; most != nil {
		add("optimize.max_plants", "in all", *most, 1, len(plan.Plants), func(sc *scenario.Scenario, n int) { sc.Optimize.MaxPlants = &n })
	}
	if fewest := sc.Optimize.MinPlants; fewest > 0 {
		add("optimize.min_plants", "in all", fewest, -1, len(plan.Plants), func(sc *scenario.Scenario, n int) { sc.Optimize.MinPlants = n })
	}
	return limits
}

func builtOfType(plan optimize.Plan, kind int) (built int) {
	for _, plant := range plan.Plants {
		if plant.Type == kind {
			built++
		}
	}
	return built
}

// radiusLimit binds if a plant with fuel beyond its reach buys within a cell of the radius,
// if the plan takes nearly all that it reaches while there is more, or if only the radius keeps a type from being fed.
func (s *Study) radiusLimit(sc *scenario.Scenario, p optimize.Problem, plan optimize.Plan, alone [][]float64) Limit {
	radiusKM := sc.Supply.RadiusKM
	limit := Limit{
		Key: "supply.radius_km", Kind: RadiusLimit, Description: "the supply radius of " + figure.Plain(radiusKM) + " km",
		Value: radiusKM, Next: radiusKM * (1 + LimitStep),
	}
	for _, plant := range plan.Plants {
		site := &s.Sites[plant.Site]
		for _, cell := range plant.Cells {
			nth, _ := slices.BinarySearch(site.Cells, cell)
			km := s.haul(site, nth, 1).KM
			limit.Used = max(limit.Used, km)
			limit.Binding = limit.Binding || km > radiusKM-s.Grid.CellSizeM/1000 && len(site.Cells) < len(s.Cells)
		}
	}
	if taken, cells := s.fuelTaken(plan); taken >= nearlyAllFuel && cells < len(s.Cells) {
		limit.Binding = true
	}
	regionFuel := 0.0
	for _, tonnes := range p.Cells.Biomass {
		regionFuel += tonnes
	}
	for k, kind := range p.Types {
		fed := slices.ContainsFunc(alone, func(byType []float64) bool { return !math.IsInf(byType[k], -1) })
		limit.Binding = limit.Binding || !fed && kind.Max > 0 && kind.Demand <= regionFuel
	}
	return limit
}

// fuelTaken is the share that a plan buys of the tonnes that its plants reach, and the number of cells that they reach.
func (s *Study) fuelTaken(plan optimize.Plan) (share float64, cells int) {
	var bought, inReach float64
	reached := make([]bool, len(s.Cells))
	for _, plant := range plan.Plants {
		for _, cell := range s.Sites[plant.Site].Cells {
			if !reached[cell] {
				reached[cell], cells, inReach = true, cells+1, inReach+s.Cells[cell].Fuel.TonnesPerYear
			}
		}
		for n, cell := range plant.Cells {
			bought += plant.Shares[n] * s.Cells[cell].Fuel.TonnesPerYear
		}
	}
	if inReach == 0 {
		return 0, cells
	}
	return bought / inReach, cells
}

func (s *Study) heatLimits(plan optimize.Plan) (limits []Limit) {
	soldMWh := make([]float64, len(s.Networks))
	for _, plant := range plan.Plants {
		if plant.Heat != nil {
			soldMWh[plant.Heat.Network] += plant.Heat.SoldMWh
		}
	}
	for m, network := range s.Networks {
		if network.DemandMWh == nil {
			continue
		}
		const rounding = 1e-9
		demand := *network.DemandMWh
		next := demand * (1 + LimitStep)
		limits = append(limits, Limit{
			Key: "heat_demand[" + network.Name + "]", Kind: HeatLimit, Description: HeatDemandOf + network.Name,
			Value: demand, Used: soldMWh[m], Next: next, Binding: soldMWh[m] > demand*(1-rounding),
			loosen: func(s *Study, _ *scenario.Scenario) { s.Networks[m].DemandMWh = &next },
		})
	}
	return limits
}

// SupplyWarnings are the doubts about a plan's fuel.
func (s *Study) SupplyWarnings(sc *scenario.Scenario, plan optimize.Plan, limits []Limit) (warnings []string) {
	if taken, _ := s.fuelTaken(plan); taken >= nearlyAllFuel {
		warnings = append(warnings, fmt.Sprintf(
			"the plan takes %.0f%% of the fuel in reach of its plants, so a lower yield or one more buyer would leave them short; "+
				"try a lower yield in `fuelshed risk`", math.Floor(100*taken+1e-6)))
	}
	if sc.Supply.Distance == scenario.DistanceRoad && slices.ContainsFunc(limits, func(l Limit) bool { return l.Kind == RadiusLimit && l.Binding }) {
		warnings = append(warnings, fmt.Sprintf(
			"supply.radius_km shapes the plan: it limits each haul to %s km by road, which reaches less land than a straight line of that length; "+
				"raise it to let the cost of hauling decide", figure.Plain(sc.Supply.RadiusKM)))
	}
	return warnings
}
