package spatial

import (
	"context"
	"fmt"
	"maps"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// publishMills lets the existing plants buy their fuel before any new one does.
func (b *builder) publishMills(ctx context.Context) (err error) {
	args := script.Args{"source": b.layer(scenario.RoleExistingPlants).ID}
	if b.sc.Layers.ExistingPlants != nil {
		args["harvest"], args["radius_km"] = b.cells.ID, b.sc.Supply.RadiusKM
	}
	b.mills, err = b.publish(ctx, step{key: "existing_plants", args: args, then: func(args script.Args) ([]string, error) {
		mills, harvestable, err := readMills(ctx, b.tx, b.grid, "cells/mills", args)
		if err != nil {
			return nil, err
		}
		purchases := study.FeedMills(b.grid, harvestable, mills, b.sc.Supply.RadiusKM)
		bought := make([]float64, len(mills))
		for _, p := range purchases {
			bought[p.Mill] += p.TonnesPerYear
		}
		maps.Copy(args, script.Args{
			"mills":       column(mills, func(m study.Mill) int32 { return m.ID }),
			"mill_tonnes": bought,
			"buyers":      column(purchases, func(p study.Purchase) int32 { return mills[p.Mill].ID }),
			"cells":       column(purchases, func(p study.Purchase) int32 { return p.CellID }),
			"tonnes":      column(purchases, func(p study.Purchase) float64 { return p.TonnesPerYear }),
		})
		return b.writeMills(ctx, args)
	}})
	return err
}

// readMills returns the mills of a query, and the harvestable tonnes by cell id if there are any mills.
func readMills(ctx context.Context, tx pgx.Tx, g grid.Grid, query string, args script.Args) ([]study.Mill, []float64, error) {
	mills, err := script.Rows[study.Mill](ctx, tx, query, args)
	if err != nil || len(mills) == 0 {
		return nil, nil, err
	}
	tonnes := make([]float64, g.Cells())
	err = script.Each(ctx, tx, "cells/harvestable", nil, func(row pgx.CollectableRow) error {
		var cellID int32
		var harvestable float64
		err := row.Scan(&cellID, &harvestable)
		tonnes[cellID] = harvestable
		return err
	})
	return mills, tonnes, err
}

func (b *builder) writeMills(ctx context.Context, args script.Args) (warnings []string, err error) {
	type shortfall struct {
		Name           string
		Demand, Bought float64
	}
	short, err := script.Rows[shortfall](ctx, b.tx, "cells/write_mills", args)
	for _, mill := range short {
		warnings = append(warnings, fmt.Sprintf("the existing plant %s needs %s t a year, and finds %s t of it in the region within the supply radius",
			mill.Name, figure.Whole(mill.Demand), figure.Whole(mill.Bought)))
	}
	return warnings, err
}
