package risk

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

// outcome is the result of the published plants in one draw.
type outcome struct {
	npv, investment float64
	shortfallTonnes float64
	minDSCR         *float64
	// rationed plants break the model's rules: they lack fuel, or split cells that it keeps whole.
	rationed bool
}

// fleet is the problem of feeding the published plants alone, site i being plant i.
type fleet struct {
	optimize.Problem
	choices   []optimize.Choice
	idleGains []float64
}

// supply is the fuel of the published plants in one draw.
type supply struct {
	npv    float64
	plants []optimize.Plant
	// lacking is the share of its demand that each plant cannot get. It is nil unless the fuel was rationed.
	lacking []float64
}

// evaluate values the published plants, with their heat pipes and loans as they are. They keep
// their deliveries while those meet their demand, and otherwise buy the best fuel available.
func (b *baseline) evaluate(ctx context.Context, f factors, s sample) (outcome, error) {
	built := s.geography.Built(&s.sc, s.economics, b.plants, b.pipes)
	fed := supply{plants: b.plants}
	if !f.keepSupply() {
		var err error
		if fed, err = b.fleet(s, built).resupply(ctx, s.sc.Optimize); err != nil {
			return outcome{}, err
		}
		for i := range fed.plants {
			fed.plants[i].Site = b.plants[i].Site
		}
	}
	result := outcome{rationed: fed.lacking != nil}
	for i, share := range fed.lacking {
		built[i] = built[i].Running(1 - share)
		result.shortfallTonnes += share * s.economics.Demand(s.sc.PlantTypes[b.plants[i].Type])
	}
	account := s.account(built, fed.plants)
	result.npv, result.investment, result.minDSCR = account.NPV(), account.Investment, account.MinDSCRUnder(b.signed)
	if result.rationed {
		result.npv = fed.npv // only this has the binary model's surplus sales
	}
	return result, nil
}

func (b *baseline) fleet(s sample, built []finance.Plant) fleet {
	geography, sc := *s.geography, s.sc
	// The built plants' costs include their heat.
	geography.Sites, geography.Networks, sc.Optimize.Budget = nil, nil, nil
	for _, plant := range b.plants {
		geography.Sites = append(geography.Sites, s.geography.Sites[plant.Site])
	}
	fleet := fleet{Problem: geography.ProblemWith(&sc, s.economics)}
	for i, plant := range b.plants {
		fleet.Sites[i].Cost[plant.Type] = built[i].Cost()
		fleet.choices = append(fleet.choices, optimize.Choice{Site: i, Type: plant.Type})
		fleet.idleGains = append(fleet.idleGains, built[i].IdleGain())
	}
	return fleet
}

func (f fleet) resupply(ctx context.Context, search scenario.Optimize) (supply, error) {
	settings := optimize.Settings{
		Model: optimize.Model(search.Model), Gap: search.Gap / 10, TimeLimit: time.Duration(search.TimeLimit), Seed: search.Seed, Threads: 1,
	}
	plan, err := f.feed(ctx, settings)
	if err != nil || plan.Found() {
		return supply{npv: plan.NPV, plants: plan.Plants}, err
	}
	var resale float64
	if settings.Model == optimize.Binary {
		resale = f.resellAll()
	}
	rationed, err := f.ration(ctx)
	rationed.npv += resale
	return rationed, err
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
func (f fleet) ration(ctx context.Context) (supply, error) {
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
		return supply{}, err
	}
	if !plan.Found() {
		return supply{}, fmt.Errorf("internal error: rationing the fuel ended as %s", plan.Status)
	}
	rationed := supply{npv: plan.NPV, plants: plan.Plants, lacking: make([]float64, len(plan.Plants))}
	for i := range rationed.plants {
		plant := &rationed.plants[i]
		if n := slices.Index(plant.Cells, int32(realCells+i)); n >= 0 {
			rationed.lacking[i] = plant.Shares[n]
			rationed.npv += penalty * plant.Shares[n] * f.Types[plant.Type].Demand
			plant.Cells, plant.Shares = slices.Delete(plant.Cells, n, n+1), slices.Delete(plant.Shares, n, n+1)
		}
	}
	return rationed, nil
}
