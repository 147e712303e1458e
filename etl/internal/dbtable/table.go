// Package dbtable opens a user's PostGIS table for reading, and for nothing else.
package dbtable

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/sql"
)

// Table is a table or view, as one read-only transaction sees it.
type Table struct {
	Tx      pgx.Tx
	Columns []Column
	// quotedName and quotedKey come from the catalogue, never from the scenario.
	quotedName, quotedKey string
}

// Column is a column of a Table.
type Column struct {
	Name, Type string
	Numeric    bool
}

// Quoted is the column's name for a query.
func (c Column) Quoted() string { return pgx.Identifier{c.Name}.Sanitize() }

var namePattern = regexp.MustCompile(`^(?:("(?:[^"]|"")+"|[^."]+)\.)?("(?:[^"]|"")+"|[^."]+)$`)

// Read finds the table of a name such as inventory.stands, and hands it to use.
func Read(ctx context.Context, pool *pgxpool.Pool, name string, use func(*Table) error) error {
	options := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	err := pgx.BeginTxFunc(ctx, pool, options, func(tx pgx.Tx) error {
		table, err := open(ctx, tx, name)
		if err != nil {
			return err
		}
		return use(table)
	})
	// These classes are bad data, a write, a missing right, and PostGIS's own errors.
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && slices.Contains([]string{"22", "25", "42", "XX"}, refusal.Code[:2]) {
		return &problem.Input{Cause: "the table cannot be read: " + refusal.Message, Remedy: "check its rows, its SRID and this role's rights"}
	}
	return err
}

func open(ctx context.Context, tx pgx.Tx, name string) (*Table, error) {
	missing := &problem.Input{Cause: "there is no such table or view", Remedy: `name it with its schema, as in table = "inventory.stands"`}
	parts := namePattern.FindStringSubmatch(strings.TrimSpace(name))
	if parts == nil {
		return nil, missing
	}
	found, err := script.Rows[struct {
		Name     string
		OID      int64
		Readable bool
		Key      string
	}](ctx, tx, "etl/table_find", script.Args{
		"schema": folded(parts[1]), "name": folded(parts[2]), "exact_schema": parts[1], "exact_name": parts[2],
	})
	switch {
	case err != nil:
		return nil, err
	case len(found) == 0:
		return nil, missing
	case !found[0].Readable:
		return nil, &problem.Input{Cause: "this role may not read the table", Remedy: "grant it USAGE on the schema and SELECT on " + found[0].Name}
	}
	table := &Table{Tx: tx, quotedName: found[0].Name, quotedKey: found[0].Key}
	if table.Columns, err = script.Rows[Column](ctx, tx, "etl/table_columns", script.Args{"oid": found[0].OID}); err != nil {
		return nil, err
	}
	return table, script.Exec(ctx, tx, "etl/table_session", nil)
}

func folded(identifier string) string {
	if strings.HasPrefix(identifier, `"`) {
		return strings.ReplaceAll(identifier[1:len(identifier)-1], `""`, `"`)
	}
	return strings.ToLower(identifier)
}

// Query is a file of sql/etl with its braces filled: the table, its order, and the given pairs of name and quoted SQL.
func (t *Table) Query(file string, pairs ...string) string {
	order := ""
	if t.quotedKey != "" {
		order = "order by " + t.quotedKey
	}
	return strings.NewReplacer(append(pairs, "{table}", t.quotedName, "{order}", order)...).Replace(sql.Text("etl/" + file))
}

// Spatial is the geometry, geography or raster column that is asked for, or the only one. It is nil if there is none.
func (t *Table) Spatial(asked string) (*Column, error) {
	var found *Column
	var names []string
	for i, column := range t.Columns {
		if !slices.Contains([]string{"geometry", "geography", "raster"}, column.Type) {
			continue
		}
		if found, names = &t.Columns[i], append(names, column.Name); strings.EqualFold(column.Name, asked) {
			return found, nil
		}
	}
	if len(names) > 1 || asked != "" {
		return nil, &problem.Input{Cause: fmt.Sprintf("its spatial columns are %q", names), Remedy: "set layer to the one to read"}
	}
	return found, nil
}

// CRS is the scenario's crs for the table, or else the one system that a column's values are in.
func (t *Table) CRS(ctx context.Context, column Column, stated string) (gdal.CRS, error) {
	if stated != "" {
		return gdal.ParseCRS(stated)
	}
	var srids []int
	if err := t.Tx.QueryRow(ctx, t.Query("table_srids", "{column}", column.Quoted())).Scan(&srids); err != nil {
		return "", err
	}
	switch len(srids) {
	case 0:
		return gdal.WGS84, nil
	case 1:
		definition, err := Definition(ctx, t.Tx, srids[0])
		if err != nil {
			return "", err
		}
		return gdal.ChooseCRS("", definition)
	}
	return "", &problem.Input{Cause: fmt.Sprintf("its rows have the SRIDs %v", srids), Remedy: "read it through a view that transforms them to one"}
}

// Definition is a system of PostGIS as GDAL takes it, or empty if PostGIS has no such SRID.
func Definition(ctx context.Context, db script.DB, srid int) (gdal.CRS, error) {
	text, err := script.Value[string](ctx, db, "etl/crs_definition", script.Args{"srid": srid})
	return gdal.CRS(text), err
}

// Fingerprint changes when the table's columns or rows do.
func (t *Table) Fingerprint(ctx context.Context) (string, error) {
	var rows string
	err := t.Tx.QueryRow(ctx, t.Query("table_fingerprint")).Scan(&rows)
	return fmt.Sprint(t.Columns, rows), err
}
