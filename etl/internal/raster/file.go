package raster

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// FromFile opens the layer's band of a file that GDAL reads. classes numbers the texts of its attribute table, if field names those.
func FromFile(ctx context.Context, file gdal.Dataset, layer scenario.Layer, classes *Classes) (*Raster, error) {
	info, err := describeLayer(ctx, &file, &layer)
	if err == nil {
		err = checkENVI(file.Name, info)
	}
	if err != nil {
		return nil, err
	}
	dataBands := len(info.Bands)
	if dataBands > 1 && info.Bands[dataBands-1].Colour == "Alpha" && layer.Band == 0 {
		dataBands--
	}
	number, err := ChooseBand(layer.Band, dataBands)
	if err == nil && info.Driver == netCDF {
		err = placeByAxes(ctx, &file, info)
	}
	if err != nil {
		return nil, err
	}
	r, err := fromBand(file, info, number, layer)
	if err != nil {
		return nil, err
	}
	inherited, err := r.heedVRT(ctx, file, number, layer)
	if err != nil || !usesTable(layer) {
		return r, err
	}
	table, err := file.AttributeTable(ctx, info, number)
	if err != nil {
		return nil, err
	}
	return r, r.useTable(cmp.Or(table, inherited), layer, classes)
}

// These are GDAL's long names of formats.
const (
	netCDF     = "Network Common Data Format"
	geoPackage = "GeoPackage"
)

// describeLayer points file at the raster that the layer names. If that is the name of a band, it sets the layer's band.
func describeLayer(ctx context.Context, file *gdal.Dataset, layer *scenario.Layer) (*gdal.RasterInfo, error) {
	info, err := file.DescribeRaster(ctx)
	if err != nil {
		return nil, err
	}
	asked := layer.Layer
	if asked == files.EveryLayer {
		asked = ""
	}
	if parts := info.Metadata["SUBDATASETS"]; len(parts) > 0 && (len(info.Bands) == 0 || asked != "") {
		if file.Name, err = chooseSubdataset(parts, asked); err != nil {
			return nil, err
		}
		return file.DescribeRaster(ctx)
	}
	isAsked := func(name string) bool { return strings.EqualFold(name, asked) }
	base := filepath.Base(file.Name)
	if asked == "" || isAsked(base) || isAsked(strings.TrimSuffix(base, filepath.Ext(base))) {
		return info, nil
	}
	var names []string
	for _, band := range info.Bands {
		if isAsked(band.Description) && (layer.Band == 0 || layer.Band == band.Number) {
			layer.Band = band.Number
			return info, nil
		}
		names = append(names, band.Description, band.Metadata.Get("NETCDF_VARNAME"))
	}
	if slices.ContainsFunc(names, isAsked) {
		return info, nil
	}
	if info.Driver == geoPackage {
		table := gdal.Dataset{Name: `GPKG:"` + file.Name + `":` + asked, Dir: file.Dir}
		if _, err := table.DescribeRaster(ctx); !problem.IsInput(err) {
			return info, err
		}
	}
	cause := fmt.Sprintf("layer names %q, but it holds a single raster", asked)
	if names = slices.Compact(slices.DeleteFunc(names, func(name string) bool { return name == "" })); len(names) > 0 {
		cause += fmt.Sprintf(", of %q", names)
	}
	return nil, &problem.Input{Cause: cause, Remedy: "check that it is the right file, and remove layer; band picks one of several bands"}
}

