package vector

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/base/textfile"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// maxExpectedFeatures bounds the memory that is set aside on the word of a file, which may be damaged.
const maxExpectedFeatures = 4_000_000

// FromFile reads a file that GDAL has described. guessed is the encoding that it was recoded from, if that was a guess.
func FromFile(ctx context.Context, file gdal.Dataset, listed []gdal.LayerInfo, layer scenario.Layer, target Target, guessed string) (*Set, error) {
	s, err := newSet(layer, target)
	if err != nil {
		return nil, err
	}
	chosen, err := chooseLayers(listed, layer)
	if err != nil {
		return nil, err
	}
	if guessed != "" {
		s.warnOfGuess(guessed)
	}
	for _, info := range chosen {
		query := gdal.Query{MayCurve: info.MayCurve, IDName: info.IDName}
		if len(listed) > 1 {
			query.Layer = info.Name
		}
		before := s.Features
		err := s.readLayer(ctx, file, info, query)
		// Some writers put curves in a layer that declares polygons.
		if fault, ok := errors.AsType[*problem.Input](err); ok && fault.Cause == unknownKind && !query.MayCurve {
			s.Features, query.MayCurve = before, true
			err = s.readLayer(ctx, file, info, query)
		}
		if err != nil {
			return nil, err
		}
	}
	switch err = s.applyFilter(); {
	case err != nil:
	case len(chosen) > 0 && !chosen[0].Spatial:
		err = s.placeByFields(ctx)
	case s.unplaced > 0 && slices.ContainsFunc(s.Features, func(f Feature) bool { return f.Shape.Empty() }):
		err = s.unplaceable(s.unplaced)
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

func chooseLayers(listed []gdal.LayerInfo, layer scenario.Layer) ([]gdal.LayerInfo, error) {
	var usable, named []gdal.LayerInfo
	var names []string
	for _, info := range listed {
		if info.Name == layer.Layer {
			return []gdal.LayerInfo{info}, nil
		}
		isRoads := strings.HasPrefix(info.Name, UsualRoads) || info.Driver == "OSM" && info.Name == "lines"
		if strings.EqualFold(info.Name, layer.Layer) || layer.Layer == "" && layer.Role == scenario.RoleRoads && isRoads {
			named = append(named, info)
		}
		if info.Spatial && info.Features != 0 || !info.Spatial && layer.XField != "" || len(listed) == 1 {
			usable, names = append(usable, info), append(names, info.Name)
		}
	}
	switch {
	case len(named) == 1:
		return named, nil
	case layer.Layer == files.EveryLayer || layer.Layer == "" && len(usable) <= 1:
		return usable, nil
	}
	return nil, &problem.Input{
		Cause:  fmt.Sprintf("it holds the layers %q", names),
		Remedy: `set layer to the one to read, or to "*" for all`,
	}
}

func (s *Set) readLayer(ctx context.Context, file gdal.Dataset, info gdal.LayerInfo, query gdal.Query) (err error) {
	s.Format = info.Driver
	if strings.HasPrefix(info.Driver, "GeoJSON") {
		if err := s.checkGeoJSON(file.Name, info); err != nil {
			return err
		}
	}
	crosses := false
	if info.Spatial && info.Features != 0 {
		if crosses, err = s.chooseTransform(ctx, file, info, &query); err != nil {
			return err
		}
	}
	if info.Driver == "ESRI Shapefile" && info.Fields == nil && len(s.fields) > 0 && s.fields[0].key != "" {
		return &problem.Input{Cause: "it has no fields", Remedy: "put its .dbf file beside it"}
	}
	// Writers mark a Shapefile as Latin-1 by default, whatever it holds.
	encoding := ""
	if info.Driver == "ESRI Shapefile" && (s.layer.Encoding != "" || info.Encoding == "ISO-8859-1" || info.Encoding == "CP1252") {
		query.RawText, encoding = true, s.layer.Encoding
		if encoding == "" && info.EncodingStated {
			encoding = "windows-1252"
		}
	} else if !strings.Contains(info.Driver, "JSON") && !strings.Contains(info.Driver, "KML") {
		encoding = s.layer.Encoding
	}
	first := len(s.Features)
	var positions []int
	if query.Window == nil && info.Features > 0 {
		s.Features = slices.Grow(s.Features, min(info.Features, maxExpectedFeatures))
	}
	unplaced, err := s.target.Spool.readOnce(ctx, file, query, func(r row) (err error) {
		if len(s.Features) == first {
			if positions, err = s.bindFields(r.fields, encoding); err != nil {
				return err
			}
		}
		f := Feature{Number: len(s.Features) + 1, Shape: r.shape, values: make([]*string, len(positions))}
		for i, position := range positions {
			if position != absent && r.values[position] != nil {
				f.values[i] = new(plainValue(*r.values[position], r.fields[position].Type))
			}
		}
		if s.Features = append(s.Features, f); f.Number%1000 == 0 {
			progress.Within(ctx, f.Number-first, info.Features, "features")
		}
		return s.at(f, r.fault)
	})
	read := len(s.Features) - first
	switch {
	case err != nil:
		return err
	case info.Driver == "FlatGeobuf" && query.Window == nil && read < info.Features:
		return gdal.Unreadable(fmt.Sprintf("it ends after %d of its %d features", read, info.Features))
	}
	if s.unplaced += unplaced; crosses {
		if err := s.reproject(ctx, first, true); err != nil {
			return err
		}
	}
	return s.decodeText(s.Features[first:], encoding)
}

// chooseTransform decides the layer's coordinate system, and how to get from it to the grid's.
// That is left to reproject if a shape crosses the antimeridian, since ogr2ogr would take it the long way round.
func (s *Set) chooseTransform(ctx context.Context, file gdal.Dataset, info gdal.LayerInfo, query *gdal.Query) (crosses bool, err error) {
	inDegrees, err := s.useSystem(ctx, info.CRS)
	if err != nil {
		return false, err
	}
	if inDegrees {
		if err := s.checkDegrees(info.Extent); err != nil {
			return false, err
		}
		if crosses, err = crossesSeam(ctx, file, info, *query); crosses || err != nil {
			return crosses, err
		}
	}
	if s.CRS.Name() != string(s.target.CRS) {
		query.From, query.To, query.MaxEdge = s.CRS, s.target.CRS, maxEdge(inDegrees)
	}
	if !inDegrees || s.target.Area == nil || info.Extent.XMax-info.Extent.XMin < 2*reachDegrees || info.Extent.XMax > 180.1 {
		return false, nil
	}
	longitude, err := s.gridLongitude(ctx)
	if err == nil && math.Abs(longitude) < 170 {
		query.Window = []gdal.Point{{X: longitude - reachDegrees, Y: -90}, {X: longitude + reachDegrees, Y: 90}}
		s.warnOfReach()
	}
	return false, err
}

func (s *Set) bindFields(fields []gdal.Field, encoding string) ([]int, error) {
	names := make([]string, len(fields))
	for i, column := range fields {
		decoded, _, _ := textfile.Decode([]byte(column.Name), encoding)
		names[i] = cmp.Or(decoded, column.Name)
	}
	return s.bind(names, func(i int) bool { return fields[i].IsNumeric() })
}

// plainValue writes dates in the manner of ISO 8601, as a filter does.
func plainValue(text, sqlType string) string {
	if strings.EqualFold(sqlType, "date") || strings.EqualFold(sqlType, "timestamp") {
		return strings.ReplaceAll(text, "/", "-")
	}
	return text
}

func (s *Set) unplaceable(features int) error {
	return &problem.Input{
		Cause:  fmt.Sprintf("%s cannot be converted from %s to the grid's %s", figure.Count(features, "feature"), s.CRS.Name(), s.target.CRS.Name()),
		Remedy: "check crs, and that latitude and longitude are not swapped, or clip the layer to the region",
	}
}
