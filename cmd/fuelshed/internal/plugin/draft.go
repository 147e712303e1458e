package plugin

import (
	"encoding/json"
	"io"
	"maps"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// answer is a section of the scenario. A layer's also has its extent: west, south, east and north, in degrees.
type answer struct {
	scenario.Section
	Extent *[4]float64 `json:"extent"`
}

// Draft turns a JSON list of answers into a scenario. It checks no value: that is for the scenario's reader.
func Draft(r io.Reader) ([]byte, error) {
	fault := func(err error) error {
		return &problem.Input{File: "standard input", Cause: err.Error(), Remedy: `give a list such as [{"name": "finance", "keys": {"years": 20}}]`}
	}
	var answers []answer
	if err := json.NewDecoder(r).Decode(&answers); err != nil {
		return nil, fault(err)
	}
	sections := []scenario.Section{gridOf(answers)}
	for _, a := range answers {
		if a.Name != "grid" {
			sections = append(sections, a.Section)
		}
	}
	text, err := scenario.Draft(sections)
	if err != nil {
		return nil, fault(err)
	}
	return text, nil
}

// gridOf proposes what the answers leave open, from the layer that is loaded first: the region, else the biomass.
func gridOf(answers []answer) scenario.Section {
	keys := map[string]any{}
	for _, spec := range scenario.Roles {
		if i := slices.IndexFunc(answers, func(a answer) bool { return a.Name == "layers."+string(spec.Role) && a.Extent != nil }); i >= 0 {
			box := answers[i].Extent
			keys["crs"], keys["cell_size_m"] = grid.Propose(grid.Bounds{XMin: box[0], YMin: box[1], XMax: box[2], YMax: box[3]})
			break
		}
	}
	for _, a := range answers {
		if a.Name == "grid" {
			maps.Copy(keys, a.Keys)
		}
	}
	return scenario.Section{Name: "grid", Keys: keys}
}
