package spatial

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/sql"
)

// schemaState is a row of schema/state.
type schemaState struct {
	Taken, Ours bool
	// Layout is empty if a relation of ours is missing.
	Layout         string
	UsersRelations []string
}

// Open looks at the scenario's schema, and refuses one that Fuelshed did not create. It changes nothing.
// The schema must be first on tx's search path.
func Open(ctx context.Context, tx pgx.Tx, sc *scenario.Scenario, reporter progress.Reporter) (*Workspace, error) {
	state, err := script.Row[schemaState](ctx, tx, "schema/state", script.Args{"scenario": sc.Name})
	if err != nil {
		return nil, err
	}
	if state.Taken && !state.Ours {
		return nil, &problem.Input{
			File: sc.File, Place: "name",
			Cause:  fmt.Sprintf("the database has a schema %q that Fuelshed did not create", sc.Name),
			Remedy: "give the scenario another name",
		}
	}
	return &Workspace{tx: tx, sc: sc, reporter: reporter, schema: state}, nil
}

// Previous is what the schema showed before this transaction.
type Previous struct {
	// Fingerprint is that of the published run, or empty.
	Fingerprint string
	// TonnesPerYear is nil before the first load.
	TonnesPerYear *float64
}

// Previous must be called before Build.
func (w *Workspace) Previous(ctx context.Context) (Previous, error) {
	if w.schema.Layout == "" {
		return Previous{}, nil
	}
	return script.Row[Previous](ctx, w.tx, "runs/published", script.Args{"total_item": study.InRegion})
}

// layOut makes or updates the schema's tables. That locks readers out, so it is done only when they must change.
func (b *builder) layOut(ctx context.Context) error {
	files := sql.Subject("layout")
	// Unlike the store's fingerprints, this one leaves out the release.
	layout := fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, files, b.grid.SRID)))
	args := script.Args{
		"scenario": b.sc.Name, "currency": b.sc.Currency, "srid": b.grid.SRID,
		"layout": layout, "users_relations": b.schema.UsersRelations,
	}
	const key = "layout"
	if layout != b.schema.Layout {
		if err := b.applyLayout(ctx, files, args); err != nil {
			return err
		}
		if err := b.store.Drop(ctx, key); err != nil {
			return err
		}
	}
	marker, _, err := b.store.Reserve(ctx, key, layout)
	if err != nil {
		return err
	}
	b.layoutID = marker.ID
	return b.exec(ctx, args, "schema/publication")
}

// shapeType finds the columns that a new table gets the grid's SRID for, which is faster than altering it.
var shapeType = regexp.MustCompile(`geometry\((\w+)\)`)

func (b *builder) applyLayout(ctx context.Context, files []string, args script.Args) error {
	if !b.schema.Taken {
		if _, err := b.tx.Exec(ctx, "create schema "+pgx.Identifier{b.sc.Name}.Sanitize()); err != nil {
			return fmt.Errorf("create the schema %s: %w", b.sc.Name, err)
		}
	}
	if err := b.exec(ctx, args, "schema/prepare"); err != nil {
		return err
	}
	for _, file := range files {
		_, err := b.tx.Exec(ctx, shapeType.ReplaceAllString(file, fmt.Sprintf("geometry($1, %d)", b.grid.SRID)))
		const featureNotSupported = "0A000"
		if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code == featureNotSupported && b.schema.Ours {
			return &problem.Input{
				File: b.sc.File, Place: "grid.crs",
				Cause:  "the published tables cannot move to another system while a view uses their geometry (" + refusal.Detail + ")",
				Remedy: "drop that view and create it again afterwards, or give the scenario a new name",
			}
		}
		if err != nil {
			return fmt.Errorf("lay out the schema %s: %w", b.sc.Name, err)
		}
	}
	return b.exec(ctx, args, "schema/record")
}

func (b *builder) finishSchema(ctx context.Context) error {
	if _, err := b.tx.Exec(ctx, sql.Text("schema/index")); err != nil {
		return fmt.Errorf("index the schema %s: %w", b.sc.Name, err)
	}
	if err := b.store.DropUnused(ctx); err != nil {
		return err
	}
	return database.GrantReader(ctx, b.tx, b.sc.Name)
}
