package spatial_test

import (
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

// zones are a town of three in a chain, with gaps of 0 and 150 m, and a village 300 m further on.
func zones() []feature {
	return []feature{
		{wkt: box(0, 0, 1, 1), name: "Town", value: new(100.0)}, {wkt: box(1, 0, 2, 1), name: "Town", value: new(300.0)},
		{wkt: "POINT(2.15 0.5)", name: "School", value: new(40.0)}, {wkt: "LINESTRING(2.45 0,2.45 1)", name: "Village", value: new(20.0)},
	}
}

func TestConsumersAreJoinedThroughEachOther(t *testing.T) {
	t.Parallel()
	const networks = "select concat_ws(' ', network, consumers, demand_mwh_per_year) from heat_networks order by fid"
	for keys, want := range map[string]string{
		"":                                    "School 1 40 | Town (E1500_N500) 1 300 | Town (E500_N500) 1 100 | Village 1 20",
		"link_m = 0":                          "School 1 40 | Town 2 400 | Village 1 20",
		"link_m = 200\nusable_fraction = 0.5": "Town 3 220 | Village 1 10",
	} {
		t.Run(keys, func(t *testing.T) {
			t.Parallel()
			p := newPlace(t, testdb.New(t), 3, 2, forest+"[layers.consumers]\npath = 'c'\n"+keys+"\n")
			p.raster("biomass", "", everywhere(1)).vector("consumers", zones()).build()
			p.wantRows(want, networks)
			p.wantNumber(2, "select sum(ST_Area(geom)) / 1e6 - 0.0002 from heat_networks")
			if warned := strings.Contains(strings.Join(p.warnings, ""), "2 of its features touch"); warned != (keys == "") {
				t.Errorf("the warnings are %q", p.warnings)
			}
		})
	}
}

// A row further from the power line costs 100,000, a km of pipe 500,000, and a MWh a year is worth 300.
const thinnedForHeat = forest + `[layers.power_grid]
path = 'g'
[layers.consumers]
path = 'c'
[candidates]
spacing_km = 5
[finance]
years = 10
heat_per_mwh = 30
[costs]
power_line_per_km = 100_000
heat_pipe_per_km = 500_000
max_heat_pipe_km = 1
[[plant_types]]
name = 'a'
power_mw = 1
hours_per_year = 8000
electric_efficiency = 0.2
heat_mwh_per_year = 10_000
`

func TestThinningKeepsAPlaceForEachGoodBuyer(t *testing.T) {
	t.Parallel()
	buyer := func(wkt string, mwh float64) feature { return feature{wkt: "POINT(" + wkt + ")", value: &mwh} }
	town, otherTown := buyer("4.5 5.3", 9000), buyer("0.5 3.5", 8000)
	for name, c := range map[string]struct {
		consumers []feature
		more      string
		want      string
	}{
		"behind a tiny and a blank one": {[]feature{town, buyer("4.5 4.6", 10), buyer("4.5 4.5", 0)}, "", "E4500_N4500"},
		"two in one block":              {[]feature{town, otherTown}, "", "E4500_N4500 | E500_N3500"},
		"one too small to count":        {[]feature{town, buyer("0.5 0.5", 900)}, "", "E4500_N4500"},
		"none in a forbidden block":     {[]feature{town, otherTown}, "[optimize]\nforbid = ['E2500_N2500']\n", "E2500_N2500"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := newPlace(t, testdb.New(t), 5, 5, thinnedForHeat+c.more)
			p.raster("biomass", "", everywhere(1)).vector("power_grid", shapes("LINESTRING(0 0,5 0)")).vector("consumers", c.consumers).build()
			p.wantRows(c.want, `select site from candidates order by site collate "C"`)
		})
	}
}
