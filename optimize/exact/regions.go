package exact

import (
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
)

// decomposition bounds the root by Lagrangian decomposition. The sites are split into regions. Each pays a price for the cells
// that others reach too, and the root's charges and heat prices, and is then a problem of its own. Any prices give a valid bound.
// What the regions' searches take off their bounds adds up, where one tree for the whole map would multiply their sizes.
type decomposition struct {
	search     *search
	mostPlants float64   // in a region
	regions    []*search // none before the first split, and once a region would be the whole map
	rent       float64   // of the cells, limits and networks
}

// newDecomposition begins with small regions, unless a tree on blocks does better than they would.
func (s *search) newDecomposition() *decomposition {
	if s.wholeCells {
		return &decomposition{search: s, mostPlants: s.regionPlants}
	}
	return &decomposition{search: s, mostPlants: sketchedRegions * s.regionPlants}
}

// leads reports whether the regions are still at work, and their bound is lower than the tree's.
func (d *decomposition) leads() bool {
	return d != nil && len(d.regions) > 0 && d.search.ceiling < d.search.treeBound()
}

// advance works for about the time of so many of the main search's nodes.
func (d *decomposition) advance(nodes int) {
	s := d.search
	for ; nodes > 0 && s.unfinished(); nodes -= regionNodes {
		if d.spent() {
			if d.enlarge(); len(d.regions) == 0 {
				return
			}
		}
		d.explore(regionNodes)
		if bound := d.bound(); bound < s.ceiling {
			s.ceiling = bound
		}
		s.announce(s.best.npv, s.bound())
	}
}

func (d *decomposition) explore(nodes int) {
	inParallel(len(d.regions), len(d.search.workers), func(_, n int) {
		region := d.regions[n]
		if region.exploreUpTo(1); region.root != nil && region.unfinished() && !region.root.repriced && !region.wholeCells {
			if d.search.wholeCells {
				region.restartOnWholeCells()
			} else {
				region.restartOnBlocks()
			}
		}
		region.exploreUpTo(region.explored + nodes)
	})
}

// spent reports whether the regions have nothing left to give, or too little to be worth more than larger ones.
func (d *decomposition) spent() bool {
	s := d.search
	left := min(s.treeBound(), s.ceiling) - d.rent
	for _, region := range d.regions {
		left -= region.best.npv
	}
	return !slices.ContainsFunc(d.regions, (*search).unfinished) || left <= 0 || d.divisible() && left < spentShare*s.openGap()
}

func (d *decomposition) divisible() bool {
	return d.search.sharesUnder(d.search.root.subproblem, d.search.limits[0]) > d.mostPlants
}

func (d *decomposition) bound() float64 {
	bound, magnitude := d.rent, math.Abs(d.rent)
	for _, region := range d.regions {
		if math.IsInf(region.bound(), -1) { // it has no plan, so the whole has none
			return region.bound()
		}
		bound, magnitude = bound+region.bound(), magnitude+math.Abs(region.bound())
	}
	return bound + d.search.roundoff(len(d.regions), magnitude)
}

// enlarge makes new regions, each with twice the plants of the last.
func (d *decomposition) enlarge() {
	if d.regions = nil; !d.divisible() {
		return
	}
	parts := d.search.partition(d.search.root, d.mostPlants)
	if d.mostPlants *= 2; len(parts) > 1 {
		d.begin(parts)
	}
}

// begin makes a region of each part of the root's options.
func (d *decomposition) begin(parts [][]nodeOption) {
	s := d.search
	root := s.root.clone()
	// The charge on the total fuel is the same as a price on every cell, which makes a region pay in full for fuel that it wastes.
	uniform := 0.0
	if s.fuel > 0 {
		row := &root.limits[s.fuelRow()]
		uniform, row.charge = max(row.charge, 0)/s.fuel, 0
	}
	prices := s.borderPrices(parts, s.root.warm, uniform)
	l, magnitude := lagrangian{model: s.model}, 0.0
	d.rent = l.choose(subproblem{limits: root.limits, cutWeights: root.cutWeights})
	for cell, price := range prices {
		d.rent, magnitude = d.rent+price*s.biomass[cell], magnitude+price*s.biomass[cell]
	}
	for _, part := range parts {
		for n := range part {
			part[n].value = -s.options[part[n].option].cost
		}
		magnitude += l.charge(subproblem{options: part, limits: root.limits, cutWeights: root.cutWeights})
		d.regions = append(d.regions, s.regionSearch(part, prices, len(parts)))
	}
	d.rent += s.roundoff(len(prices)+len(root.limits)+2*s.types, magnitude+math.Abs(d.rent)) + 2*unitRoundoff*slices.Max(s.largestGain)*s.fuel
}

