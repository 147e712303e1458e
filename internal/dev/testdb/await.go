package testdb

import (
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
)

// SkipIfShort leaves a test of a second or more out of "go test -short".
func SkipIfShort(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}

// Await polls until the query returns true. Its limit only keeps a broken test from hanging.
func Await(t testing.TB, pool *pgxpool.Pool, query string, args ...any) {
	t.Helper()
	var err error
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(25 * time.Millisecond) {
		var holds *bool
		if err = pool.QueryRow(t.Context(), query, args...).Scan(&holds); err == nil && holds != nil && *holds {
			return
		}
	}
	t.Fatalf("never true: %s %v (last error: %v)", query, args, err)
}

// Value returns the one value of a query.
func Value[T any](t testing.TB, pool *pgxpool.Pool, query string, args ...any) T {
	t.Helper()
	var value T
	if err := pool.QueryRow(t.Context(), query, args...).Scan(&value); err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	return value
}

// Exec runs statements that must succeed.
func Exec(t testing.TB, pool *pgxpool.Pool, statements string, args ...any) {
	t.Helper()
	if _, err := pool.Exec(t.Context(), statements, args...); err != nil {
		t.Fatalf("%s: %v", statements, err)
	}
}
