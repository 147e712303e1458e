package demo

import (
	"math"
	"slices"
)

// The land rises from farms in the west to mountains in the east, and one river cuts it in two.
var (
	region         = blob{point{50, 40}, 44, 35, 0.2, 2107}
	industrialZone = blob{region.centre, 0.85 * region.halfWidthKM, 0.85 * region.halfHeightKM, region.roughness, region.seed}
	lake           = blob{point{66, 22}, 4.6, 2.6, 0.25, 5}
	highPark       = blob{point{81, 53}, 8, 7.5, 0.22, 6}
	coastPark      = blob{point{24, 22}, 5, 4, 0.25, 7}
)

func outline() []point { return region.ring() }

// riverY is how far north the river runs at x.
func riverY(x float64) float64 {
	return 43 - 0.06*x + 4.5*math.Sin(x/10.5+0.4) + 1.6*noise(21, point{x, 0}, 5)
}

func kmFromRiver(p point) float64 { return math.Abs(p.y - riverY(p.x)) }

func isNorthOfRiver(p point) bool { return p.y > riverY(p.x) }

func river() []point {
	var course []point
	for x := 0.0; x <= widthKM; x += 0.25 {
		if p := (point{x, riverY(x)}); region.depth(p) > 0 {
			course = append(course, p)
		}
	}
	return course
}

func elevationM(p point) float64 {
	mountains := ramp(52, 98, p.x+8*noise(31, p, 25))
	relief := 90*(1.6+noise(32, p, 16)) + 750*mountains*(1.2+0.45*noise(33, p, 10)) +
		950*hill(p, highPark.centre, 5) + 520*hill(p, coastPark.centre, 7)
	valleys := ramp(-1, 11, kmFromRiver(p)) * ramp(0, 1.5, -lake.depth(p))
	return 15 + 2.5*p.x + relief*valleys
}

// The classes of the forest type layer.
const (
	noForest = iota
	pine
	eucalyptus
	native
)

// forestCover is the wooded share of the land.
func forestCover(p point) float64 {
	if lake.depth(p) > 0 {
		return 0
	}
	vigour := 0.22*noise(41, p, 13) + 0.14*noise(42, p, 3.5) + 0.3 +
		0.62*hill(p, point{32, 60}, 14) + 0.65*hill(p, point{52, 17}, 14) + 0.5*hill(p, point{64, 58}, 11) +
		0.4*hill(p, point{19, 31}, 10) + 0.4*hill(p, point{78, 29}, 10)
	vigour += 0.3*hill(p, highPark.centre, 13) + 0.4*hill(p, coastPark.centre, 6)
	for _, town := range towns {
		vigour -= 0.35 * hill(p, town.at, 3)
	}
	belowTreeLine := 1 - ramp(1300, 2100, elevationM(p))
	return ramp(0, 1.05, vigour) * belowTreeLine * (0.35 + 0.65*ramp(0, 5, kmFromRiver(p)))
}

func forestAt(p point) int {
	switch patchy := noise(43, p, 9); {
	case forestCover(p) < 0.02:
		return noForest
	case elevationM(p)+200*patchy > 700:
		return native
	case p.x+14*patchy < 31:
		return eucalyptus
	}
	return pine
}

func residueTPerHaYear(p point) float64 {
	underFullCover := [...]float64{noForest: 0, pine: 5.6, eucalyptus: 5.4, native: 4.2}
	return underFullCover[forestAt(p)] * forestCover(p)
}

func parkFeatures() []feature {
	return []feature{
		polygon(highPark.ring(), properties{Name: "Snowcap National Park"}),
		polygon(coastPark.ring(), properties{Name: "Old Grove Reserve"}),
	}
}

func habitats() []feature {
	return []feature{
		polygon(blob{point{14, 45}, 6, 6, 0.2, 8}.ring(), properties{Name: "Estuary marshes", PerT: 2, PerSite: 900_000}),
		polygon(blob{point{69, 22}, 11, 8, 0.2, 9}.ring(), properties{Name: "Lake catchment", PerT: 1.5, PerSite: 600_000}),
	}
}

// districts cuts the region into sectors, which share their borders exactly.
func districts() []feature {
	edge := outline()
	corners := []int{blobVertices / 4, blobVertices * 5 / 8, blobVertices * 15 / 16, blobVertices * 5 / 4}
	border := func(corner int) []point { return winding(2, region.centre, edge[corner%blobVertices]) }
	var sectors []feature
	for i, district := range []properties{{Name: "West", TaxRate: 0.006}, {Name: "South", TaxRate: 0.003}, {Name: "East", TaxRate: 0.009}} {
		ring, back := border(corners[i]), border(corners[i+1])[1:]
		for vertex := corners[i] + 1; vertex < corners[i+1]; vertex++ {
			ring = append(ring, edge[vertex%blobVertices])
		}
		slices.Reverse(back)
		sectors = append(sectors, polygon(append(ring, back...), district))
	}
	return sectors
}
