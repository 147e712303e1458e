package vector

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/ewkb"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// The dimensions of a Shape's parts.
const (
	Points = iota
	Lines
	Polygons
)

const unknownKind = "its geometry is not points, lines or polygons"

// Shape is a geometry taken apart. It holds nothing that PostGIS would refuse to parse, but may still cross itself.
type Shape struct {
	// Points is pairs of x and y, as is each line and each ring.
	Points   []float64
	Lines    [][]float64
	Polygons [][][]float64
}

// Decode reads flat WKB or EWKB. It closes open rings, and drops empty parts.
func Decode(wkb []byte) (Shape, error) {
	var shape Shape
	if len(wkb) == 0 {
		return shape, nil
	}
	decoded, err := ewkb.Unmarshal(wkb)
	if err != nil {
		return shape, &problem.Input{Cause: unknownKind, Remedy: "convert it to those in a GIS"}
	}
	shape.Add(decoded)
	return shape, shape.checkFinite()
}

func (s Shape) checkFinite() error {
	if box := s.Bounds(); !s.Empty() && !(box.XMax-box.XMin+box.YMax-box.YMin < math.Inf(1)) {
		return &problem.Input{Cause: "one of its coordinates is not a number", Remedy: "correct or delete it"}
	}
	return nil
}

// flat is a geometry's x and y, without any height or measure.
func flat(g geom.T) []float64 {
	if g.Stride() <= 2 {
		return g.FlatCoords()
	}
	var xy []float64
	for point := range slices.Chunk(g.FlatCoords(), g.Stride()) {
		xy = append(xy, point[:2]...)
	}
	return xy
}

// runs yields the points, each line and each ring. A line or a ring may be replaced through its pointer.
func (s Shape) runs(yield func(*[]float64) bool) {
	more := yield(&s.Points)
	for i := range s.Lines {
		more = more && yield(&s.Lines[i])
	}
	for _, polygon := range s.Polygons {
		for i := range polygon {
			more = more && yield(&polygon[i])
		}
	}
}

// Add takes in the parts of a geometry.
func (s *Shape) Add(g geom.T) {
	switch g := g.(type) {
	case *geom.GeometryCollection:
		for _, member := range g.Geoms() {
			s.Add(member)
		}
	case *geom.Point, *geom.MultiPoint:
		s.Points = append(s.Points, flat(g)...)
	case *geom.LineString:
		s.addLine(flat(g))
	case *geom.MultiLineString:
		for i := range g.NumLineStrings() {
			s.Add(g.LineString(i))
		}
	case *geom.MultiPolygon:
		for i := range g.NumPolygons() {
			s.Add(g.Polygon(i))
		}
	case *geom.Polygon:
		s.addPolygon(g)
	}
}

func (s *Shape) addLine(line []float64) {
	if len(line) > 2 {
		s.Lines = append(s.Lines, line)
	} else {
		s.Points = append(s.Points, line...)
	}
}

func (s *Shape) addPolygon(polygon *geom.Polygon) {
	var rings [][]float64
	for i := range polygon.NumLinearRings() {
		ring := flat(polygon.LinearRing(i))
		if len(ring) > 0 && !slices.Equal(ring[:2], ring[len(ring)-2:]) {
			ring = slices.Concat(ring, ring[:2])
		}
		if len(ring) >= 8 {
			rings = append(rings, ring)
		} else if i == 0 {
			s.addLine(ring)
			return
		}
	}
	if rings != nil {
		s.Polygons = append(s.Polygons, rings)
	}
}

// Dimension is the highest among the parts, or -1 if there are none.
func (s Shape) Dimension() int {
	switch {
	case len(s.Polygons) > 0:
		return Polygons
	case len(s.Lines) > 0:
		return Lines
	case len(s.Points) > 0:
		return Points
	}
	return -1
}

// Empty reports whether there are no parts.
func (s Shape) Empty() bool { return s.Dimension() < 0 }

// Only keeps the parts of one dimension.
func (s Shape) Only(dimension int) Shape {
	switch dimension {
	case Polygons:
		return Shape{Polygons: s.Polygons}
	case Lines:
		return Shape{Lines: s.Lines}
	}
	return Shape{Points: s.Points}
}

// NoBounds is the box that holds nothing, from which Union can start.
func NoBounds() grid.Bounds {
	return grid.Bounds{XMin: math.Inf(1), YMin: math.Inf(1), XMax: math.Inf(-1), YMax: math.Inf(-1)}
}

// Union is the box that holds two others.
func Union(a, b grid.Bounds) grid.Bounds {
	return grid.Bounds{XMin: min(a.XMin, b.XMin), YMin: min(a.YMin, b.YMin), XMax: max(a.XMax, b.XMax), YMax: max(a.YMax, b.YMax)}
}

// Gap is the distance between two boxes.
func Gap(a, b grid.Bounds) float64 {
	return math.Hypot(max(a.XMin-b.XMax, b.XMin-a.XMax, 0), max(a.YMin-b.YMax, b.YMin-a.YMax, 0))
}

// Bounds is the box around the parts.
func (s Shape) Bounds() grid.Bounds {
	box := NoBounds()
	for part := range s.runs {
		for run := *part; len(run) >= 2; run = run[2:] {
			x, y := run[0], run[1]
			if !(x >= box.XMin && x <= box.XMax && y >= box.YMin && y <= box.YMax) {
				box = Union(box, grid.Bounds{XMin: x, YMin: y, XMax: x, YMax: y})
			}
		}
	}
	return box
}

// WKB encodes the parts of the highest dimension: as a single geometry if there is only one.
func (s Shape) WKB() ([]byte, error) {
	var runs [][]float64
	var endss [][]int
	end := 0
	addPart := func(rings ...[]float64) {
		var ends []int
		for _, ring := range rings {
			end += len(ring)
			ends = append(ends, end)
		}
		runs, endss = append(runs, rings...), append(endss, ends)
	}
	var g geom.T
	switch s.Dimension() {
	case Polygons:
		for _, polygon := range s.Polygons {
			addPart(polygon...)
		}
		if g = geom.NewMultiPolygonFlat(geom.XY, slices.Concat(runs...), endss); len(s.Polygons) == 1 {
			g = geom.NewPolygonFlat(geom.XY, g.FlatCoords(), endss[0])
		}
	case Lines:
		addPart(s.Lines...)
		if g = geom.NewMultiLineStringFlat(geom.XY, slices.Concat(runs...), endss[0]); len(s.Lines) == 1 {
			g = geom.NewLineStringFlat(geom.XY, s.Lines[0])
		}
	default:
		if g = geom.NewMultiPointFlat(geom.XY, s.Points); len(s.Points) == 2 {
			g = geom.NewPointFlat(geom.XY, s.Points)
		}
	}
	return ewkb.Marshal(g, binary.LittleEndian)
}
