package exact

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
)

// Supply returns the best supply for exactly these plants. It ignores the limits on
// which plants may be built, and its status and bound speak of these plants only.
// Their pipes are settings.Pipes or, if that is nil, the best that fit in what the plants leave of the budget.
func Supply(ctx context.Context, in *optimize.Instance, plants []optimize.Choice, settings optimize.Settings) (optimize.Plan, error) {
	whole := in.Problem()
	fixed, err := onlyPlants(whole, plants)
	if err != nil {
		return optimize.Plan{}, err
	}
	sales, err := whole.SellHeat(plants, settings.Pipes)
	if err != nil {
		return optimize.Plan{}, err
	}
	saleAt := map[int]*optimize.HeatSale{}
	for n, plant := range plants {
		if sales[n] != nil {
			saleAt[plant.Site] = sales[n]
			fixed.Sites[plant.Site].Cost[plant.Type] -= sales[n].NPV
		}
	}
	if settings.Pipes == nil && len(whole.Networks) > 0 {
		offerPipes(&fixed, whole, plants)
	}
	settings.Start = nil
	plan, err := solve(ctx, fixed, settings, math.MaxInt)
	for n, plant := range plan.Plants {
		if sale, piped := saleAt[plant.Site]; piped {
			plan.Plants[n].Heat = sale
		}
	}
	return plan, err
}

// onlyPlants is the problem of feeding the plants, with no heat and no limits.
func onlyPlants(whole optimize.Problem, plants []optimize.Choice) (optimize.Problem, error) {
	fixed := optimize.Problem{Cells: whole.Cells, Sites: make([]optimize.Site, len(whole.Sites))}
	for _, kind := range whole.Types {
		fixed.Types = append(fixed.Types, optimize.PlantType{Demand: kind.Demand, Max: len(plants)})
	}
	for _, plant := range plants {
		if plant.Site < 0 || plant.Site >= len(whole.Sites) || plant.Type < 0 || plant.Type >= len(whole.Types) {
			return fixed, &optimize.InputError{Cause: fmt.Sprintf("there is no site %d with a type %d", plant.Site, plant.Type)}
		}
		site := whole.Sites[plant.Site]
		if fixed.Sites[plant.Site].Required {
			return fixed, &optimize.InputError{Cause: fmt.Sprintf("site %q is given two plants", site.Name)}
		}
		cost := slices.Repeat([]float64{math.Inf(1)}, len(whole.Types))
		cost[plant.Type] = site.Cost[plant.Type]
		fixed.Sites[plant.Site] = optimize.Site{Cost: cost, Investment: site.Investment, Cells: site.Cells, Gain: site.Gain, Required: true}
	}
	return fixed, nil
}

// offerPipes lets the plants of fixed choose their pipes.
func offerPipes(fixed *optimize.Problem, whole optimize.Problem, plants []optimize.Choice) {
	fixed.Networks, fixed.HeatMWh = whole.Networks, whole.HeatMWh
	for _, plant := range plants {
		fixed.Sites[plant.Site].Pipes = whole.Sites[plant.Site].Pipes
	}
	if whole.Budget != nil {
		invested := 0.0
		for _, plant := range plants {
			invested += whole.Sites[plant.Site].Investment[plant.Type]
		}
		fixed.Budget = new(max(*whole.Budget, invested))
	}
}
