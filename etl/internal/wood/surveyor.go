package wood

import (
	"image"
	"math"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// surveyor cuts the faces of its tiles by one layer after another, and adds up the parts as lots.
type surveyor struct {
	*Land
	// Shapes are numbered through the biomass, then the types, then the constraints.
	firstType, firstConstraint int32
	// wanted, unless nil, is above 0 for the cells to look at.
	wanted []float64
	// even gives all ground the density 1. spreads gives each shape of biomass that density, and lots of its own.
	even, spreads bool

	lots []Lot
	// key is that of the part at hand, as far as it is known.
	key                          lotKey
	knife                        *overlay.Knife
	biomass, types, slope, roads *overlay.View
	distances                    map[image.Point]overlay.Linear
	lastSegment                  int32
}

// fresh copies a model, with views of its own.
func (s *surveyor) fresh() *surveyor {
	own := *s
	own.biomass, own.types = overlay.NewView(s.Biomass.Pixels), overlay.NewView(s.Types.Pixels)
	if s.Terrain != nil {
		own.slope, own.roads = overlay.NewView(s.Terrain.SlopeClasses), overlay.NewView(s.Terrain.RoadKM)
	}
	return &own
}

func (s *surveyor) views() [4]*overlay.View {
	return [4]*overlay.View{s.biomass, s.types, s.slope, s.roads}
}

func (s *surveyor) constraintOf(shape int32) int32 {
	if shape < s.firstConstraint {
		return 0
	}
	return int32(s.Constraints.Values[shape-s.firstConstraint])
}

// Visit adds the wood of a tile.
func (s *surveyor) Visit(tile *overlay.Tile) {
	s.key.Cell = outside
	if col, row := tile.Cell(); tile.OnGrid {
		s.key.Cell = s.Grid.CellID(row, col)
	}
	if s.wanted != nil && (!tile.OnGrid || s.wanted[s.key.Cell] == 0) {
		return
	}
	s.knife = &tile.Knife
	for _, view := range s.views() {
		view.MoveTo(tile.Box)
	}
	clear(s.distances)
	tile.Faces(s.subjects(), s.addFace)
	s.knife = nil // the surveyor outlives it
}

// subjects are the shapes that hold the wood, unless it may be anywhere.
func (s *surveyor) subjects() int32 {
	switch {
	case s.even || s.Biomass.Pixels != nil || !s.Biomass.present() && s.Types.Pixels != nil:
		return overlay.Bare
	case s.Biomass.present():
		return s.firstType
	}
	return s.firstConstraint
}

func (s *surveyor) addFace(face []overlay.Point, shapes []int32) {
	const untyped = math.MaxInt32
	density, typed := 0.0, int32(untyped)
	s.key.Type, s.key.ClosedBy, s.key.System = 0, 0, study.NoSystems
	for _, shape := range shapes {
		switch constraint := s.constraintOf(shape); {
		case shape < s.firstType:
			if density += s.Biomass.Values[shape]; s.SameShapes {
				typed = min(typed, shape)
			}
		case constraint == 0:
			typed = min(typed, shape-s.firstType)
		case s.key.ClosedBy == 0 || constraint < s.key.ClosedBy:
			s.key.ClosedBy = constraint
		}
	}
	if typed != untyped {
		s.key.Type = int32(s.Types.Values[typed])
	}
	switch {
	case s.spreads:
		for _, s.key.stand = range shapes {
			if s.key.stand < s.firstType {
				s.cutByType(face, 1)
			}
		}
	case s.even || s.firstType == 0:
		s.cutByType(face, 1)
	case density > 0:
		s.cutByType(face, density)
	}
}

func (s *surveyor) cutByType(ring []overlay.Point, density float64) {
	if s.types == nil {
		s.cutByBiomass(ring, density)
		return
	}
	s.types.Split(s.knife, ring, func(part []overlay.Point, number float32) {
		if s.key.Type = 0; number > 0 {
			s.key.Type = int32(number)
		}
		s.cutByBiomass(part, density)
	})
}

func (s *surveyor) cutByBiomass(ring []overlay.Point, density float64) {
	switch {
	case s.even:
	case !s.Biomass.present():
		density = s.Weights[s.key.Type]
	// A cell that is all alike is one lot, wherever its wood is.
	case s.biomass != nil && (s.Terrain != nil || overlay.RingArea(ring) < 1-dust):
		s.biomass.Split(s.knife, ring, func(part []overlay.Point, value float32) { s.cutBySlope(part, float64(value)) })
		return
	}
	s.cutBySlope(ring, density)
}

func (s *surveyor) cutBySlope(ring []overlay.Point, density float64) {
	switch {
	case !(density > 0):
	case s.Terrain == nil || s.key.ClosedBy != 0 || s.key.Cell == outside:
		s.add(ring, density, 0)
	case s.slope == nil:
		s.cutByDistance(ring, density, ground{zones: s.Terrain.Zones[0]})
	default:
		s.slope.Split(s.knife, ring, func(part []overlay.Point, class float32) {
			if math.IsNaN(float64(class)) {
				s.cutByDistance(part, density, ground{zones: s.Terrain.Zones[len(s.Terrain.Zones)-1], unknown: true})
			} else {
				s.cutByDistance(part, density, ground{zones: s.Terrain.Zones[int(class)]})
			}
		})
	}
}

// add keeps tonnes times kilometres in RoadKM, until the lot is complete.
func (s *surveyor) add(ring []overlay.Point, density, roadKM float64) {
	area := overlay.RingArea(ring)
	if area < overlay.Negligible {
		return
	}
	at := len(s.lots) - 1
	for at >= 0 && s.lots[at].Cell == s.key.Cell && s.lots[at].lotKey != s.key {
		at--
	}
	if at < 0 || s.lots[at].lotKey != s.key {
		at, s.lots = len(s.lots), append(s.lots, Lot{lotKey: s.key})
	}
	s.lots[at].Tonnes += area * density
	s.lots[at].RoadKM += area * density * roadKM
}
