package scenario

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// unknownKey reports a key that the section lacks, with the likeliest thing that was meant.
func (f *findings) unknownKey(section, key string, fields map[string]reflect.StructField) {
	if section == "" {
		fields = maps.Clone(fields)
		maps.Copy(fields, inheritanceKeys)
	}
	known := slices.Sorted(maps.Keys(fields))
	path := join(section, key)
	cause := "unknown key " + strings.Map(printable, display(path))
	if homes := append(homesOf(key, "", reflect.TypeFor[Scenario]()), homesOf(key, "", reflect.TypeFor[inheritance]())...); len(homes) > 0 {
		f.addCause(path, cause, key+" belongs "+strings.Join(homes, " or "))
		if homes[0] == topOfFile {
			f.settle(key)
		}
		return
	}
	meant, alike := nearest(key, known)
	if !alike {
		if elsewhere, ok := nearest(key, allKeys(reflect.TypeFor[Scenario]())); ok {
			homes := homesOf(elsewhere, "", reflect.TypeFor[Scenario]())
			f.addCause(path, cause, fmt.Sprintf("did you mean %s, %s?", elsewhere, strings.Join(homes, " or ")))
			return
		}
		f.addCause(path, cause, fmt.Sprintf("the nearest is %s, and the keys here are %s", meant, strings.Join(known, ", ")))
		return
	}
	f.addCause(path, cause, "did you mean "+meant+"?")
	if !f.states(join(section, meant)) {
		f.settle(join(section, meant))
	}
}

const topOfFile = "at the top of the file, above the first [section]"

// homesOf says in which sections a key is known.
func homesOf(key, header string, section reflect.Type) []string {
	var homes []string
	fields := keysOf(section)
	_, known := fields[key]
	switch {
	case known && header == "":
		homes = append(homes, topOfFile)
		if sectionType(fields[key].Type) != nil {
			homes[0] = "in a section of its own, " + headerOf(key, fields[key].Type)
		}
	case known && section == reflect.TypeFor[Layers]():
		return []string{"in a section of its own, " + headerOf("layers."+key, fields[key].Type)}
	case known && sectionType(fields[key].Type) != nil:
		homes = append(homes, "in a section of its own, "+headerOf(join(strings.Trim(header, "[]"), key), fields[key].Type))
	case known:
		homes = append(homes, "under "+header)
	}
	if section == reflect.TypeFor[Layers]() {
		return homesOf(key, "a layer's section", reflect.TypeFor[Layer]())
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if inner := sectionType(fields[name].Type); inner != nil {
			homes = append(homes, homesOf(key, headerOf(join(strings.Trim(header, "[]"), name), fields[name].Type), inner)...)
		}
	}
	return homes
}

func headerOf(key string, field reflect.Type) string {
	if field.Kind() == reflect.Slice {
		return "[[" + key + "]]"
	}
	return "[" + key + "]"
}

// sectionType is the struct that a field holds, points to or lists; nil for a plain value.
func sectionType(field reflect.Type) reflect.Type {
	if field.Kind() == reflect.Pointer || field.Kind() == reflect.Slice {
		field = field.Elem()
	}
	if field.Kind() != reflect.Struct || field == reflect.TypeFor[Growth]() {
		return nil
	}
	return field
}

func allKeys(section reflect.Type) []string {
	var keys []string
	for key, field := range keysOf(section) {
		keys = append(keys, key)
		if inner := sectionType(field.Type); inner != nil {
			keys = append(keys, allKeys(inner)...)
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// nearest picks the most similar key, and says whether it is similar enough to be a typo.
// A key that only lacks or adds a word, such as its unit, counts as a typo.
func nearest(key string, known []string) (best string, alike bool) {
	key = strings.ToLower(key[:min(len(key), 64)])
	bestScore := -1
	for _, candidate := range known {
		score := levenshtein.ComputeDistance(key, candidate)
		if hasWords(candidate, key) || hasWords(key, candidate) {
			score = min(score, 2)
		}
		if bestScore < 0 || score < bestScore {
			best, bestScore = candidate, score
		}
	}
	return best, bestScore <= max(2, len(key)/4)
}

func hasWords(whole, part string) bool { return strings.Contains("_"+whole+"_", "_"+part+"_") }
