package exact

import (
	"cmp"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
)

// inBlocks returns the mixed model of some sites, with its cells merged into squares of so many a side, if their places are known.
// It is many times faster to work on, and ranks sets of plants nearly as the model does. It proves nothing.
func (m *model) inBlocks(sites []int32, side int32) *model {
	merged := *m
	merged.binary, merged.sites = false, slices.Clone(m.sites)
	for i := range merged.sites {
		if _, listed := slices.BinarySearch(sites, int32(i)); !listed {
			merged.sites[i].Cells, merged.sites[i].Gain = nil, nil
		}
	}
	if side < 2 || len(m.rows) == 0 {
		return &merged
	}
	blockOf, blockAt := make([]int32, len(m.biomass)), map[[2]int32]int32{}
	merged.biomass, merged.rows, merged.cols = nil, nil, nil
	for cell, tonnes := range m.biomass {
		at := [2]int32{m.rows[cell] / side, m.cols[cell] / side}
		block, known := blockAt[at]
		if !known {
			block = int32(len(merged.biomass))
			blockAt[at], merged.biomass = block, append(merged.biomass, 0)
		}
		blockOf[cell] = block
		merged.biomass[block] += tonnes
	}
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
	return &merged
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
