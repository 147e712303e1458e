package files

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

func isPattern(path string) bool { return strings.ContainsAny(path, "*?[") && !isPresent(path) }

// Match lists, in order, what an absolute path with *, ?, [a-z] or ** stands for. Letter case does not matter.
// A path that exists stands for itself.
func Match(pattern string) ([]string, error) {
	if !isPattern(pattern) {
		return []string{pattern}, nil
	}
	volume := filepath.VolumeName(pattern)
	found := matchBelow(volume+string(filepath.Separator), strings.Split(strings.Trim(filepath.ToSlash(pattern[len(volume):]), "/"), "/"))
	if found == nil {
		return nil, &problem.Input{Cause: "no file matches it", Remedy: "check the pattern, which starts from the scenario's folder"}
	}
	slices.Sort(found)
	return slices.Compact(found), nil
}

func matchBelow(dir string, steps []string) (found []string) {
	if len(steps) == 0 {
		return []string{dir}
	}
	if literal := filepath.Join(dir, steps[0]); isPresent(literal) {
		return matchBelow(literal, steps[1:])
	}
	if steps[0] == "**" {
		found = matchBelow(dir, steps[1:])
	}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		matches, _ := filepath.Match(strings.ToLower(steps[0]), strings.ToLower(entry.Name()))
		switch next := filepath.Join(dir, entry.Name()); {
		case !matches || isHidden(entry.Name()):
		case steps[0] != "**":
			found = append(found, matchBelow(next, steps[1:])...)
		case entry.IsDir():
			found = append(found, matchBelow(next, steps)...)
		}
	}
	return found
}

func isHidden(name string) bool { return strings.HasPrefix(name, ".") || name == "__MACOSX" }
