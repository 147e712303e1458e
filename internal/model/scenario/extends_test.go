package scenario

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// baseText has 25 lines.
const baseText = minimal + plant + `max = 3
[[layers.constraints]]
path = ["parks.shp", "more/*.shp"]
join = { path = "codes.csv", on = "id" }
[[biomass_types]]
code = 2
name = "pine"
[finance]
years = 20
construction = [0.5, 0.5]
[optimize]
budget = 5e6
require = ["x", "y"]
`

// inFolder writes files, given as name and text, and makes their folder the working one.
func inFolder(t *testing.T, files ...string) string {
	t.Helper()
	folder := t.TempDir()
	t.Chdir(folder)
	for file := range slices.Chunk(files, 2) {
		if err := errors.Join(os.MkdirAll(filepath.Dir(file[0]), 0o700), os.WriteFile(file[0], []byte(file[1]), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func readVariant(t *testing.T, path string, settings ...string) *Scenario {
	t.Helper()
	s, err := Read(path, settings...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func asJSON(s *Scenario) string {
	text, _ := json.Marshal(s)
	return string(text)
}

func TestVariantEqualsTheEditedFile(t *testing.T) {
	edits := []struct{ old, edited, inFile, flag string }{
		{"years = 20", "years = 25", "finance.years = 25", "finance.years=25"},
		{"[0.5, 0.5]", "[1]", "finance.construction = [1]", "finance.construction=[1]"},
		{"max = 3", "max = 1", "plant_types = [{name = 'a', max = 1}]", "plant_types.a.max=1"},
		{"code = 2", "code = 2\npurchase_per_t = 7", "biomass_types = [{code = 2, purchase_per_t = 7}]", "biomass_types[pine].purchase_per_t=7"},
		{`on = "id" }`, "on = 'id' }\nbuffer_m = 9", "layers.constraints = [{name = 'parks', buffer_m = 9}]", `layers.constraints."parks".buffer_m=9`},
		{"budget = 5e6", "", "unset = ['optimize.budget']", "unset=optimize.budget"},
		{`["x", "y"]`, `["z"]`, "optimize.require = ['z']", "optimize.require=z"},
		{`"b.tif"`, `"b.tif"` + "\nwhere = \"k = 'a#b'\"", `layers.biomass.where = "k = 'a#b'"`, "layers.biomass.where=k = 'a#b'"},
		{"[grid]", "description = '1.50'\n[grid]", "description = '1.50'", "description=1.50"},
		{"32718", "32719", "grid.crs = 32719", "grid.crs=EPSG:32719"},
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		edited, flags := baseText, []string{}
		variants := []string{"extends = 'base.toml'\n", "extends = 'a.toml'\nname = 'study'\n"}
		for _, edit := range edits {
			switch where := random.IntN(4); where {
			case 3:
				continue
			case 2:
				flags = append(flags, edit.flag)
			default:
				variants[where] += edit.inFile + "\n"
			}
			edited = strings.Replace(edited, edit.old, edit.edited, 1)
		}
		inFolder(t, "base.toml", baseText, "a.toml", variants[0], "b.toml", variants[1], "edited.toml", edited)
		if got, want := asJSON(readVariant(t, "b.toml", flags...)), asJSON(readVariant(t, "edited.toml")); got != want {
			t.Fatalf("%q with %q:\ngot  %s\nwant %s", variants, flags, got, want)
		}
	}
}

func TestEntriesAreAddedAndRemoved(t *testing.T) {
	inFolder(t, "base.toml", baseText, "v.toml", "extends = 'base.toml'\nname = 'v'\n"+strings.Replace(plant, `"a"`, `"b-2.5"`, 1))
	if s := readVariant(t, "v.toml", "plant_types[b-2.5].max=2"); len(s.PlantTypes) != 2 || *s.PlantTypes[0].Max != 3 || *s.PlantTypes[1].Max != 2 {
		t.Errorf("got %+v", s.PlantTypes)
	}
	if s := readVariant(t, "v.toml", "unset=plant_types.a", "layers.constraints=[]"); len(s.PlantTypes) != 1 || s.PlantTypes[0].Name != "b-2.5" || s.Layers.Constraints != nil {
		t.Errorf("got %+v and %+v", s.PlantTypes, s.Layers.Constraints)
	}
}

func TestPathsStartWhereTheyAreStated(t *testing.T) {
	folder := inFolder(t, "data/base.toml", baseText, "here.shp", "", "v/beside.shp", "", "v/v.toml", `extends = '..\data\base.toml'
name = "v"
layers.biomass.unit = "t/ha/yr"
layers.constraints = [{name = "parks", join.path = "own.csv"}]`)
	s := readVariant(t, "v/v.toml", "layers.roads.path=here.shp", "layers.region.path=beside.shp")
	parks := s.Layers.Constraints[0]
	got := fmt.Sprint(s.Layers.Biomass.AbsPath, parks.AbsPaths(), parks.Join.AbsPath, s.Layers.Roads.AbsPaths(), s.Layers.Region.AbsPaths())
	if got = strings.ReplaceAll(got, folder, ""); got != "/data/b.tif[/data/parks.shp /data/more/*.shp]/v/own.csv[/here.shp] [/v/beside.shp]" {
		t.Error(got)
	}
}

func TestVariantNeverTakesTheNameOfItsBase(t *testing.T) {
	const extends = "extends = '../base.toml'"
	inFolder(t, "base.toml", baseText, "v/High price.toml", extends, "north/scenario.toml", extends, "v/año.toml", extends)
	for path, want := range map[string]string{"v/High price.toml": "study_high_price", "north/scenario.toml": "study_north"} {
		if s := readVariant(t, path); s.Name != want || !strings.Contains(strings.Join(s.Warnings(), "\n"), want) {
			t.Errorf("%s is named %q, with the warnings %q", path, s.Name, s.Warnings())
		}
	}
	if s, err := Read("v/año.toml"); s.Name != "" || !strings.Contains(fmt.Sprint(err), "año.toml: name is missing") {
		t.Errorf("got %q, %v", s.Name, err)
	}
	if s := readVariant(t, "v/año.toml", "name=other"); s.Name != "other" {
		t.Error(s.Name)
	}
}

func TestFaultsNameWhatStatesTheKey(t *testing.T) {
	const top = "extends = 'sub/base.toml'\nname = 'v'\n"
	for _, c := range []struct{ base, variant, flag, want string }{
		{base: baseText + "gap = 8", variant: top, want: "sub/base.toml: line 26: optimize.gap is 8"},
		{base: baseText + "gap = 0,1", variant: top, want: "sub/base.toml: line 26: cannot read"},
		{base: baseText + "gap = 8", variant: top + "optimize.gap = 9", want: "v.toml: line 3: optimize.gap is 9"},
		{base: baseText, variant: top + "[[plant_types]]\nname = 'a'\nmin = -1", want: "v.toml: line 5: plant_types.min is -1"},
		{base: baseText, variant: top + plant + plant, want: `v.toml: line 9: plant_types.name is "a", as on line 4`},
		{base: baseText, variant: top + "layers.constraints = [{path = 'parks.gpkg'}]", want: "as on line 14 of sub/base.toml"},
		{base: baseText, variant: top + "unset = ['optimize.bugdet']", want: `v.toml: line 3: unset lists "optimize.bugdet"`},
		{base: "extends = '../v.toml'", variant: top, want: "sub/base.toml: line 1: extends makes a cycle: v.toml extends sub/base.toml extends v.toml"},
		{base: "extends = 'base.toml'", variant: top, want: "cycle: sub/base.toml extends sub/base.toml;"},
		{base: "\nextends = 'gone.toml'", variant: top, want: `sub/base.toml: line 2: extends is "gone.toml", but there is no file`},
		{variant: "extends = ['a', 'b']", want: "v.toml: line 1: extends is a list"},
		{variant: "extend = 'a'\n" + minimal, want: "did you mean extends?"},
		{variant: minimal + "extends = 'a'", want: "extends belongs at the top"},
		{base: baseText, variant: top, flag: "finance.discount_rate=8", want: "--set finance.discount_rate: finance.discount_rate is 8"},
		{base: baseText, variant: top, flag: "finance.yeras=8", want: "--set finance.yeras: unknown key finance.yeras; did you mean years?"},
		{base: baseText, variant: top, flag: "finance.years=2,5", want: `--set finance.years: finance.years is the text "2,5"`},
		{base: baseText, variant: top, flag: "optimize.sensitivity=yes", want: `optimize.sensitivity is the text "yes"; write true or false`},
		{base: baseText, variant: top, flag: "plant_types.b.max=1", want: `--set plant_types.b.max: no entry is named "b"; put "a"`},
		{base: baseText, variant: top, flag: "finance.years", want: "--set: `finance.years` is not KEY=VALUE"},
		{base: baseText, variant: top, flag: "name.x=1", want: "--set name.x: name is a section"},
	} {
		inFolder(t, "sub/base.toml", c.base, "v.toml", c.variant)
		_, err := Read("v.toml", strings.Fields(c.flag)...)
		if !problem.IsInput(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

func TestLaterFaultsAreAttributed(t *testing.T) {
	inFolder(t, "base.toml", baseText, "v.toml", "extends = 'base.toml'\nname = 'v'")
	s := readVariant(t, "v.toml", "grid.cell_size_m=5")
	for key, want := range map[string]string{"grid.crs": "base.toml", "grid.cell_size_m": "--set grid.cell_size_m", "name": s.File} {
		if fault := (&problem.Input{File: s.File, Place: key}); s.Attribute(errors.Join(fault)) == nil || fault.File != want {
			t.Errorf("%s is put down to %s, want %s", key, fault.File, want)
		}
	}
	if got := s.Attribute(&problem.Input{File: "b.tif", Place: "layers.biomass"}).Error(); got != "b.tif: layers.biomass, named on line 6 of base.toml" {
		t.Error(got)
	}
}
