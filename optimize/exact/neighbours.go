package exact

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// mostNeighbours are kept for each site.
const mostNeighbours = 64

// neighbour is a site that could stand in for another.
type neighbour struct {
	site     int32
	distance float64 // from 0, for the same fuel at the same gains, to 1, for nothing in common
}

// similarity measures how alike sites are from their cells and gains, as they need have no coordinates.
// It is safe for concurrent use, and works out each site's neighbours when first asked.
type similarity struct {
	*model
	mutex sync.Mutex
	known map[int32][]neighbour
	gains []float64 // by cell; NaN between uses
}

// neighbours lists a site and then those most like it, nearest first.
func (a *similarity) neighbours(centre int32) []neighbour {
	const samples = 128 // cells compared for each site
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if near, ok := a.known[centre]; ok {
		return near
	}
	if a.known == nil {
		a.known, a.gains = map[int32][]neighbour{}, slices.Repeat([]float64{math.NaN()}, len(a.biomass))
	}
	lowest, highest := math.Inf(1), math.Inf(-1)
	for n, cell := range a.sites[centre].Cells {
		gain := a.sites[centre].Gain[n]
		a.gains[cell], lowest, highest = gain, min(lowest, gain), max(highest, gain)
	}
	near := []neighbour{{centre, 0}}
	for i, site := range a.sites {
		if len(site.Cells) > samples && !a.overlaps(site.Cells) {
			continue
		}
		var seen, apart float64
		for n := 0; n < len(site.Cells); n += 1 + len(site.Cells)/samples {
			seen++
			if difference := math.Abs(site.Gain[n] - a.gains[site.Cells[n]]); difference < highest-lowest {
				apart += difference / (highest - lowest)
			} else if difference != 0 {
				apart++
			}
		}
		if apart < seen && int32(i) != centre {
			near = append(near, neighbour{int32(i), apart / seen})
		}
	}
	for _, cell := range a.sites[centre].Cells {
		a.gains[cell] = math.NaN()
	}
	slices.SortStableFunc(near, func(p, q neighbour) int { return cmp.Compare(p.distance, q.distance) })
	a.known[centre] = slices.Clone(near[:min(len(near), mostNeighbours)])
	return a.known[centre]
}

// overlaps glances at a few cells, and reports whether any is one of the centre's.
func (a *similarity) overlaps(cells []int32) bool {
	const glances = 11
	for n := 0; n < len(cells); n += 1 + len(cells)/glances {
		if !math.IsNaN(a.gains[cells[n]]) {
			return true
		}
	}
	return false
}
