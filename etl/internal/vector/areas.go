package vector

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const (
	// A line encloses an area if it ends within closedWithinM of its start, or, as a GPS track does,
	// within trackGapM and within trackGapShare of its length.
	closedWithinM, trackGapM, trackGapShare = 1, 30, 0.01
	discCorners                             = 64
)

func isClosed(line []float64) bool {
	if len(line) < 8 {
		return false
	}
	gapM := math.Hypot(line[0]-line[len(line)-2], line[1]-line[len(line)-1])
	return gapM <= closedWithinM || gapM <= trackGapM && gapM <= trackGapShare*lineLength(line)
}

func lineLength(line []float64) (length float64) {
	for i := 2; i < len(line); i += 2 {
		length += math.Hypot(line[i]-line[i-2], line[i+1]-line[i-1])
	}
	return length
}

// fillClosedLines reads outlines as areas, as CAD drawings and GPS tracks mean them.
// Among open lines with a buffer, a closed one is more likely a roundabout or an island's shore.
func (s *Set) fillClosedLines() {
	role := s.layer.Role
	if role != scenario.RoleConstraint && role != scenario.RoleBiomass && role.Spec().Vector != scenario.KeepAreas {
		return
	}
	// With a buffer, such lines may as well be a ring road.
	if s.layer.Field+s.layer.SiteField == "" && s.joinOutlines() && s.layer.BufferM > 0 {
		s.warn("its lines join into closed outlines, and only buffer_m around each counts; if they enclose areas, give those as polygons")
		return
	}
	closed, open := 0, 0
	for _, f := range s.Features {
		for _, line := range f.Shape.Only(Lines).Read().Lines {
			if !isClosed(line) {
				open++
			} else if !f.Shape.Has(Polygons) {
				closed++
			}
		}
	}
	switch {
	case closed == 0:
		return
	case open > 0 && s.layer.BufferM > 0:
		s.warn("it has " + figure.Count(closed, "closed line") + " among open ones, and only buffer_m around each counts; " +
			"if they outline areas, give them a constraint of their own")
		return
	}
	s.warn("read " + figure.Count(closed, "closed line") + " as the area inside")
	for i, f := range s.Features {
		if f.Shape.Dimension() == Lines {
			s.Features[i].Shape = s.keep(f.Shape.Read().filled())
		}
	}
}

// filled turns closed lines into polygons. One that lies within another of the same shape is its hole.
func (s Shape) filled() Shape {
	filled := Shape{Points: s.Points}
	var rings [][]float64
	for _, line := range s.Lines {
		if isClosed(line) {
			rings = append(rings, slices.Concat(line[:len(line)-2], line[:2]))
		} else {
			filled.Lines = append(filled.Lines, line)
		}
	}
	slices.SortStableFunc(rings, func(a, b []float64) int { return cmp.Compare(ringArea(b), ringArea(a)) })
	for _, ring := range rings {
		around := slices.IndexFunc(filled.Polygons, func(polygon [][]float64) bool {
			inside := Shape{Polygons: [][][]float64{polygon}}.Interior(1)
			return !slices.ContainsFunc(slices.Collect(slices.Chunk(ring, 2)), func(p []float64) bool { return !inside.Holds(p[0], p[1]) })
		})
		if around < 0 {
			filled.Polygons = append(filled.Polygons, [][]float64{ring})
		} else {
			filled.Polygons[around] = append(filled.Polygons[around], ring)
		}
	}
	return filled
}

// drawDiscs gives each point the area that area_km2_field reports. The points of one feature share it.
func (s *Set) drawDiscs() error {
	if s.layer.AreaKM2Field == "" {
		return nil
	}
	unsized := 0
	for i, f := range s.Features {
		if f.Shape.Dimension() != Points {
			continue
		}
		km2, err := s.Number(f, s.layer.AreaKM2Field)
		switch {
		case err != nil:
			return err
		case km2 < 0 || km2 > 1e7:
			return s.Fault(f, fmt.Sprintf("field %q holds %.10g, which cannot be an area in km²", s.layer.AreaKM2Field, km2), "correct it, or set nodata")
		case km2 > 0:
			s.Features[i].Shape = s.keep(discs(f.Shape.Read().Points, km2*1e6))
		default:
			unsized++
		}
	}
	if unsized > 0 {
		s.warn(fmt.Sprintf("field %q gives no area for %s", s.layer.AreaKM2Field, figure.Count(unsized, "point")))
	}
	return nil
}

// discs are polygons with exactly the given area in all.
func discs(centres []float64, squareMetres float64) (shape Shape) {
	const step = 2 * math.Pi / discCorners
	radius := math.Sqrt(squareMetres / float64(len(centres)/2) / (discCorners / 2 * math.Sin(step)))
	for centre := range slices.Chunk(centres, 2) {
		var ring []float64
		for corner := range discCorners + 1 {
			sin, cos := math.Sincos(float64(corner%discCorners) * step)
			ring = append(ring, centre[0]+radius*cos, centre[1]+radius*sin)
		}
		shape.Polygons = append(shape.Polygons, [][]float64{ring})
	}
	return shape
}
