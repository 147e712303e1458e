package database_test

import (
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/promises"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

func TestOldPostGISIsRefused(t *testing.T) {
	t.Parallel()
	url := testdb.URL(t)
	claim := func(version string) {
		execute(t, url, "update pg_extension set extversion = '"+version+"' where extname = 'postgis'")
	}
	for _, version := range []string{"2.5.5", "3.1.12"} {
		claim(version)
		if got := refusal(t, url); !strings.Contains(got, "PostGIS "+version) || !strings.Contains(got, "3.2 or later") {
			t.Error(got)
		}
	}
	for _, version := range []string{"3.2.0", "3.10.1", "4.0.0dev"} {
		claim(version)
		testdb.Open(t, url)
	}
}

// underRestrictedPath has the search path with which PostgreSQL 17 and later fill a materialized view.
// Defining a function again checks every name in its body, so this also covers functions added later.
const underRestrictedPath = `
	set search_path = pg_catalog, pg_temp;
	do $$ declare definition text; begin
		for definition in select pg_get_functiondef(oid) from pg_proc
			where pronamespace = 'fuelshed'::regnamespace and prokind = 'f' and proname not like 'river%' loop
			execute definition;
		end loop;
	end $$;
	create materialized view public.mine as
	select fuelshed.place_name(fuelshed.cell_centre(g, cell_id)), fuelshed.dissolve(g, '{[0,3)}'), (select count(*) from fuelshed.named_places(1))
	from (select (32718, 0, 2000, 1000, 2, 2)::fuelshed.grid as g) as grid, fuelshed.cells_under(g, fuelshed.grid_box(g));
	select 1 / count(*) from public.mine where place_name = 'E1500_N500'`

func TestFunctionsOfAReleasedDatabaseNeedNoSearchPath(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	url := testdb.BareURL(t)
	promises.Restore(t, url)
	if err := try(t, url, underRestrictedPath); err == nil || !strings.Contains(err.Error(), "function st_") {
		t.Fatalf("before the migration: %v", err)
	}
	testdb.Open(t, url)
	execute(t, url, underRestrictedPath)
}
