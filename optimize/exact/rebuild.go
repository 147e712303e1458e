package exact

import (
	"math"
	"slices"
)

// rebuild is the annealer's move. It removes a few neighbouring plants, and fills the hole with others of about
// the same demand. Where nearly all fuel is burnt, a change to one plant's size can only leave fuel unsold or lacking.
func (a *annealer) rebuild(plants []plant) (next []plant, ok bool) {
	next, removed, hole := a.ruin(plants)
	kinds := a.drawKinds(plants, removed)
	clear(a.keptRent)
	a.bid(a.keptRent, next)
	kept, banned := len(next), int32(none)
	if len(removed) > 0 {
		banned = removed[0].option
	}
	// The first is placed almost at random. Once all stand, each but the last chooses again.
	for turn := range 2*len(kinds) - 1 {
		if turn >= len(kinds) {
			next = slices.Delete(next, kept, kept+1)
		}
		copy(a.rent, a.keptRent)
		a.bid(a.rent, next[kept:])
		p := a.place(next, kinds[turn%len(kinds)], hole, banned, turn == 0)
		if p.option == none {
			return nil, false
		}
		next = append(next, p)
	}
	copy(a.rent, a.keptRent)
	a.bid(a.rent, next[kept:])
	return next, len(removed)+len(kinds) > 0
}

// ruin removes a few plants near a random site, and returns the sites at which new ones may stand.
func (a *annealer) ruin(plants []plant) (kept, removed []plant, hole []neighbour) {
	kept = slices.Clone(plants)
	hole = a.similarity.neighbours(a.shortlist[a.dice.IntN(len(a.shortlist))])
	wanted := 1 + a.dice.IntN(mostRemoved)
	for n, near := range hole {
		at := a.standsAt(kept, near.site)
		if at < 0 || a.dice.Float64() < sparedShare {
			continue
		}
		removed = append(removed, kept[at])
		if kept = slices.Delete(kept, at, at+1); len(removed) == wanted {
			return kept, removed, hole[:min(len(hole), n+n/2+leastHole)]
		}
	}
	return kept, removed, hole
}

// standsAt returns which of the plants stands at a site, or -1.
func (m *model) standsAt(plants []plant, site int32) int {
	return slices.IndexFunc(plants, func(p plant) bool { return m.options[p.option].site == site })
}

// drawKinds returns the types that replace the removed plants, in random order.
// They are the same types, or the nearest of many random lists to a demand that is seldom far from theirs.
func (a *annealer) drawKinds(plants, removed []plant) (kinds []int32) {
	for _, n := range a.dice.Perm(len(removed)) {
		kinds = append(kinds, a.options[removed[n].option].kind)
	}
	if a.dice.Float64() < sameKindsShare {
		return kinds
	}
	burnt, freed := a.burnt(plants), a.burnt(removed)
	aim := freed + burnt/float64(max(len(plants), 1))*a.dice.NormFloat64()*math.Pow(a.dice.Float64(), 4)
	nearest := math.Inf(1)
	var drawn []int32
	for range kindDraws {
		size := max(len(removed)+a.dice.IntN(2*mostCountChange+1)-mostCountChange, 0)
		if total := float64(len(plants) - len(removed) + size); total < a.limits[0].low || total > a.limits[0].high {
			size = len(removed)
		}
		tonnes := 0.0
		for drawn = drawn[:0]; len(drawn) < size; {
			kind := a.dice.IntN(a.types)
			drawn, tonnes = append(drawn, int32(kind)), tonnes+a.demands[kind]
		}
		if off := math.Abs(tonnes - aim); off < nearest && burnt-freed+tonnes <= a.fuel {
			nearest, kinds = off, append(kinds[:0], drawn...)
		}
	}
	return kinds
}

// bid raises the cells' rents to what the plants offer at their prices.
func (a *annealer) bid(rent []float32, plants []plant) {
	for _, p := range plants {
		site := &a.sites[a.options[p.option].site]
		gains := site.Gain[:len(site.Cells)]
		for n, cell := range site.Cells {
			rent[cell] += float32(positive(gains[n] - p.price - float64(rent[cell])))
		}
	}
}

// mostValue limits the value of the plants that rebuild has just returned.
func (a *annealer) mostValue(plants []plant) (value float64) {
	for _, p := range plants {
		value += p.price*a.options[p.option].demand - a.options[p.option].cost
	}
	for cell, rent := range a.rent {
		value += float64(rent) * a.biomass[cell]
	}
	return value + a.sharedRevenue(plants)
}

// place returns the plant of a type that adds most to the plants at the present rents. If hasty, it looks at only some sites.
func (a *annealer) place(plants []plant, kind int32, hole []neighbour, banned int32, hasty bool) plant {
	best, most := plant{option: none}, math.Inf(-1)
	offered := a.offeredMWh(plants)
	for _, near := range hole {
		if hasty && best.option != none && a.dice.Float64() < overlookedShare || a.standsAt(plants, near.site) >= 0 {
			continue
		}
		a.evaluator.load(a.model, near.site, a.rent)
		rate, fuel := a.evaluator.fuelValue(a.model, a.demands[kind])
		for _, id := range a.optionsAt[near.site] {
			o := &a.options[id]
			if o.kind != kind || id == banned {
				continue
			}
			value := fuel - o.cost
			if o.shared != none {
				buyer := &a.networks[o.shared]
				value += buyer.Revenue(offered[o.shared]+a.heatMWh[kind]) - buyer.Revenue(offered[o.shared])
			}
			if value > most {
				best, most = plant{id, rate}, value
			}
		}
	}
	return best
}
