// Package survey looks at the layers in a folder, with no scenario to say what they are.
package survey

import (
	"cmp"
	"context"
	"errors"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/tabular"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/textfile"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/proposal"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Of a larger layer, the first features or the middle of the raster are read.
const (
	maxFeatures   = 100_000
	maxSidePixels = 5000
)

// File describes each layer in a file of the given kind.
func File(ctx context.Context, path string, kind files.Kind, scratch string) ([]proposal.Layer, error) {
	if kind == files.Tabular {
		layer, err := points(path)
		return []proposal.Layer{layer}, err
	}
	scratch, err := os.MkdirTemp(scratch, "part")
	if err != nil {
		return nil, err
	}
	file := gdal.Dataset{Dir: filepath.Dir(path)}
	if file.Name, _, err = files.AsUTF8(path, "", scratch); err != nil {
		return nil, err
	}
	if kind != files.Raster {
		layers, err := features(ctx, file)
		if kind == files.Vector || len(layers) > 0 || err != nil && !problem.IsInput(err) {
			return layers, err
		}
	}
	layer, err := pixels(ctx, file)
	return []proposal.Layer{layer}, err
}

func pixels(ctx context.Context, file gdal.Dataset) (proposal.Layer, error) {
	layer := proposal.Layer{Shape: proposal.Raster}
	r, err := raster.FromFile(ctx, file, scenario.Layer{}, nil)
	if err != nil {
		// Any system will do to read the values of a raster that states none.
		var withoutCRS error
		if r, withoutCRS = raster.FromFile(ctx, file, scenario.Layer{CRS: string(gdal.WGS84)}, nil); withoutCRS != nil {
			return layer, err
		}
		r.CRS = ""
	}
	layer.Size = [2]int{r.Size.X, r.Size.Y}
	whole := image.Rectangle{Max: r.Size}
	window := image.Rect(-maxSidePixels/2, -maxSidePixels/2, maxSidePixels/2, maxSidePixels/2).Add(r.Size.Div(2)).Intersect(whole)
	layer.Sampled = window != whole
	band := proposal.Field{Name: "pixels"}
	if r.Unit != "" {
		band.Name += " (the file says " + strconv.Quote(r.Unit) + ")"
	}
	err = r.ReadStored(ctx, window, func(_ int, row []float64) error {
		for x, stored := range row {
			isRepeat := x > 0 && stored == row[x-1]
			if !isRepeat && !slices.ContainsFunc(r.NoData, func(none float64) bool { return raster.Same(stored, none) }) {
				band.AddNumber(stored*r.Scale + r.Offset)
			}
		}
		return nil
	})
	if layer.Fields = []proposal.Field{band}; err != nil {
		return layer, err
	}
	first, last := r.Affine.ToWorld(overlay.Point{}), r.Affine.ToWorld(overlay.Point{X: float64(r.Size.X), Y: float64(r.Size.Y)})
	return layer, locate(ctx, &layer, r.CRS, around([]gdal.Point{first, last}))
}

func features(ctx context.Context, file gdal.Dataset) (layers []proposal.Layer, err error) {
	listed, err := file.DescribeLayers(ctx)
	if err != nil {
		return nil, err
	}
	usable := slices.DeleteFunc(slices.Clone(listed), func(info gdal.LayerInfo) bool { return !info.Spatial || info.Features == 0 })
	for _, info := range usable {
		query := gdal.Query{MayCurve: info.MayCurve, IDName: info.IDName}
		if len(listed) > 1 {
			query.Layer = info.Name
		}
		layer, err := readFeatures(ctx, file, query)
		if err != nil {
			return nil, err
		}
		if len(usable) > 1 {
			layer.Inner = info.Name
		}
		crs, _ := gdal.ChooseCRS("", info.CRS)
		if err := locate(ctx, &layer, crs, info.Extent); err != nil {
			return nil, err
		}
		layers = append(layers, layer)
	}
	return layers, nil
}

var errEnough = errors.New("enough features were read")

func readFeatures(ctx context.Context, file gdal.Dataset, query gdal.Query) (proposal.Layer, error) {
	var layer proposal.Layer
	dimension := vector.Points
	_, err := file.ReadFeatures(ctx, query, func(row gdal.Feature) error {
		if layer.Features == maxFeatures {
			return errEnough
		}
		if layer.Features++; layer.Features == 1 {
			for _, field := range row.Fields {
				layer.Fields = append(layer.Fields, proposal.Field{Name: readable(field.Name)})
			}
		}
		for i, value := range row.Values {
			if value == nil {
				continue
			}
			if number, err := strconv.ParseFloat(*value, 64); err == nil && row.Fields[i].IsNumeric() {
				layer.Fields[i].AddNumber(number)
			} else {
				layer.Fields[i].AddText(readable(*value))
			}
		}
		if shape, _ := vector.Decode(row.EWKB); len(shape.Polygons) > 0 {
			dimension = vector.Polygons
		} else if len(shape.Lines) > 0 {
			dimension = max(dimension, vector.Lines)
		}
		return nil
	})
	layer.Fields = slices.DeleteFunc(layer.Fields, func(f proposal.Field) bool { return f.Name == query.IDName })
	layer.Shape = []proposal.Shape{vector.Points: proposal.Points, vector.Lines: proposal.Lines, vector.Polygons: proposal.Polygons}[dimension]
	if layer.Sampled = errors.Is(err, errEnough); layer.Sampled {
		return layer, nil
	}
	return layer, err
}

func readable(text string) string {
	decoded, _, _ := textfile.Decode([]byte(text), "")
	return cmp.Or(decoded, text)
}

func points(path string) (proposal.Layer, error) {
	layer := proposal.Layer{Shape: proposal.Points}
	table, err := tabular.ReadPoints(scenario.Layer{Path: filepath.Base(path), AbsPath: path})
	if err != nil {
		return layer, err
	}
	layer.Features = len(table.Rows)
	texts, places := make([]string, len(table.Rows)), make([]gdal.Point, len(table.Rows))
	for column, name := range table.Columns {
		for i, row := range table.Rows {
			texts[i], places[i] = row.Values[column], gdal.Point{X: row.X, Y: row.Y}
		}
		field, parse := proposal.Field{Name: name}, tabular.NumberParser(texts, "")
		for _, text := range texts {
			if number, err := parse(text); err == nil {
				field.AddNumber(number)
			} else {
				field.AddText(text)
			}
		}
		layer.Fields = append(layer.Fields, field)
	}
	if table.LatLon {
		layer.CRS, layer.Degrees = string(gdal.WGS84), new(around(places))
	}
	return layer, nil
}

// locate finds where on the globe a layer is, if it has a system.
func locate(ctx context.Context, layer *proposal.Layer, crs gdal.CRS, box grid.Bounds) error {
	if layer.CRS = crs.Name(); crs == "" {
		return nil
	}
	corners, err := gdal.Transform(ctx, crs, gdal.WGS84, []gdal.Point{
		{X: box.XMin, Y: box.YMin}, {X: box.XMin, Y: box.YMax}, {X: box.XMax, Y: box.YMin}, {X: box.XMax, Y: box.YMax},
	})
	if err != nil {
		return err
	}
	// The test fails for NaN too.
	if degrees := around(corners); degrees.YMin >= -91 && degrees.YMax <= 91 {
		if corners[0].X > corners[2].X { // across longitude 180
			degrees.XMin, degrees.XMax = corners[0].X, corners[2].X
		}
		layer.Degrees = &degrees
	}
	return nil
}

func around(points []gdal.Point) grid.Bounds {
	box := grid.Bounds{XMin: math.Inf(1), YMin: math.Inf(1), XMax: math.Inf(-1), YMax: math.Inf(-1)}
	for _, p := range points {
		box = vector.Union(box, grid.Bounds{XMin: p.X, YMin: p.Y, XMax: p.X, YMax: p.Y})
	}
	return box
}
