// Package demo writes a small synthetic region and a scenario that uses every kind of layer.
// Nothing in it is real: the land is drawn from fixed seeds, in the open Pacific west of Chile.
package demo

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

const scenarioFile = "scenario.toml"

//go:embed scenario.toml
var scenarioText []byte

// Write puts the demo in dir, which it creates if need be. Files that are already as it would
// write them are left alone. If any other is in the way, it writes nothing.
func Write(dir string) (scenarioPath string, err error) {
	contents := files()
	scenarioPath = filepath.Join(dir, scenarioFile)
	var absent []string
	for _, name := range slices.Sorted(maps.Keys(contents)) {
		path := filepath.Join(dir, name)
		present, err := os.ReadFile(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			absent = append(absent, name)
		case err != nil:
			return "", unusable(dir, err)
		case !bytes.Equal(present, contents[name]):
			return "", &problem.Input{
				File: path, Cause: "this differs from the demo's own file, and will not be overwritten",
				Remedy: "name another folder or, to run the files as they are, use `fuelshed run " + scenarioPath + "`",
			}
		}
	}
	for _, name := range absent {
		if err := create(filepath.Join(dir, name), contents[name]); err != nil {
			return "", unusable(dir, err)
		}
	}
	return scenarioPath, nil
}

func unusable(dir string, cause error) error {
	return &problem.Input{File: dir, Cause: fmt.Sprintf("the demo cannot be written here (%v)", cause), Remedy: "name a folder that you may write to"}
}

// create leaves no partial file, which the next attempt would take for the user's own.
func create(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

func files() map[string][]byte {
	layers := map[string][]byte{
		"region.geojson":      geoJSON([]feature{polygon(outline(), properties{Name: "Synthetic demo region"})}),
		"biomass.asc":         asciiGrid(2, residueTPerHaYear),
		"forest_types.asc":    asciiGrid(0, func(p point) float64 { return float64(forestAt(p)) }),
		"elevation.asc":       asciiGrid(0, elevationM),
		"roads.geojson":       geoJSON(roadFeatures()),
		"power_lines.geojson": geoJSON(powerLines()),
		"river.geojson":       geoJSON([]feature{line(river(), properties{Name: "Long River"})}),
		"lake.geojson":        geoJSON([]feature{polygon(lake.ring(), properties{Name: "Mirror Lake"})}),
		"parks.geojson":       geoJSON(parkFeatures()),
		"zoning.geojson":      geoJSON([]feature{polygon(industrialZone.ring(), properties{Name: "Industry allowed"})}),
		"districts.geojson":   geoJSON(districts()),
		"habitats.geojson":    geoJSON(habitats()),
		"towns.csv":           pointTable("heat_mwh", towns),
		"mills.csv":           pointTable("tonnes_per_year", mills),
	}
	all := map[string][]byte{scenarioFile: scenarioText}
	for name, content := range layers {
		all[filepath.Join("layers", name)] = content
		if filepath.Ext(name) == ".asc" {
			all[filepath.Join("layers", name[:len(name)-len("asc")]+"prj")] = []byte(esriProjection)
		}
	}
	return all
}
