// Package testdb gives each test a database of its own on a real PostgreSQL server.
//
// The server is the one that FUELSHED_TEST_DATABASE_URL names, as a superuser. Without it, all test
// processes share a cluster in the user's cache directory, which stays up for the next run.
package testdb

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/db/cluster"
	"github.com/fuelshed/fuelshed/internal/db/database"
)

// New returns a pool on an empty, migrated database, which is dropped when the test ends.
func New(t testing.TB) *pgxpool.Pool {
	t.Helper()
	return Open(t, URL(t))
}

// Open returns a pool on the database at url, which is closed when the test ends.
func Open(t testing.TB, url string) *pgxpool.Pool {
	t.Helper()
	pool, err := database.Open(context.Background(), url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		// Close waits for every connection, so a test that failed inside a transaction would hang.
		closed := make(chan struct{})
		go func() { pool.Close(); close(closed) }()
		select {
		case <-closed:
		case <-time.After(20 * time.Second):
			t.Error("the test left a transaction or a connection open")
		}
	})
	return pool
}

// URL is New for tests that run the program. The URL holds the password.
func URL(t testing.TB) string {
	t.Helper()
	name, err := template()
	if err != nil {
		t.Fatalf("prepare the test database: %v", err)
	}
	return copyOf(t, name)
}

// BareURL returns a database that has neither PostGIS nor any migration.
func BareURL(t testing.TB) string {
	t.Helper()
	return copyOf(t, "template0")
}

func copyOf(t testing.TB, template string) string {
	t.Helper()
	name := newName()
	if err := administer("create database " + name + " template " + template); err != nil {
		t.Fatalf("create the test database: %v", err)
	}
	t.Cleanup(func() {
		if err := administer("drop database " + name + " with (force)"); err != nil {
			t.Errorf("drop the test database: %v", err)
		}
	})
	return urlOf(name)
}

// newName holds the time, by which abandoned databases are known.
func newName() string {
	return fmt.Sprintf("%s%d_%s", testPrefix, time.Now().Unix(), strings.ToLower(rand.Text()[:10]))
}

var serverURL = sync.OnceValues(func() (*url.URL, error) {
	if given := os.Getenv("FUELSHED_TEST_DATABASE_URL"); given != "" {
		return url.Parse(given)
	}
	if errNoCache != nil {
		return nil, errNoCache
	}
	shared := cluster.Cluster{
		Home: filepath.Join(cacheDir, "fuelshed-test"),
		Settings: []string{
			"fsync=off", "synchronous_commit=off", "full_page_writes=off", "max_connections=300", "max_wal_size=1GB",
			"shared_preload_libraries=postgis-3", // or each connection loads it, and GEOS and PROJ with it
		},
	}
	started, err := shared.Start(context.Background())
	if err == nil {
		started, err = database.WithPassword(started)
	}
	if err != nil {
		return nil, err
	}
	return url.Parse(started)
})

// Read before any test can change HOME.
var cacheDir, errNoCache = os.UserCacheDir()

// urlOf may be called once serverURL has succeeded.
func urlOf(name string) string {
	server, _ := serverURL()
	address := *server
	address.Path = "/" + name
	return address.String()
}

func connect() (*pgx.Conn, error) {
	server, err := serverURL()
	if err != nil {
		return nil, err
	}
	return pgx.Connect(context.Background(), server.String())
}

func administer(statement string) error {
	conn, err := connect()
	if err != nil {
		return err
	}
	defer conn.Close(context.Background())
	_, err = conn.Exec(context.Background(), statement)
	return err
}
