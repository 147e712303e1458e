package scenario

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// Section is one table of a scenario that is yet to be written. Each entry of a list of tables repeats the name.
type Section struct {
	// Name is as in "layers.roads" or "plant_types", and empty for the keys at the top.
	Name string `json:"name"`
	// Notes become comments above the table.
	Notes []string `json:"-"`
	// Keys holds text, numbers and lists of them.
	Keys map[string]any `json:"keys"`
}

// Units lists the values that the role's key unit may have.
func (s RoleSpec) Units() []string { return s.units }

// Reads reports whether a key has an effect on layers of the role.
func (s RoleSpec) Reads(key string) bool {
	if key == "name_field" {
		return s.hasNames
	}
	return slices.Contains(s.ownKeys(), key) || slices.Contains(strings.Fields(anyLayerKeys), key)
}

// Examples lists what the template states.
func Examples() []Section {
	var sections []Section
	for _, p := range templateParagraphs() {
		keys := map[string]any{}
		for _, line := range p.lines {
			if !strings.HasPrefix(line, "#") && keyLine.MatchString(line) {
				_ = toml.Unmarshal([]byte(line), &keys) // a test reads the template
			}
		}
		if len(keys) > 0 {
			sections = append(sections, Section{Name: p.name, Keys: keys})
		}
	}
	return sections
}

// Draft is the template with the sections filled in. All else is commented out, so no example stays in force.
func Draft(sections []Section) ([]byte, error) {
	var texts []string
	paragraphs := withParagraphsFor(sections)
	for i, p := range paragraphs {
		own := slices.DeleteFunc(slices.Clone(sections), func(s Section) bool { return p.isProse || s.Name != p.name })
		if len(own) == 0 {
			texts = append(texts, p.commentedOut())
			continue
		}
		// The template may show several entries of a list. The last is the pattern for any further ones.
		same := func(other paragraph) bool { return !other.isProse && other.name == p.name }
		for _, earlier := range paragraphs[:i] {
			if same(earlier) && len(own) > 0 {
				own = own[1:]
			}
		}
		if slices.ContainsFunc(paragraphs[i+1:], same) {
			own = own[:min(len(own), 1)]
		}
		for _, section := range own {
			text, err := p.filled(section)
			if err != nil {
				return nil, err
			}
			texts = append(texts, text)
		}
	}
	return []byte(strings.Join(texts, "\n\n") + "\n"), nil
}

// paragraph is a run of the template's lines between blank ones: a table, or prose.
type paragraph struct {
	name    string
	isProse bool
	lines   []string
}

var (
	headerLine = regexp.MustCompile(`^(?:# )?\[\[?([\w.]+)\]`)
	keyLine    = regexp.MustCompile(`^(?:# )?(\w+) = (.+?)(?:\s+# (.*))?$`)
	bareName   = regexp.MustCompile(`^\w+(\.\w+)*$`)
)

func templateParagraphs() []paragraph {
	var all []paragraph
	for text := range strings.SplitSeq(strings.TrimSpace(strings.ReplaceAll(template, "\r", "")), "\n\n") {
		p := paragraph{lines: strings.Split(text, "\n")}
		if header := headerLine.FindStringSubmatch(text); header != nil {
			p.name = header[1]
		} else {
			p.isProse = !keyLine.MatchString(p.lines[0])
		}
		all = append(all, p)
	}
	return all
}

// withParagraphsFor gives each table that the template lacks a place after its kin, or else at the end.
func withParagraphsFor(sections []Section) []paragraph {
	all := templateParagraphs()
	for _, section := range sections {
		if slices.ContainsFunc(all, func(p paragraph) bool { return p.name == section.Name }) {
			continue
		}
		parent, _, _ := strings.Cut(section.Name, ".")
		place := len(all)
		for i, p := range all {
			if first, _, _ := strings.Cut(p.name, "."); first == parent {
				place = i + 1
			}
		}
		all = slices.Insert(all, place, paragraph{name: section.Name, lines: []string{"[" + section.Name + "]"}})
	}
	return all
}

func (p paragraph) commentedOut() string {
	lines := make([]string, len(p.lines))
	for i, line := range p.lines {
		lines[i] = asComment(line)
	}
	return strings.Join(lines, "\n")
}

func asComment(line string) string { return "# " + strings.TrimPrefix(line, "# ") }

func (p paragraph) filled(section Section) (string, error) {
	values, err := section.literals()
	if err != nil {
		return "", err
	}
	var lines []string
	for _, note := range section.Notes {
		lines = append(lines, "# "+strings.Map(printable, note))
	}
	for _, line := range p.lines {
		switch parts := keyLine.FindStringSubmatch(line); {
		case headerLine.MatchString(line):
			line = withNote(strings.Cut(strings.TrimPrefix(line, "# "), "# "))
		case parts != nil && values[parts[1]] != "":
			line = restated(parts[1], parts[2], parts[3], values[parts[1]])
			delete(values, parts[1])
		default:
			line = asComment(line)
		}
		lines = append(lines, line)
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		lines = append(lines, key+" = "+values[key])
	}
	return strings.Join(lines, "\n"), nil
}

// literals writes each value as JSON, which for text, numbers and lists is also TOML.
func (s Section) literals() (map[string]string, error) {
	values := map[string]string{}
	for key, value := range s.Keys {
		if name := join(s.Name, key); !bareName.MatchString(name) {
			return nil, fmt.Errorf("%q cannot be a key of a scenario", name)
		}
		var text bytes.Buffer
		encoder := json.NewEncoder(&text)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(value); err != nil {
			return nil, fmt.Errorf("write %s: %w", join(s.Name, key), err)
		}
		values[key] = strings.TrimSpace(text.String())
	}
	return values, nil
}

// restated keeps the template's note, unless that quotes the example or marks its source.
func restated(key, example, note, value string) string {
	if !strings.HasPrefix(example, `"`) && strings.ReplaceAll(example, "_", "") == value {
		value = example
	}
	return withNote(key+" = "+value, note, note != "" && (value == example || !strings.ContainsAny(note, "*0123456789")))
}

func withNote(statement, note string, hasNote bool) string {
	if statement = strings.TrimSpace(statement); !hasNote {
		return statement
	}
	return fmt.Sprintf("%-30s # %s", statement, note)
}
