package etl

import (
	"context"
	"fmt"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// heatMarginM is how far beyond the grid a heat-density raster is read: a plant at the edge may sell to a town outside.
const heatMarginM = 25_000

// vectorConsumers stores features that buy heat. Only a layer with no demand_field has unlimited demand.
func (w *load) vectorConsumers(ctx context.Context, rows []featureRow) error {
	if w.Layer.Unit == scenario.UnitMWhPerHaYear || w.Layer.MinMWhPerHa != 0 {
		return &problem.Input{
			Cause:  "it holds features, and only a raster has a demand per hectare",
			Remedy: "remove unit and min_mwh_per_ha, and set demand_field to each feature's MWh a year",
		}
	}
	isBlank := func(row featureRow) bool { return row.value == nil }
	if w.Layer.DemandField != "" && slices.ContainsFunc(rows, isBlank) {
		blanks := 0
		for i, row := range rows {
			if isBlank(row) {
				rows[i].value = new(0.0)
				blanks++
			}
		}
		w.warn(fmt.Sprintf("the demand in field %q is blank for %s of %s; a blank counts as no demand",
			w.Layer.DemandField, figure.Whole(blanks), figure.Count(len(rows), "consumer")))
	}
	return w.storeFeatures(ctx, rows, w.role.Vector)
}

// rasterConsumers makes one consumer of each patch of pixels above the least heat density.
func (w *load) rasterConsumers(ctx context.Context, from source) error {
	switch {
	case w.Layer.DemandField != "":
		return &problem.Input{Cause: "it holds a raster, on which demand_field has no effect", Remedy: "remove that key; the pixels hold the demand"}
	case w.Layer.Unit == "":
		return &problem.Input{
			Cause:  "it holds a raster, and no unit is stated",
			Remedy: fmt.Sprintf("set unit to %q if a pixel holds its own demand, or to %q", scenario.UnitMWhPerYear, scenario.UnitMWhPerHaYear),
		}
	}
	w.Layer.BufferM = heatMarginM
	placed, err := w.place(ctx, from, w.Layer.Band)
	if err != nil {
		return err
	}
	patches, err := placed.Patches(ctx, w.pixelDemandMWh)
	if err == nil {
		err = w.checkRange(placed, w.possible())
	}
	if err != nil {
		return err
	}
	if len(patches) == 0 {
		return &problem.Input{
			Cause:  fmt.Sprintf("no pixel on or near the grid has more than %g MWh a hectare", w.Layer.MinMWhPerHa),
			Remedy: "check unit, band and crs, or lower min_mwh_per_ha",
		}
	}
	rows := make([]featureRow, len(patches))
	for i, patch := range patches {
		rows[i] = featureRow{value: new(patch.Amount), shape: w.keepPolygons(patch.Polygons...)}
	}
	w.noteRows(rows)
	return w.storeFeatures(ctx, rows, scenario.KeepAreas)
}

// pixelDemandMWh is 0 for a pixel that has no data or too low a density.
func (w *load) pixelDemandMWh(value, hectares float64) float64 {
	mwh := value
	if w.Layer.Unit == scenario.UnitMWhPerHaYear {
		mwh *= hectares
	}
	if mwh > w.Layer.MinMWhPerHa*hectares {
		return mwh
	}
	return 0
}
