package exact

import (
	"cmp"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
)

// inBlocks returns the model of some sites, with its cells merged into squares of so many a side, if their places are known,
// and the block of each cell. It is many times faster to work on, and ranks sets of plants nearly as the model does. It proves nothing.
func (m *model) inBlocks(sites []int32, side int32) (_ *model, blockOf []int32) {
	merged := *m
	merged.sites = slices.Clone(m.sites)
	for i := range merged.sites {
		if _, listed := slices.BinarySearch(sites, int32(i)); !listed {
			merged.sites[i].Cells, merged.sites[i].Gain = nil, nil
		}
	}
	blockOf, blocks := m.blocksOf(side)
	merged.biomass, merged.rows, merged.cols = make([]float64, blocks), nil, nil
	for cell, tonnes := range m.biomass {
		merged.biomass[blockOf[cell]] += tonnes
	}
	merged.packed = pack(merged.biomass, len(m.sites))
	reached, gain := make([]float64, len(merged.biomass)), make([]float64, len(merged.biomass))
	for i, site := range merged.sites {
		var touched []int32
		for n, cell := range site.Cells {
			if block, tonnes := blockOf[cell], m.biomass[cell]; tonnes > 0 {
				if reached[block] == 0 {
					touched = append(touched, block)
				}
				reached[block] += tonnes
				gain[block] += tonnes * site.Gain[n]
			}
		}
		merged.sites[i] = merged.withBlocks(site, touched, reached, gain)
	}
	return &merged, blockOf
}

// blocksOf numbers the blocks along strips that are two high, so that a pack of them lies close together.
func (m *model) blocksOf(side int32) (blockOf []int32, blocks int) {
	places := make([]int64, len(m.biomass))
	for cell := range places {
		if places[cell] = int64(cell); side > 1 && len(m.rows) > 0 {
			row, col := int64(m.rows[cell]/side), int64(m.cols[cell]/side)
			places[cell] = row>>1<<33 + col<<1 + row&1
		}
	}
	order := slices.Compact(slices.Sorted(slices.Values(places)))
	for _, place := range places {
		block, _ := slices.BinarySearch(order, place)
		blockOf = append(blockOf, int32(block))
	}
	return blockOf, len(order)
}

// withBlocks gives a site the blocks that it reaches most fully, until they hold the fuel that it had. It clears reached and gain.
func (m *model) withBlocks(site optimize.Site, touched []int32, reached, gain []float64) optimize.Site {
	fuel := 0.0
	for _, block := range touched {
		fuel += reached[block]
	}
	slices.SortStableFunc(touched, func(a, b int32) int { return cmp.Compare(reached[b]/m.biomass[b], reached[a]/m.biomass[a]) })
	site.Cells, site.Gain = nil, nil
	for _, block := range touched {
		if fuel > 0 {
			site.Cells, site.Gain = append(site.Cells, block), append(site.Gain, gain[block]/reached[block])
		}
		fuel -= m.biomass[block]
		reached[block], gain[block] = 0, 0
	}
	return site
}

// cellsPerPlant is about how many cells feed a plant of the relaxation.
func (m *model) cellsPerPlant(sub subproblem) float64 {
	cells, plants := 0.0, m.sharesUnder(sub, m.limits[0])
	if m.fuel == 0 || plants == 0 {
		return 0
	}
	for _, tonnes := range m.biomass {
		cells += count(tonnes > 0)
	}
	return cells * m.sharesUnder(sub, m.limits[m.fuelRow()]) / plants
}
