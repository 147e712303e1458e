package vector

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/tabular"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// FromPoints reads a CSV file or a workbook.
func FromPoints(ctx context.Context, layer scenario.Layer, target Target) (*Set, error) {
	s, err := newSet(layer, target)
	if err != nil {
		return nil, err
	}
	layer = withoutJoinedKeys(layer)
	table, err := tabular.ReadPoints(layer)
	if err != nil {
		return nil, err
	}
	s.Format, s.noun, s.FileWarnings = "table of points", "line", table.Warnings
	s.namedXY = table.NamedXY
	s.fields = slices.DeleteFunc(s.fields, func(f field) bool { return f.key == "x_field" || f.key == "y_field" })
	amounts := []string{layer.DemandField, layer.SiteField}
	if !layer.Role.Spec().FieldIsClass {
		amounts = append(amounts, layer.Field)
	}
	positions, err := s.bind(table.Columns, func(i int) bool {
		return slices.ContainsFunc(amounts, func(name string) bool { return strings.EqualFold(name, table.Columns[i]) })
	})
	if err != nil {
		return nil, err
	}
	for _, row := range table.Rows {
		f := Feature{Number: row.Line, Shape: s.keepPoint(row.X, row.Y), values: make([]*string, len(positions))}
		for i, position := range positions {
			if position != absent && row.Values[position] != "" {
				f.values[i] = &row.Values[position]
			}
		}
		s.Features = append(s.Features, f)
	}
	// Filtering first lets where leave out a row whose coordinates are wrong.
	if err := s.applyFilter(); err != nil {
		return nil, err
	}
	return s, s.reprojectPoints(ctx, table.LatLon)
}

func (s *Set) keepPoint(x, y float64) *Kept { return s.keep(Shape{Points: []float64{x, y}}) }

// placeByFields gives the rows of a table with no geometry their points.
func (s *Set) placeByFields(ctx context.Context) error {
	if s.layer.XField == "" || s.layer.YField == "" {
		return &problem.Input{Cause: "it has no geometry", Remedy: "if it holds points, set x_field and y_field"}
	}
	for i, f := range s.Features {
		x, err := s.Number(f, s.layer.XField)
		if err != nil {
			return err
		}
		y, err := s.Number(f, s.layer.YField)
		if err != nil {
			return err
		}
		if !math.IsNaN(x + y) {
			s.Features[i].Shape = s.keepPoint(x, y)
		}
	}
	startsWith := func(name, prefix string) bool { return strings.HasPrefix(strings.ToLower(name), prefix) }
	return s.reprojectPoints(ctx, startsWith(s.layer.XField, "lon") && startsWith(s.layer.YField, "lat"))
}

// reprojectPoints moves features of one point each to the grid's system.
func (s *Set) reprojectPoints(ctx context.Context, latLon bool) error {
	var implied gdal.CRS
	if latLon {
		implied = gdal.WGS84
	}
	inDegrees, err := s.useSystem(ctx, implied)
	if err != nil {
		return err
	}
	var placed []*Feature
	var points []gdal.Point
	for i, f := range s.Features {
		if f.Shape.Empty() {
			continue
		}
		box := f.Shape.Bounds()
		if placed, points = append(placed, &s.Features[i]), append(points, gdal.Point{X: box.XMin, Y: box.YMin}); inDegrees {
			if err := s.checkDegrees(box); err != nil {
				return s.at(f, err)
			}
		}
	}
	moved, err := gdal.Transform(ctx, s.CRS, s.target.CRS, points)
	if err != nil {
		return err
	}
	lost := 0
	for i, f := range placed {
		if f.Shape = s.keepPoint(moved[i].X, moved[i].Y); math.IsNaN(moved[i].X) {
			lost++
		}
	}
	if lost == 0 {
		return nil
	}
	// A true latitude and longitude fails only a quarter of the way round the world from the grid.
	if !inDegrees || lost == len(placed) {
		return s.unplaceable(lost)
	}
	s.Features = slices.DeleteFunc(s.Features, func(f Feature) bool { return math.IsNaN(f.Shape.Bounds().XMin) })
	s.warn("points too far away for the grid's system were left out")
	return nil
}
