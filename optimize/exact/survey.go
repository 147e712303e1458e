package exact

import "math"

// survey is what a stalled search knows of the model in blocks. There it solves a node's relaxation many times faster than on
// the cells, which lets it try out branches and breed plans. That proves nothing, so the cells must confirm each bound.
type survey struct {
	blocks  *model
	blockOf []int32   // by cell
	detail  []float32 // by cell: its price at the root, less that of its block

	haste haste
	// gain is about what a branch takes off a node's value, for each plant that it moves. It is the unit of many constants.
	gain float64

	root        *node
	costs       pseudocosts
	countsFirst bool // the tree settles the mix of types before anything else
	population  population
}

func (s *search) beginSurvey() {
	root, v := s.root, &survey{}
	var sites []int32
	var plants, tonnes, margin float64
	for site := range s.bySite(root.options) {
		sites = append(sites, s.options[site[0].option].site)
		for _, c := range site {
			share := c.share + resolution // even if none is built
			burnt := share * (s.options[c.option].demand + 1)
			plants, tonnes, margin = plants+share, tonnes+burnt, margin+burnt*s.marginOf(c)
		}
	}
	v.haste, v.gain = haste{margin: margin / tonnes, tolerance: hasteOfMargin * margin / plants}, gainOfMargin*margin/plants
	v.costs, v.population.costs = newPseudocosts(v.gain), newPseudocosts(v.gain)
	v.blocks, v.blockOf = s.inBlocks(sites, int32(math.Round(math.Sqrt(s.cellsPerPlant(root.subproblem)/s.blocksPerPlant))))
	v.root = &node{subproblem: root.clone(), bound: root.bound, warm: v.merge(s.model, root.warm), sketched: true}
	s.survey = v
	s.worker(0).sketch(v.root, -surveyRounds, trialRounds+nodeRounds, math.Inf(-1))
	v.root.estimate, v.root.offset = root.bound, root.bound-v.root.estimate
}

// merge returns the mean price of each block, and notes how its cells differ from that.
func (v *survey) merge(m *model, cells *warmStart) *warmStart {
	blocks, prices := &warmStart{}, make([]float64, len(v.blocks.biomass))
	v.detail = make([]float32, len(m.biomass))
	for n, cell := range cells.cells {
		v.detail[cell] = cells.prices[n]
		prices[v.blockOf[cell]] += float64(cells.prices[n]) * m.biomass[cell]
	}
	for block := range prices {
		if prices[block] > 0 {
			prices[block] /= v.blocks.biomass[block]
			blocks.cells, blocks.prices = append(blocks.cells, int32(block)), append(blocks.prices, float32(prices[block]))
		}
	}
	for cell, block := range v.blockOf {
		v.detail[cell] -= float32(prices[block])
	}
	return blocks
}

// refine is the reverse of merge, for the prices of any node.
func (v *survey) refine(blocks *warmStart) *warmStart {
	prices := make([]float32, len(v.blocks.biomass))
	for n, block := range blocks.cells {
		prices[block] = blocks.prices[n]
	}
	cells := &warmStart{cells: make([]int32, 0, len(v.blockOf)), prices: make([]float32, 0, len(v.blockOf))}
	for cell, block := range v.blockOf {
		if price := prices[block] + v.detail[cell]; prices[block] > 0 && price > 0 {
			cells.cells, cells.prices = append(cells.cells, int32(cell)), append(cells.prices, price)
		}
	}
	return cells
}
