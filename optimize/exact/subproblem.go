package exact

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"
)

// subproblem is the set of plans that a node stands for:
// those that build only these options, build at every required site and keep the limits.
type subproblem struct {
	options []nodeOption // in the order of model.options
	limits  []limit
	// cutWeights set the heat prices in its bound. See network.
	cutWeights []float64
	// unmet marks a node that lost the last option of a required site.
	unmet bool
}

// nodeOption is an option that a node still allows, with the search's latest view of it.
type nodeOption struct {
	option   int32   // in model.options
	required bool    // its site is
	share    float64 // y_ik in the relaxation
	rate     float64 // value of its marginal tonne, net of cell prices
	value    float64 // its NPV if it pays the cell prices
	waste    float64 // already taken off that value, for buying whole cells
	reduced  float64 // that value, with its pipe's price and less what the limits charge
	loss     float64 // by how much building it would lower the bound
}

func (m *model) wholeProblem() subproblem {
	sub := subproblem{limits: slices.Clone(m.limits), cutWeights: m.firstWeights()}
	met := 0
	for id, o := range m.options {
		required := m.sites[o.site].Required
		if required && (id == 0 || m.options[id-1].site != o.site) {
			met++
		}
		sub.options = append(sub.options, nodeOption{option: int32(id), required: required})
	}
	sub.unmet = met < len(m.required)
	return sub
}

// bySite yields the options of each site in turn.
func (m *model) bySite(options []nodeOption) iter.Seq[[]nodeOption] {
	return func(yield func([]nodeOption) bool) {
		for from, to := 0, 0; from < len(options); from = to {
			site := m.options[options[from].option].site
			for to < len(options) && m.options[options[to].option].site == site {
				to++
			}
			if !yield(options[from:to]) {
				return
			}
		}
	}
}

// byLoss returns a copy of the options, those that lose least first.
func byLoss(options []nodeOption) []nodeOption {
	sorted := slices.Clone(options)
	slices.SortStableFunc(sorted, func(a, b nodeOption) int { return cmp.Compare(a.loss, b.loss) })
	return sorted
}

// runsUnder yields, in runs of whole sites, the options to which a limit may give a weight.
func (m *model) runsUnder(l limit, options []nodeOption) iter.Seq[[]nodeOption] {
	return func(yield func([]nodeOption) bool) {
		if l.sites == nil {
			yield(options)
		}
		for _, site := range l.sites {
			if !yield(m.optionsAt(site, options)) {
				return
			}
		}
	}
}

// sitesUnder is bySite for those options.
func (m *model) sitesUnder(l limit, options []nodeOption) iter.Seq[[]nodeOption] {
	return func(yield func([]nodeOption) bool) {
		for run := range m.runsUnder(l, options) {
			for site := range m.bySite(run) {
				if !yield(site) {
					return
				}
			}
		}
	}
}

// optionsAt returns those of the options that are at a site.
func (m *model) optionsAt(site int32, options []nodeOption) []nodeOption {
	from := sort.Search(len(options), func(n int) bool { return m.options[options[n].option].site >= site })
	to := from
	for to < len(options) && m.options[options[to].option].site == site {
		to++
	}
	return options[from:to]
}

// remove drops the options that unwanted picks, and reports whether there were any.
func (m *model) remove(sub *subproblem, unwanted func(nodeOption) bool) bool {
	kept := sub.options[:0]
	for site := range m.bySite(slices.Clone(sub.options)) {
		before := len(kept)
		for _, c := range site {
			if !unwanted(c) {
				kept = append(kept, c)
			}
		}
		sub.unmet = sub.unmet || site[0].required && len(kept) == before
	}
	changed := len(kept) < len(sub.options)
	sub.options = kept
	return changed
}

func require(site []nodeOption) {
	for n := range site {
		site[n].required = true
	}
}

// propagate narrows a node by what each limit implies, and reports whether any plan may remain.
func (m *model) propagate(sub *subproblem) bool {
	for changed := true; changed && !sub.unmet; {
		changed = false
		for row := len(sub.limits) - 1; row >= 0; row-- {
			narrowed, idle := m.narrow(sub, sub.limits[row])
			if changed = changed || narrowed; idle && row >= len(m.limits) {
				sub.limits = slices.Delete(sub.limits, row, row+1)
			}
		}
	}
	return !sub.unmet
}

// narrow applies one limit. It is idle if no plan of the node can break it.
func (m *model) narrow(sub *subproblem, l limit) (changed, idle bool) {
	span := func(site []nodeOption) (least, most float64) {
		least = math.Inf(1)
		for _, c := range site {
			weight := l.weights[c.option]
			least, most = min(least, weight), max(most, weight)
		}
		return least * count(site[0].required), most
	}
	var least, most, heaviest float64
	for site := range m.sitesUnder(l, sub.options) {
		low, high := span(site)
		least, most, heaviest = least+low, most+high, max(heaviest, high)
	}
	if least > l.high || most < l.low || l.low > l.high {
		sub.unmet = true
		return false, false
	}
	if idle = least >= l.low && most <= l.high; idle || least+heaviest <= l.high && most-heaviest >= l.low {
		return false, idle
	}
	// Only counts have a low limit, and their sums are exact.
	excluded := map[int32]bool{}
	for site := range m.sitesUnder(l, sub.options) {
		low, high := span(site)
		for _, c := range site {
			if weight := l.weights[c.option]; least-low+weight > l.high || l.low > 0 && most-high+weight < l.low {
				excluded[c.option] = true
			}
		}
		if l.low > 0 && most-high < l.low && !site[0].required {
			require(site)
			changed = true
		}
	}
	return len(excluded) > 0 && m.remove(sub, func(c nodeOption) bool { return excluded[c.option] }) || changed, false
}

// decided reports whether the node leaves no choice of plants.
func (m *model) decided(sub subproblem) bool {
	for site := range m.bySite(sub.options) {
		if len(site) > 1 || !site[0].required {
			return false
		}
	}
	return true
}
