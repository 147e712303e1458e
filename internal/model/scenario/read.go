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

// Read parses a scenario file and its bases, applies the settings of --set, fills in the defaults and checks every value.
// The error joins one *problem.Input for each fault. Unless a file cannot be parsed, the scenario
// is returned even then, less the layers whose own keys are at fault, so that the rest can be checked.
func Read(path string, settings ...string) (*Scenario, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, &problem.Input{
			File: path, Cause: "this is a folder",
			Remedy: "name the scenario file, as in " + filepath.Join(path, "scenario.toml"),
		}
	}
	top, err := readFile(path, path)
	if err != nil {
		return nil, err
	}
	return top.parse(settings...)
}

// file is a scenario file. Its path is absolute, and its label is how messages name it.
type file struct {
	path, label, text, guessedEncoding string
}

func readFile(path, label string) (read file, err error) {
	read.label = label
	if read.text, read.guessedEncoding, err = (textfile.File{Path: path, Label: label, MaxBytes: maxFileBytes}).Text(); err != nil {
		return read, err
	}
	if read.path, err = filepath.Abs(path); err != nil {
		return read, fmt.Errorf("locate %s: %w", path, err)
	}
	return read, nil
}

func (top file) parse(settings ...string) (*Scenario, error) {
	found := &findings{source: source{label: top.label, origins: map[string]origin{}}}
	tree := found.readTree(top, nil)
	if tree == nil {
		return nil, found.err()
	}
	for i, setting := range settings {
		found.apply(tree, setting, i+1)
	}
	found.nameVariant(tree, top.path)
	document, _ := tree.flatten("", found.origins).(table)
	s := withDefaults()
	s.File, s.source = top.path, found.source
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
