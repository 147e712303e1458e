package database

import (
	"context"
	stdsql "database/sql"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/fuelshed/fuelshed/migrations"
	"github.com/fuelshed/fuelshed/sql"
)

// Schema holds the program's own tables, and River's.
const Schema = "fuelshed"

// riverSteps says which of our migrations brings River's tables to which of River's versions.
// A release of River with a new version needs a new entry.
var riverSteps = map[int64]int{10: 8}

// Versions returns the numbers of the migrations that this program has, in order.
func Versions() []int64 {
	versions := slices.Collect(maps.Keys(riverSteps))
	names, _ := fs.Glob(migrations.Files(), "*.sql")
	for _, name := range names {
		if version, err := goose.NumericComponent(name); err == nil {
			versions = append(versions, version)
		}
	}
	slices.Sort(versions)
	return versions
}

func migrate(ctx context.Context, pool *pgxpool.Pool, found server) error {
	if current, err := isCurrent(ctx, pool, found); current || err != nil {
		return err
	}
	return pgx.BeginFunc(ctx, pool, func(lock pgx.Tx) error {
		if _, err := lock.Exec(ctx, sql.Text("database/lock_migrations")); err != nil {
			return fmt.Errorf("wait for another process's migrations: %w", err)
		}
		// The process that held the lock may have done the work.
		found, err := inspect(ctx, pool)
		if err != nil {
			return err
		}
		if current, err := isCurrent(ctx, pool, found); current || err != nil {
			return err
		}
		if err := prepare(ctx, pool, found); err != nil {
			return err
		}
		if err := apply(ctx, pool); err != nil {
			return fmt.Errorf("migrate the database: %w", err)
		}
		return nil
	})
}

// CheckVersion fails if a newer program has migrated the database since it was opened.
func CheckVersion(ctx context.Context, pool *pgxpool.Pool) error {
	_, err := isCurrent(ctx, pool, server{hasMigrations: true})
	return err
}

func isCurrent(ctx context.Context, pool *pgxpool.Pool, found server) (bool, error) {
	if !found.hasMigrations {
		return false, nil
	}
	rows, _ := pool.Query(ctx, sql.Text("database/applied"))
	applied, err := pgx.CollectRows(rows, pgx.RowTo[int64])
	if isDenied(err) {
		return false, fmt.Errorf("role %q may not use Fuelshed's tables; connect as the role that owns the schema %s: %w",
			pool.Config().ConnConfig.User, Schema, err)
	}
	if err != nil {
		return false, fmt.Errorf("read the database's version: %w", err)
	}
	known := Versions()
	for _, version := range applied {
		if !slices.Contains(known, version) {
			return false, fmt.Errorf("the database is newer than this program: it has migration %d, which this program lacks; upgrade fuelshed", version)
		}
	}
	return slices.Equal(applied, known), nil
}

// prepare creates what the migrations need, or names the SQL that an administrator must run.
func prepare(ctx context.Context, pool *pgxpool.Pool, found server) error {
	database, user := pgx.Identifier{found.database}.Sanitize(), pgx.Identifier{found.user}.Sanitize()
	if found.postGISSchema == nil {
		_, err := pool.Exec(ctx, sql.Text("database/create_postgis"))
		if isDenied(err) {
			return fmt.Errorf("database %s lacks PostGIS, and role %s may not add it; "+
				"have a superuser run this in that database: CREATE EXTENSION postgis;", database, user)
		}
		if err != nil {
			return fmt.Errorf("add PostGIS to database %s: %w; install it on the server "+
				"(apt-get install postgresql-%d-postgis-3), then run: CREATE EXTENSION postgis;", database, err, found.version/1_0000)
		}
		// Only now is its version known.
		if _, err := inspect(ctx, pool); err != nil {
			return err
		}
	}
	if found.hasSchema {
		return nil
	}
	_, err := pool.Exec(ctx, sql.Text("database/create_schema"))
	if isDenied(err) {
		return fmt.Errorf("role %[2]s may not create schemas; have the database's owner run: "+
			"GRANT CREATE, TEMPORARY ON DATABASE %[1]s TO %[2]s;", database, user)
	}
	return err
}

func apply(ctx context.Context, pool *pgxpool.Pool) error {
	var steps []*goose.Migration
	for version, riverVersion := range riverSteps {
		up := func(ctx context.Context, _ *stdsql.DB) error { return migrateRiver(ctx, pool, riverVersion) }
		steps = append(steps, goose.NewGoMigration(version, &goose.GoFunc{RunDB: up}, nil))
	}
	db := stdlib.OpenDBFromPool(pool)
	defer db.Close()
	provider, err := goose.NewProvider(goose.DialectPostgres, db, migrations.Files(),
		goose.WithTableName(Schema+".migrations"), goose.WithGoMigrations(steps...),
		goose.WithAllowOutofOrder(true), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	_, err = provider.Up(ctx)
	return err
}

func migrateRiver(ctx context.Context, pool *pgxpool.Pool, version int) error {
	migrator, err := rivermigrate.New(riverpgxv5.New(pool), &rivermigrate.Config{Schema: Schema, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	// River commits its own steps, so they may be done although ours was not recorded.
	done, err := migrator.ExistingVersions(ctx)
	if err != nil || slices.ContainsFunc(done, func(m rivermigrate.Migration) bool { return m.Version == version }) {
		return err
	}
	_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, &rivermigrate.MigrateOpts{TargetVersion: version})
	return err
}

func isDenied(err error) bool {
	const insufficientPrivilege = "42501"
	var refusal *pgconn.PgError
	return errors.As(err, &refusal) && refusal.Code == insufficientPrivilege
}
