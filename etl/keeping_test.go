package etl_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func TestAFileThatServesTwoRolesIsReadOnce(t *testing.T) {
	p := newPlace(t)
	// So many shapes and values do not fit the spool's memory.
	var stands []string
	for i := range 12_000 {
		stands = append(stands, fmt.Sprintf("POLYGON%s;%s;2", square(float64(i%120)/10, float64(i/120)/10, 0.1), strings.Repeat([]string{"pine", "oak "}[i%2], 25)))
	}
	p.vector("stands.gpkg", "", stands...)
	installed, err := exec.LookPath("ogr2ogr")
	p.must(err)
	tools := t.TempDir()
	p.must(os.WriteFile(filepath.Join(tools, "ogr2ogr"), fmt.Appendf(nil, "#!/bin/sh\necho read >> '%s/calls'\nexec '%s' \"$@\"\n", p.dir, installed), 0o700))
	t.Setenv("PATH", tools+":"+os.Getenv("PATH"))
	var done func()
	p.Loader, done, err = p.Keeping()
	p.must(err)
	defer done()

	p.load(scenario.Layer{Role: scenario.RoleBiomass, Path: "stands.gpkg", Field: "amount", Unit: "t/yr"})
	p.has(total, 24_000, 1e-9)
	p.load(scenario.Layer{Role: scenario.RoleBiomassType, Path: "stands.gpkg", Field: "name", Where: "name like 'pine%'"})
	p.has(total, 6000, 1e-3)
	if calls := p.read("calls"); calls != "read\n" {
		t.Errorf("GDAL was called so: %q", calls)
	}
}

func TestOnlyTheRowsOfATableNearTheGridAreFetched(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.exec(`create table stands as
		select km, 10 as tonnes, st_transform(st_buffer(st_point(710000, 5700000 + 1000 * km, 32718), 500), 4326) as geom
		from unnest(array[0, 5, 50, 400, 900]) as km;
		create view checked as select *, 1 / (km - 900) as fails_if_fetched from stands`)
	summary := p.load(scenario.Layer{Role: scenario.RoleBiomass, Table: "checked", Field: "tonnes", Unit: "t/yr", Where: "fails_if_fetched = 0"})
	p.has(total, 20, 1e-9)
	p.near("outside", summary.OutsideGridTonnes, 10, 1e-9)
	p.warns(summary, "more than 100 km from the grid were not read")

	p.exec("delete from stands where km < 400")
	p.refuses(scenario.Layer{Role: scenario.RoleBiomass, Table: "stands", Field: "tonnes", Unit: "t/yr"}, "overlaps the grid")
}
