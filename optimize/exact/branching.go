package exact

import (
	"math"
	"slices"
)

// anyType makes a group count plants of every type.
const anyType = -1

// leastFraction is how far from whole a count must be to be worth a branch.
const leastFraction = 0.02

// countFraction is the same for the count of a type. It is higher, because that branch is taken before any other.
const countFraction, sliverFraction = 0.1, 0.01

// fewPlants is the most plants for which a count is worth a branch though no limit binds.
const fewPlants = 6

// A group stops growing beyond so many plants, or so far from its centre.
const groupPlants, groupRadius = 2, 0.7

// group is the plants of one type, or of any, at some sites that are alike.
// Branching on its count keeps the relaxation from just moving a plant next door.
type group struct {
	sites []neighbour
	kind  int32
	count float64 // in the relaxation
	score float64
}

// split divides a node that is not decided into two that hold all of its plans.
func (w *worker) split(sub subproblem) [2]subproblem {
	least := w.leastCountFraction(sub)
	for row := range w.types + 1 {
		l := sub.limits[row]
		if used := w.sharesUnder(sub, l); fraction(used) > least && used > l.low && used < l.high {
			return splitOnLimit(sub, row, math.Floor(used))
		}
	}
	var next branch
	if w.obeys(sub) {
		if next = w.bestNetwork(sub); next.counts == nil {
			next = w.bestGroup(sub).branch()
		}
	}
	if next.counts == nil {
		next = w.largestUndecided(sub)
	}
	weight := func(o option) float64 { return count(next.counts(o)) }
	sub.limits = append(slices.Clip(sub.limits), limit{weight: weight, high: float64(next.most)})
	return splitOnLimit(sub, len(sub.limits)-1, math.Floor(next.count))
}

// leastCountFraction says when the count of a type is worth a branch. Under a budget few mixes of types fit, and a sliver of a plant
// can hide that. With many plants and no limit that binds, some other mix is nearly as good, and the branch only doubles the tree.
func (m *model) leastCountFraction(sub subproblem) float64 {
	switch {
	case slices.ContainsFunc(sub.limits[min(m.fuelRow()+1, len(m.limits)):len(m.limits)], isCharged):
		return sliverFraction
	case slices.ContainsFunc(sub.limits[:m.fuelRow()], isCharged) || m.sharesUnder(sub, sub.limits[0]) <= fewPlants:
		return countFraction
	}
	return 1
}

// branch is a count of plants to branch on.
type branch struct {
	counts func(option) bool // nil if there is no such branch
	count  float64           // in the relaxation
	most   int
}

func (g group) branch() branch {
	if g.sites == nil {
		return branch{}
	}
	members := make([]int32, len(g.sites))
	for n, near := range g.sites {
		members[n] = near.site
	}
	slices.Sort(members)
	return branch{count: g.count, most: len(members), counts: func(o option) bool {
		_, member := slices.BinarySearch(members, o.site)
		return member && (g.kind == anyType || g.kind == o.kind)
	}}
}

// bestNetwork picks a fractional count of the plants, of one type or of any, that have a pipe to a network.
// Like a group, it keeps the relaxation from just moving a plant to the next site around the town.
// It takes the count whose fraction of a plant earns the most from heat.
func (w *worker) bestNetwork(sub subproblem) (best branch) {
	width := w.types + 1
	plants, revenue := make([]float64, len(w.networks)*width), make([]float64, len(w.networks)*width)
	for _, c := range sub.options {
		if o := w.options[c.option]; c.share > 0 && o.shared != none {
			for _, kind := range []int32{anyType, o.kind} {
				at := int(o.shared)*width + int(kind-anyType)
				plants[at] += c.share
				revenue[at] += c.share * w.networks[o.shared].Revenue(w.heatMWh[o.kind])
			}
		}
	}
	highest := 0.0
	for at, used := range plants {
		if score := fraction(used) * revenue[at] / used; fraction(used) > countFraction && score > highest {
			network, kind := int32(at/width), int32(at%width+anyType)
			highest, best = score, branch{count: used, most: len(w.sites), counts: func(o option) bool {
				return o.shared == network && (kind == anyType || kind == o.kind)
			}}
		}
	}
	return best
}