// borderPrices returns what a region pays for a tonne of each cell: nothing where no other reaches, and otherwise
// a price between the root's and what the second keenest region offers. The regions' relaxations then add up to the root's.
func (m *model) borderPrices(parts [][]nodeOption, warm *warmStart, uniform float64) []float64 {
	cells := len(m.biomass)
	first, second := slices.Repeat([]float64{math.Inf(-1)}, cells), slices.Repeat([]float64{math.Inf(-1)}, cells)
	leader := make([]int, cells)
	for region, part := range parts {
		for options := range m.bySite(part) {
			// An option that the bound would not choose can be let off some of its loss.
			rate := math.Inf(1)
			for _, c := range options {
				rate = min(rate, c.rate+c.loss/(m.options[c.option].demand+1))
			}
			site := &m.sites[m.options[options[0].option].site]
			for n, cell := range site.Cells {
				offer := site.Gain[n] - rate
				if leader[cell] != region {
					second[cell] = max(second[cell], min(first[cell], offer))
				}
				if offer > first[cell] {
					first[cell], leader[cell] = offer, region
				}
			}
		}
	}
	prices := make([]float64, cells)
	for n, cell := range warm.cells {
		prices[cell] = float64(warm.prices[n])
	}
	for cell, price := range prices {
		prices[cell] = max(uniform+min(price, (price+second[cell])/2), 0)
	}
	return prices
}

// regionSearch starts the search of one of so many regions. The reduced values of its options leave out their fuel.
func (s *search) regionSearch(part []nodeOption, prices []float64, regions int) *search {
	var p optimize.Problem
	for _, demand := range s.demands {
		p.Types = append(p.Types, optimize.PlantType{Demand: demand, Max: len(s.sites)})
	}
	var start []optimize.Choice
	reached, local := make([]bool, len(s.biomass)), make([]int32, len(s.biomass))
	for options := range s.bySite(part) {
		for _, cell := range s.sites[s.options[options[0].option].site].Cells {
			reached[cell] = true
		}
	}
	for cell, tonnes := range s.biomass {
		if !reached[cell] {
			continue
		}
		local[cell], p.Cells.Biomass = int32(len(p.Cells.Biomass)), append(p.Cells.Biomass, tonnes)
		if len(s.rows) > 0 {
			p.Cells.Row, p.Cells.Col = append(p.Cells.Row, s.rows[cell]), append(p.Cells.Col, s.cols[cell])
		}
	}
	for options := range s.bySite(part) {
		whole := s.options[options[0].option].site
		site := optimize.Site{Required: options[0].required, Cost: slices.Repeat([]float64{math.Inf(1)}, s.types)}
		for _, c := range options {
			kind := s.options[c.option].kind
			site.Cost[kind] = min(site.Cost[kind], -c.reduced)
		}
		for n, cell := range s.sites[whole].Cells {
			site.Cells, site.Gain = append(site.Cells, local[cell]), append(site.Gain, s.sites[whole].Gain[n]-prices[cell])
		}
		if at := s.standsAt(s.best.built, whole); at >= 0 {
			start = append(start, optimize.Choice{Site: len(p.Sites), Type: int(s.options[s.best.built[at].option].kind)})
		}
		p.Sites = append(p.Sites, site)
	}
	settings := optimize.Settings{Model: optimize.Mixed, Gap: regionGap * s.gap, Threads: max(len(s.workers)/regions, 1)}
	if s.binary {
		settings.Model = optimize.Binary
	}
	region := newSearch(newModel(p, settings), settings, s.stop)
	region.capacity = s.capacity / regions
	region.begin(start, nil)
	return region
}
