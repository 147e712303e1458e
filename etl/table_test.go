package etl_test

import (
	"sync"
	"testing"

	"github.com/fuelshed/fuelshed/etl"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func (p *place) exec(statements string) {
	p.Helper()
	_, err := p.Pool.Exec(p.Context(), statements)
	p.must(err)
}

func (p *place) fingerprint(layer scenario.Layer) string {
	p.Helper()
	fingerprint, err := p.Fingerprint(p.Context(), p.located(layer))
	p.must(err)
	return fingerprint
}

const createTowns = `create schema "GIS data";
	create table "GIS data"."Towns" (id serial primary key, "Name" text, amount numeric(6, 2), source text, shape geography);
	insert into "GIS data"."Towns" ("Name", amount, shape)
	select name, amount, st_transform(st_pointz(x, 5700300, 80, 32718), 4326)
	from (values ('Ñielol', 1.5, 705200), ('Vilcún', 20, 715200), ('Pillán', null, 710000)) town (name, amount, x)`

func TestVectorTables(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.exec(createTowns + `;
		create view plain as select "Name", amount, st_x(shape::geometry) as lon, st_y(shape::geometry) as lat from "GIS data"."Towns";
		create view bare as select "Name", amount, shape, st_setsrid(st_transform(shape::geometry, 32719), 0) as geom from "GIS data"."Towns"`)
	layer := consumers("")
	for _, layer.Table = range []string{`"GIS data"."Towns"`, "GIS data.Towns"} {
		p.hasTowns(layer)
	}
	layer.Table = "BARE"
	p.refuses(layer, "shape", "geom", "set layer")
	layer.Layer = "geom"
	p.refuses(layer, "set crs")
	layer.CRS = "EPSG:32719"
	p.hasTowns(layer)

	layer = consumers("")
	layer.Table = "public.plain"
	p.refuses(layer, "x_field")
	layer.XField, layer.YField = "lon", "lat"
	p.hasTowns(layer)
}

func TestATableIsOnlyRead(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.exec(createTowns + `; create sequence tally; create view counting as select nextval('tally'), shape from "GIS data"."Towns"`)
	p.refuses(scenario.Layer{Role: scenario.RoleConsumers, Table: "counting"}, "read-only")
	p.refuses(scenario.Layer{Role: scenario.RoleConsumers, Table: "counting; drop sequence tally"}, "no such table")
	for _, where := range []string{"true; drop sequence tally", "nextval('tally') > 0", "id in (select 1)", "true) or (true"} {
		p.refuses(scenario.Layer{Role: scenario.RoleConsumers, Table: "GIS data.Towns", Where: where}, "one condition")
	}
	p.says("is_called::text from tally", "false")
}

func TestTableFingerprintFollowsItsRows(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.exec(createTowns)
	layer := scenario.Layer{Table: "GIS data.Towns"}
	before := p.fingerprint(layer)
	p.exec(`update "GIS data"."Towns" set amount = amount where id = 1`)
	if p.fingerprint(layer) != before {
		t.Error("rewriting a row as it was changed the fingerprint")
	}
	p.exec(`update "GIS data"."Towns" set amount = 2 where id = 1`)
	if p.fingerprint(layer) == before {
		t.Error("a new value left the fingerprint as it was")
	}
}

func TestRasterTables(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.exec(`create extension if not exists postgis_raster;
		create table stock as
		select st_tile(st_setvalue(st_addband(st_makeemptyraster(5, 3, 699000, 5710000, 1000, -1000, 0, 0, 32718), '16BSI'::text, 10, -1), 3, 2, -1), 2, 2, true) as rast
		order by random()`)
	layer := scenario.Layer{Role: scenario.RoleBiomass, Table: "stock", Unit: "t/yr"}
	p.near("outside", p.load(layer).OutsideGridTonnes, 30, 1e-9)
	p.says("string_agg(cell_id::text, ' ' order by cell_id) from cells where value::real = 10", "0 1 2 3 20 22 23 40 41 42 43")
	p.exec("insert into stock select st_setupperleft(rast, 710300, 5700000) from stock limit 1")
	p.refuses(layer, "alignment")
}

func TestLoadsShareOneTransaction(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.exec(createTowns)
	var group sync.WaitGroup
	for id := range int64(8) {
		group.Go(func() {
			loader := etl.Loader{Tx: p.Tx, Pool: p.Pool}
			// Every other load breaks the primary key, which must not spoil the transaction for the rest.
			_, _ = loader.Load(t.Context(), etl.Job{LayerID: id / 2, Grid: p.grid, Layer: scenario.Layer{Role: scenario.RoleConsumers, Table: "GIS data.Towns"}})
		})
	}
	group.Wait()
	p.says("count(distinct layer_id) || ' layers, ' || count(*) || ' rows' from fuelshed.layer_features", "4 layers, 12 rows")
}

func TestGridSystem(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	for crs, want := range map[string]int{"epsg:32718": 32718, "5361": 5361, "ESRI:102033": 102033, "EPSG:3035": 3035} {
		if got, err := p.SRID(t.Context(), crs); got != want {
			t.Errorf("%s: got %d, %v", crs, got, err)
		}
	}
	for _, crs := range []string{"EPSG:4326", "EPSG:2227", "EPSG:4978", "EPSG:1", "UTM 18S"} {
		_, err := p.SRID(t.Context(), crs)
		p.isInput(err, "grid.crs", "projected")
	}
	p.isInput(p.CheckDistortion(t.Context(), 3857, grid.Bounds{XMin: -8.1e6, YMin: -4.7e6, XMax: -8.08e6, YMax: -4.68e6}), "28.", "EPSG:32718")
	p.isInput(p.CheckDistortion(t.Context(), 32718, grid.Bounds{XMin: 7e5, YMin: 5e6, XMax: 1.6e6, YMax: 5.1e6}), "1.5%")
	p.isInput(p.CheckDistortion(t.Context(), 32718, grid.Bounds{XMin: 7e7, YMin: 5e6, XMax: 8e7, YMax: 5.1e6}), "beyond")
	p.must(p.CheckDistortion(t.Context(), 32718, p.grid.Bounds()))
}
