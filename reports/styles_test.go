package reports_test

import (
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/reports"
)

func TestEveryLayerHasOneDefaultStyleAndUsersKeepTheirs(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	load(t, pool, valley(t))
	testdb.Exec(t, pool, `
		update layer_styles set useasdefault = false where f_table_name = 'plants';
		insert into layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, stylename, styleqml, useasdefault)
		values (current_database(), 'valley', 'plants', 'geom', 'mine', '<qgis>mine</qgis>', true);
		update layer_styles set styleqml = '<qgis>edited</qgis>' where f_table_name = 'max_supply_areas'`)
	run(t, pool, valley(t))

	unstyled := testdb.Value[[]string](t, pool, `
		select array(select g.f_table_name::text from geometry_columns g where g.f_table_schema = 'valley' and 1 <> (
			select count(*) from layer_styles s
			where (s.f_table_catalog, s.f_table_schema, s.f_table_name, s.f_geometry_column, useasdefault)
			    = (current_database(), 'valley', g.f_table_name, g.f_geometry_column, true)))`)
	if len(unstyled) > 0 {
		t.Errorf("%v have no default style, or several", unstyled)
	}
	for table, want := range map[string]string{"plants": ">mine<", "max_supply_areas": ">edited<", "supply_areas": "Río Frío"} {
		wantText(t, testdb.Value[string](t, pool, "select styleqml::text from layer_styles where useasdefault and f_table_name = $1", table), want)
	}
}

func TestLackingRightsOnStylesIsAWarning(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	url := testdb.URL(t)
	pool := testdb.Open(t, url)
	load(t, pool, valley(t))
	role := testdb.UniqueName()
	limitedURL := testdb.As(t, url, role)
	testdb.Exec(t, pool, "grant usage on schema valley to "+role+"; grant select on all tables in schema valley to "+role)
	limited, err := pgx.Connect(t.Context(), limitedURL)
	must(t, err)
	defer limited.Close(t.Context())

	must(t, pgx.BeginFunc(t.Context(), limited, func(tx pgx.Tx) error {
		warning, err := reports.InstallStyles(t.Context(), tx, "valley")
		must(t, err)
		wantText(t, warning, "public.layer_styles", "permission denied")
		_, err = tx.Exec(t.Context(), "select from plants")
		return err
	}))
}

func TestDefaultPrivilegesLetNoOneElseWriteStyles(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	url := testdb.URL(t)
	pool := testdb.Open(t, url)
	role := testdb.UniqueName()
	testdb.As(t, url, role)
	testdb.Exec(t, pool, "alter default privileges in schema public grant all on tables to public, "+role+
		"; alter default privileges in schema public grant all on sequences to public, "+role)
	load(t, pool, valley(t))

	rights := testdb.Value[string](t, pool, `
		select concat_ws(' ', has_table_privilege($1::name, 'public.layer_styles', 'select'),
			has_table_privilege($1::name, 'public.layer_styles', 'insert, update, delete, truncate, trigger'),
			has_sequence_privilege($1::name, 'public.layer_styles_id_seq', 'usage, update'))`, role)
	if rights != "t f f" {
		t.Errorf("another role's rights to read, write and number styles are %q", rights)
	}
}
