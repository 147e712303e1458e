package spatial

import (
	"context"
	"fmt"
	"maps"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func (b *builder) publishCandidates(ctx context.Context) (err error) {
	b.candidates, err = b.publish(ctx, step{
		key:  "candidates",
		args: b.sitingArgs(),
		then: func(args script.Args) ([]string, error) {
			if err := b.judgePlaces(ctx, args); err != nil {
				return nil, err
			}
			if err := b.describePlaces(ctx, args); err != nil {
				return nil, err
			}
			warnings, err := b.keepCandidates(ctx, args)
			if err != nil || b.sc.Layers.Consumers == nil {
				return warnings, err
			}
			return warnings, b.exec(ctx, script.Args{"source": b.layer(scenario.RoleConsumers).ID}, "terrain/pieces", "candidates/consumers")
		},
	})
	return err
}

func (b *builder) sitingArgs() script.Args {
	args := b.terrainArgs()
	maps.Copy(args, script.Args{
		"consumer": b.measured[scenario.ConsumerKM].ID, "constraints": b.constraints.ID,
		"networks": b.networks.ID, "consumer_features": b.layer(scenario.RoleConsumers).ID,
		"names":   b.constraintNames(scenario.ForbidsSiting),
		"planned": b.layer(scenario.RoleCandidates).ID, "zone": b.layer(scenario.RoleCandidateZone).ID,
		"building_tax": b.layer(scenario.RoleBuildingTax).ID, "environment": b.layer(scenario.RoleEnvironment).ID,
		"spacing_m": b.sc.Candidates.SpacingKM * 1000,
	})
	maps.Copy(args, b.rangeTestArgs())
	maps.Copy(args, b.thinningArgs())
	return args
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

// judgeCentres tests the centre of every cell of the region.
func (b *builder) judgeCentres(ctx context.Context, args script.Args) error {
	args["region"] = int64(0) // the centres are already those of the region
	return b.exec(ctx, args, "candidates/cell_readings", "candidates/test", "candidates/centres", "candidates/judge")
}

// judgePlaces tests every cell's centre, for the siting mask, and then the planner's own points if there are any.
func (b *builder) judgePlaces(ctx context.Context, args script.Args) error {
	if err := b.judgeCentres(ctx, args); err != nil {
		return err
	}
	if err := b.exec(ctx, args, "candidates/siting_mask"); err != nil || b.sc.Layers.Candidates == nil {
		return err
	}
	if err := b.exec(ctx, args, "candidates/planned_readings"); err != nil {
		return err
	}
	for m, layer := range b.measured {
		source, how := b.sourceOf(m)
		if how != byDistance {
			continue
		}
		if err := b.exec(ctx, script.Args{"source": source.ID, "distance": layer.ID}, "terrain/pieces", "candidates/planned_distance"); err != nil {
			return err
		}
	}
	args["region"] = b.layer(scenario.RoleRegion).ID
	return b.exec(ctx, args, "candidates/test", "candidates/planned", "candidates/judge")
}

// describePlaces finds the tax rate and the compensation of each, and what it could gain by selling heat.
func (b *builder) describePlaces(ctx context.Context, args script.Args) error {
	if err := b.exec(ctx, args, "candidates/offers"); err != nil {
		return err
	}
	highestRate, err := script.Value[float64](ctx, b.tx, "candidates/charges", args)
	if err == nil && highestRate >= 1 {
		return layerFault(*b.sc.Layers.BuildingTax, fmt.Sprintf("it has a rate of %g, which is %g%% a year", highestRate, 100*highestRate),
			"give rates as shares, such as 0.012 for 1.2%")
	}
	return err
}
