package pipeline_test

import (
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

func (v valley) load() {
	v.Helper()
	_, err := pipeline.Load(v.Context(), v.Pool, v.Scenario(), nil)
	v.Must(err)
}

// tables digests each published table.
func (v valley) tables() map[string]string {
	digests := map[string]string{}
	for _, table := range testdb.Value[[]string](v, v.Pool, "select array_agg(tablename::text) from pg_tables where schemaname = 'valley'") {
		digests[table] = v.Text("select md5((to_jsonb(t) - 'loaded_at')::text) from valley." + table + " t order by 1")
	}
	return digests
}

// wantAsFromScratch loads with what is stored, then again with nothing stored, and compares the two.
func (v valley) wantAsFromScratch(change string) {
	v.Helper()
	v.load()
	reused := v.tables()
	testdb.Exec(v, v.Pool, "delete from fuelshed.layers")
	v.load()
	for table, digest := range v.tables() {
		if reused[table] != digest {
			v.Errorf("after %s, the table %s is stale", change, table)
		}
	}
}

func TestLayersComeAndGoAsIfFromScratch(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.Write("mills.csv", "name,x,y,tonnes\nmill,705500,5705500,4000\n")
	const (
		mills = "[layers.existing_plants]\npath = 'mills.csv'\ncrs = 'EPSG:32718'\nfield = 'tonnes'\nunit = 't/yr'"
		park  = "[[layers.constraints]]\nname = 'park'\npath = 'mills.csv'\ncrs = 'EPSG:32718'\nbuffer_m = 2000\nforbids = ['siting']"
	)
	v.load()
	v.Add(mills + "\n" + park)
	v.wantAsFromScratch("adding layers")
	v.Edit("['siting']", "['harvest']")
	v.wantAsFromScratch("changing a constraint")
	v.Edit(mills, "")
	v.wantAsFromScratch("removing the mills")
}

func TestGridIsLaidAgainWhenTheSameFileServesAnotherRole(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.Write("classes.asc", "ncols 4\nnrows 2\nxllcorner 700000\nyllcorner 5700000\ncellsize 5000\n"+strings.Repeat("1 1 0 0\n", 2))
	const file = "\npath = 'classes.asc'\ncrs = 'EPSG:32718'\n"
	v.Edit("bounds = [700000, 5700000, 720000, 5710000]", "")
	v.Edit("[layers.biomass]\npath = \"biomass.txt\"\nunit = \"t/yr\"",
		"[layers.region]"+file+"[layers.biomass_type]"+file+"[[biomass_types]]\ncode = 0\nname = 'pine'\nyield_t_per_ha_year = 3\n"+
			"[[biomass_types]]\ncode = 1\nname = 'oak'\nyield_t_per_ha_year = 1")
	v.load()
	v.WantNumber(10, "select grid_columns from valley.publication")
	v.Edit("[layers.region]"+file, "")
	v.load()
	v.WantNumber(20, "select grid_columns from valley.publication")
}
