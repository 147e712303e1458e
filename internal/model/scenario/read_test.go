package scenario

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// minimal has seven lines, so whatever a test appends begins on line 8.
const minimal = `name = "study"
[grid]
crs = "EPSG:32718"
cell_size_m = 1000
[layers.biomass]
path = "b.tif"
unit = "t/yr"
`

const plant = "[[plant_types]]\nname = \"a\"\npower_mw = 5\nhours_per_year = 7500\nelectric_efficiency = 0.25\n"

func read(t *testing.T, text string) (*Scenario, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "scenario.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path)
}

func mustRead(t *testing.T, text string) *Scenario {
	t.Helper()
	s, err := read(t, text)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestDefaults(t *testing.T) {
	s := mustRead(t, minimal)
	if want := (Supply{RadiusKM: 50, DetourFactor: 1, ReferenceHeatGJPerT: 10, Distance: "straight", RoadSnapM: 100}); !reflect.DeepEqual(s.Supply, want) {
		t.Errorf("supply is %+v", s.Supply)
	}
	if o := s.Optimize; o.Gap != 0.0001 || time.Duration(o.TimeLimit) != 10*time.Minute || o.Validate() != nil {
		t.Errorf("optimize is %+v", o)
	}
	biomass := s.Layers.Biomass
	if *biomass.UsableFraction != 1 || biomass.Role != RoleBiomass || biomass.AbsPath != filepath.Join(filepath.Dir(s.File), "b.tif") {
		t.Errorf("biomass is %+v", biomass)
	}
	if warnings := s.Warnings(); warnings != nil {
		t.Errorf("warned of %q", warnings)
	}
}

func TestStatedZeroIsNotADefault(t *testing.T) {
	s := mustRead(t, minimal+"[optimize]\ngap = 0\nseed = 0\nmax_plants = 0\n[supply]\nroad_snap_m = 0\n[operations]\nkeep_runs = 0\n")
	if s.Optimize.Gap != 0 || s.Optimize.Seed != 0 || *s.Optimize.MaxPlants != 0 || s.Supply.RoadSnapM != 0 || s.Operations.KeepRuns != 0 {
		t.Errorf("got %+v", s)
	}
}

func TestLooseSpellings(t *testing.T) {
	s := mustRead(t, `name = "study"
grid = {crs = 32718, cell_size_m = 500.0}
finance.years = 20.0
[layers]
biomass = {path = 'data\b.tif', unit = "T/HA", nodata = -3.4e38}
constraints = [{path = "parks.shp", forbids = "Harvest", values = 3}]
existing_plants = {path = "mills.csv", field = "capacity_mw"}
biomass_type.path = "types.tif"
[[biomass_types]]
code = 2
[[biomass_types]]
code = "PINE"
`)
	parks, mills := s.Layers.Constraints[0], s.Layers.ExistingPlants
	got := []any{s.Grid.CRS, s.Finance.Years, s.Layers.Biomass.Unit, strings.HasSuffix(s.Layers.Biomass.AbsPath, "/data/b.tif"),
		parks.Name, parks.Forbids, parks.Values, mills.Unit, mills.TonnesPerMW, s.BiomassTypes[0].Code, s.BiomassTypes[1].Name}
	want := []any{"EPSG:32718", 20, "t/ha", true, "parks", []string{"harvest"}, []float64{3}, "MW", 10000.0, Code("2"), "PINE"}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSavedByNotepad(t *testing.T) {
	text := strings.ReplaceAll(minimal+"where = \"comuna = 'Vilcún'\" # Ñielol\n", "\n", "\r\n")
	for name, saved := range map[string]encoding.Encoding{
		"UTF-8 with BOM": unicode.UTF8BOM,
		"UTF-16 LE":      unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE":      unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"ANSI":           charmap.Windows1252,
	} {
		data, _ := saved.NewEncoder().String(text)
		s := mustRead(t, data)
		if s.Layers.Biomass.Where != "comuna = 'Vilcún'" || (len(s.Warnings()) > 0) != (name == "ANSI") {
			t.Errorf("%s: read %q with warnings %q", name, s.Layers.Biomass.Where, s.Warnings())
		}
	}
}

func TestMissingFileAndFolder(t *testing.T) {
	for _, path := range []string{t.TempDir(), filepath.Join(t.TempDir(), "none.toml")} {
		if s, err := Read(path); s != nil || !problem.IsInput(err) || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestTemplate(t *testing.T) {
	s := mustRead(t, string(Template()))
	if err := s.ValidateForRun(); err != nil || s.Warnings() != nil {
		t.Errorf("as written: %v, %q", err, s.Warnings())
	}
	everyLine := regexp.MustCompile(`(?m)^# (\[|\w+ = )`).ReplaceAllString(string(Template()), "$1")
	s = mustRead(t, everyLine)
	if err := s.ValidateForRun(); err != nil || len(s.Layers.All()) != 10 {
		t.Errorf("with every line in use: %v, %d layers", err, len(s.Layers.All()))
	}
}

func FuzzParse(f *testing.F) {
	f.Add(minimal + plant)
	f.Add(string(Template()))
	f.Add("schedule = \"TZ=\"\nlayers = {constraints = [{a.b = [[1], {c = 0,5}]}]}\n[[a.b]]\n[a.b.c]\n")
	f.Fuzz(func(t *testing.T, text string) {
		s, err := file{text: text, path: "/scenario.toml", label: "scenario.toml"}.parse()
		if err != nil && !problem.IsInput(err) || err == nil && s == nil {
			t.Fatalf("got %v, %v", s, err)
		}
		if s == nil {
			return
		}
		s.Warnings()
		if runErr := s.ValidateForRun(); runErr != nil && !problem.IsInput(runErr) {
			t.Fatal(runErr)
		}
		if _, err := json.Marshal(s); err != nil {
			t.Fatalf("cannot be kept with a run: %v", err)
		}
	})
}

func TestEveryKeyIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../../../docs/scenario.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, key := range allKeys(reflect.TypeFor[Scenario]()) {
		if !regexp.MustCompile("`\\[*" + key + "[`\\].]").Match(page) {
			t.Errorf("docs/scenario.md lacks %s", key)
		}
	}
}
