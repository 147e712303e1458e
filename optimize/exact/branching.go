package exact

import (
	"cmp"
	"math"
	"slices"
)

// anyType makes a branch count plants of every type.
const anyType = -1

// leastFraction is how far from whole a count must be to be worth a branch.
const leastFraction = 0.02

// countFraction is the same for the count of a type. It is higher, because that branch is taken before any other.
const countFraction, sliverFraction = 0.1, 0.01

// shareSlack is by how much the shares may miss a limit, and still count as keeping it.
const shareSlack = leastFraction / 2

// fewPlants is the most plants for which a count is worth a branch though no limit binds.
const fewPlants = 6

// branch is a count of plants that is not whole in the relaxation.
type branch struct {
	counts func(option) bool // nil if it is one of the node's limits
	row    int               // of that limit
	near   []neighbour       // unless this is nil, only plants at these sites count
	count  float64           // in the relaxation
	score  float64           // a guess at its use, beside others of its sort
	key    uint64            // the same for much the same branch at another node
}

// split divides a node that is not decided into two that hold all of its plans.
func (w *worker) split(sub subproblem) [2]subproblem {
	branches := w.countBranches(sub, w.leastCountFraction(sub))
	if len(branches) == 0 && w.obeys(sub) {
		if branches = w.networkBranches(sub); len(branches) == 0 {
			branches = w.groupBranches(sub)
		}
	}
	if len(branches) == 0 {
		return w.divide(sub, w.largestUndecided(sub))
	}
	return w.divide(sub, slices.MaxFunc(branches, func(a, b branch) int { return cmp.Compare(a.score, b.score) }))
}

// divide returns the plans in which a branch's count is higher than in the relaxation, and the others.
func (m *model) divide(sub subproblem, b branch) [2]subproblem {
	if b.counts != nil {
		var sites []int32
		for _, near := range b.near {
			sites = append(sites, near.site)
		}
		b.row, sub.limits = len(sub.limits), append(slices.Clip(sub.limits), m.countAt(sites, b.counts))
	}
	more, fewer := sub.clone(), sub.clone()
	more.limits[b.row].low, fewer.limits[b.row].high = math.Floor(b.count)+1, math.Floor(b.count)
	if b.row < m.fuelRow() {
		m.tightenFuel(more.limits)
		m.tightenFuel(fewer.limits)
	}
	return [2]subproblem{more, fewer}
}

// countBranches lists the total count and those of the types, if they are further than least from whole.
func (m *model) countBranches(sub subproblem, least float64) (branches []branch) {
	for row, l := range sub.limits[:m.types+1] {
		if used := m.sharesUnder(sub, l); fraction(used) > least && used > l.low && used < l.high {
			branches = append(branches, branch{row: row, count: used, score: -float64(row), key: uint64(row)})
		}
	}
	return branches
}

// leastCountFraction says when the count of a type is worth a branch. Under a budget few mixes of types fit, and a sliver of a plant
// can hide that. With many plants and no limit that binds, some other mix is nearly as good, and the branch only doubles the tree.
func (m *model) leastCountFraction(sub subproblem) float64 {
	switch {
	case slices.ContainsFunc(sub.limits[m.fuelRow()+1:len(m.limits)], isCharged):
		return sliverFraction
	case slices.ContainsFunc(sub.limits[:m.fuelRow()], isCharged) || m.sharesUnder(sub, sub.limits[0]) <= fewPlants:
		return countFraction
	}
	return 1
}

// networkBranches lists the fractional counts of the plants, of one type or of any, that have a pipe to a network.
// Like a group, such a count keeps the relaxation from just moving a plant to the next site around the town.
// Its score is what its fraction of a plant earns from heat.
func (m *model) networkBranches(sub subproblem) (branches []branch) {
	width := m.types + 1
	plants, revenue := make([]float64, len(m.networks)*width), make([]float64, len(m.networks)*width)
	for n := range sub.options {
		if c := &sub.options[n]; c.share > 0 && m.options[c.option].shared != none {
			o := m.options[c.option]
			for _, kind := range []int32{anyType, o.kind} {
				at := int(o.shared)*width + int(kind-anyType)
				plants[at] += c.share
				revenue[at] += c.share * m.networks[o.shared].Revenue(m.heatMWh[o.kind])
			}
		}
	}
	for at, used := range plants {
		if fraction(used) > countFraction && revenue[at] > 0 {
			network, kind := int32(at/width), int32(at%width+anyType)
			branches = append(branches, branch{count: used, score: fraction(used) * revenue[at] / used, key: uint64(width + at), counts: func(o option) bool {
				return o.shared == network && (kind == anyType || kind == o.kind)
			}})
		}
	}
	return branches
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
	return branch{counts: func(o option) bool { return o == best }, near: []neighbour{{site: best.site}}}
}

// obeys reports whether the shares keep the node's counts. If they do, a branch on a fractional count is
// new, so the search ends. They may not, because the relaxation is not solved to the end.
func (m *model) obeys(sub subproblem) bool {
	for site := range m.bySite(sub.options) {
		share := 0.0
		for _, c := range site {
			share += c.share
		}
		if share > 1+shareSlack || site[0].required && share < 1-shareSlack {
			return false
		}
	}
	return !slices.ContainsFunc(sub.limits, func(l limit) bool { return m.breaks(sub, l) })
}

func (m *model) breaks(sub subproblem, l limit) bool {
	used := m.sharesUnder(sub, l)
	return used > l.high+shareSlack || used < l.low-shareSlack
}

func (m *model) sharesUnder(sub subproblem, l limit) (used float64) {
	for run := range m.runsUnder(l, sub.options) {
		for n := range run {
			used += run[n].share * l.weights[run[n].option]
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
