package service

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

// A strip of land with room for one plant, at "west" or "east": whichever the inventory's one forest is near.
const scenarioText = `name = %q
schedule = %q
timezone = "America/Santiago"

[grid]
crs = "EPSG:32718"
cell_size_m = 1000
bounds = [700000, 5700000, 730000, 5705000]

[layers.biomass]
table = "public.inventory"
field = "tonnes"
unit = "t/yr"

[layers.candidates]
path = "sites.csv"
crs = "EPSG:32718"
name_field = "name"

[supply]
radius_km = 8
reference_heat_gj_per_t = 10

[finance]
years = 20
discount_rate = 0.08
electricity_per_mwh = 110

[costs]
haul_per_t_km = 0.2

[[plant_types]]
name = "small"
power_mw = 1
hours_per_year = 7500
electric_efficiency = 0.25
investment = 3_000_000
min = 1
max = 1
`

const (
	everySecond = "@every 1s"
	leapDay     = "0 3 29 2 *"
)

// place is a database with the inventory, its forest in the west.
type place struct {
	*testing.T
	url  string
	pool *pgxpool.Pool
}

func newPlace(t *testing.T) place {
	t.Parallel()
	return placeAt(t, testdb.URL(t))
}

func placeAt(t *testing.T, url string) place {
	p := place{T: t, url: url, pool: testdb.Open(t, url)}
	p.exec(`create table public.inventory as
		select n as id, 3000.0::float8 as tonnes, st_setsrid(st_point(700500 + 1000 * n, 5702500), 32718)::geometry(Point, 32718) as geom
		from generate_series(0, 5) as n`)
	return p
}

func (p place) exec(statements string) {
	p.Helper()
	testdb.Exec(p, p.pool, statements)
}

func (p place) await(query string, args ...any) {
	p.Helper()
	testdb.Await(p, p.pool, query, args...)
}

func (p place) expect(want, query string) {
	p.Helper()
	if got := testdb.Value[string](p, p.pool, "select coalesce(("+query+")::text, 'NULL')"); got != want {
		p.Errorf("%s: got %s, want %s", query, got, want)
	}
}

// moveForest mirrors it to the other end of the strip.
func (p place) moveForest() {
	p.exec("update public.inventory set geom = st_setsrid(st_point(1430000 - st_x(geom), st_y(geom)), 32718)")
}

func (p place) awaitPlant(scenario, site string) {
	p.Helper()
	p.await("select string_agg(site, ',') = $1 from "+scenario+".plants", site)
}

// scenario writes the scenario into a new folder.
func (p place) scenario(name, schedule string) string {
	dir := p.TempDir()
	p.write(filepath.Join(dir, "sites.csv"), "name,x,y\nwest,702500,5702500\neast,727500,5702500\n")
	p.write(filepath.Join(dir, "scenario.toml"), fmt.Sprintf(scenarioText, name, schedule))
	return filepath.Join(dir, "scenario.toml")
}

func (p place) edit(path, old, replacement string) {
	p.Helper()
	text, err := os.ReadFile(path)
	if err != nil || !strings.Contains(string(text), old) {
		p.Fatalf("no %q in %s: %v", old, path, err)
	}
	p.write(path, strings.Replace(string(text), old, replacement, 1))
}

func (p place) write(path, text string) {
	p.Helper()
	p.must(os.WriteFile(path+".new", []byte(text), 0o755))
	p.must(os.Rename(path+".new", path))
}

func (p place) must(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

// holdCommits makes every successful run wait at its COMMIT, with all its work done, until release is called.
func (p place) holdCommits() (release func()) {
	p.exec(`create or replace function public.hold() returns trigger language plpgsql
			as 'begin perform pg_advisory_xact_lock_shared(7); return null; end';
		drop trigger if exists hold on fuelshed.runs;
		create constraint trigger hold after update on fuelshed.runs initially deferred
			for each row when (new.status = 'succeeded') execute function public.hold()`)
	tx, err := p.pool.Begin(p.Context())
	p.must(err)
	_, err = tx.Exec(p.Context(), "select pg_advisory_xact_lock(7)")
	p.must(err)
	release = sync.OnceFunc(func() { _ = tx.Rollback(p.Context()) })
	p.Cleanup(release)
	return release
}

const commitIsHeld = `select exists (select from pg_locks join pg_database d on d.oid = database
	where locktype = 'advisory' and classid = 0 and objid = 7 and not granted and datname = current_database())`
