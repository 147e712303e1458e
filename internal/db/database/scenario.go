package database

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/sql"
)

// UseScenario puts the scenario's schema, then PostGIS's, on the search path until tx ends.
func UseScenario(ctx context.Context, tx pgx.Tx, name string) error {
	if _, err := tx.Exec(ctx, sql.Text("database/use_scenario"), name); err != nil {
		return fmt.Errorf("use the schema of scenario %s: %w", name, err)
	}
	return nil
}

// ReaderRole is the name of the role that may read one scenario and no other.
func ReaderRole(scenario string) string { return scenario + "_reader" }

// GrantReader lets the scenario's ReaderRole, if there is one, read all that its schema now holds.
func GrantReader(ctx context.Context, tx pgx.Tx, name string) error {
	var grants string
	err := tx.QueryRow(ctx, sql.Text("database/reader_grants"), name, ReaderRole(name)).Scan(&grants)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil
	}
	if err == nil {
		_, err = tx.Exec(ctx, grants)
	}
	if err != nil {
		return fmt.Errorf("let %s read scenario %s: %w", ReaderRole(name), name, err)
	}
	return nil
}
