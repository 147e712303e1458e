package pipeline_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

// tile is one of four that cover the valley from west to east, with 15,000 t in two pixels.
func tile(number int) string {
	return fmt.Sprintf("ncols 1\nnrows 2\nxllcorner %d\nyllcorner 5700000\ncellsize 5000\n7000\n8000\n", 700_000+5000*number)
}

func (v valley) useTiles(numbers ...int) {
	v.Must(os.Mkdir(filepath.Join(filepath.Dir(v.Path), "tiles"), 0o700))
	v.Edit(`path = "biomass.txt"`, "path = 'tiles'\ncrs = 'EPSG:32718'")
	for _, number := range numbers {
		v.Write(fmt.Sprintf("tiles/%d.asc", number), tile(number))
	}
}

func TestANightlyRunNoticesEachTile(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	const tonnes = "select sum(tonnes_per_year) from valley.cells"
	const warned = "select count(*) from fuelshed.run_warnings where warning like '%no data for 25% of the region%'"
	v.useTiles(0, 1, 3)
	v.run(nightly)
	v.WantNumber(1, warned)

	v.Write("tiles/2.asc", strings.TrimSuffix(tile(2), "8000\n"))
	_, err := v.try(nightly)
	v.wantError(err, problem.IsInput(err), "2.asc")
	v.Write("tiles/2.asc", tile(2))
	v.run(nightly)
	v.WantNumber(60_000, tonnes)
	v.WantNumber(1, warned)

	v.Must(os.Remove(filepath.Join(filepath.Dir(v.Path), "tiles/3.asc")))
	_, err = v.try(nightly)
	v.wantError(err, problem.IsInput(err), "held back", "3.asc")
	v.WantNumber(60_000, tonnes)
	v.run(pipeline.Options{})
	v.WantNumber(45_000, tonnes)
	v.WantNumber(1, "select count(distinct warning) from fuelshed.run_warnings where warning like '%missing 1 file%3.asc%'")
}

func TestCheckShowsWhatItRead(t *testing.T) {
	v := newValley(t)
	v.useTiles(0, 1)
	v.Edit(`unit = "t/yr"`, "unit = 't/yr'\nfactor = 2")
	v.addRoads([4]float64{0, 0, 3, 4})
	ledger, err := pipeline.Check(v.Context(), v.Pool, v.Scenario(), nil)
	v.Must(err)
	shown := strings.Join(ledger.Lines(), "\n")
	for _, want := range []string{
		"layers.biomass: tiles", "2 tiles", "x 700,000 to 710,000, y 5,700,000 to 5,710,000, in EPSG:32718", "50% of the region with data",
		"14,000 to 16,000 t/yr, after a factor of 2", "60,000 t/yr, of which 60,000", "6% of the region with its extent", "5 km of lines",
	} {
		if !strings.Contains(shown, want) {
			t.Errorf("no %q in:\n%s", want, shown)
		}
	}
}

// warnings keeps those of a load.
type warnings struct {
	progress.Silent
	all *[]string
}

func (w warnings) Warn(text string) { *w.all = append(*w.all, text) }

func TestLayersThatMissPartOfTheRegionSayHowMuch(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	box := func(eastKM float64) string {
		corners := []string{testplace.Point(0, 0, " "), testplace.Point(eastKM, 0, " "), testplace.Point(eastKM, 10, " "), testplace.Point(0, 10, " ")}
		return "SRID=32718;POLYGON((" + strings.Join(append(corners, corners[0]), ",") + "))"
	}
	v.Write("counties.csv", "geom|t\n"+box(12)+"|50000\n")
	v.Edit(`path = "biomass.txt"`, "path = 'counties.csv'\nfield = 't'")
	v.Write("tax.csv", "geom|rate\n"+box(18)+"|0.01\n")
	v.Add("[layers.building_tax]\npath = 'tax.csv'\nfield = 'rate'")
	v.Write("types.asc", "ncols 2\nnrows 1\nxllcorner 700000\nyllcorner 5700000\ncellsize 10000\nnodata_value 0\n1 0\n")
	v.Add("[layers.biomass_type]\npath = 'types.asc'\ncrs = 'EPSG:32718'\n[[biomass_types]]\ncode = 1")
	var all []string
	_, err := pipeline.Check(v.Context(), v.Pool, v.Scenario(), warnings{all: &all})
	v.Must(err)
	for layer, share := range map[string]string{"biomass": "40%", "building_tax": "10%", "biomass_type": "50%"} {
		if want := "layers." + layer + ": it has no data for " + share; !strings.Contains(strings.Join(all, "\n"), want) {
			t.Errorf("no %q in %q", want, all)
		}
	}
}
