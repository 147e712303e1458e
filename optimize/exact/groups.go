package exact

import (
	"math"
	"slices"
)

// A group stops growing beyond so many plants, or so far from its centre.
const groupPlants, groupRadius = 2, 0.7

// groupBranches lists the fractional counts of the plants at some sites that are alike: of one type, of that size or larger, or of any.
// Branching on such a count keeps the relaxation from just moving a plant next door.
func (w *worker) groupBranches(sub subproblem) (branches []branch) {
	if w.optionsBySite == nil {
		w.optionsBySite = make([][]nodeOption, len(w.sites))
	}
	defer clear(w.optionsBySite)
	for site := range w.bySite(sub.options) {
		w.optionsBySite[w.options[site[0].option].site] = site
	}
	places := map[uint64]int{}
	// A sliver of a plant is a poor centre, unless there is no other.
	for _, least := range []float64{countFraction, leastFraction} {
		for n := range sub.options {
			if fraction(sub.options[n].share) <= least {
				continue
			}
			centre := w.options[sub.options[n].option]
			for _, b := range slices.Concat(
				w.growGroup(centre.site, func(o option) bool { return o.kind == centre.kind }),
				w.growGroup(centre.site, func(o option) bool { return o.demand >= centre.demand }),
				w.growGroup(centre.site, func(option) bool { return true }),
			) {
				if at, listed := places[b.key]; !listed {
					places[b.key], branches = len(branches), append(branches, b)
				} else if b.score > branches[at].score {
					branches[at] = b
				}
			}
		}
		if len(branches) > 0 {
			break
		}
	}
	return branches
}

// growGroup tries each radius around a site, and returns the best for each set of fractional plants that it can hold. Either branch must
// move a part of a plant across the group's edge, so the score grows with that part's size and with how far it must go.
func (w *worker) growGroup(centre int32, counts func(option) bool) (groups []branch) {
	type member struct {
		index                   int
		distance, share, tonnes float64
		key                     uint64
	}
	near := w.search.similarity.neighbours(centre)
	members := make([]member, 0, mostNeighbours+1)
	for index, n := range near {
		m, counted := member{index: index, distance: n.distance}, false
		for k := range w.optionsBySite[n.site] {
			if c := &w.optionsBySite[n.site][k]; (c.share > 0 || !counted) && counts(w.options[c.option]) {
				m.share, m.tonnes, counted = m.share+c.share, m.tonnes+c.share*(w.options[c.option].demand+1), true
				if fraction(c.share) > leastFraction {
					m.key += scramble(uint64(c.option))
				}
			}
		}
		if counted {
			members = append(members, m)
		}
		if m.share > leastFraction && m.distance > groupRadius {
			break
		}
	}
	members = append(members, member{distance: 1, share: 1})
	var inside, tonnes, moment float64
	var key uint64
	for n, m := range members[:len(members)-1] {
		inside, tonnes, key = inside+m.share, tonnes+m.tonnes, key+m.key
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
		next := branch{counts: counts, near: near[:m.index+1], count: inside, score: out * in * (tonnes / inside) / math.Ceil(inside), key: key}
		if last := len(groups) - 1; last < 0 || groups[last].key != key {
			groups = append(groups, next)
		} else if next.score > groups[last].score {
			groups[last] = next
		}
	}
	return groups
}
