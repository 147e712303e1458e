package promises

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/migrations"
	"github.com/fuelshed/fuelshed/optimize"
)

func TestMissingCountsRepeats(t *testing.T) {
	if got := Missing([]string{"a", "a", "b", "c"}, []string{"c", "a", "d"}); !slices.Equal(got, []string{"a", "b"}) {
		t.Errorf("got %v", got)
	}
}

func TestReleasedMigrationsAreUnchanged(t *testing.T) {
	names, err := fs.Glob(migrations.Files(), "*.sql")
	must(t, err)
	var today []string
	for _, name := range names {
		text, err := fs.ReadFile(migrations.Files(), name)
		must(t, err)
		today = append(today, fmt.Sprintf("%s %x", name, sha256.Sum256(text)))
	}
	Keep(t, "migrations.txt", today)
}

func TestReleasedInstanceKeysAreReadAndWritten(t *testing.T) {
	given := file(t, "instance.json")
	instance, err := optimize.ReadInstance(bytes.NewReader(given))
	must(t, err)
	var written bytes.Buffer
	must(t, optimize.WriteInstance(&written, instance))
	if lost := Missing(JSONKeys(t, given), JSONKeys(t, written.Bytes())); len(lost) > 0 {
		t.Errorf("lost %v", lost)
	}
}

// A file of one key has many faults. These are the ones that refuse the key itself, or the type of its value.
var keyRefused = regexp.MustCompile(`unknown key|must be text|write a number, with|must be a (whole )?number|make it a section|single brackets|list of sections`)

func TestReleasedScenarioKeysAreAccepted(t *testing.T) {
	path := filepath.Join(t.TempDir(), "scenario.toml")
	refusal := func(line string) string {
		if list, key, inList := strings.Cut(line, "[]."); inList {
			line = "[[" + list + "]]\n" + key
		}
		must(t, os.WriteFile(path, []byte(line+"\n"), 0o600))
		_, err := scenario.Read(path)
		return keyRefused.FindString(fmt.Sprint(err))
	}
	for _, line := range Lines(t, "scenario_keys.txt") {
		if why := refusal(line); why != "" {
			t.Errorf("%s: %s", line, why)
		}
	}
	for _, wrong := range []string{`grid.colour = "x"`, `plant_types[].colour = "x"`, `grid.cell_size_m = "x"`, `name = 0.5`, `finance.years = 0.5`, `grid = 1`} {
		if refusal(wrong) == "" {
			t.Errorf("%s is not seen as refused; update keyRefused", wrong)
		}
	}
}