func fromBand(file gdal.Dataset, info *gdal.RasterInfo, number int, layer scenario.Layer) (*Raster, error) {
	if len(info.GeoTransform) != len(Affine{}) || Affine(info.GeoTransform).determinant() == 0 {
		return nil, &problem.Input{
			Cause:  "the raster has no origin and pixel size, or is truncated before them",
			Remedy: "put its world file beside it, or export it again as a GeoTIFF",
		}
	}
	crs, err := gdal.ChooseCRS(layer.CRS, info.CoordinateSystem.WKT)
	if err != nil {
		return nil, err
	}
	band := info.Bands[number-1]
	r := &Raster{
		Format: info.Driver, Size: image.Pt(info.Size[0], info.Size[1]), Affine: Affine(info.GeoTransform), CRS: crs,
		Unit: declaredUnit(info, number), Scale: 1, Offset: float64(band.Offset), Bytes: band.Type == "Byte", Masked: gdal.Masks(info.Bands, number) != nil,
		ReadStored: func(ctx context.Context, window image.Rectangle, each func(int, []float64) error) error {
			return file.ReadRows(ctx, info.Bands, number, window, each)
		},
	}
	if layer.Role == scenario.RoleElevation {
		r.Unit, r.VerticalUnit = cmp.Or(r.Unit, info.CoordinateSystem.WKT.VerticalUnit()), info.CoordinateSystem.WKT.VerticalUnit()
	}
	if band.Scale != nil {
		r.Scale = float64(*band.Scale)
	}
	if band.NoData != nil && marksNone(float64(*band.NoData), layer) {
		r.NoData = []float64{float64(*band.NoData)}
	}
	if missing, err := strconv.ParseFloat(band.Metadata.Get("missing_value"), 64); err == nil && marksNone(missing, layer) {
		r.NoData = append(r.NoData, missing)
	}
	// GDAL applies a netCDF's range by itself.
	var valid Range
	declared := cmp.Or(band.Metadata.Get("valid_range"), info.Metadata.Get("valid_range"))
	if _, err := fmt.Sscanf(strings.Trim(declared, "{}[]"), "%g,%g", &valid.Low, &valid.High); err == nil && info.Driver != netCDF {
		r.validRange = &valid
	}
	return r, nil
}

func declaredUnit(info *gdal.RasterInfo, number int) string {
	keys, band := []string{"units", "UNITS", "Units", "unit", "UNIT"}, info.Bands[number-1]
	unit := cmp.Or(band.Unit, band.Metadata.Get(keys...))
	if len(info.Bands) == 1 {
		unit = cmp.Or(unit, info.Metadata.Get(keys...))
	}
	return unit
}

// marksNone reports whether a source's own nodata applies. A mask that lists it among its values means those pixels.
func marksNone(declared float64, layer scenario.Layer) bool {
	return !math.IsNaN(declared) && !slices.Contains(layer.Values, declared)
}

// checkENVI is needed because GDAL fills what a short ENVI file lacks with zeros.
func checkENVI(path string, info *gdal.RasterInfo) error {
	if !strings.HasPrefix(info.Driver, "ENVI") || len(info.Bands) == 0 {
		return nil
	}
	file, err := os.Stat(path)
	if err != nil {
		return err
	}
	bits, _ := strconv.Atoi(strings.TrimLeftFunc(info.Bands[0].Type, unicode.IsLetter))
	if needed := int64(info.Size[0]) * int64(info.Size[1]*len(info.Bands)*max(bits/8, 1)); file.Size() < needed {
		return gdal.Unreadable(fmt.Sprintf("it has %d bytes, where its header gives %d", file.Size(), needed))
	}
	return nil
}

// ChooseBand is the band that the scenario asks for, counted from 1, or the only one.
func ChooseBand(asked, bands int) (int, error) {
	if asked == 0 && bands == 1 {
		return 1, nil
	}
	if asked < 1 || asked > bands {
		return 0, &problem.Input{
			Cause:  fmt.Sprintf("the raster has %d band(s)", bands),
			Remedy: "set band to the one to read, counted from 1",
		}
	}
	return asked, nil
}

func chooseSubdataset(listed map[string]string, asked string) (string, error) {
	var titles []string
	for _, key := range slices.Sorted(maps.Keys(listed)) {
		if !strings.HasSuffix(key, "_NAME") {
			continue
		}
		name := listed[key]
		title := strings.TrimLeft(name[strings.LastIndexByte(name, ':')+1:], "/")
		if strings.EqualFold(title, asked) {
			return name, nil
		}
		titles = append(titles, title)
	}
	return "", &problem.Input{
		Cause:  fmt.Sprintf("it holds the rasters %q", titles),
		Remedy: "set layer to the one to read",
	}
}
