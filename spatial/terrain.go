package spatial

import (
	"context"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// measureDistances gives each cell its distance to a road, to the power grid and, where siting needs it, to a consumer.
func (b *builder) measureDistances(ctx context.Context) (err error) {
	if b.roadKM = b.layer(scenario.RoleRoadDistance); !b.roadKM.Present() {
		if b.roadKM, err = b.distanceTo(ctx, scenario.RoleRoads); err != nil {
			return err
		}
	}
	if b.gridKM = b.layer(scenario.RoleGridDistance); !b.gridKM.Present() {
		if b.gridKM, err = b.distanceTo(ctx, scenario.RolePowerGrid); err != nil {
			return err
		}
	}
	if rules := b.sc.Candidates; rules.MaxConsumerKM != nil || rules.SpacingKM > 0 {
		b.consumerKM, err = b.distanceTo(ctx, scenario.RoleConsumers)
	}
	return err
}

func (b *builder) distanceTo(ctx context.Context, role scenario.Role) (store.Layer, error) {
	source := b.layer(role)
	if !source.Present() {
		return store.Layer{}, nil
	}
	return b.derive(ctx, step{
		key:     "distance." + string(role),
		args:    script.Args{"source": source.ID, "inside": b.inside.ID},
		queries: []string{"terrain/pieces", "terrain/distance"},
	})
}

func (b *builder) measureSlope(ctx context.Context) (err error) {
	if elevation := b.layer(scenario.RoleElevation); elevation.Present() {
		b.slope, err = b.derive(ctx, step{key: "slope", args: script.Args{"elevation": elevation.ID}, queries: []string{"terrain/slope"}})
	}
	return err
}

// terrainArgs names the layers that both the cells and the candidates draw on.
func (b *builder) terrainArgs() script.Args {
	return script.Args{
		"inside": b.inside.ID, "elevation": b.layer(scenario.RoleElevation).ID, "slope": b.slope.ID,
		"road": b.roadKM.ID, "grid": b.gridKM.ID,
	}
}
