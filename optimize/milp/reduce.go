package milp

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/model/standalone"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/limits"
)

// ceiling caps the NPV of plans by valuing every plant as if it had no rival.
type ceiling struct {
	alone        [][]float64 // by site and type; -Inf for a plant that no best plan has
	fewest, most int
}

func newCeiling(p optimize.Problem, model optimize.Model) ceiling {
	table := limits.Of(p)
	c := ceiling{alone: standalone.Table(p, model), fewest: int(table.Plants.Low), most: table.MostPlants}
	for _, l := range table.Terms {
		for i := range p.Sites {
			for k := range p.Types {
				if l.Exceeds(l.Weight(limits.Plant{Choice: optimize.Choice{Site: i, Type: k}})) {
					c.alone[i][k] = math.Inf(-1)
				}
			}
		}
	}
	return c
}

// dropWorseThan rules out each plant that, with the best possible companions, falls short of a known plan's NPV.
func (c ceiling) dropWorseThan(npv float64) {
	best := make([]float64, len(c.alone))
	for i, values := range c.alone {
		best[i] = slices.Max(values)
	}
	ranked := slices.SortedFunc(slices.Values(best), func(a, b float64) int { return cmp.Compare(b, a) })
	for i, values := range c.alone {
		companions, count, metItself := 0.0, 0, false
		for _, value := range ranked {
			if value == best[i] && !metItself {
				metItself = true
				continue
			}
			if count >= c.most-1 || value <= 0 && count >= c.fewest-1 {
				break
			}
			companions += value
			count++
		}
		for k, value := range values {
			if value+companions < npv-noise(math.Abs(npv)+math.Abs(value)) {
				values[k] = math.Inf(-1)
			}
		}
	}
}

// largestDemand is the most fuel that the plants of any plan can burn together.
func largestDemand(p optimize.Problem) float64 {
	types := slices.SortedFunc(slices.Values(p.Types), func(a, b optimize.PlantType) int { return cmp.Compare(b.Demand, a.Demand) })
	demand, left := 0.0, limits.Of(p).MostPlants
	for _, kind := range types {
		count := min(left, kind.Max)
		demand += float64(count) * kind.Demand
		left -= count
	}
	return demand
}

// usefulCells returns the positions in site.Cells that a best plan may use, the highest gain first.
// In the mixed model a plant buys from a cell only once every better one is sold out,
// and no more than totalDemand is ever sold.
func usefulCells(p optimize.Problem, model optimize.Model, site optimize.Site, totalDemand float64) []int {
	var positions []int
	for n, j := range site.Cells {
		if p.Cells.Biomass[j] > 0 {
			positions = append(positions, n)
		}
	}
	slices.SortFunc(positions, func(a, b int) int {
		if site.Gain[a] == site.Gain[b] {
			return a - b
		}
		return cmp.Compare(site.Gain[b], site.Gain[a])
	})
	if model == optimize.Binary {
		return positions
	}
	better := 0.0
	for count, n := range positions {
		// Ties are kept, so that a starting plan fits the model however it broke them.
		if better >= totalDemand && (count == 0 || site.Gain[n] < site.Gain[positions[count-1]]) {
			return positions[:count]
		}
		better += p.Cells.Biomass[site.Cells[n]]
	}
	return positions
}
