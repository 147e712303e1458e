package exact

import (
	"cmp"
	"slices"

	"github.com/fuelshed/fuelshed/optimize/internal/knapsack"
)

// none stands in place of an option.
const none = -1

// market is what a set of plants offers for each cell. Holding their prices
// fixed, it tells the most that a change to the set could gain.
type market struct {
	*supplier
	plants  []plant
	builtAt map[int32]int32 // from a site to its place in plants
	used    []float64       // by limit
	offered []float64       // MWh by shared network
	worth   []float64       // of each plant, over its rivals' offers

	cells     []contest
	listed    []int32 // cells with an offer
	relief    []float64
	evaluator evaluator
}

// contest holds the two best offers for a cell.
type contest struct {
	first, second float64
	leader        int32 // in plants
}

// swap replaces a plant by an option. Either may be none.
type swap struct {
	out      int32
	in       plant
	mostGain float64 // the most that it can gain
}

// survey reads the supply of the plants that s has just solved.
func (m *market) survey(s *supplier, plants []plant) {
	if m.supplier == nil {
		m.supplier, m.cells, m.builtAt = s, make([]contest, len(s.biomass)), map[int32]int32{}
	}
	for _, cell := range m.listed {
		m.cells[cell] = contest{}
	}
	clear(m.builtAt)
	m.offered = m.offeredMWh(plants)
	m.plants, m.used, m.listed, m.worth = plants, m.usage(plants), append(m.listed[:0], m.flow.Cells()...), m.worth[:0]
	for n, p := range plants {
		o := m.options[p.option]
		m.builtAt[o.site] = int32(n)
		m.worth = append(m.worth, p.price*o.demand-o.cost)
	}
	for lot, cell := range m.listed {
		var c contest
		for _, bid := range m.flow.Bids(lot)[1:] {
			if offer := m.offer(bid); offer > c.first {
				c = contest{offer, c.first, bid.Buyer}
			} else if offer > c.second {
				c.second = offer
			}
		}
		m.cells[cell] = c
		m.worth[c.leader] += (c.first - c.second) * m.biomass[cell]
	}
}

// swaps lists the moves that keep the limits and may gain more than least, the most promising first.
func (m *market) swaps(pool []nodeOption, least float64) (moves []swap) {
	for n, p := range m.plants {
		if drop := (swap{p.option, plant{option: none}, m.heatChange(p.option, none) - m.worth[n]}); drop.mostGain > least && m.permits(drop) {
			moves = append(moves, drop)
		}
		site := m.options[p.option].site
		for id := m.firstAt(int(site)); id < len(m.options) && m.options[id].site == site && !m.stop(); id++ {
			if resize := (swap{out: p.option, in: plant{option: int32(id)}}); int32(id) != p.option && m.permits(resize) && m.refine(&resize) > least {
				moves = append(moves, resize)
			}
		}
	}
	for _, c := range pool {
		if _, taken := m.builtAt[m.options[c.option].site]; !taken && !m.stop() {
			moves = append(moves, m.movesInto(c, least)...)
		}
	}
	slices.SortStableFunc(moves, byMostGain)
	moves = moves[:min(len(moves), movesBase+movesPerPlant*len(m.plants))]
	for n := range moves {
		if !m.stop() {
			m.refine(&moves[n])
		}
	}
	slices.SortStableFunc(moves, byMostGain)
	return moves
}

func byMostGain(a, b swap) int { return cmp.Compare(b.mostGain, a.mostGain) }

// movesInto returns the best few ways to bring in an option. One pass, at the
// rate that the relaxation found for it, values it against the loss of each plant.
func (m *market) movesInto(c nodeOption, least float64) (moves []swap) {
	o := m.options[c.option]
	m.relief = slices.Grow(m.relief[:0], len(m.plants)+1)[:len(m.plants)+1]
	clear(m.relief)
	value, site := c.rate*o.demand-o.cost, m.sites[o.site]
	for n, cell := range site.Cells {
		rivals := &m.cells[cell]
		if edge := site.Gain[n] - c.rate; edge > rivals.second {
			won := positive(edge - rivals.first)
			value += won * m.biomass[cell]
			m.relief[rivals.leader] += (edge - rivals.second - won) * m.biomass[cell]
		}
	}
	consider := func(out int32, mostGain float64) {
		mostGain += m.heatChange(out, c.option)
		if move := (swap{out, plant{c.option, c.rate}, mostGain}); mostGain > least && m.permits(move) {
			moves = append(moves, move)
		}
	}
	consider(none, value)
	for n, p := range m.plants {
		consider(p.option, value+m.relief[n]-m.worth[n])
	}
	slices.SortStableFunc(moves, byMostGain)
	return moves[:min(len(moves), movesPerOption)]
}

// refine gives a permitted move's new plant its best price, and returns the most that the move can then gain.
func (m *market) refine(move *swap) float64 {
	leaving := int32(none)
	if move.mostGain = m.heatChange(move.out, move.in.option); move.out != none {
		leaving = m.builtAt[m.options[move.out].site]
		move.mostGain -= m.worth[leaving]
	}
	if move.in.option == none {
		return move.mostGain
	}
	o, a := m.options[move.in.option], &m.evaluator
	site := m.sites[o.site]
	a.items = a.items[:0]
	for n, cell := range site.Cells {
		rivals := &m.cells[cell]
		price := rivals.first
		if rivals.leader == leaving {
			price = rivals.second
		}
		a.items = append(a.items, knapsack.Item{Rate: site.Gain[n] - price, Tonnes: m.biomass[cell]})
	}
	a.histogram.Load(a.items)
	price, value := a.evaluate(m.model, o)
	move.in.price, move.mostGain = price, move.mostGain+value
	return move.mostGain
}

// heatChange is what the shared networks pay more once one option replaces another. Either may be none.
func (m *market) heatChange(out, in int32) (change float64) {
	left, freedMWh := int32(none), 0.0
	if out != none && m.options[out].shared != none {
		left, freedMWh = m.options[out].shared, m.heatMWh[m.options[out].kind]
		change = m.networks[left].Revenue(m.offered[left]-freedMWh) - m.networks[left].Revenue(m.offered[left])
	}
	if in != none && m.options[in].shared != none {
		entered := m.options[in].shared
		before := m.offered[entered] - freedMWh*count(entered == left)
		change += m.networks[entered].Revenue(before+m.heatMWh[m.options[in].kind]) - m.networks[entered].Revenue(before)
	}
	return change
}

// permits reports whether a move can be made, and keeps the rules on which plants may be built.
func (m *market) permits(move swap) bool {
	left, entered := int32(none), int32(none)
	if move.in.option != none {
		entered = m.options[move.in.option].site
	}
	if move.out != none {
		left = m.options[move.out].site
		n, built := m.builtAt[left]
		if !built || m.plants[n].option != move.out || m.sites[left].Required && entered != left {
			return false
		}
	}
	if _, taken := m.builtAt[entered]; taken && entered != left {
		return false
	}
	for n, l := range m.limits {
		after := m.used[n]
		if move.out != none {
			after -= l.weights[move.out]
		}
		if move.in.option != none {
			after += l.weights[move.in.option]
		}
		if l.low > 0 && after < l.low || after > l.high {
			return false
		}
	}
	return true
}
