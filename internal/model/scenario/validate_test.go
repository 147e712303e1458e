package scenario

import (
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

func wantLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	if len(got) != len(want) {
		t.Errorf("got %d lines, want %d:\n%s", len(got), len(want), strings.Join(got, "\n"))
		return
	}
	for i := range want {
		for part := range strings.SplitSeq(want[i], "|") {
			if !strings.Contains(got[i], part) {
				t.Errorf("%q lacks %q", got[i], part)
			}
		}
	}
}

// wantFaults takes one string for each fault, with "|" between the parts that it must have.
func wantFaults(t *testing.T, err error, want ...string) {
	t.Helper()
	if !problem.IsInput(err) {
		t.Errorf("got %v, want %q", err, want)
		return
	}
	wantLines(t, strings.Split(err.Error(), "\n"), want...)
}

func TestEachFaultIsToldOnce(t *testing.T) {
	const mills = "[layers.existing_plants]\npath = 'm.csv'\n"
	for added, want := range map[string]string{
		"[candidates]\nmax_raod_km = 3":                            "line 9|max_raod_km|did you mean max_road_km?",
		"[supply]\nradius = 3":                                     "did you mean radius_km?",
		"[costs]\nsurplus_per_t = 3":                               "line 9|belongs under [finance]",
		"[costs]\ndiscont_rate = 0.1":                              "discount_rate, under [finance]",
		"[costs]\nxylophone = 3":                                   "the keys here are",
		"[optimize]\nschedule = '@daily'":                          "top of the file",
		"[roads]\npath = 'r.shp'":                                  "[layers.roads]",
		"[optimise]\ngap = 0":                                      "line 8|did you mean optimize?",
		"[layers.roads]\npth = 'r.shp'":                            "did you mean path?",
		"[finance]\ndiscount_rate = 8":                             "line 9|write 0.08 for 8%",
		"[finance]\ndiscount_rate = 0,08":                          "line 9|decimal point",
		"[finance]\ndiscount_rate = 8%":                            "0.08 for 8%",
		"[finance]\ndiscount_rate = '0.08'":                        "no quotes",
		"[finance]\nyears = 20.5":                                  "whole number",
		"[finance]\nyears = 0":                                     "from 1 to 200",
		"[finance]\nyears = 5\nyears = 6":                          "line 10|once",
		"[costs]\nhaul_per_t_km = nan":                             "NaN",
		"[costs]\nwaste_per_t = -1":                                "0 or more",
		"[supply]\nradius_km = 45000":                              "not metres",
		"[supply]\ndetour_factor = 0.3":                            "from 1",
		"[supply]\ndistance = 'road'":                              "[layers.roads]",
		"[supply]\ndistance = “road”":                              "straight quotes",
		"[supply.road_factors]\ndirt = 0":                          "line 9|dirt",
		"[optimize]\ntime_limit = 60":                              `"90s"`,
		"[optimize]\nmodel = binary":                               "double quotes",
		"[optimize]\nseed = -1":                                    "0 or more",
		"[optimize]\nrequire = ['a']\nforbid = ['a']":              "line 10|lists too",
		"[risk]\nyield = [1.2, 0.8]":                               "rising",
		"[risk]\nyield = [80, 120]":                                "factors",
		"[risk]\nyield = [0,8, 1,2]":                               "two or three",
		"[plant_types]\nname = 'a'":                                "[[plant_types]]",
		plant + "min = 3\nmax = 2":                                 "line 13|above plant_types.max",
		plant + plant:                                              "line 14|as on line 9",
		plant + "min = 3\n[optimize]\nmax_plants = 2":              "add up to 3",
		plant + "max = 1\n[optimize]\nmin_plants = 2":              "add up to 1",
		strings.Replace(plant, "0.25", "25", 1):                    "0.25 for 25%",
		strings.Replace(plant, "power_mw = 5\n", "", 1):            "line 8|power_mw is missing",
		"[[biomass_types]]\ncode = 2\n[[biomass_types]]\ncode='2'": "line 11|as on line 9",
		"[[biomass_types]]\ncode = 2\nheat_gj_per_t = 2500":        "MJ/kg",
		"table = 'stands'":                                         "together with path",
		"band = 0":                                                 "from 1",
		"encoding = 'klingon'":                                     "windows-1252",
		"usable_fraction = 70":                                     "0.7 for 70%",
		"[layers.roads]\npath = 'r.shp'\nbuffer_m = 5":             "line 10|no effect",
		"[layers.roads]\npath = \"data\\new.shp\"":                 "forward slashes",
		"[layers.roads]\npath = \"C:\\GIS\\r.shp\"":                "forward slashes",
		"[layers.roads]\npath = 'https://example.org/r'":           "download",
		"[layers.road_distance]\npath = 'd.tif'":                   `unit is missing|"m" or "km"`,
		"[[layers.constraints]]\npath = 'p'\nforbids = ['build']":  `line 10|"siting" or "harvest"`,
		mills + "field = 'size'":                                   `unit is missing|"MW"`,
		mills + "field = 't_per_day'":                              "unit is missing",
		mills + "field = 'x'\nunit = 't/yr'\ntonnes_per_mw = 5":    "no effect",
	} {
		_, err := read(t, minimal+added+"\n")
		wantFaults(t, err, "scenario.toml: |; |"+want)
	}
}

