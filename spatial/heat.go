package spatial

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/twpayne/go-geom/encoding/wkb"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// publishNetworks publishes the consumers, and the heat networks that they form.
func (b *builder) publishNetworks(ctx context.Context) (store.Layer, error) {
	layer := b.sc.Layers.Consumers
	args := script.Args{"source": b.layer(scenario.RoleConsumers).ID, "usable_fraction": 1.0, "link_m": nil}
	if layer != nil && layer.UsableFraction != nil {
		args["usable_fraction"] = *layer.UsableFraction
	}
	if layer != nil && layer.LinkM != nil {
		args["link_m"] = *layer.LinkM
	}
	return b.publish(ctx, step{
		key: string(scenario.RoleConsumers), args: args, queries: []string{"heat/networks"},
		then: func(script.Args) ([]string, error) {
			if layer == nil || layer.LinkM != nil {
				return nil, nil
			}
			touching, err := script.Value[int](ctx, b.tx, "heat/touching", nil)
			if touching == 0 {
				return nil, err
			}
			return []string{layerWarning(*layer, fmt.Sprintf("%s of its features touch another, and each is a heat network of its own; "+
				"if they are parts of one town, set link_m to join them", figure.Whole(touching)))}, nil
		},
	})
}

func readNetworks(ctx context.Context, tx pgx.Tx) (networks []study.Network, err error) {
	err = script.Each(ctx, tx, "heat/footprints", nil, func(row pgx.CollectableRow) error {
		var network study.Network
		var part []byte
		if err := row.Scan(&network.Name, &network.DemandMWh, &part); err != nil {
			return err
		}
		shape, err := wkb.Unmarshal(part)
		if err != nil {
			return err
		}
		if len(networks) == 0 || networks[len(networks)-1].Name != network.Name {
			networks = append(networks, network)
		}
		networks[len(networks)-1].Footprint.Add(shape)
		return nil
	})
	return networks, err
}
