package etl

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// maxOffGridM is so far from the grid that a constraint with nothing nearer must be the wrong file, or in the wrong system.
const maxOffGridM = 100_000

func (w *load) vector(ctx context.Context, set *vector.Set) error {
	w.summary.Description = fmt.Sprintf("%s, %s, %s", set.Format, figure.Count(len(set.Features), "feature"), set.CRS.Name())
	w.summary.Warnings = set.FileWarnings
	for _, warning := range set.Warnings {
		w.warn(warning)
	}
	if len(set.Features) == 0 {
		if !w.role.MayBeEmpty {
			return &problem.Input{Cause: "it has no features", Remedy: "check that it is the right file, and that it was exported whole"}
		}
		w.summary.Description = "no features"
		w.warn("it has no features")
		return nil
	}
	keep := w.role.Vector
	rows, err := w.featureRows(set, keep)
	if err != nil {
		return err
	}
	w.noteRows(rows)
	set.Features = nil // frees them
	switch {
	case w.Layer.Role == scenario.RoleBiomass:
		return w.vectorTonnes(ctx, rows, set.CRS.Name())
	case w.Layer.Role == scenario.RoleBiomassType:
		return w.vectorClasses(ctx, rows, set.CRS.Name())
	case w.Layer.Role == scenario.RoleConsumers:
		return w.vectorConsumers(ctx, rows)
	case w.Layer.Role == scenario.RoleConstraint:
		rows, err = w.nearConstraints(rows, set)
	case keep == scenario.KeepAreas && !slices.ContainsFunc(rows, w.isNear):
		err = noOverlap(set.CRS.Name())
	}
	if err != nil {
		return err
	}
	return w.storeFeatures(ctx, rows, keep)
}

func (w *load) isNear(row featureRow) bool {
	return vector.Gap(row.shape.Bounds(), w.Grid.Bounds()) <= w.Layer.BufferM
}

func (w *load) nearConstraints(rows []featureRow, set *vector.Set) ([]featureRow, error) {
	if vector.Gap(w.summary.Reading.Extent, w.Grid.Bounds()) > maxOffGridM+w.Layer.BufferM {
		return nil, noOverlap(set.CRS.Name())
	}
	rows = slices.DeleteFunc(rows, func(row featureRow) bool { return !w.isNear(row) })
	if len(rows) == 0 {
		w.warn("none of its features overlaps the grid, so it forbids nothing")
	}
	return rows, nil
}

// featureRows gives each feature the rows of its role, and accounts for those that get none.
func (w *load) featureRows(set *vector.Set, keep scenario.VectorUse) ([]featureRow, error) {
	if err := w.checkFieldIsNamed(); err != nil {
		return nil, err
	}
	rows := make([]featureRow, 0, len(set.Features))
	var shapeless, notAreas, valueless int
	for _, f := range set.Features {
		shapes := w.shapesToKeep(f.Shape, keep)
		attributes, err := w.attributes(set, f)
		switch {
		case err != nil:
			return nil, err
		case f.Shape.Empty():
			shapeless++
		case shapes == nil:
			notAreas++
		case attributes == nil:
			valueless++
		}
		for _, row := range attributes {
			for _, row.shape = range shapes {
				rows = append(rows, row)
			}
		}
	}
	for _, omitted := range []struct {
		count       int
		why, remedy string
	}{
		{shapeless, "no geometry", "export it again with its geometry"},
		{notAreas, "no area", "this layer needs polygons, not lines or points"},
		{valueless, "no value", "check field and nodata"},
	} {
		if omitted.count > 0 && len(rows) == 0 {
			return nil, &problem.Input{Cause: "nothing is left after " + figure.Count(omitted.count, "feature") + " with " + omitted.why, Remedy: omitted.remedy}
		}
		if omitted.count > 0 {
			w.warn("left out " + figure.Count(omitted.count, "feature") + " with " + omitted.why)
		}
	}
	return w.withoutSubtotals(rows), nil
}

func (w *load) checkFieldIsNamed() error {
	if w.role.FieldHolds != "" && w.Layer.Field+w.Layer.SiteField == "" {
		return &problem.Input{Cause: "it holds features, and no field is named", Remedy: "set field to the one with " + w.role.FieldHolds}
	}
	return nil
}

func (w *load) shapesToKeep(shape *vector.Kept, keep scenario.VectorUse) (shapes []*vector.Kept) {
	switch highest := shape.Dimension(); {
	case shape.Empty() || keep == scenario.KeepAreas && highest != vector.Polygons:
	case keep == scenario.KeepParts:
		for dimension := range highest + 1 {
			if part := shape.Only(dimension); !part.Empty() {
				shapes = append(shapes, part)
			}
		}
	case keep == scenario.KeepEachPoint && highest == vector.Points:
		for point := range slices.Chunk(shape.Read().Points, 2) {
			shapes = append(shapes, w.kept.spool.Keep(vector.Shape{Points: point}))
		}
	default:
		shapes = []*vector.Kept{shape.Only(highest)}
	}
	return shapes
}

// attributes gives a feature's rows without their shapes, or none if it lacks a value that its role needs.
func (w *load) attributes(set *vector.Set, f vector.Feature) (rows []featureRow, err error) {
	layer := w.Layer
	row := featureRow{name: set.Text(f, layer.NameField)}
	addValued := func(field string, class *string, factor float64) {
		value, fault := numberWithin(set, f, field, w.possible())
		if fault != nil {
			err = fault
		} else if !math.IsNaN(value) {
			rows = append(rows, featureRow{name: row.name, class: class, value: new(value * factor)})
		}
	}
	switch layer.Role {
	case scenario.RoleBiomass:
		addValued(layer.Field, nil, 1)
		if err == nil {
			err = w.checkStand(set, f, rows)
		}
	case scenario.RoleEnvironment:
		addValued(layer.Field, new(classPerTonne), 1)
		addValued(layer.SiteField, new(classPerSite), 1)
	case scenario.RoleRoads:
		var level float64
		if level, err = set.Level(f); level != 0 {
			row.value = &level
		}
		row.class = set.Text(f, layer.Field)
		rows = append(rows, row)
	case scenario.RoleExistingPlants:
		factor := 1.0
		if layer.Unit == scenario.UnitMegawatts {
			factor = layer.TonnesPerMW
		}
		addValued(layer.Field, nil, factor)
	case scenario.RoleConsumers:
		if addValued(layer.DemandField, nil, 1); rows == nil {
			rows = append(rows, row)
		}
	default:
		if w.role.Quantity != "" {
			addValued(layer.Field, nil, 1)
		} else if row.class = set.Text(f, layer.Field); row.class != nil || w.role.FieldHolds == "" {
			rows = append(rows, row)
		}
	}
	return rows, err
}

func numberWithin(set *vector.Set, f vector.Feature, field string, allowed raster.Range) (float64, error) {
	value, err := set.Amount(f, field)
	if err == nil && (value < allowed.Low || value > allowed.High) {
		stored, _ := set.Number(f, field)
		err = set.Fault(f, fmt.Sprintf("field %q holds %.10g, which cannot be %s", field, value, allowed.Quantity),
			fmt.Sprintf("correct it, or if that stands for no data, set nodata = %.10g for this layer", stored))
	}
	return value, err
}
