package spatial

import (
	"context"
	"fmt"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// mapMarginM is how far beyond the grid the published roads and power lines go. Distances use all of them.
const mapMarginM = 25_000

// publishLayers copies the vector layers into typed tables that QGIS can open.
func (b *builder) publishLayers(ctx context.Context) (err error) {
	for _, spec := range scenario.Roles {
		if !spec.Published {
			continue
		}
		_, err = b.publish(ctx, step{
			key:     string(spec.Role),
			args:    script.Args{"source": b.layer(spec.Role).ID, "margin_m": mapMarginM},
			queries: []string{"inputs/" + string(spec.Role)},
		})
		if err != nil {
			return err
		}
	}
	if b.networks, err = b.publishNetworks(ctx); err != nil {
		return err
	}
	return b.publishConstraints(ctx)
}

// constraintNames lists the constraints that forbid something, in the scenario's order.
func (w *Workspace) constraintNames(forbids string) []string {
	return column(w.sc.Layers.Forbidding(forbids), func(c scenario.Layer) string { return c.Name })
}

func (w *Workspace) constraintIDs(forbids string) []int64 {
	return column(w.sc.Layers.Forbidding(forbids), func(c scenario.Layer) int64 { return w.store.Get(c.Key()).ID })
}

func (b *builder) publishConstraints(ctx context.Context) error {
	constraints := b.sc.Layers.Constraints
	forbids := func(what string) []bool {
		return column(constraints, func(c scenario.Layer) bool { return slices.Contains(c.Forbids, what) })
	}
	_, err := b.publish(ctx, step{
		key: "constraints",
		args: script.Args{
			"sources": column(constraints, func(c scenario.Layer) int64 { return b.store.Get(c.Key()).ID }),
			"paths":   column(constraints, scenario.Layer.Source),
			"names":   column(constraints, func(c scenario.Layer) string { return c.Name }),
			"siting":  forbids(scenario.ForbidsSiting),
			"harvest": forbids(scenario.ForbidsHarvest),
		},
		then: func(args script.Args) (warnings []string, err error) {
			type effect struct {
				OnGrid      bool
				WithoutArea int
			}
			effects, err := script.Rows[effect](ctx, b.tx, "inputs/constraints", args)
			for i, e := range effects {
				if e.WithoutArea > 0 {
					warnings = append(warnings, layerWarning(constraints[i], fmt.Sprintf(
						"points and lines (%s of them) forbid nothing without a buffer_m", figure.Whole(e.WithoutArea))))
				} else if !e.OnGrid {
					warnings = append(warnings, layerWarning(constraints[i], "it does not overlap the grid, so it forbids nothing; check its crs"))
				}
			}
			return warnings, err
		},
	})
	return err
}

// column takes one field from each row, to be bound as an array. It is never nil, which would bind NULL.
func column[Row, Field any](rows []Row, field func(Row) Field) []Field {
	values := make([]Field, len(rows))
	for i, row := range rows {
		values[i] = field(row)
	}
	return values
}
