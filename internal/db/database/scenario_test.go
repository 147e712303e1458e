package database_test

import (
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

func TestUseScenarioLastsForTheTransaction(t *testing.T) {
	ctx, pool := t.Context(), testdb.New(t)
	const name = `odd"; name`
	schema := pgx.Identifier{name}.Sanitize()
	if _, err := pool.Exec(ctx, "create schema "+schema+"; create view "+schema+".here as select 3 as x"); err != nil {
		t.Fatal(err)
	}
	var x float64
	err := pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) error {
		if err := database.UseScenario(ctx, tx, name); err != nil {
			return err
		}
		return tx.QueryRow(ctx, "select st_x(st_point(x, 0)) from here").Scan(&x)
	})
	if err != nil || x != 3 {
		t.Fatalf("x = %v, error %v", x, err)
	}
	if _, err := pool.Exec(ctx, "select from here"); err == nil {
		t.Error("the search path outlived the transaction")
	}
}

func TestReaderSeesItsScenarioAlone(t *testing.T) {
	t.Parallel()
	url := testdb.URL(t)
	pool := testdb.Open(t, url)
	ours, theirs := testdb.UniqueName(), testdb.UniqueName()
	reader := testdb.As(t, url, database.ReaderRole(ours))
	for _, name := range []string{ours, theirs} {
		execute(t, url, "create schema "+name+"; create table "+name+".plants (npv int); create view "+name+".history as select * from fuelshed.runs")
		err := pgx.BeginFunc(t.Context(), pool, func(tx pgx.Tx) error { return database.GrantReader(t.Context(), tx, name) })
		if err != nil {
			t.Fatal(err)
		}
	}
	execute(t, reader, "select from "+ours+".plants, "+ours+".history")
	for _, forbidden := range []string{"select from " + theirs + ".plants", "select from fuelshed.runs", "delete from " + ours + ".plants"} {
		if try(t, reader, forbidden) == nil {
			t.Errorf("the reader could %s", forbidden)
		}
	}
}

func TestAnotherRolesTableDoesNotStopTheGrant(t *testing.T) {
	t.Parallel()
	admin, name, role := testdb.URL(t), testdb.UniqueName(), testdb.UniqueName()
	ownerURL, reader := testdb.As(t, admin, role), testdb.As(t, admin, database.ReaderRole(name))
	execute(t, admin, "create schema "+name+" authorization "+role+" create table plants (); create table "+name+".notes ()")
	owner, err := pgx.Connect(t.Context(), ownerURL)
	if err != nil {
		t.Fatal(err)
	}
	defer owner.Close(t.Context())
	if err := pgx.BeginFunc(t.Context(), owner, func(tx pgx.Tx) error { return database.GrantReader(t.Context(), tx, name) }); err != nil {
		t.Fatal(err)
	}
	execute(t, reader, "select from "+name+".plants")
}
