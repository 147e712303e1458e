package database_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

func execute(t *testing.T, url, statements string) {
	t.Helper()
	if err := try(t, url, statements); err != nil {
		t.Fatal(err)
	}
}

func try(t *testing.T, url, statements string) error {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), statements)
	return err
}

func refusal(t *testing.T, url string) string {
	t.Helper()
	pool, err := database.Open(t.Context(), url)
	if err == nil {
		pool.Close()
		t.Fatal("the database was opened")
	}
	return err.Error()
}

func TestConcurrentOpensMigrateOnce(t *testing.T) {
	t.Parallel()
	url := testdb.BareURL(t)
	var opens errgroup.Group
	for range 4 {
		opens.Go(func() error {
			pool, err := database.Open(t.Context(), url)
			if err == nil {
				pool.Close()
			}
			return err
		})
	}
	if err := opens.Wait(); err != nil {
		t.Fatal(err)
	}
	var applied int
	err := testdb.Open(t, url).QueryRow(t.Context(), "select count(*) from fuelshed.migrations where version_id > 0").Scan(&applied)
	if err != nil || applied != len(database.Versions()) {
		t.Errorf("%d migrations were applied, of %v: %v", applied, database.Versions(), err)
	}
}

func TestInterruptedMigrationOfTheQueueResumes(t *testing.T) {
	t.Parallel()
	url := testdb.URL(t)
	execute(t, url, "delete from fuelshed.migrations where version_id = 10")
	testdb.Open(t, url)
	execute(t, url, "select 1 / count(*) from fuelshed.migrations where version_id = 10")
}

func TestNewerDatabaseIsRefused(t *testing.T) {
	t.Parallel()
	url := testdb.URL(t)
	pool := testdb.Open(t, url)
	execute(t, url, "insert into fuelshed.migrations (version_id, is_applied) values (99999, true)")
	if got := refusal(t, url); !strings.Contains(got, "newer than this program") {
		t.Error(got)
	}
	if database.CheckVersion(t.Context(), pool) == nil {
		t.Error("a pool that was already open did not notice")
	}
}

func TestOwnerWhoIsNoSuperuserIsToldTheSQL(t *testing.T) {
	t.Parallel()
	admin := testdb.BareURL(t)
	owner := testdb.As(t, admin, testdb.UniqueName())
	for range 2 { // the extension, then the right to create schemas
		advice := refusal(t, owner)
		execute(t, admin, advice[strings.LastIndex(advice, ": ")+2:])
	}
	testdb.Open(t, owner)
	if got := refusal(t, testdb.As(t, admin, testdb.UniqueName())); !strings.Contains(got, "role that owns") {
		t.Error(got)
	}
}

func TestPostGISInASchemaOfItsOwn(t *testing.T) {
	t.Parallel()
	url := testdb.BareURL(t)
	execute(t, url, `create schema "GIS"; create extension postgis with schema "GIS"`)
	pool := testdb.Open(t, url)
	execute(t, url, underRestrictedPath)
	const query = "select st_astext(geom) from fuelshed.layer_features"
	if _, err := pool.Exec(t.Context(), query); err != nil {
		t.Error(err)
	}
	err := pgx.BeginFunc(t.Context(), pool, func(tx pgx.Tx) error {
		if err := database.UseScenario(t.Context(), tx, "any"); err != nil {
			return err
		}
		_, err := tx.Exec(t.Context(), query)
		return err
	})
	if err != nil {
		t.Error(err)
	}
}

func TestErrorsKeepThePasswordToThemselves(t *testing.T) {
	for _, url := range []string{"postgres://me:s3cret/x@127.0.0.1/db", "postgres://me@127.0.0.1:port/db?password=s3cret", "password = s3cret host"} {
		if _, err := database.Open(t.Context(), url); !problem.IsInput(err) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%s: %v", url, err)
		}
	}
}

func TestCancellingStopsTheQueryOnTheServer(t *testing.T) {
	t.Parallel()
	pool := testdb.New(t)
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	if _, err := pool.Exec(ctx, "select pg_advisory_xact_lock(1), pg_sleep(600)"); err == nil {
		t.Fatal("the query was not cancelled")
	}
	if _, err := pool.Exec(t.Context(), "set local lock_timeout = '30s'; select pg_advisory_xact_lock(1)"); err != nil {
		t.Errorf("the cancelled query still holds its lock: %v", err)
	}
}
