package spatial

import (
	"context"
	"maps"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// publishCandidates thins the places that passed the filters. It is all the geography that a price can change.
func (b *builder) publishCandidates(ctx context.Context) (err error) {
	filters, args := b.filters(), b.thinningArgs()
	maps.Copy(args, script.Args{
		"places": b.places.ID, "networks": b.networks.ID, "consumer_features": b.layer(scenario.RoleConsumers).ID,
		"spacing_m": b.sc.Candidates.SpacingKM * 1000,
		"codes":     column(filters, func(f filter) string { return f.code }),
		"reasons":   column(filters, func(f filter) string { return f.reason }),
	})
	b.candidates, err = b.publish(ctx, step{
		key: "candidates", args: args, queries: []string{"candidates/offers"},
		then: func(args script.Args) ([]string, error) {
			warnings, err := b.keepCandidates(ctx, args)
			if err != nil || b.sc.Layers.Consumers == nil {
				return warnings, err
			}
			return warnings, b.exec(ctx, args, "candidates/consumers")
		},
	})
	return err
}

// smallBuyerShare is the part of the smallest plant's heat below which a network keeps no place of its own.
// Otherwise a layer of thousands of small buyers would undo the thinning.
const smallBuyerShare = 0.1

// leastHeatMWh is the yearly heat of the smallest type that makes any, or 0.
func leastHeatMWh(types []scenario.PlantType) (least float64) {
	for _, kind := range types {
		if heat := kind.HeatMWhPerYear; heat > 0 && (least == 0 || heat < least) {
			least = heat
		}
	}
	return least
}

// thinningArgs leaves at 0 the prices that play no part, which must not make the candidates stale.
func (b *builder) thinningArgs() script.Args {
	sc := b.sc
	if sc.Candidates.SpacingKM == 0 {
		sc = &scenario.Scenario{}
	}
	siting := finance.New(sc).Siting(sc.PlantTypes)
	args := script.Args{
		"per_road_km": siting.PerRoadKM, "per_grid_km": siting.PerGridKM, "per_pipe_km": siting.PerPipeKM,
		"per_heat_mwh": siting.PerHeatMWh, "heat_mwh": siting.HeatMWh, "max_pipe_km": sc.Costs.MaxHeatPipeKM,
		"least_heat_mwh": leastHeatMWh(sc.PlantTypes), "small_buyer_share": smallBuyerShare,
		"per_tax_rate": 0.0, "usual_tax_rate": 0.0, "per_compensation": 0.0, "usual_compensation": 0.0,
		"required": append([]string{}, sc.Optimize.Require...), "forbidden": []string{},
	}
	// Forbidding one of a planner's own sites says nothing about the others near it.
	if sc.Layers.Candidates == nil {
		args["forbidden"] = append([]string{}, sc.Optimize.Forbid...)
	}
	if sc.Layers.BuildingTax != nil {
		args["per_tax_rate"], args["usual_tax_rate"] = siting.PerTaxRate, sc.Finance.BuildingTaxRate
	}
	if sc.Layers.Environment != nil {
		args["per_compensation"], args["usual_compensation"] = siting.PerCompensation, sc.Costs.EnvironmentPerSite
	}
	return args
}
