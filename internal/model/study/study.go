// Package study joins the sets that PostGIS computed to a scenario's economics:
// it builds the optimizer's instance, and calculates the accounts of a plan.
package study

import (
	"math"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// Study is the geography of a scenario. Cells and Sites are in the order of the instance.
type Study struct {
	Grid  grid.Grid
	Cells []Cell
	Sites []Site
	// Networks are the buyers of heat.
	Networks []Network
	// Mills have already bought from Cells. Harvestable is the tonnes before they did, by cell id; it is nil with no mills.
	Mills       []Mill
	Harvestable []float64
}

// Cell is a cell that offers fuel.
type Cell struct {
	ID   int32
	X, Y float64
	Fuel finance.Fuel
}

// Site is a candidate and its maximum supply area.
type Site struct {
	Name   string
	CellID int32
	X, Y   float64
	Place  finance.Place
	// Cells is J_i, the cells within reach, as ascending indexes into Study.Cells.
	Cells []int32
	// HaulKM and ChargedKM follow Cells when hauls go by road, and are nil otherwise.
	HaulKM, ChargedKM []float32
}

// haul is the route to a site from the nth cell of its reach.
func (s *Study) haul(site *Site, nth int, detourFactor float64) finance.Haul {
	if site.HaulKM != nil {
		return finance.Haul{KM: float64(site.HaulKM[nth]), ChargedKM: float64(site.ChargedKM[nth])}
	}
	cell := &s.Cells[site.Cells[nth]]
	km := distanceKM(cell.X-site.X, cell.Y-site.Y) * detourFactor
	return finance.Haul{KM: km, ChargedKM: km}
}

func distanceKM(eastM, northM float64) float64 { return math.Sqrt(eastM*eastM+northM*northM) / 1000 }

// FarFrom lists the sites that are at least km from every one of the given sites, and are none of them.
func (s *Study) FarFrom(sites []int, km float64) []int {
	var far []int
next:
	for i, site := range s.Sites {
		for _, other := range sites {
			if i == other || distanceKM(site.X-s.Sites[other].X, site.Y-s.Sites[other].Y) < km {
				continue next
			}
		}
		far = append(far, i)
	}
	return far
}
