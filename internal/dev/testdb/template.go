package testdb

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/migrations"
)

const (
	testPrefix     = "fuelshed_test_"
	templatePrefix = "fuelshed_template_"
	abandonedAfter = time.Hour
)

// template returns the name of a migrated database to copy. The name follows the migrations' content,
// so that checkouts with different migrations can share a server.
var template = sync.OnceValues(func() (string, error) {
	ctx := context.Background()
	digest, err := migrationsDigest()
	if err != nil {
		return "", err
	}
	name := templatePrefix + digest
	conn, err := connect()
	if err != nil {
		return "", err
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, "select pg_advisory_lock(hashtext($1))", templatePrefix); err != nil {
		return "", err
	}
	rows, _ := conn.Query(ctx, "select datname::text from pg_database")
	existing, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil {
		return "", err
	}
	dropAbandoned(existing)
	if slices.Contains(existing, name) {
		return name, nil
	}
	return name, buildTemplate(ctx, name)
})

func buildTemplate(ctx context.Context, name string) error {
	draft := newName()
	if err := administer("create database " + draft + " template template0"); err != nil {
		return err
	}
	pool, err := database.Open(ctx, urlOf(draft))
	if err != nil {
		return err
	}
	// Frozen and analysed, the copies give autovacuum nothing to do.
	_, err = pool.Exec(ctx, "vacuum (freeze, analyze)")
	pool.Close()
	if err != nil {
		return err
	}
	return administer("alter database " + draft + " allow_connections false; alter database " + draft + " rename to " + name)
}

// dropAbandoned removes the databases of tests that were killed.
func dropAbandoned(databases []string) {
	for _, name := range databases {
		rest, isTest := strings.CutPrefix(name, testPrefix)
		created, _, _ := strings.Cut(rest, "_")
		seconds, err := strconv.ParseInt(created, 10, 64)
		if isTest && err == nil && time.Since(time.Unix(seconds, 0)) > abandonedAfter {
			_ = administer("drop database " + pgx.Identifier{name}.Sanitize())
		}
	}
}

func migrationsDigest() (string, error) {
	hash := sha256.New()
	fmt.Fprintln(hash, database.Versions())
	names, err := fs.Glob(migrations.Files(), "*.sql")
	if err != nil {
		return "", err
	}
	for _, name := range names {
		text, err := fs.ReadFile(migrations.Files(), name)
		if err != nil {
			return "", err
		}
		hash.Write(text)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8]), nil
}
