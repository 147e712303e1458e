package proposal

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Text is the scenario file: the template with the proposal filled in, and its example figures.
func (p *Proposal) Text() ([]byte, error) {
	sections := slices.Clone(p.sections)
	for _, example := range scenario.Examples() {
		if name := scenario.NameFrom(filepath.Base(p.folder)); example.Name == "" && name != "" {
			example.Keys["name"] = name
		}
		if example.Name != "grid" && !strings.HasPrefix(example.Name, "layers.") {
			sections = append(sections, example)
		}
	}
	return scenario.Draft(sections)
}

// Lines lists the layers, by their place in the folder that was surveyed, and then the grid and what is left to do.
func (p *Proposal) Lines(surveyed string) (lines []string) {
	for _, e := range p.Entries {
		name, _ := filepath.Rel(surveyed, e.Path)
		if e.Inner != "" {
			name += ", layer " + e.Inner
		}
		lines = append(lines, name+": "+e.verdict(), "  "+e.Describe())
		for _, field := range e.Fields {
			lines = append(lines, fmt.Sprintf("    %-20s %s", field.Name, field.Range()))
		}
	}
	if p.CRS != "" {
		lines = append(lines, "", fmt.Sprintf("Grid: %s, with cells of %g m.", p.CRS, p.CellSizeM))
	}
	lines = append(lines, "", "The roles are guesses from names and shapes, so check them. Then:")
	for _, what := range p.ToDo {
		lines = append(lines, "  - "+what)
	}
	return lines
}

func (e Entry) verdict() string {
	switch {
	case e.Role == "":
		return "not used"
	case !e.Used:
		return "not used, but could be layers." + string(e.Role)
	}
	return "layers." + string(e.Role)
}
