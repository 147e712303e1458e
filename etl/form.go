package etl

import (
	"bytes"
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/tabular"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/textfile"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

var jsonStart = regexp.MustCompile(`^[^!-~]*(\{|$)`)

func formOf(path string) (files.Kind, error) {
	head, err := files.Head(path)
	switch {
	case err != nil:
		return 0, err
	case head != nil && len(head) == 0:
		return 0, gdal.Unreadable("it is empty")
	case files.Ext(path) == ".geojson" && !jsonStart.Match(bytes.ReplaceAll(head, []byte{0}, nil)):
		return 0, &problem.Input{Cause: "it is not GeoJSON, which starts with {", Remedy: "remove what stands before that, or export it again"}
	case files.IsRasterVRT(head) || files.IsEsriASCII(head) || files.IsRawRaster(path):
		return files.Raster, nil
	case files.IsVectorVRT(head):
		return files.Vector, nil
	}
	return files.KindOf(path), nil
}

// probe asks GDAL what a file is. A GeoPackage may hold both rasters and features.
func (o *opener) probe(ctx context.Context, file gdal.Dataset) (files.Kind, []gdal.LayerInfo, error) {
	listed, vectorErr := file.DescribeLayers(ctx)
	if vectorErr != nil && !problem.IsInput(vectorErr) {
		return 0, nil, vectorErr
	}
	hasFeatures := slices.ContainsFunc(listed, func(info gdal.LayerInfo) bool { return info.Spatial })
	isNamed := slices.ContainsFunc(listed, func(info gdal.LayerInfo) bool { return strings.EqualFold(info.Name, o.layer.Layer) })
	if isNamed || vectorErr == nil && (!o.layer.Role.TakesRaster() || o.namesFields()) {
		return files.Vector, listed, nil
	}
	if hasFeatures && o.layer.Layer != "" && listed[0].Driver == "GPKG" {
		file.Name = `GPKG:"` + file.Name + `":` + o.layer.Layer // or a misspelt name would get the only raster
	}
	_, rasterErr := file.DescribeRaster(ctx)
	switch {
	case rasterErr != nil && !problem.IsInput(rasterErr):
		return 0, nil, rasterErr
	case rasterErr != nil:
		return files.Vector, listed, vectorErr
	case hasFeatures && o.layer.Role.TakesVector() && o.layer.Layer == "" && o.layer.Band == 0 && o.layer.Values == nil:
		return 0, nil, &problem.Input{Cause: "it holds both a raster and features", Remedy: "set layer to the one to read"}
	}
	return files.Raster, nil, nil
}

// namesFields reports whether the layer's keys show that it is features. A raster of consumers must state a unit.
func (o *opener) namesFields() bool {
	return o.layer.Role == scenario.RoleConsumers && o.layer.Unit == "" ||
		o.layer.DemandField+o.layer.Where+o.layer.Field+o.layer.NameField+o.layer.SiteField+o.layer.XField+o.layer.YField != ""
}

// openTabular reads text as a matrix if it has the grid's shape, and else as points or shapes.
func (o *opener) openTabular(ctx context.Context) error {
	head, err := files.Head(o.layer.AbsPath)
	if err != nil {
		return err
	}
	var matrixErr error
	if isWorkbook := bytes.HasPrefix(head, []byte("PK")); o.layer.Role.TakesRaster() && !o.namesFields() && !isWorkbook {
		if matrixErr = o.openMatrix(); matrixErr == nil || !o.layer.Role.TakesVector() {
			return matrixErr
		}
	}
	o.features, err = vector.FromPoints(ctx, o.layer, o.target)
	if problem.IsInput(err) && o.layer.XField == "" && !hasWKTColumn(o.layer) {
		if shapes, shapesErr := vector.FromShapes(ctx, o.layer, o.target); !errors.Is(shapesErr, vector.ErrNoShapes) && (shapesErr == nil || matrixErr == nil) {
			o.features, err = shapes, shapesErr
		}
	}
	if err != nil && matrixErr != nil && looksLikeMatrix(head, o.layer.Role) {
		return matrixErr
	}
	return err
}

var wktColumn = regexp.MustCompile(`(?i)^\x{feff}?([^\n]*[,;\t])?"?WKT"?[,;\t\r\n]`)

// hasWKTColumn recognises the CSV that QGIS and ogr2ogr write for shapes, and that GDAL reads back.
func hasWKTColumn(layer scenario.Layer) bool {
	head, _ := files.Head(layer.AbsPath)
	return files.Ext(layer.AbsPath) == ".csv" && layer.XField == "" && wktColumn.Match(head) && !bytes.Contains(head, []byte("SRID="))
}

var wordPattern = regexp.MustCompile(`[A-DF-Za-df-z]`)

// looksLikeMatrix chooses which reader's error to show. Points have a header, and most layers are never points.
func looksLikeMatrix(head []byte, role scenario.Role) bool {
	if use := role.Spec().Vector; use != scenario.KeepEachPoint && use != scenario.KeepParts {
		return true
	}
	text, _, _ := textfile.Decode(head, "")
	first, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return !wordPattern.MatchString(first)
}

func (o *opener) openMatrix() error {
	if o.grid == nil {
		return &problem.Input{Cause: "a bare matrix has no coordinates of its own", Remedy: "set grid.bounds to the area that it covers"}
	}
	values, err := tabular.ReadMatrix(o.layer, o.grid.Rows, o.grid.Columns)
	if err != nil {
		return err
	}
	o.setRaster(func(layer scenario.Layer) (*raster.Raster, error) {
		_, err := raster.ChooseBand(layer.Band, 1)
		return raster.FromMatrix(values, *o.grid, o.target.CRS), err
	})
	return nil
}