func TestTopOfFile(t *testing.T) {
	for top, want := range map[string]string{
		"":                    "name is missing",
		`name = "My Study"`:   "underscores",
		`name = "a;drop"`:     "underscores",
		`name = "public"`:     "reserves",
		`name = "pg_catalog"`: "reserves",
		`name = "` + strings.Repeat("a", 49) + `"`: "at most 48",
		"name = 'a'\nschedule = '61 * * * *'":      "line 2|minute",
		"name = 'a'\nschedule = '0 0 30 2 *'":      "never",
		"name = 'a'\nschedule = 'TZ=UTC'":          "timezone",
		"name = 'a'\ntimezone = 'Santiago'":        "IANA",
	} {
		s, err := read(t, strings.Replace(minimal, `name = "study"`, top, 1))
		wantFaults(t, err, want)
		if s.Name != "" && s.Name != "a" {
			t.Errorf("the name %q is still offered", s.Name)
		}
	}
}

func TestAllFaultsAtOnce(t *testing.T) {
	s, err := read(t, `name = "study"
[grid]
crs = "EPSG:32718"
cell_size_m = 1,000
bounds = [0, 10, 5, 5]
[layers.biomass]
path = "b.tif"
unit = "t/ha"
[layers]
constraints = [
  {path = "lakes.shp"},
  {path = "parks.shp", buffer_m = -5},
]
[layers.roads]
path = "r.shp"
[finance]
discount_rate = 8%
income_tax_rate = true
`)
	wantFaults(t, err, "line 4", "line 5|grid.bounds", "line 8|finance.years", "line 12|buffer_m", "line 17", "line 18|must be a number")
	var kept []string
	for _, layer := range s.Layers.All() {
		kept = append(kept, layer.Key())
	}
	wantLines(t, kept, "layers.roads", "layers.constraints[lakes]")
}

func TestFuelMustComeFromSomewhere(t *testing.T) {
	noFuel, _, _ := strings.Cut(minimal, "[layers")
	_, err := read(t, noFuel)
	wantFaults(t, err, "layers.biomass is missing")
	types := noFuel + "[layers.biomass_type]\npath = 't.tif'\n[[biomass_types]]\ncode = 2\n"
	_, err = read(t, types)
	wantFaults(t, err, "yield_t_per_ha_year")
	mustRead(t, types+"yield_t_per_ha_year = 2\n")
}

func TestValidateForRun(t *testing.T) {
	wantFaults(t, mustRead(t, minimal).ValidateForRun(), "finance.years", "[[plant_types]]")

	s := mustRead(t, minimal+plant+"[finance]\nyears = 20\n")
	if err := s.ValidateForRun(); err != nil {
		t.Error(err)
	}
	s.Optimize.Method = "magic"
	wantFaults(t, s.ValidateForRun(), `"magic"|"hybrid"`)
	wantFaults(t, s.Optimize.Validate(), `"magic"`)
}

func TestWarnings(t *testing.T) {
	s := mustRead(t, minimal+plant+`heat_mwh_per_year = 200_000
investment = 1
[candidates]
max_slope_deg = 5
[layers.roads]
path = "r.shp"
[supply]
distance = "road"
detour_factor = 1.3
[finance]
electricity_per_mwh = 100
`)
	wantLines(t, s.Warnings(), "line 13|112500 MWh", "line 16|[layers.elevation]", "line 21|along the roads", "line 22|discount_rate")
}
