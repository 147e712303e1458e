package vector

import (
	"context"
	"fmt"
	"math"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

const (
	// A feature beyond farM from the grid is suspect if swapping its coordinates brings it within nearM.
	farM, nearM = 200_000, 50_000
	maxSuspects = 2000
	swapRemedy  = "swap them back in the source, or for a table of points set x_field and y_field"
)

// checkDegrees refuses a box, in the layer's system of degrees, that is not on the earth.
func (s *Set) checkDegrees(box grid.Bounds) error {
	x, y := max(math.Abs(box.XMin), math.Abs(box.XMax)), max(math.Abs(box.YMin), math.Abs(box.YMax))
	switch {
	case x <= 360.1 && y <= 90.1:
		return nil
	case x <= 90 && y <= 180:
		return &problem.Input{Cause: fmt.Sprintf("a latitude is %.0f degrees from the equator, so latitude and longitude look swapped", y), Remedy: swapRemedy}
	}
	return &problem.Input{
		Cause:  fmt.Sprintf("its coordinates, such as %.0f %.0f, are not the degrees of %s", box.XMax, box.YMax, s.CRS.Name()),
		Remedy: `set crs to the layer's true system, as in crs = "EPSG:32718"`,
	}
}

// Swap is where points of the grid's system would be if the source had x and y the other way round.
func (s *Set) Swap(ctx context.Context, points []gdal.Point) ([]gdal.Point, error) {
	original, err := gdal.Transform(ctx, s.target.CRS, s.CRS, points)
	if err != nil {
		return nil, err
	}
	for i, p := range original {
		original[i] = gdal.Point{X: p.Y, Y: p.X}
	}
	return gdal.Transform(ctx, s.CRS, s.target.CRS, original)
}

// Swapped is the fault of a layer that Swap would bring to the grid.
func Swapped() error {
	return &problem.Input{Cause: "it lies off the grid, but would meet it if x and y (longitude and latitude) were swapped", Remedy: swapRemedy}
}

// checkAxisOrder looks for features that miss the grid, but would meet it with x and y exchanged.
func (s *Set) checkAxisOrder(ctx context.Context) error {
	if s.target.Area == nil {
		return nil
	}
	if err := s.checkNearSwap(ctx); err != nil {
		return err
	}
	var far []Feature
	var corners []gdal.Point
	anyNear, onlyPoints := false, true
	for _, f := range s.Features {
		onlyPoints = onlyPoints && f.Shape.Dimension() <= Points
		switch box := f.Shape.Bounds(); {
		case f.Shape.Empty():
		case Gap(box, *s.target.Area) < farM:
			anyNear = true
		case len(far) < maxSuspects:
			far, corners = append(far, f), append(corners, gdal.Point{X: (box.XMin + box.XMax) / 2, Y: (box.YMin + box.YMax) / 2})
		}
	}
	// Only lists of points are typed by hand, and so come with some of their rows swapped.
	if anyNear && !onlyPoints {
		return nil
	}
	swapped, err := s.Swap(ctx, corners)
	if err != nil {
		return err
	}
	var suspects []Feature
	for i, p := range swapped {
		if Gap(grid.Bounds{XMin: p.X, YMin: p.Y, XMax: p.X, YMax: p.Y}, *s.target.Area) < nearM {
			suspects = append(suspects, far[i])
		}
	}
	switch {
	case suspects == nil:
	case !anyNear:
		return Swapped()
	default:
		s.warn(fmt.Sprintf("%s far from the grid would meet it with latitude and longitude swapped; the first is %s",
			figure.Count(len(suspects), "point"), s.place(suspects[0])))
	}
	return nil
}

// checkNearSwap is for places where eastings and northings are alike, so that swapped features land not far from the grid, or on it.
func (s *Set) checkNearSwap(ctx context.Context) (err error) {
	isOnGrid := func(box grid.Bounds) bool { return Gap(box, *s.target.Area) == 0 }
	mayBeNorthing := false
	if s.namedXY {
		if mayBeNorthing, err = s.CRS.CallsNorthingX(ctx); err != nil {
			return err
		}
	}
	var middles []gdal.Point
	asRead, ifSwapped, stride := 0, 0, len(s.Features)/maxSuspects+1
	for i, f := range s.Features {
		box := f.Shape.Bounds()
		if isOnGrid(box) && !mayBeNorthing {
			return nil
		}
		if i%stride == 0 && !f.Shape.Empty() {
			if middles = append(middles, gdal.Point{X: (box.XMin + box.XMax) / 2, Y: (box.YMin + box.YMax) / 2}); isOnGrid(box) {
				asRead++
			}
		}
	}
	swapped, err := s.Swap(ctx, middles)
	for _, p := range swapped {
		if isOnGrid(grid.Bounds{XMin: p.X, YMin: p.Y, XMax: p.X, YMax: p.Y}) {
			ifSwapped++
		}
	}
	switch {
	case ifSwapped == 0 || ifSwapped < asRead:
	case asRead > 0:
		s.warn("X was read as the easting, but in " + s.CRS.Name() + " it is often the northing; if x and y are swapped, or to say that they are not, set x_field and y_field")
	case s.noun == "line" && s.layer.XField == "" && 2*ifSwapped >= len(middles):
		return Swapped()
	default:
		s.warn("none of it is on the grid, but some would be if x and y were swapped")
	}
	return err
}
