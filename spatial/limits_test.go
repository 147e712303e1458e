package spatial_test

import (
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

func TestTooLargeAProblemIsRefusedBeforeItsCellsAreMeasured(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	for limit, c := range map[string]struct {
		side int
		text string
	}{
		"limit is 100,000;":                {360, "[supply]\nradius_km = 1\n"},
		"limit is 300,000,000 such pairs;": {200, "[supply]\nradius_km = 200\n"},
	} {
		p := newPlace(t, testdb.New(t), c.side, c.side, forest+"[layers.roads]\npath = 'r'\n"+c.text)
		_, err := p.raster("biomass", "", everywhere(1)).vector("roads", shapes("LINESTRING(0 0, 9 9)")).tryBuild()
		if !problem.IsInput(err) || !strings.Contains(err.Error(), limit+" set spacing_km = ") {
			t.Errorf("got %v, want %q", err, limit)
		}
		p.wantNumber(0, "select count(*) from fuelshed.layers where key like 'derived.distance%'")
	}
}

func TestAFineGridIsNotRefusedIfLittleOfItCounts(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	const text = forest + "[layers.elevation]\npath = 'e'\n[candidates]\nmax_slope_deg = 5\n[supply]\nradius_km = 300\n"
	p := newPlace(t, testdb.New(t), 160, 160, text)
	// The two western columns are flat, and the second has a steep neighbour.
	p.raster("biomass", "", everywhere(1)).raster("elevation", "", func(x, _ float64) float64 { return 900 * max(x-2, 0) }).build()
	p.wantNumber(160, "select count(*) from candidates")
	p.wantNumber(0, "select count(*) from fuelshed.layer_cells where layer_id < 0")
}
