package study

import (
	"math"

	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/xy"

	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// Footprint is the ground that the consumers of a heat network stand on, in the grid's system.
type Footprint struct {
	box   grid.Bounds
	parts []footprintPart
}

// footprintPart is a point, a line or a polygon.
type footprintPart struct {
	box   grid.Bounds
	shape geom.T
}

// Add takes a *geom.Point, a *geom.LineString or a *geom.Polygon.
func (f *Footprint) Add(shape geom.T) {
	bounds := shape.Bounds()
	box := grid.Bounds{XMin: bounds.Min(0), YMin: bounds.Min(1), XMax: bounds.Max(0), YMax: bounds.Max(1)}
	if f.parts == nil {
		f.box = box
	}
	f.box = grid.Bounds{
		XMin: min(f.box.XMin, box.XMin), YMin: min(f.box.YMin, box.YMin), XMax: max(f.box.XMax, box.XMax), YMax: max(f.box.YMax, box.YMax),
	}
	f.parts = append(f.parts, footprintPart{box, shape})
}

// distanceKM is that from a point to the nearest part, or +Inf if it is more than withinKM.
// Boxes rule out most networks and most parts before any outline is measured.
func (f *Footprint) distanceKM(x, y, withinKM float64) float64 {
	nearestM, withinM := math.Inf(1), withinKM*1000
	if isBeyond(f.box, x, y, withinM) {
		return nearestM
	}
	for _, part := range f.parts {
		if isBeyond(part.box, x, y, withinM) {
			continue
		}
		if metres := distanceM(geom.Coord{x, y}, part.shape); metres <= withinM {
			nearestM, withinM = metres, metres
		}
	}
	return nearestM / 1000
}

func isBeyond(box grid.Bounds, x, y, metres float64) bool {
	return x < box.XMin-metres || x > box.XMax+metres || y < box.YMin-metres || y > box.YMax+metres
}

func distanceM(from geom.Coord, shape geom.T) float64 {
	polygon, isArea := shape.(*geom.Polygon)
	if !isArea {
		return xy.DistanceFromPointToLineString(geom.XY, from, shape.FlatCoords())
	}
	nearest, inside := math.Inf(1), false
	for i := range polygon.NumLinearRings() {
		ring := polygon.LinearRing(i).FlatCoords()
		nearest = min(nearest, xy.DistanceFromPointToLineString(geom.XY, from, ring))
		inside = inside != xy.IsPointInRing(geom.XY, from, ring)
	}
	if inside {
		return 0
	}
	return nearest
}
