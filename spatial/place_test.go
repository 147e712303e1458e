package spatial_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/spatial"
)

// place is a made-up region whose layers go straight into the store, within a transaction that is never committed.
// Its south-western corner is the origin, its cells are 1 km, and the tests give all coordinates in km.
type place struct {
	progress.Silent
	t         testing.TB
	tx        pgx.Tx
	grid      grid.Grid
	sc        *scenario.Scenario
	store     *store.Store
	workspace *spatial.Workspace
	warnings  []string
}

type feature struct {
	wkt, name, class string
	value            *float64
}

func shapes(wkts ...string) []feature {
	var features []feature
	for _, wkt := range wkts {
		features = append(features, feature{wkt: wkt})
	}
	return features
}

func box(west, south, east, north float64) string {
	return fmt.Sprintf("POLYGON((%[1]g %[2]g,%[3]g %[2]g,%[3]g %[4]g,%[1]g %[4]g,%[1]g %[2]g))", west, south, east, north)
}

// forest is the scenario text for a biomass raster; the paths in these tests are never opened.
const forest = "[layers.biomass]\npath = 'biomass.tif'\nunit = 't/yr'\n"

func newPlace(t testing.TB, pool *pgxpool.Pool, columns, rows int, text string) *place {
	t.Helper()
	path := filepath.Join(t.TempDir(), "scenario.toml")
	must(t, os.WriteFile(path, []byte("name = 'place'\n[grid]\ncrs = 'EPSG:32718'\ncell_size_m = 1000\n"+text), 0o600))
	sc, err := scenario.Read(path)
	must(t, err)
	tx, err := pool.Begin(t.Context())
	must(t, err)
	t.Cleanup(func() { _ = tx.Rollback(context.Background()) })
	must(t, database.UseScenario(t.Context(), tx, sc.Name))
	must(t, script.Exec(t.Context(), tx, "schema/begin", nil))

	p := &place{t: t, tx: tx, sc: sc, grid: grid.Grid{SRID: 32718, North: float64(rows) * 1000, CellSizeM: 1000, Columns: columns, Rows: rows}}
	p.store, err = store.Open(t.Context(), tx, sc.Name)
	must(t, err)
	p.workspace, err = spatial.Open(t.Context(), tx, sc, p)
	must(t, err)
	return p
}

func (p *place) Warn(text string) { p.warnings = append(p.warnings, text) }

func (p *place) reserve(key string) store.Layer {
	layer, _, err := p.store.Reserve(p.t.Context(), "layers."+key, "given")
	must(p.t, err)
	return layer
}

// raster fills a layer from the km coordinates of each cell's centre. NaN is no data.
func (p *place) raster(key, class string, at func(x, y float64) float64) *place {
	layer := p.reserve(key)
	layer.Summary.OnGrid = true
	var rows [][]any
	for id := range int32(p.grid.Cells()) {
		x, y := p.grid.Centre(id)
		if value := at(x/1000, y/1000); !math.IsNaN(value) {
			rows = append(rows, []any{layer.ID, id, class, value})
			layer.Summary.SourceTonnes += value
		}
	}
	_, err := p.tx.CopyFrom(p.t.Context(), pgx.Identifier{"fuelshed", "layer_cells"}, []string{"layer_id", "cell_id", "class", "value"}, pgx.CopyFromRows(rows))
	must(p.t, err)
	must(p.t, p.store.Describe(p.t.Context(), layer))
	return p
}

func everywhere(value float64) func(x, y float64) float64 {
	return func(_, _ float64) float64 { return value }
}

func (p *place) vector(key string, features []feature) *place {
	layer := p.reserve(key)
	batch := &pgx.Batch{}
	for i, f := range features {
		batch.Queue(`insert into fuelshed.layer_features
			values ($1, $2, nullif($3, ''), nullif($4, ''), $5, ST_Scale(ST_GeomFromText($6, 32718), 1000, 1000))`,
			layer.ID, i+1, f.name, f.class, f.value, f.wkt)
	}
	must(p.t, p.tx.SendBatch(p.t.Context(), batch).Close())
	return p
}

func (p *place) tryBuild() (study.Ledger, error) {
	must(p.t, p.workspace.Use(p.t.Context(), p.store, p.grid))
	if p.workspace.ForecastNeeds() != nil {
		if err := p.workspace.Forecast(p.t.Context()); err != nil {
			return study.Ledger{}, err
		}
	}
	if err := p.workspace.Survey(p.t.Context()); err != nil {
		return study.Ledger{}, err
	}
	ledger, _, err := p.workspace.Build(p.t.Context())
	return ledger, err
}

func (p *place) build() study.Ledger {
	p.t.Helper()
	ledger, err := p.tryBuild()
	must(p.t, err)
	return ledger
}

// at is the id of the cell that holds a point.
func (p *place) at(x, y float64) int32 { return p.grid.CellID(p.grid.Rows-1-int(y), int(x)) }

func (p *place) wantNumber(want float64, query string, args ...any) {
	p.t.Helper()
	var got float64
	if err := p.tx.QueryRow(p.t.Context(), query, args...).Scan(&got); err != nil {
		p.t.Fatalf("%s: %v", query, err)
	}
	if math.Abs(got-want) > 1e-6*max(1, math.Abs(want)) {
		p.t.Errorf("%s %v\n got %v, want %v", query, args, got, want)
	}
}

// wantRows compares rows of one text column, joined by " | ".
func (p *place) wantRows(want, query string) {
	p.t.Helper()
	rows, _ := p.tx.Query(p.t.Context(), query)
	texts, err := pgx.CollectRows(rows, pgx.RowTo[string])
	must(p.t, err)
	if got := strings.Join(texts, " | "); got != want {
		p.t.Errorf("%s\n got %s\nwant %s", query, got, want)
	}
}

func (p *place) wantWarning(part string) {
	p.t.Helper()
	if !strings.Contains(strings.Join(p.warnings, "\n"), part) {
		p.t.Errorf("no warning has %q: %q", part, p.warnings)
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
