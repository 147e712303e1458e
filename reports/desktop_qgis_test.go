//go:build desktop

package reports_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

type qgisJob struct {
	Project  string
	Provider string
	Layers   []string
}

type qgisLayer struct {
	Name, CRS         string
	Valid             bool
	Features, Undrawn int
	Legend, Labels    []string
}

type qgisResult struct {
	Layers  []qgisLayer
	CRS     string
	Colours int
	Painted float64
}

func openInQGIS(t *testing.T, password string, jobs ...qgisJob) []qgisResult {
	t.Helper()
	input, err := json.Marshal(jobs)
	must(t, err)
	passfile := filepath.Join(t.TempDir(), "pgpass")
	must(t, os.WriteFile(passfile, []byte("*:*:*:*:"+password+"\n"), 0o600))
	// Debian's python3-qgis is installed for the system's Python alone.
	cmd := exec.CommandContext(t.Context(), "/usr/bin/python3", "testdata/open_in_qgis.py")
	cmd.Env = []string{"QT_QPA_PLATFORM=offscreen", "LC_ALL=C.UTF-8", "HOME=" + t.TempDir(), "PATH=/usr/bin:/bin", "PGPASSFILE=" + passfile}
	var complaints bytes.Buffer
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &complaints
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &complaints)
	}
	var results []qgisResult
	must(t, json.Unmarshal(output, &results))
	return results
}

func TestDesktopQGISOpensEveryLayerStyled(t *testing.T) {
	t.Parallel()
	for _, state := range []string{"loaded", "run"} {
		t.Run(state, func(t *testing.T) {
			t.Parallel()
			pool := testdb.New(t)
			if state == "run" {
				runEverything(t, pool)
			} else {
				load(t, pool, valleyWithEverything(t))
			}
			project := write(t, pool, "valley.qgz")
			packed := write(t, pool, "the valley.gpkg")

			// A layer dragged from QGIS's browser comes with no style but the default that its source holds.
			tables := testdb.Value[[]string](t, pool, "select array(select f_table_name::text from geometry_columns where f_table_schema = 'valley')")
			fromDatabase, fromFile := qgisJob{Provider: "postgres"}, qgisJob{Provider: "ogr"}
			c := pool.Config().ConnConfig
			for _, table := range tables {
				fromDatabase.Layers = append(fromDatabase.Layers, fmt.Sprintf(`dbname='%s' host=%s port=%d user='%s' table="valley"."%s" (geom)`,
					c.Database, c.Host, c.Port, c.User, table))
				fromFile.Layers = append(fromFile.Layers, packed+"|layername="+table)
			}
			results := openInQGIS(t, c.Password,
				qgisJob{Project: project}, qgisJob{Project: "geopackage:" + packed + "?projectName=valley"}, fromDatabase, fromFile)

			for _, opened := range results[:2] {
				if opened.CRS != "EPSG:32718" || opened.Colours < 20 || opened.Painted < 0.7 || opened.Painted == 1 {
					t.Errorf("the map is in %q, has %d colours and is %.2f painted", opened.CRS, opened.Colours, opened.Painted)
				}
			}
			for i, opened := range results {
				if len(opened.Layers) < len(tables) {
					t.Errorf("way %d opens %d of %d layers", i, len(opened.Layers), len(tables))
				}
				for n, layer := range opened.Layers {
					// QGIS gives an unstyled layer a random colour, which would match in no other way of opening it.
					styled := slices.ContainsFunc(results[1-min(i, 1)].Layers, func(other qgisLayer) bool {
						return slices.Equal(other.Legend, layer.Legend) && slices.Equal(other.Labels, layer.Labels) && other.Features == layer.Features
					})
					if !layer.Valid || layer.CRS != "EPSG:32718" || layer.Undrawn > 0 || !styled {
						t.Errorf("way %d, layer %d: valid %t, in %q, %d of %d features not drawn, styled %t: %v",
							i, n, layer.Valid, layer.CRS, layer.Undrawn, layer.Features, styled, layer.Legend)
					}
				}
			}
			if plants := results[0].Layers[0]; state == "run" && !slices.Contains(plants.Labels, awkwardSite+"\n1.5 MW") {
				t.Errorf("%s are labelled %q", plants.Name, plants.Labels)
			}
		})
	}
}
