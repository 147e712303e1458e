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
		key:     "candidates",
		args:    b.sitingArgs(),
		queries: []string{"candidates/cell_values"},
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
			return warnings, b.exec(ctx, nil, "candidates/consumers")
		},
	})
	return err
}

func (b *builder) sitingArgs() script.Args {
	rules := b.sitingRules()
	args := b.terrainArgs()
	maps.Copy(args, script.Args{
		"consumer": b.consumerKM.ID, "consumers": b.consumers.ID, "constraints": b.constraints.ID,
		"names":   b.constraintNames(scenario.ForbidsSiting),
		"planned": b.layer(scenario.RoleCandidates).ID, "zone": b.layer(scenario.RoleCandidateZone).ID,
		"building_tax": b.layer(scenario.RoleBuildingTax).ID, "environment": b.layer(scenario.RoleEnvironment).ID,
		"max_road_km": rules.MaxRoadKM, "max_grid_km": rules.MaxGridKM, "max_consumer_km": rules.MaxConsumerKM,
		"max_slope_deg": rules.MaxSlopeDeg, "max_elevation_m": rules.MaxElevationM,
		"spacing_m": rules.SpacingKM * 1000,
	})
	maps.Copy(args, b.thinningArgs())
	return args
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
		"per_tax_rate": 0.0, "usual_tax_rate": 0.0, "per_compensation": 0.0, "usual_compensation": 0.0,
		"required": append([]string{}, sc.Optimize.Require...),
	}
	if sc.Layers.BuildingTax != nil {
		args["per_tax_rate"], args["usual_tax_rate"] = siting.PerTaxRate, sc.Finance.BuildingTaxRate
	}
	if sc.Layers.Environment != nil {
		args["per_compensation"], args["usual_compensation"] = siting.PerCompensation, sc.Costs.EnvironmentPerSite
	}
	return args
}

// sitingRules is [candidates] without the limits that no layer can test.
func (b *builder) sitingRules() scenario.Candidates {
	rules := b.sc.Candidates
	if !b.slope.Present() {
		rules.MaxSlopeDeg, rules.MaxElevationM = nil, nil
	}
	if !b.roadKM.Present() {
		rules.MaxRoadKM = nil
	}
	if !b.gridKM.Present() {
		rules.MaxGridKM = nil
	}
	if !b.consumerKM.Present() {
		rules.MaxConsumerKM = nil
	}
	return rules
}

// judgePlaces tests every cell's centre, for the siting mask, and then the planner's own points if there are any.
func (b *builder) judgePlaces(ctx context.Context, args script.Args) error {
	args["region"] = int64(0) // the centres are already those of the region
	err := b.exec(ctx, args, "candidates/centres", "candidates/judge", "candidates/siting_mask")
	if err != nil || b.sc.Layers.Candidates == nil {
		return err
	}
	if err := b.exec(ctx, args, "candidates/planned"); err != nil {
		return err
	}
	layers := b.sc.Layers
	for role, measured := range map[scenario.Role]bool{
		scenario.RoleRoads:     layers.Roads != nil && layers.RoadDistance == nil,
		scenario.RolePowerGrid: layers.PowerGrid != nil && layers.GridDistance == nil,
		scenario.RoleConsumers: b.consumerKM.Present(),
	} {
		if !measured {
			continue
		}
		if err := b.exec(ctx, script.Args{"source": b.layer(role).ID, "role": string(role)}, "terrain/pieces", "candidates/measure"); err != nil {
			return err
		}
	}
	args["region"] = b.layer(scenario.RoleRegion).ID
	return b.exec(ctx, args, "candidates/judge")
}

// describePlaces finds the tax rate and the compensation of each, and readies the search for its consumer.
func (b *builder) describePlaces(ctx context.Context, args script.Args) error {
	if err := b.exec(ctx, script.Args{"source": b.layer(scenario.RoleConsumers).ID}, "terrain/pieces"); err != nil {
		return err
	}
	highestRate, err := script.Value[float64](ctx, b.tx, "candidates/charges", args)
	if err == nil && highestRate >= 1 {
		return layerFault(*b.sc.Layers.BuildingTax, fmt.Sprintf("it has a rate of %g, which is %g%% a year", highestRate, 100*highestRate),
			"give rates as shares, such as 0.012 for 1.2%")
	}
	return err
}
