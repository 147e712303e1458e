package raster

import (
	"context"
	"fmt"
	"image"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// FromFile opens the layer's band of a file that GDAL reads.
func FromFile(ctx context.Context, file gdal.Dataset, layer scenario.Layer) (*Raster, error) {
	info, err := file.DescribeRaster(ctx)
	if err == nil && len(info.Metadata.Subdatasets) > 0 && (len(info.Bands) == 0 || layer.Layer != "") {
		if file.Name, err = chooseSubdataset(info.Metadata.Subdatasets, layer.Layer); err == nil {
			info, err = file.DescribeRaster(ctx)
		}
	}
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
	if err != nil {
		return nil, err
	}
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
		Unit: band.Unit, Scale: 1, Offset: float64(band.Offset), Bytes: band.Type == "Byte",
		ReadStored: func(ctx context.Context, window image.Rectangle, each func(int, []float64) error) error {
			return file.ReadRows(ctx, info.Bands, number, window, each)
		},
	}
	if band.Scale != nil {
		r.Scale = float64(*band.Scale)
	}
	if band.NoData != nil && marksNone(float64(*band.NoData), layer) {
		r.NoData = []float64{float64(*band.NoData)}
	}
	return r, nil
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
