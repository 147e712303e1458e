package comparison

import (
	"cmp"
	"math"
	"slices"
)

// Plant is one plant of a plan.
type Plant struct {
	Site                string
	PlantType           string  `json:"plant_type"`
	PowerMW             float64 `json:"power_mw"`
	NPV                 float64
	Latitude, Longitude float64
}

// Site is a place where at least one plan builds. It has the name and position that the first of them gives it.
type Site struct {
	Name                string
	Latitude, Longitude float64
	// Plants has an entry for each plan, which is nil where the plan builds nothing here.
	Plants []*Plant
	// NearestKM has the distance to each plan's nearest plant, which is nil if the plan has none.
	NearestKM []*float64
}

// Plans counts those that build here.
func (s Site) Plans() (count int) {
	for _, plant := range s.Plants {
		if plant != nil {
			count++
		}
	}
	return count
}

// InAll reports whether every plan builds here.
func (s Site) InAll() bool { return s.Plans() == len(s.Plants) }

// SamePlantInAll reports whether every plan builds the same type and size here.
func (s Site) SamePlantInAll() bool {
	return s.InAll() && !slices.ContainsFunc(s.Plants, func(p *Plant) bool {
		return p.PlantType != s.Plants[0].PlantType || p.PowerMW != s.Plants[0].PowerMW
	})
}

func (s Site) kmTo(p Plant) float64 {
	const earthRadiusKM, radians = 6371.0088, math.Pi / 180
	north, east := math.Sin((p.Latitude-s.Latitude)*radians/2), math.Sin((p.Longitude-s.Longitude)*radians/2)
	haversine := north*north + math.Cos(s.Latitude*radians)*math.Cos(p.Latitude*radians)*east*east
	return 2 * earthRadiusKM * math.Asin(math.Sqrt(min(haversine, 1)))
}

// oneGrid reports whether the cells of all plans coincide, though one grid may be larger than another.
func (c *Comparison) oneGrid() bool {
	first := c.Plans[0].Study.Grid
	return !slices.ContainsFunc(c.Plans, func(p Plan) bool {
		g := p.Study.Grid
		shift := math.Hypot(math.Remainder(g.West-first.West, g.CellSizeM), math.Remainder(g.North-first.North, g.CellSizeM))
		return g.SRID != first.SRID || g.CellSizeM != first.CellSizeM || shift > 1e-3
	})
}

// matchSites goes by position, since a site's name may stand for another place in another scenario.
// The sites that the most plans choose come first.
func (c *Comparison) matchSites() {
	withinKM := 0.001
	if !c.oneGrid() {
		for _, plan := range c.Plans {
			withinKM = max(withinKM, plan.Study.Grid.CellSizeM/1000)
		}
	}
	for i, plan := range c.Plans {
		for j := range plan.Plants {
			c.siteOf(plan.Plants[j], i, withinKM).Plants[i] = &plan.Plants[j]
		}
	}
	for _, site := range c.Sites {
		for i, plan := range c.Plans {
			for _, plant := range plan.Plants {
				if km := site.kmTo(plant); site.NearestKM[i] == nil || km < *site.NearestKM[i] {
					site.NearestKM[i] = &km
				}
			}
		}
	}
	slices.SortStableFunc(c.Sites, func(a, b Site) int { return cmp.Compare(b.Plans(), a.Plans()) })
}

// siteOf is the nearest site that the plan has not yet taken, or else a new one.
func (c *Comparison) siteOf(plant Plant, plan int, withinKM float64) *Site {
	var nearest *Site
	for i, site := range c.Sites {
		if km := site.kmTo(plant); site.Plants[plan] == nil && km <= withinKM {
			nearest, withinKM = &c.Sites[i], km
		}
	}
	if nearest != nil {
		return nearest
	}
	c.Sites = append(c.Sites, Site{
		Name: plant.Site, Latitude: plant.Latitude, Longitude: plant.Longitude,
		Plants: make([]*Plant, len(c.Plans)), NearestKM: make([]*float64, len(c.Plans)),
	})
	return &c.Sites[len(c.Sites)-1]
}
