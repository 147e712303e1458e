package raster

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
)

var (
	eastHints  = strings.Fields("x lon long longitude easting projection_x_coordinate degrees_east degree_east")
	northHints = strings.Fields("y lat latitude northing projection_y_coordinate degrees_north degree_north")
)

func isAxis(axis gdal.Axis, hints []string) bool {
	return len(axis.Ends) > 1 && slices.ContainsFunc(axis.Hints, func(hint string) bool { return slices.Contains(hints, hint) })
}

// placeByAxes puts a netCDF variable where its own coordinates say. GDAL takes the last dimension for x, whatever it is,
// and may prefer a GeoTransform attribute, which tools that cut a file do not bring up to date.
func placeByAxes(ctx context.Context, file *gdal.Dataset, info *gdal.RasterInfo) error {
	axes, err := file.NetCDFAxes(ctx, info.Bands[0].Metadata.Get("NETCDF_VARNAME"))
	if err != nil || len(axes) < 2 {
		return err
	}
	down, across := axes[len(axes)-2], axes[len(axes)-1]
	east, north, transposed := across, down, isAxis(down, eastHints) && isAxis(across, northHints)
	if transposed {
		east, north = down, across
	}
	if !isAxis(east, eastHints) || !isAxis(north, northHints) {
		if slices.ContainsFunc(axes[:len(axes)-2], func(axis gdal.Axis) bool { return isAxis(axis, eastHints) || isAxis(axis, northHints) }) {
			return &problem.Input{Cause: "x and y are not the last two dimensions of its variable", Remedy: "put time first, as with ncpdq -a time,lat,lon"}
		}
		return nil
	}
	if info.CoordinateSystem.WKT == "" && strings.HasPrefix(east.Unit, "degree") && !slices.Contains(east.Hints, "grid_longitude") {
		info.CoordinateSystem.WKT = gdal.WGS84
	}
	isCount := func(axis gdal.Axis) bool {
		return axis.Unit == "" && axis.Ends[0] >= 0 && axis.Ends[0] <= 1 && axis.Ends[1] == axis.Ends[0]+1
	}
	hasAttribute := false
	for key := range info.Metadata[""] {
		hasAttribute = hasAttribute || strings.HasSuffix(key, "#GeoTransform")
	}
	toSystem := 1.0
	if strings.HasPrefix(east.Unit, "k") && !strings.Contains(string(info.CoordinateSystem.WKT), `"kilometre"`) {
		toSystem = 1000
	}
	if isCount(east) && isCount(north) || !transposed && !hasAttribute && toSystem == 1 && info.GeoTransform != nil {
		return nil
	}
	left, width, err := edgeAndStep(across, info.Size[0], toSystem)
	if err != nil {
		return err
	}
	top, height, err := edgeAndStep(down, info.Size[1], toSystem)
	if info.GeoTransform = []float64{left, width, 0, top, 0, height}; transposed {
		info.GeoTransform = []float64{top, 0, height, left, width, 0}
	}
	file.RowsAsStored = true
	return err
}

// edgeAndStep takes an axis's coordinates for the middles of its pixels.
func edgeAndStep(axis gdal.Axis, pixels int, toSystem float64) (edge, step float64, err error) {
	ends, last := axis.Ends, len(axis.Ends)-1
	step = (ends[last] - ends[0]) / float64(pixels-1)
	for _, found := range []float64{ends[1] - ends[0], ends[last] - ends[last-1]} {
		if !(math.Abs(found/step-1) < 0.1) {
			return 0, 0, &problem.Input{Cause: fmt.Sprintf("its axis %q is not evenly spaced", axis.Name), Remedy: "resample it to a regular grid"}
		}
	}
	return (ends[0] - step/2) * toSystem, step * toSystem, nil
}
