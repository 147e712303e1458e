package proposal

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func layerOf(name string, shape Shape, fields ...string) Layer {
	l := Layer{Path: "/study/data/" + name, Shape: shape, CRS: "EPSG:4326", Features: 1}
	for _, field := range fields {
		l.Fields = append(l.Fields, Field{Name: field})
		l.Fields[len(l.Fields)-1].AddNumber(2.5)
	}
	return l
}

func drafted(t *testing.T, layers ...Layer) string {
	t.Helper()
	text, err := New(layers, "/study").Text()
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestRolesGoByShapeNameAndFields(t *testing.T) {
	for _, c := range []struct {
		layer Layer
		want  scenario.Role
	}{
		{layerOf("RedVial_2020.shp", Lines), scenario.RoleRoads},
		{layerOf("roads.shp", Polygons), ""},
		{layerOf("dist_to_roads.tif", Raster), scenario.RoleRoadDistance},
		{layerOf("Áreas protegidas.gpkg", Polygons), scenario.RoleConstraint},
		{layerOf("export.geojson", Lines, "VOLTAGE"), scenario.RolePowerGrid},
		{layerOf("comunas.shp", Polygons, "residue_t"), scenario.RoleBiomass},
		{layerOf("S38W073.hgt", Raster), scenario.RoleElevation},
		{layerOf("demography.tif", Raster), ""},
	} {
		if got := c.layer.likelyRole(); got != c.want {
			t.Errorf("%s is %q, want %q", c.layer.Path, got, c.want)
		}
	}
}

func TestNoUnitIsGuessed(t *testing.T) {
	for field, isMWhAYear := range map[string]bool{"heat_mwh": true, "mwh_per_year": true, "heat": false, "heat_gwh": false, "heat_mwh_month": false} {
		text := drafted(t, layerOf("towns.csv", Points, field), layerOf("biomass_t_ha_yr.tif", Raster, "pixels"), layerOf("mills.csv", Points, "tonnes"))
		if strings.Contains(text, "\nunit") || strings.Contains(text, "\ndemand_field") != isMWhAYear {
			t.Errorf("with %s:\n%s", field, text)
		}
	}
}

func TestTilesAreJoinedButYearsAreNot(t *testing.T) {
	for west, want := range map[float64]string{12: `["data/agb_0.tif","data/agb_1.tif"]`, 11: `"data/agb_0.tif"`} {
		var layers []Layer
		for i, x := range []float64{11, west} {
			layers = append(layers, layerOf(fmt.Sprintf("agb_%d.tif", i), Raster, "pixels"))
			layers[i].Degrees = &grid.Bounds{XMin: x, XMax: x + 1, YMin: 47, YMax: 48}
		}
		if text := drafted(t, layers...); !strings.Contains(text, "\npath = "+want) {
			t.Errorf("no %s in:\n%s", want, text)
		}
	}
}
