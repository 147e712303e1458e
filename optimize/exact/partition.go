package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize/internal/lanes"
)

// holding is a site with a share in the root's relaxation.
type holding struct {
	site   int32
	share  float64
	shared []float64 // by holding: the tonnes that both buy, times their shares
	index  int
}

// partition splits a root's options into regions of about mostPlants or fewer. The borders run where the plants of the relaxation
// share the least fuel. A site with no share joins the nearest with one. Sites without coordinates stay in one region.
func (m *model) partition(root *node, mostPlants float64) (parts [][]nodeOption) {
	holdings := m.holdings(root)
	if len(holdings) == 0 {
		return nil
	}
	groups := m.bisect(holdings, mostPlants)
	parts = make([][]nodeOption, len(groups))
	for options := range m.bySite(root.options) {
		site, home, nearest := &m.sites[m.options[options[0].option].site], 0, math.Inf(1)
		for n, group := range groups {
			for _, h := range group {
				if distance := math.Hypot(float64(site.Row-m.sites[h.site].Row), float64(site.Col-m.sites[h.site].Col)); distance < nearest {
					home, nearest = n, distance
				}
			}
		}
		parts[home] = append(parts[home], options...)
	}
	return slices.DeleteFunc(parts, func(part []nodeOption) bool { return len(part) == 0 })
}

func (m *model) holdings(root *node) (holdings []holding) {
	shareOf := map[int32]float64{}
	for _, c := range root.options {
		shareOf[c.option] = c.share
	}
	var bought [][]float64 // by holding, in the order of its site's cells
	for _, p := range root.warm.purchases {
		site, last := m.options[p.option].site, len(holdings)-1
		if last < 0 || holdings[last].site != site {
			last++
			holdings, bought = append(holdings, holding{site: site, index: last}), append(bought, make([]float64, len(m.sites[site].Cells)))
		}
		holdings[last].share += shareOf[p.option]
		for n, cell := range m.sites[site].Cells {
			if at, listed := slices.BinarySearch(p.packs, cell-cell%lanes.Width); listed {
				bought[last][n] += shareOf[p.option] * float64(p.bought[at][cell%lanes.Width]) / math.MaxUint8
			}
		}
	}
	tonnes := make([]float64, len(m.biomass))
	for a := range holdings {
		for n, cell := range m.sites[holdings[a].site].Cells {
			tonnes[cell] = bought[a][n] * m.biomass[cell]
		}
		holdings[a].shared = make([]float64, len(holdings))
		for b := range a {
			for n, cell := range m.sites[holdings[b].site].Cells {
				holdings[a].shared[b] += bought[b][n] * tonnes[cell]
			}
			holdings[b].shared[a] = holdings[a].shared[b]
		}
		for _, cell := range m.sites[holdings[a].site].Cells {
			tonnes[cell] = 0
		}
	}
	return holdings
}

// bisect halves the holdings again and again. It tries a straight border in each of a few directions, and bends it.
func (m *model) bisect(holdings []holding, mostPlants float64) [][]holding {
	plants := 0.0
	for _, h := range holdings {
		plants += h.share
	}
	if plants <= mostPlants {
		return [][]holding{holdings}
	}
	var best [2][]holding
	least := math.Inf(1)
	for direction := range borderDirections {
		sin, cos := math.Sincos(math.Pi * float64(direction) / borderDirections)
		along := func(h holding) float64 { return sin*float64(m.sites[h.site].Row) + cos*float64(m.sites[h.site].Col) }
		slices.SortStableFunc(holdings, func(a, b holding) int { return cmp.Compare(along(a), along(b)) })
		if halves, shared := halve(holdings, plants); shared < least {
			best, least = halves, shared
		}
	}
	if len(best[0]) == 0 || len(best[1]) == 0 {
		return [][]holding{holdings}
	}
	return append(m.bisect(best[0], mostPlants), m.bisect(best[1], mostPlants)...)
}

// halve cuts the list in the middle, and moves holdings across while that lowers the tonnes that the halves share.
func halve(holdings []holding, plants float64) (halves [2][]holding, shared float64) {
	side := make([]int, len(holdings))
	var size [2]float64
	for n, h := range holdings {
		side[n] = int(count(size[0] >= plants/2))
		size[side[n]] += h.share
	}
	for moved := true; moved; {
		moved, shared = false, 0
		for n, h := range holdings {
			var with [2]float64
			for k, other := range holdings {
				with[side[k]] += h.shared[other.index]
			}
			own, across := side[n], 1-side[n]
			if with[across] > with[own]*(1+resolution) && size[own]-h.share >= leastHalf*plants {
				side[n], size[own], size[across], moved = across, size[own]-h.share, size[across]+h.share, true
			}
			shared += with[across]
		}
	}
	for n, h := range holdings {
		halves[side[n]] = append(halves[side[n]], h)
	}
	return halves, shared
}
