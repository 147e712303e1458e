package reports_test

import (
	"fmt"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

func TestReportScenariosListsThePlansThatOneMayRead(t *testing.T) {
	testdb.SkipIfShort(t)
	pool, name := testdb.New(t), testdb.UniqueName()
	role := database.ReaderRole(name)
	reader, err := pgxpool.New(t.Context(), testdb.As(t, pool.Config().ConnString(), role))
	must(t, err)
	defer reader.Close()
	listed := func(as *pgxpool.Pool) (text string) {
		const query = "select coalesce(string_agg(concat_ws(' ', scenario, round(npv), plants), ', ' order by scenario), '') from fuelshed.report_scenarios"
		must(t, as.QueryRow(t.Context(), query).Scan(&text))
		return text
	}
	row := func(name string, settings ...string) string {
		plan := run(t, pool, variant(t, name, settings...)).Plan
		return fmt.Sprintf("%s %.0f %d", name, plan.NPV, len(plan.Plants))
	}
	other, own := row("other", "optimize.max_plants=1"), row(name)
	_, err = pool.Exec(t.Context(), "grant usage on schema fuelshed to "+role+"; grant select on fuelshed.report_scenarios to "+role)
	must(t, err)
	if listed(pool) != other+", "+own || listed(reader) != own {
		t.Errorf("the owner sees %q and the reader %q; the plans are %q and %q", listed(pool), listed(reader), other, own)
	}

	load(t, pool, variant(t, "other", "supply.radius_km=3"))
	_, err = pool.Exec(t.Context(), "drop schema "+name+" cascade")
	must(t, err)
	if got := listed(pool); got != "" {
		t.Errorf("a withdrawn plan or a dropped schema is listed: %s", got)
	}
}
