package demo

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func TestScenarioIsCleanAndComplete(t *testing.T) {
	path, err := Write(filepath.Join(t.TempDir(), "new", "demo"))
	if err != nil {
		t.Fatal(err)
	}
	s, err := scenario.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := s.ValidateForRun(); err != nil || s.Warnings() != nil {
		t.Errorf("got %v, %q", err, s.Warnings())
	}
	roles := map[scenario.Role]bool{}
	for _, layer := range s.Layers.All() {
		roles[layer.Role] = true
		if _, err := os.Stat(layer.AbsPath); err != nil {
			t.Error(err)
		}
	}
	if len(roles) != 12 {
		t.Errorf("the layers are %v", roles)
	}
}

func TestLeavesTheUsersFilesAlone(t *testing.T) {
	dir := t.TempDir()
	path, _ := Write(dir)
	if _, err := Write(dir); err != nil {
		t.Fatalf("writing again: %v", err)
	}
	towns := filepath.Join(dir, "layers", "towns.csv")
	if os.Remove(towns) != nil || os.WriteFile(path, []byte("mine"), 0o600) != nil {
		t.Fatal("cannot edit the demo")
	}
	if _, err := Write(dir); !problem.IsInput(err) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v", err)
	}
	kept, _ := os.ReadFile(path)
	if _, err := os.Stat(towns); string(kept) != "mine" || err == nil {
		t.Errorf("the refusal wrote something: the scenario is %.20q", kept)
	}
	if _, err := Write(path); !problem.IsInput(err) {
		t.Errorf("with a file for a folder: %v", err)
	}
}

func TestRoadsStayOnLandAndHaveTwoBridges(t *testing.T) {
	bridges := 0
	for _, road := range roadFeatures() {
		for i, p := range road.points {
			if i > 0 && isNorthOfRiver(p) != isNorthOfRiver(road.points[i-1]) {
				bridges++
			}
		}
		if slices.ContainsFunc(road.points, func(p point) bool { return region.depth(p) < 0 || lake.depth(p) > 0 }) {
			t.Errorf("the road from %v leaves the land", road.points[0])
		}
	}
	if bridges != 2 {
		t.Errorf("%d bridges", bridges)
	}
}

func TestRastersCoverTheRegion(t *testing.T) {
	for _, p := range outline() {
		if p.x < 0 || p.x > widthKM || p.y < 0 || p.y > heightKM {
			t.Fatalf("the outline reaches %v", p)
		}
	}
}
