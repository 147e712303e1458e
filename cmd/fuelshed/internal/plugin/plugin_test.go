package plugin

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestEnablingChangesOneLineOfTheSettings(t *testing.T) {
	const other = "[UI]\nstate=@ByteArray(\\0\\xff;#)\nfuelshed=false\n"
	for before, want := range map[string]string{
		"":                                  "[PythonPlugins]\nfuelshed=true\n",
		"[a]\r\nb=1":                        "[a]\r\nb=1\r\n[PythonPlugins]\r\nfuelshed=true\r\n",
		"[PythonPlugins]\nx=true\n" + other: "[PythonPlugins]\nfuelshed=true\nx=true\n" + other,
		other + "[PythonPlugins]\nfuelshed2=false\nfuelshed=false\n": other + "[PythonPlugins]\nfuelshed2=false\nfuelshed=true\n",
	} {
		if got := enabledIn(before); got != want || enabledIn(got) != want {
			t.Errorf("%q became %q, want %q", before, got, want)
		}
	}
}

func TestInstallReplacesThePluginInEachDefaultProfile(t *testing.T) {
	home := t.TempDir()
	for _, variable := range []string{"HOME", "XDG_DATA_HOME", "APPDATA"} {
		t.Setenv(variable, home)
	}
	data, err := dataFolder()
	must(t, err)
	old, work := filepath.Join(data, "QGIS/QGIS3/profiles/default"), filepath.Join(data, "QGIS/QGIS4/profiles/my work")
	stale := filepath.Join(old, "python/plugins/fuelshed/stale.py")
	must(t, os.MkdirAll(stale, 0o755))
	must(t, os.MkdirAll(work, 0o755))
	must(t, os.WriteFile(filepath.Join(work, "../profiles.ini"), []byte("[core]\r\ndefaultProfile=my work\r\n"), 0o644))
	profiles, err := DefaultProfiles()
	if !slices.Equal(profiles, []string{old, work}) {
		t.Fatalf("the profiles are %v (%v)", profiles, err)
	}
	for i, profile := range profiles {
		folder, err := Install(profile, "/opt/ñ 1/fuelshed")
		must(t, err)
		recorded, _ := os.ReadFile(filepath.Join(folder, "program.txt"))
		settings, _ := filepath.Glob(filepath.Join(profile, "*", majorVersions[i]+".ini"))
		if string(recorded) != "/opt/ñ 1/fuelshed" || len(settings) != 1 || exists(stale) {
			t.Errorf("%s records %q and has the settings %v", profile, recorded, settings)
		}
	}
	if _, err := Install(filepath.Join(work, "../profiles.ini"), "fuelshed"); !problem.IsInput(err) {
		t.Errorf("a file for a profile gives %v", err)
	}
}

func TestZipHoldsThePluginButNoPathOfThisMachine(t *testing.T) {
	var packed bytes.Buffer
	must(t, WriteZip(&packed))
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	must(t, err)
	for file, want := range map[string]bool{"__init__.py": true, "metadata.txt": true, "form.json": true, "program.txt": false} {
		if _, err := fs.Stat(archive, "fuelshed/"+file); (err == nil) != want {
			t.Errorf("%s: %v", file, err)
		}
	}
}

// Each answer is checked for its key alone, since a key that is unknown, or has no effect, is a fault whatever its value.
func TestEveryQuestionAsksForAKeyOfTheScenario(t *testing.T) {
	names := map[string]bool{"CHECK": true, "CONNECTION": true, "OUTPUT": true}
	for _, q := range form() {
		if names[q.Name] || q.Parent != "" && !names[q.Parent] {
			t.Errorf("%s is repeated, or comes before its parent %q", q.Name, q.Parent)
		}
		names[q.Name] = true
		keys := map[string]any{}
		if q.Key != "" {
			keys[q.Key] = 1
		}
		for _, c := range q.Columns {
			keys[c.Key] = 1
		}
		_, faults := read(t, answer{Section: scenario.Section{Name: q.Section, Keys: keys}})
		if text := faults.Error(); strings.Contains(text, "unknown") || strings.Contains(text, "no effect") {
			t.Errorf("%s: %s", q.Name, text)
		}
	}
}

func TestDraftProposesOnlyWhatIsLeftOpen(t *testing.T) {
	sc, _ := read(t,
		answer{scenario.Section{Name: "layers.roads"}, &[4]float64{10, 50, 11, 51}},
		answer{scenario.Section{Name: "layers.region"}, &[4]float64{-73, -39, -72, -38}},
		answer{Section: scenario.Section{Name: "grid", Keys: map[string]any{"cell_size_m": 300}}})
	if sc.Grid.CRS != "EPSG:32718" || sc.Grid.CellSizeM != 300 {
		t.Errorf("the grid is %+v", sc.Grid)
	}
	if _, err := Draft(strings.NewReader(`{"name": 1}`)); !problem.IsInput(err) {
		t.Errorf("bad JSON gives %v", err)
	}
}

func read(t *testing.T, answers ...answer) (*scenario.Scenario, error) {
	t.Helper()
	request, err := json.Marshal(answers)
	must(t, err)
	text, err := Draft(bytes.NewReader(request))
	must(t, err)
	path := filepath.Join(t.TempDir(), "scenario.toml")
	must(t, os.WriteFile(path, text, 0o644))
	return scenario.Read(path)
}
