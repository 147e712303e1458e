package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/cmd/fuelshed/internal/demo"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

func TestVariantsRunApartAndFollowTheirBase(t *testing.T) {
	testdb.SkipIfShort(t)
	v := testplace.NewValley(t)
	v.Write("one.toml", "extends = '"+filepath.Base(v.Path)+"'\n[optimize]\nmax_plants = 1\n")
	one, page := filepath.Join(filepath.Dir(v.Path), "one.toml"), filepath.Join(t.TempDir(), "c.html")
	nightly := func() said { return invoke(t, exitDone, "run", one, "--database", v.URL, "--if-changed", "--json") }

	onValley(v, exitDone, "run", "--set", "name=other", "--set", "description=a, b = c")
	first := nightly()
	first.wantPlan("optimal", "mixed", 1)
	first.remarks(`this variant is "valley_one"`)
	nightly().wantPlan("skipped", "", 0)
	v.Edit("investment = 3_000_000", "investment = 2_900_000")
	nightly().wantPlan("optimal", "mixed", 1)
	v.WantText("(other,2) (valley_one,1)", "select scenario, plants from fuelshed.report_scenarios order by 1")

	invoke(t, exitDone, "compare", one, "other", "--database", v.URL, "-o", page).results("c.html")
	onValley(v, exitBadInput, "compare", one, "-o", page).remarks(`"valley" has published nothing`)
	onValley(v, exitDone, "report", "--set", "name=other", "--set", "finance.years=3", "-o", page).remarks("--set changes a figure only")
	onValley(v, exitBadInput, "report", "--set", "nmae=other", "-o", page).remarks("--set nmae")
	onValley(v, exitBadInput, "check", "--set", "optimize.require=Nowhere").remarks("--set optimize.require", "Nowhere")
	onValley(v, exitBadInput, "serve", "--set", "schedule=never").remarks("--set schedule")
}

func TestInitDraftsTheDemoFromItsLayers(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Chdir(t.TempDir())
	if _, err := demo.Write("raw"); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("raw/layers/broken.tif", []byte("II*\x00"), 0o600); err != nil {
		t.Fatal(err)
	}
	invoke(t, exitDone, "init", "My study", "--from", "raw/layers").results("biomass.asc: layers.biomass\n", "forest_types.asc: layers.biomass_type",
		"roads.geojson: layers.roads", "power_lines.geojson: layers.power_grid", "parks.geojson: layers.constraints", "broken.tif: not used\n  not read",
		"tax_rate", "EPSG:32718", "layers.biomass: set unit", "layers.consumers: set crs")
	text, err := os.ReadFile("My study/scenario.toml")
	if err != nil || regexp.MustCompile(`(?m)^unit`).Match(text) || !strings.Contains(string(text), `name = "my_study"`) {
		t.Fatalf("%v in:\n%s", err, text)
	}
	check := []string{"check", "My study/scenario.toml", "--database", testdb.URL(t)}
	for _, setting := range []string{"biomass.unit=t/ha/yr", "consumers.crs=32718", "existing_plants.crs=32718", "existing_plants.unit=t/yr"} {
		check = append(check, "--set", "layers."+setting)
	}
	invoke(t, exitDone, check...).results("No problems found")

	invoke(t, exitBadInput, "init", "--from", "absent").remarks("absent", "no such folder")
	invoke(t, exitBadInput, "init", "--from", "My study").remarks("no layer")
}
