package scenario

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/textfile"
)

const maxFileBytes = 1 << 20

// Read parses a scenario file, fills in its defaults and checks every value that it states.
// The error joins one *problem.Input for each fault. Unless the file cannot be parsed, the scenario
// is returned even then, less the layers whose own keys are at fault, so that the rest can be checked.
func Read(path string) (*Scenario, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, &problem.Input{
			File: path, Cause: "this is a folder",
			Remedy: "name the scenario file, as in " + filepath.Join(path, "scenario.toml"),
		}
	}
	text, guessed, err := textfile.File{Path: path, Label: path, MaxBytes: maxFileBytes}.Text()
	if err != nil {
		return nil, err
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, fmt.Errorf("locate %s: %w", path, err)
	}
	return parse(text, absolute, source{label: path, guessedEncoding: guessed})
}

func parse(text, absolutePath string, from source) (*Scenario, error) {
	found := &findings{source: from}
	document, parsed := parseTOML(text, found)
	if !parsed {
		return nil, found.err()
	}
	s := withDefaults()
	s.File, s.source = absolutePath, found.source
	found.bindTable("", document, reflect.ValueOf(s).Elem())
	s.completeLayers()
	s.validate(found)
	s.dropFaultyLayers(found)
	return s, found.err()
}

// resolve also accepts the backslashes of a relative path that was written on Windows.
func resolve(folder, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	literal := filepath.Join(folder, path)
	if _, err := os.Stat(literal); err == nil {
		return literal
	}
	return filepath.Join(folder, strings.ReplaceAll(path, `\`, "/"))
}
