package wood

import (
	"image"
	"math"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/internal/base/plane"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// Terrain is what harvest systems are chosen by.
type Terrain struct {
	scenario.HarvestChoice
	// SlopeClasses holds indexes into Zones. It is nil if there is only one class.
	SlopeClasses *overlay.Pixels
	// The distance to a road comes from RoadKM, or else from Roads. With neither it is 0.
	RoadKM *overlay.Pixels
	Roads  *plane.Index
}

// ground is one class of slope.
type ground struct {
	zones   []scenario.HarvestZone
	unknown bool
}

// Within a square, the distance to a road is taken as that to a straight line: the tangent at the point nearest to the square's middle.
// Squares count from the origin of the coordinates, so that the grid has no effect on the result.
const (
	squareM = 100
	// A square that a zone's edge may cross is quartered, until it is this many times smaller than the distance, or minSquareM.
	squaresToEdge = 6
	minSquareM    = 6.25
	// kmTolerance lets a stored distance that equals a limit pass despite single precision.
	kmTolerance = 1e-6
)

var wholePlane = image.Rect(math.MinInt32, math.MinInt32, math.MaxInt32, math.MaxInt32)

func (s *surveyor) cutByDistance(ring []overlay.Point, density float64, on ground) {
	switch {
	case len(on.zones) == 1 && on.zones[0].System == 0:
		s.addAt(ring, density, on, 0)
	case s.roads != nil:
		s.roads.Split(s.knife, ring, func(part []overlay.Point, km float32) { s.addAt(part, density, on, float64(km)) })
	case s.Terrain.Roads != nil:
		s.cutBySquares(ring, density, on, squareM)
	default:
		s.addAt(ring, density, on, 0)
	}
}

// addAt adds wood that is all at one distance, which is NaN if unknown.
func (s *surveyor) addAt(ring []overlay.Point, density float64, on ground, roadKM float64) {
	for _, zone := range on.zones {
		if roadKM*(1-kmTolerance) <= zone.UpToKM {
			s.addTo(zone, on, ring, density, roadKM)
			return
		}
	}
	s.key.System = study.NoData
	s.add(ring, density, 0)
}

func (s *surveyor) addTo(zone scenario.HarvestZone, on ground, ring []overlay.Point, density, roadKM float64) {
	switch {
	case zone.System > 0:
		s.key.System = int32(zone.System)
	case on.unknown:
		s.key.System, roadKM = study.NoData, 0
	default:
		s.key.System, roadKM = study.Unworkable, 0
	}
	s.add(ring, density, roadKM)
}

func (s *surveyor) cutBySquares(ring []overlay.Point, density float64, on ground, sideM float64) {
	g := s.Grid
	frame := overlay.Frame{
		Col: overlay.Linear{PerX: g.CellSizeM / sideM, AtOrigin: g.West / sideM},
		Row: overlay.Linear{PerY: -g.CellSizeM / sideM, AtOrigin: g.North / sideM},
	}
	s.knife.Dice(ring, &frame, wholePlane, func(part []overlay.Point, squares image.Rectangle) bool {
		if squares.Dx() > 1 || squares.Dy() > 1 {
			return false
		}
		middle := plane.Point{X: (float64(squares.Min.X) + 0.5) * sideM, Y: (float64(squares.Min.Y) + 0.5) * sideM}
		km := s.distanceAround(middle)
		middleM := 1000 * km.At(overlay.Point{X: (middle.X - g.West) / g.CellSizeM, Y: (g.North - middle.Y) / g.CellSizeM})
		if sideM > minSquareM && needsQuartering(on.zones, middleM, sideM) {
			s.cutBySquares(part, density, on, sideM/2)
			return true
		}
		defer s.knife.Release(s.knife.Mark())
		farSide, nearSide := s.knife.Cut(part, km, 0)
		s.cutByZones(nearSide, density, on, km)
		s.cutByZones(farSide, density, on, overlay.Linear{PerX: -km.PerX, PerY: -km.PerY, AtOrigin: -km.AtOrigin})
		return true
	})
}

func needsQuartering(zones []scenario.HarvestZone, middleM, sideM float64) bool {
	for _, zone := range zones[:len(zones)-1] {
		if edgeM := 1000 * zone.UpToKM; sideM*squaresToEdge > edgeM && math.Abs(middleM-edgeM) < sideM/math.Sqrt2 {
			return true
		}
	}
	return false
}

// distanceAround gives kilometres from the tangent, which are negative on the side away from the middle.
func (s *surveyor) distanceAround(middle plane.Point) overlay.Linear {
	key := image.Pt(int(middle.X*2/minSquareM), int(middle.Y*2/minSquareM))
	if km, known := s.distances[key]; known {
		return km
	}
	foot := s.Terrain.Roads.Nearest(middle, s.lastSegment)
	s.lastSegment = foot.Segment
	road := s.Terrain.Roads.Span(foot.Segment)
	at := road.At(foot.Share)
	away := middle.Minus(at)
	const onRoadM = 1e-6
	if foot.SquaredM < onRoadM*onRoadM {
		away = plane.Point{X: road.A.Y - road.B.Y, Y: road.B.X - road.A.X + onRoadM*onRoadM}
	}
	perM, g := 1/(1000*math.Hypot(away.X, away.Y)), s.Grid
	km := overlay.Linear{
		PerX: perM * away.X * g.CellSizeM, PerY: -perM * away.Y * g.CellSizeM,
		AtOrigin: perM * (away.X*(g.West-at.X) + away.Y*(g.North-at.Y)),
	}
	if s.distances == nil {
		s.distances = map[image.Point]overlay.Linear{}
	}
	s.distances[key] = km
	return km
}

func (s *surveyor) cutByZones(ring []overlay.Point, density float64, on ground, km overlay.Linear) {
	for i := 0; ring != nil; i++ {
		within := ring
		if ring = nil; i < len(on.zones)-1 {
			within, ring = s.knife.Cut(within, km, on.zones[i].UpToKM)
		}
		if within != nil && overlay.RingArea(within) >= overlay.Negligible {
			s.addTo(on.zones[i], on, within, density, max(km.At(overlay.Centroid(within)), 0))
		}
	}
}
