package risk

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/spatial"
)

// baseline is the published run, read from the database alone, so that a worker needs none of the scenario's files.
type baseline struct {
	publishedRun
	geography *study.Study
	// plants have the fuel that they were to buy.
	plants []optimize.Plant
	pipes  optimize.Pipes
	// signed is the plan's own account, which sized its loans.
	signed finance.Account
}

type publishedRun struct {
	ID          int64
	Assumptions scenario.Scenario
	NPV         float64
}

func readPublishedRun(ctx context.Context, tx pgx.Tx, name string) (publishedRun, error) {
	if err := database.UseScenario(ctx, tx, name); err != nil {
		return publishedRun{}, err
	}
	loaded, err := script.Value[bool](ctx, tx, "risk/has_schema", script.Args{"scenario": name})
	var runs []publishedRun
	if loaded {
		runs, err = script.Rows[publishedRun](ctx, tx, "risk/published_run", nil)
	}
	if err != nil {
		return publishedRun{}, err
	}
	if len(runs) == 0 {
		return publishedRun{}, &problem.Input{Place: "scenario " + name, Cause: "no plan is published", Remedy: "run `fuelshed run` on it first"}
	}
	return runs[0], nil
}

func superseded(name string) error {
	return &problem.Input{Place: "scenario " + name, Cause: "another plan was published while the risk study was running", Remedy: "start the study again"}
}

func readBaseline(ctx context.Context, pool *pgxpool.Pool, name string) (*baseline, error) {
	b := baseline{pipes: optimize.Pipes{}}
	err := pgx.BeginTxFunc(ctx, pool, pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}, func(tx pgx.Tx) (err error) {
		if b.publishedRun, err = readPublishedRun(ctx, tx, name); err != nil {
			return err
		}
		if b.geography, err = spatial.ReadStudy(ctx, tx); err != nil {
			return err
		}
		return script.Each(ctx, tx, "risk/published_plants", nil, b.addPlant)
	})
	if err == nil {
		s := b.sample(unchanged(), Design{})
		b.signed = s.account(s.geography.Built(&s.sc, s.economics, b.plants, b.pipes), b.plants)
	}
	return &b, err
}

func (b *baseline) addPlant(row pgx.CollectableRow) error {
	var plant optimize.Plant
	var network *string
	var siteName, typeName string
	var cellIDs []int32
	if err := row.Scan(&siteName, &typeName, &network, &cellIDs, &plant.Shares); err != nil {
		return err
	}
	var known bool
	if plant.Choice, known = b.geography.Choice(&b.Assumptions, siteName, typeName); !known {
		return fmt.Errorf("internal error: the published plant at %s is not among the candidates", siteName)
	}
	if network != nil {
		b.pipes[plant.Site] = slices.IndexFunc(b.geography.Networks, func(n study.Network) bool { return n.Name == *network })
		if b.pipes[plant.Site] < 0 {
			return fmt.Errorf("internal error: the published plant at %s sells heat to %s, which is not among the networks", siteName, *network)
		}
	}
	for _, cellID := range cellIDs {
		j, _ := slices.BinarySearchFunc(b.geography.Cells, cellID, func(cell study.Cell, id int32) int { return cmp.Compare(cell.ID, id) })
		plant.Cells = append(plant.Cells, int32(j))
	}
	b.plants = append(b.plants, plant)
	return nil
}
