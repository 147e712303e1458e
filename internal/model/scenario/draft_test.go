package scenario

import (
	"encoding/json"
	"strings"
	"testing"
)

func drafted(t *testing.T, sections []Section) (*Scenario, string) {
	t.Helper()
	text, err := Draft(sections)
	if err != nil {
		t.Fatal(err)
	}
	s, err := file{text: string(text), path: "/study/scenario.toml"}.parse()
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return s, string(text)
}

func TestDraftOfTheExamplesIsTheTemplate(t *testing.T) {
	got, _ := drafted(t, Examples())
	want, err := file{text: template, path: got.File}.parse()
	if err != nil {
		t.Fatal(err)
	}
	gotJSON, _ := json.Marshal(got)
	if wantJSON, _ := json.Marshal(want); string(gotJSON) != string(wantJSON) {
		t.Errorf("got  %s\nwant %s", gotJSON, wantJSON)
	}
}

func TestDraftStatesOnlyWhatItIsGivenAndTextStaysText(t *testing.T) {
	const odd = `ñ "a" # \ ' <b> ]] = 1`
	plant := func(name string) Section {
		return Section{Name: "plant_types", Keys: map[string]any{"name": name, "power_mw": 1, "hours_per_year": 7000, "electric_efficiency": 0.2}}
	}
	s, text := drafted(t, []Section{
		{Keys: map[string]any{"name": "mine"}},
		{Name: "grid", Keys: map[string]any{"crs": "EPSG:32718", "cell_size_m": 500.0}},
		{Name: "layers.biomass", Notes: []string{"a note\nfactor = 2"}, Keys: map[string]any{"path": odd, "unit": "t/yr", "band": 2}},
		{Name: "layers.candidate_zone", Keys: map[string]any{"table": "a.b"}},
		{Name: "layers.constraints", Keys: map[string]any{"path": "a.shp"}},
		{Name: "layers.constraints", Keys: map[string]any{"path": "b.shp", "forbids": []string{"siting"}}},
		plant("a"), plant("b"), plant("c"),
	})
	biomass := s.Layers.Biomass
	if biomass.Path != odd || biomass.Band != 2 || biomass.Factor != 0 || s.Layers.CandidateZone.Table != "a.b" ||
		len(s.Layers.Constraints) != 2 || len(s.PlantTypes) != 3 || s.PlantTypes[2].Name != "c" ||
		s.PlantTypes[0].Investment != 0 || s.Finance.ElectricityPerMWh != 0 || s.Costs != (Costs{}) || !strings.Contains(text, "# haul_per_t_km") {
		t.Errorf("the draft is\n%s", text)
	}
	if _, err := Draft([]Section{{Name: "a]\n[b", Keys: map[string]any{"c": 1}}}); err == nil {
		t.Error("a name with a line break was written")
	}
}
