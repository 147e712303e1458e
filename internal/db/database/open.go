// Package database opens the PostgreSQL database and keeps its schema current.
package database

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/cluster"
	"github.com/fuelshed/fuelshed/sql"
)

const (
	// A run holds one connection while it opens others, so a small pool would wait on itself.
	minPoolSize    = 16
	connectTimeout = 15 * time.Second
)

// Given returns url, or else FUELSHED_DATABASE_URL. It is empty when the private cluster is to be used.
func Given(url string) string {
	if url != "" {
		return url
	}
	return os.Getenv("FUELSHED_DATABASE_URL")
}

// Locate returns the Given URL, or else that of the private cluster, which it creates and starts as needed.
func Locate(ctx context.Context, url string) (string, error) {
	if url = Given(url); url != "" {
		return url, nil
	}
	private, err := cluster.Default()
	if err != nil {
		return "", err
	}
	return private.Start(ctx)
}

// Open connects to the database that Locate finds, and migrates it. PostGIS is on the search path.
func Open(ctx context.Context, url string) (*pgxpool.Pool, error) {
	url, err := Locate(ctx, url)
	if err != nil {
		return nil, err
	}
	config, err := configure(url)
	if err != nil {
		return nil, err
	}
	pool, found, err := connect(ctx, config)
	if err == nil && found.postGISSchema != nil && !found.postGISOnPath {
		pool.Close()
		schema := *found.postGISSchema
		config = config.Copy()
		config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
			_, err := conn.Exec(ctx, sql.Text("database/append_search_path"), schema)
			return err
		}
		pool, found, err = connect(ctx, config)
	}
	if err != nil {
		return nil, err
	}
	if err := migrate(ctx, pool, found); err != nil {
		pool.Close()
		return nil, err
	}
	return pool, nil
}

func connect(ctx context.Context, config *pgxpool.Config) (*pgxpool.Pool, server, error) {
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, server{}, err
	}
	found, err := inspect(ctx, pool)
	if err != nil {
		pool.Close()
		return nil, server{}, err
	}
	return pool, found, nil
}

func configure(url string) (*pgxpool.Config, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil || isMisread(url) {
		// The parser's own message may quote the password.
		return nil, &problem.Input{Place: "the database URL", Cause: "it, or a file that it names, cannot be read",
			Remedy: "write it as postgresql://user:password@host:5432/database, with signs such as @, / and # in the password percent-encoded"}
	}
	config.MaxConns = max(config.MaxConns, minPoolSize)
	conn := config.ConnConfig
	if conn.ConnectTimeout == 0 {
		conn.ConnectTimeout = connectTimeout
	}
	if conn.RuntimeParams["application_name"] == "" {
		conn.RuntimeParams["application_name"] = "fuelshed"
	}
	conn.RuntimeParams["client_encoding"] = "UTF8"
	// Named statements are lost behind a pooler, and their generic plans suit few large queries.
	conn.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	conn.BuildContextWatcherHandler = newCanceller
	return config, nil
}

// isMisread reports whether a bare @ or / in the password has put the rest of it
// into the name of the host or the database, which a failed connection would show.
func isMisread(url string) bool {
	scheme, rest, _ := strings.Cut(url, "://")
	if scheme != "postgres" && scheme != "postgresql" {
		return false
	}
	rest, _, _ = strings.Cut(rest, "?")
	authority, path, _ := strings.Cut(rest, "/")
	return strings.Count(authority, "@") > 1 || strings.Contains(path, "@")
}

// server is what a database says of itself.
type server struct {
	version        int
	database, user string
	postGISSchema  *string // quoted; nil without the extension
	postGISVersion string
	postGISOnPath  bool
	hasSchema      bool
	hasMigrations  bool
}

const oldestServer = 14_0000

func inspect(ctx context.Context, pool *pgxpool.Pool) (server, error) {
	var s server
	// The transaction is there to find out whether a pooler allows one.
	err := pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) error {
		return tx.QueryRow(ctx, sql.Text("database/inspect")).
			Scan(&s.version, &s.database, &s.user, &s.postGISSchema, &s.postGISVersion, &s.postGISOnPath, &s.hasSchema, &s.hasMigrations)
	})
	if err != nil && strings.Contains(err.Error(), "statement pooling") {
		return s, errors.New("the database is behind a pooler that allows no transactions; set PgBouncer's pool_mode to transaction or session")
	}
	if err != nil {
		return s, fmt.Errorf("open the database: %w", err)
	}
	if s.version < oldestServer {
		return s, errors.New("the database server is older than PostgreSQL 14; upgrade it")
	}
	return s, checkPostGIS(s.postGISVersion)
}

// checkPostGIS refuses a version before 3.2. It accepts the empty version of a database that has no PostGIS yet.
func checkPostGIS(version string) error {
	var major, minor int
	if read, _ := fmt.Sscanf(version, "%d.%d", &major, &minor); read < 2 || major > 3 || major == 3 && minor >= 2 {
		return nil
	}
	return fmt.Errorf("the database has PostGIS %s, and Fuelshed needs 3.2 or later; install a newer PostGIS on the server, "+
		"then have a superuser run this in that database: ALTER EXTENSION postgis UPDATE;", version)
}
