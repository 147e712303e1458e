// Package promises holds what release 0.1.0 offered and stored, for the tests that later releases keep it working.
// released/README.md says how each file was made.
package promises

import (
	"embed"
	"encoding/json"
	"io/fs"
	"slices"
	"strings"
	"testing"
)

//go:embed released
var released embed.FS

func file(t testing.TB, name string) []byte {
	t.Helper()
	content, err := fs.ReadFile(released, "released/"+name)
	must(t, err)
	return content
}

// Lines returns one of the release's lists.
func Lines(t testing.TB, list string) []string {
	t.Helper()
	return strings.Split(strings.TrimSpace(string(file(t, list))), "\n")
}

// Keep fails the test for each line of a released list that is missing today. Additions are allowed.
func Keep(t testing.TB, list string, today []string) {
	t.Helper()
	for _, line := range Missing(Lines(t, list), today) {
		t.Errorf("released/%s: removed or changed: %s", list, line)
	}
}

// Missing returns the items of before that after lacks, counting repeats.
func Missing(before, after []string) []string {
	left := map[string]int{}
	for _, item := range after {
		left[item]++
	}
	return slices.DeleteFunc(slices.Clone(before), func(item string) bool {
		left[item]--
		return left[item] >= 0
	})
}

// JSONKeys lists each path to a value of a document, once, with its type, as in "plants[].npv number".
func JSONKeys(t testing.TB, document []byte) []string {
	t.Helper()
	var root any
	must(t, json.Unmarshal(document, &root))
	keys := keysUnder("", root)
	slices.Sort(keys)
	return slices.Compact(keys)
}

func keysUnder(path string, value any) (keys []string) {
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			keys = append(keys, keysUnder(strings.TrimPrefix(path+"."+key, "."), member)...)
		}
	case []any:
		for _, item := range value {
			keys = append(keys, keysUnder(path+"[]", item)...)
		}
	case string:
		keys = append(keys, path+" string")
	case float64:
		keys = append(keys, path+" number")
	case bool:
		keys = append(keys, path+" boolean")
	}
	return keys
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
