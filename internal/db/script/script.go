// Package script runs the queries of package sql, binding their @named arguments.
// A statement in a query ends with a semicolon at the end of a line.
package script

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/fuelshed/fuelshed/sql"
)

// Args are the values of a query's arguments.
type Args = pgx.NamedArgs

// DB is a pool, a connection or a transaction.
type DB interface {
	Exec(ctx context.Context, statement string, args ...any) (pgconn.CommandTag, error)
	Query(ctx context.Context, statement string, args ...any) (pgx.Rows, error)
}

var (
	commentLine = regexp.MustCompile(`(?m)^\s*--.*$`)
	argument    = regexp.MustCompile(`@([a-z_][a-z0-9_]*)`)
)

// Exec runs every statement of a query.
func Exec(ctx context.Context, db DB, name string, args Args) error {
	last, err := runAllButLast(ctx, db, name, args)
	if err == nil {
		_, err = db.Exec(ctx, last, args)
	}
	return named(name, err)
}

// Each runs a query and hands visit each row of its last statement.
func Each(ctx context.Context, db DB, name string, args Args, visit func(pgx.CollectableRow) error) error {
	last, err := runAllButLast(ctx, db, name, args)
	if err != nil {
		return named(name, err)
	}
	rows, err := db.Query(ctx, last, args)
	if err != nil {
		return named(name, err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return named(name, err)
		}
	}
	return named(name, rows.Err())
}

// Rows runs a query and returns the rows of its last statement, columns filling fields in order.
func Rows[T any](ctx context.Context, db DB, name string, args Args) ([]T, error) {
	return collect(ctx, db, name, args, pgx.RowToStructByPos[T])
}

// Row is Rows for a query that gives exactly one.
func Row[T any](ctx context.Context, db DB, name string, args Args) (T, error) {
	return only(ctx, db, name, args, pgx.RowToStructByPos[T])
}

// Value is Row for a single column.
func Value[T any](ctx context.Context, db DB, name string, args Args) (T, error) {
	return only(ctx, db, name, args, pgx.RowTo[T])
}

func only[T any](ctx context.Context, db DB, name string, args Args, scan pgx.RowToFunc[T]) (T, error) {
	var none T
	all, err := collect(ctx, db, name, args, scan)
	if err != nil {
		return none, err
	}
	if len(all) != 1 {
		return none, named(name, fmt.Errorf("wanted 1 row, got %d", len(all)))
	}
	return all[0], nil
}

func collect[T any](ctx context.Context, db DB, name string, args Args, scan pgx.RowToFunc[T]) ([]T, error) {
	var all []T
	err := Each(ctx, db, name, args, func(row pgx.CollectableRow) error {
		one, err := scan(row)
		all = append(all, one)
		return err
	})
	return all, err
}

func runAllButLast(ctx context.Context, db DB, name string, args Args) (last string, err error) {
	text := strings.TrimSpace(commentLine.ReplaceAllString(sql.Text(name), ""))
	// pgx would bind NULL for a missing argument, and the result would be quietly wrong.
	for _, match := range argument.FindAllStringSubmatch(text, -1) {
		if _, given := args[match[1]]; !given {
			return "", fmt.Errorf("no value for %s", match[0])
		}
	}
	statements := strings.Split(text, ";\n")
	for _, statement := range statements[:len(statements)-1] {
		if _, err := db.Exec(ctx, statement, args); err != nil {
			return "", err
		}
	}
	return statements[len(statements)-1], nil
}

func named(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("query %s: %w", name, err)
}
