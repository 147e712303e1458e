package risk

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

// outcome is the result of the published plants in one draw.
type outcome struct {
	npv, investment float64
	shortfallTonnes float64
	// rationed plants break the model's rules: they lack fuel, or split cells that it keeps whole.
	rationed bool
}

// fleet is the problem of feeding the published plants alone, site i being plant i.
type fleet struct {
	optimize.Problem
	choices   []optimize.Choice
	idleGains []float64
}

// evaluate values the published plants, with their heat pipes as built. They keep
// their deliveries unless the yield differs, and then buy the best fuel available.
func (b *baseline) evaluate(ctx context.Context, f factors, s sample) (result outcome, err error) {
	fleet := b.fleet(s)
	for _, choice := range fleet.choices {
		result.investment += fleet.Sites[choice.Site].Investment[choice.Type]
	}
	if f[yield] == 1 {
		for i, plant := range b.plants {
			plant.Site = i
			result.npv += fleet.value(plant.Plant)
		}
		return result, nil
	}

	search := s.sc.Optimize
	settings := optimize.Settings{
		Model: optimize.Model(search.Model), Gap: search.Gap / 10, TimeLimit: time.Duration(search.TimeLimit), Seed: search.Seed, Threads: 1,
	}
	plan, err := fleet.feed(ctx, settings)
	if err != nil || plan.Found() {
		result.npv = plan.NPV
		return result, err
	}
	var resale float64
	if settings.Model == optimize.Binary {
		resale = fleet.resellAll()
	}
	result.npv, result.shortfallTonnes, err = fleet.ration(ctx)
	result.npv, result.rationed = result.npv+resale, true
	return result, err
}

func (b *baseline) fleet(s sample) fleet {
	geography, sc := *s.geography, s.sc
	geography.Sites = nil
	for _, plant := range b.plants {
		geography.Sites = append(geography.Sites, s.geography.Sites[plant.Site])
	}
	sc.Optimize.Budget = nil
	fleet := fleet{Problem: geography.ProblemWith(&sc, s.economics)}
	for i, plant := range b.plants {
		built := s.economics.Built(sc.PlantTypes[plant.Type], geography.Sites[i].Place, plant.heatPipe)
		fleet.Sites[i].Cost[plant.Type], fleet.Sites[i].Investment[plant.Type] = built.Cost(), built.Investment()
		fleet.choices = append(fleet.choices, optimize.Choice{Site: i, Type: plant.Type})
		fleet.idleGains = append(fleet.idleGains, built.IdleGain())
	}
	return fleet
}

func (f fleet) value(plant optimize.Plant) float64 {
	site := f.Sites[plant.Site]
	npv := -site.Cost[plant.Type]
	for n, j := range plant.Cells {
		nth, _ := slices.BinarySearch(site.Cells, j)
		npv += site.Gain[nth] * f.Cells.Biomass[j] * plant.Shares[n]
	}
	return npv
}

func (f fleet) feed(ctx context.Context, settings optimize.Settings) (optimize.Plan, error) {
	if len(f.choices) == 0 {
		return optimize.Plan{Status: optimize.Optimal}, nil
	}
	instance, err := optimize.NewInstance(f.Problem)
	if err != nil {
		return optimize.Plan{}, err
	}
	plan, err := exact.Supply(ctx, instance, f.choices, settings)
	if err == nil && plan.Found() {
		plan.Status, plan.Bound = optimize.Feasible, math.Inf(1)
		err = optimize.Check(instance, plan)
	}
	return plan, err
}

// resellAll keeps the binary model's surplus sales through a rationing, in which plants buy only what they burn.
// It returns the profit on reselling every cell that pays, and charges that back on each tonne that is burnt instead.
func (f fleet) resellAll() (profit float64) {
	best := make([]float64, len(f.Cells.Biomass))
	for _, site := range f.Sites {
		for nth, j := range site.Cells {
			best[j] = max(best[j], site.Gain[nth])
		}
	}
	for _, site := range f.Sites {
		for nth, j := range site.Cells {
			site.Gain[nth] -= best[j]
		}
	}
	for j, gain := range best {
		profit += gain * f.Cells.Biomass[j]
	}
	return profit
}

// ration shares out too little fuel. Each plant gets a cell of its own that represents lost output.
// A penalty makes it the last choice, and is taken out again so that only the lost revenue counts.
func (f fleet) ration(ctx context.Context) (npv, shortfallTonnes float64, err error) {
	var largestGain float64
	for i, site := range f.Sites {
		largestGain = max(largestGain, math.Abs(f.idleGains[i]))
		for _, gain := range site.Gain {
			largestGain = max(largestGain, math.Abs(gain))
		}
	}
	// One more real tonne may pass through every plant, each giving up a cell and taking another.
	penalty := 4*float64(len(f.Sites))*largestGain + 1

	realCells := len(f.Cells.Biomass)
	f.Cells = optimize.Cells{Biomass: slices.Clip(f.Cells.Biomass)}
	for i, choice := range f.choices {
		site := &f.Sites[i]
		site.Cells = append(slices.Clip(site.Cells), int32(realCells+i))
		site.Gain = append(site.Gain, f.idleGains[i]-penalty)
		f.Cells.Biomass = append(f.Cells.Biomass, f.Types[choice.Type].Demand)
	}
	plan, err := f.feed(ctx, optimize.Settings{Model: optimize.Mixed, Threads: 1})
	if err != nil {
		return 0, 0, err
	}
	if !plan.Found() {
		return 0, 0, fmt.Errorf("internal error: rationing the fuel ended as %s", plan.Status)
	}
	for _, plant := range plan.Plants {
		if n := slices.Index(plant.Cells, int32(realCells+plant.Site)); n >= 0 {
			shortfallTonnes += plant.Shares[n] * f.Types[plant.Type].Demand
		}
	}
	return plan.NPV + penalty*shortfallTonnes, shortfallTonnes, nil
}
