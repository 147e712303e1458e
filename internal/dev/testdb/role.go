package testdb

import (
	"context"
	"crypto/rand"
	"net/url"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// UniqueName is for roles, which all tests on a server share, and for scenarios that roles are named after.
func UniqueName() string { return "test_" + strings.ToLower(rand.Text()[:10]) }

// As creates a role with no privileges, and returns the database's URL for that role.
// The role and what it owns are dropped when the test ends.
func As(t testing.TB, databaseURL, role string) string {
	t.Helper()
	address, err := url.Parse(databaseURL)
	if err != nil {
		t.Fatal(err)
	}
	password, quoted := rand.Text(), pgx.Identifier{role}.Sanitize()
	if err := administer("create role " + quoted + " login password '" + password + "'"); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		conn, err := pgx.Connect(context.Background(), databaseURL)
		if err != nil {
			t.Fatal(err)
		}
		defer conn.Close(context.Background())
		if _, err := conn.Exec(context.Background(), "drop owned by "+quoted+" cascade; drop role "+quoted); err != nil {
			t.Error(err)
		}
	})
	address.User = url.UserPassword(role, password)
	return address.String()
}