func splitOnLimit(sub subproblem, row int, most float64) [2]subproblem {
	more, fewer := sub.clone(), sub.clone()
	more.limits[row].low, fewer.limits[row].high = most+1, most
	return [2]subproblem{more, fewer}
}

// bestGroup grows a group around each site that has a fractional share, and returns the one that promises most.
func (w *worker) bestGroup(sub subproblem) (best group) {
	at := map[int32][]nodeOption{}
	for site := range w.bySite(sub.options) {
		at[w.options[site[0].option].site] = site
	}
	for _, c := range sub.options {
		if o := w.options[c.option]; fraction(c.share) > leastFraction {
			for _, kind := range []int32{anyType, o.kind} {
				if g := w.growGroup(at, o.site, kind); g.score > best.score {
					best = g
				}
			}
		}
	}
	return best
}

// growGroup tries each radius around a site. Either branch must move a part of a plant
// across the group's edge, so the score grows with that part's size and with how far it must go.
func (w *worker) growGroup(at map[int32][]nodeOption, centre, kind int32) (best group) {
	type member struct {
		index                   int
		distance, share, tonnes float64
	}
	near := w.search.similarity.neighbours(centre)
	var members []member
	for index, n := range near {
		m, counted := member{index: index, distance: n.distance}, false
		for _, c := range at[n.site] {
			if o := w.options[c.option]; kind == anyType || kind == o.kind {
				m.share, m.tonnes, counted = m.share+c.share, m.tonnes+c.share*(o.demand+1), true
			}
		}
		if counted {
			members = append(members, m)
		}
	}
	members = append(members, member{distance: 1, share: 1})
	var inside, tonnes, moment float64
	for n, m := range members[:len(members)-1] {
		inside, tonnes = inside+m.share, tonnes+m.tonnes
		if fraction(m.share) > leastFraction {
			moment = m.distance
		}
		if n > 0 && (inside > groupPlants || m.distance > groupRadius) {
			break
		}
		if fraction(inside) < leastFraction {
			continue
		}
		nextShare := members[n+1+slices.IndexFunc(members[n+1:], func(m member) bool { return m.share > leastFraction })]
		part := inside - math.Floor(inside)
		const leastMove = 0.05 // keeps a group of identical sites from scoring 0
		out := part * (members[n+1].distance - moment + leastMove)
		in := (1 - part) * (nextShare.distance - m.distance + leastMove)
		score := out * in * (tonnes / inside) / math.Ceil(inside)
		if score > best.score {
			best = group{near[:m.index+1], kind, inside, score}
		}
	}
	return best
}

// largestUndecided picks the option with the largest share among those not yet certain.
func (w *worker) largestUndecided(sub subproblem) branch {
	var best option
	largest := -1.0
	for site := range w.bySite(sub.options) {
		for _, c := range site {
			if c.share > largest && (len(site) > 1 || !c.required) {
				best, largest = w.options[c.option], c.share
			}
		}
	}
	return branch{counts: func(o option) bool { return o == best }, most: 1}
}

// obeys reports whether the shares keep the node's counts. If they do, a branch on a fractional count is
// new, so the search ends. They may not, because the relaxation is not solved to the end.
func (m *model) obeys(sub subproblem) bool {
	const slack = leastFraction / 2
	for site := range m.bySite(sub.options) {
		share := 0.0
		for _, c := range site {
			share += c.share
		}
		if share > 1+slack || site[0].required && share < 1-slack {
			return false
		}
	}
	return !slices.ContainsFunc(sub.limits, func(l limit) bool {
		used := m.sharesUnder(sub, l)
		return used > l.high+slack || used < l.low-slack
	})
}

func (m *model) sharesUnder(sub subproblem, l limit) (used float64) {
	for _, c := range sub.options {
		if c.share > 0 {
			used += c.share * l.weight(m.options[c.option])
		}
	}
	return used
}

func (sub subproblem) clone() subproblem {
	sub.options, sub.limits = slices.Clone(sub.options), slices.Clone(sub.limits)
	sub.cutWeights = slices.Clone(sub.cutWeights)
	return sub
}

// fraction is the distance to the nearest whole number.
func fraction(v float64) float64 { return math.Abs(v - math.Round(v)) }
