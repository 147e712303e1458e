package vector

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
)

const (
	// reachDegrees is as far from the grid as a map of the world is read. Much further away, a projection gives meaningless coordinates.
	reachDegrees = 60
	// seamDegrees is so long that an edge must mean the short way, across the antimeridian.
	seamDegrees       = 300
	transformedAtOnce = 200_000
)

// unwrap makes longitudes run on past 180 where an edge crosses the antimeridian, and reports whether one does.
// An edge all round the world stays, as does a ring around a pole.
func (s Shape) unwrap() (crosses bool) {
	for run := range (Shape{Lines: s.Lines, Polygons: s.Polygons}).runs {
		line, turn := *run, 0.0
		var moved []float64
		for i := 2; i < len(line); i += 2 {
			if step := line[i] - line[i-2]; math.Abs(step) > seamDegrees && math.Abs(step) < 359.9999 {
				if turn -= math.Copysign(360, step); moved == nil {
					moved = slices.Clone(line)
				}
			} else if moved != nil && math.Abs(step) >= 359.9999 {
				turn -= math.Copysign(360, step) // from 180 to -180, within a shape that crosses
			}
			if moved != nil {
				moved[i] += turn
			}
		}
		if moved != nil && (turn == 0 || s.Polygons == nil) {
			*run, crosses = moved, true
		}
	}
	return crosses
}

// densify splits the edges that are longer than maxEdge.
func (s Shape) densify(maxEdge float64) {
	for run := range (Shape{Lines: s.Lines, Polygons: s.Polygons}).runs {
		line := *run
		if line == nil {
			continue
		}
		dense := slices.Clone(line[:2])
		for i := 2; i < len(line); i += 2 {
			dx, dy := line[i]-line[i-2], line[i+1]-line[i-1]
			steps := min(math.Ceil(math.Hypot(dx, dy)/maxEdge), 1000)
			for step := 1.0; step < steps; step++ {
				dense = append(dense, line[i-2]+dx*step/steps, line[i-1]+dy*step/steps)
			}
			dense = append(dense, line[i], line[i+1])
		}
		*run = dense
	}
}

func (s *Set) warnOfSeam() {
	s.warn("shapes with an edge from near 180° east to near 180° west were read the short way, across the antimeridian")
}

var errCrosses = errors.New("a shape crosses the antimeridian")

// crossesSeam reads only the shapes that pass the middle of a layer that spans the world, as any that cross would seem to.
func crossesSeam(ctx context.Context, file gdal.Dataset, info gdal.LayerInfo, query gdal.Query) (bool, error) {
	if info.OnlyPoints || info.Extent.XMax-info.Extent.XMin <= seamDegrees {
		return false, nil
	}
	middle := (info.Extent.XMin + info.Extent.XMax) / 2
	query.To, query.Window = "", []gdal.Point{{X: middle - 0.01, Y: -90}, {X: middle + 0.01, Y: 90}}
	_, err := file.ReadFeatures(ctx, query, func(row gdal.Feature) error {
		if shape, _ := Decode(row.EWKB); shape.unwrap() {
			return errCrosses
		}
		return nil
	})
	if errors.Is(err, errCrosses) {
		return true, nil
	}
	return false, err
}

// gridLongitude is that of the grid's middle, in the layer's system of degrees.
func (s *Set) gridLongitude(ctx context.Context) (float64, error) {
	area := s.target.Area
	middle, err := gdal.Transform(ctx, s.target.CRS, s.CRS, []gdal.Point{{X: (area.XMin + area.XMax) / 2, Y: (area.YMin + area.YMax) / 2}})
	if err != nil {
		return 0, err
	}
	return middle[0].X, nil
}

func (s *Set) warnOfReach() {
	s.warn(fmt.Sprintf("it spans the world; features more than %d degrees of longitude from the grid were not read", reachDegrees))
}

// reproject moves the features from first on to the grid's system, where ogr2ogr has not.
func (s *Set) reproject(ctx context.Context, first int, inDegrees bool) error {
	if inDegrees {
		if err := s.unwrapNearGrid(ctx, first); err != nil {
			return err
		}
	}
	features := s.Features[first:]
	for len(features) > 0 {
		var points []gdal.Point
		var shapes []Shape
		for len(shapes) < len(features) && len(points) < transformedAtOnce {
			shape := features[len(shapes)].Shape.Read()
			shape.densify(maxEdge(inDegrees))
			shapes = append(shapes, shape)
			for run := range shape.runs {
				for p := range slices.Chunk(*run, 2) {
					points = append(points, gdal.Point{X: p[0], Y: p[1]})
				}
			}
		}
		moved, err := gdal.Transform(ctx, s.CRS, s.target.CRS, points)
		if err != nil {
			return err
		}
		for i, shape := range shapes {
			lost := false
			for run := range shape.runs {
				for p := range slices.Chunk(*run, 2) {
					p[0], p[1], lost, moved = moved[0].X, moved[0].Y, lost || math.IsNaN(moved[0].X), moved[1:]
				}
			}
			if lost {
				shape = Shape{}
				s.unplaced++
			}
			features[i].Shape = s.keep(shape)
		}
		features = features[len(shapes):]
	}
	return nil
}

func (s *Set) unwrapNearGrid(ctx context.Context, first int) error {
	features, box := s.Features[first:], NoBounds()
	for i, f := range features {
		box = Union(box, f.Shape.Bounds())
		if shape := f.Shape.Read(); shape.unwrap() {
			features[i].Shape = s.keep(shape)
			s.warnOfSeam()
		}
	}
	if s.target.Area == nil || !(box.XMax-box.XMin >= 2*reachDegrees) {
		return nil
	}
	longitude, err := s.gridLongitude(ctx)
	near := slices.DeleteFunc(features, func(f Feature) bool {
		box := f.Shape.Bounds()
		return math.Abs(math.Remainder((box.XMin+box.XMax)/2-longitude, 360))-(box.XMax-box.XMin)/2 > reachDegrees
	})
	if len(near) < len(features) {
		s.warnOfReach()
	}
	s.Features = s.Features[:first+len(near)]
	return err
}
