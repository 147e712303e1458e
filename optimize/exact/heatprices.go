package exact

import (
	"math"
	"slices"
)

// heatBid is an option with a pipe to the network whose prices are being set.
type heatBid struct {
	kind      int32
	opensSite bool    // the first bid of its site
	unpaid    float64 // its reduced value without the pipe's price
	otherwise float64 // the best that its site can do without this network
}

// tuneHeat moves each network's weights to where the bound is lowest.
func (l *lagrangian) tuneHeat(sub subproblem) {
	if len(l.networks) == 0 {
		return
	}
	l.sitesAt = slices.Grow(l.sitesAt[:0], len(l.networks))[:len(l.networks)]
	for n := range l.sitesAt {
		l.sitesAt[n] = l.sitesAt[n][:0]
	}
	for site := range l.bySite(sub.options) {
		for _, c := range site {
			if n := l.options[c.option].shared; n != none {
				if listed := l.sitesAt[n]; len(listed) == 0 || listed[len(listed)-1][0].option != site[0].option {
					l.sitesAt[n] = append(listed, site)
				}
			}
		}
	}
	l.balancer.respond = l.countBids
	for n := range l.networks {
		l.tuneNetwork(sub.cutWeights, int32(n))
	}
}

func (l *lagrangian) tuneNetwork(weights []float64, n int32) {
	// eachOption visits the options with a pipe to the network.
	eachOption := func(site []nodeOption, visit func(c *nodeOption, kind int32)) {
		for at := range site {
			if o := &l.options[site[at].option]; o.shared == n {
				visit(&site[at], o.kind)
			}
		}
	}
	buyer := &l.networks[n]
	l.bids = l.bids[:0]
	for _, site := range l.sitesAt[n] {
		otherwise, first := 0.0, len(l.bids)
		if site[0].required {
			otherwise = math.Inf(-1)
		}
		for _, c := range site {
			if l.options[c.option].shared != n {
				otherwise = max(otherwise, c.reduced)
			}
		}
		eachOption(site, func(c *nodeOption, kind int32) {
			c.reduced -= buyer.price(weights, kind)
			if highestPrice := buyer.Gain * buyer.cuts[0].PerPlant[kind]; c.reduced+highestPrice > otherwise {
				l.bids = append(l.bids, heatBid{kind, len(l.bids) == first, c.reduced, otherwise})
			}
		})
	}
	l.balancer.network = buyer
	l.balancer.balance(weights)
	for _, site := range l.sitesAt[n] {
		eachOption(site, func(c *nodeOption, kind int32) { c.reduced += l.balancer.prices[kind] })
	}
}

// countBids counts the sites whose best choice is a pipe to the network.
func (l *lagrangian) countBids(prices, plants []float64) {
	var best float64
	var chosen int32
	for _, bid := range l.bids {
		if bid.opensSite {
			best, chosen = bid.otherwise, none
		}
		if value := bid.unpaid + prices[bid.kind]; value > best {
			if chosen != none {
				plants[chosen]--
			}
			best, chosen = value, bid.kind
			plants[chosen]++
		}
	}
}

// heatRow is a network in a projection, with the columns that have a pipe to it.
type heatRow struct {
	*network
	columns, kinds []int32
	paid           []float64 // by type: the prices that the columns' targets include
}

func (x *relaxation) setHeatRows(sub subproblem) {
	x.rows.cutWeights = slices.Clone(sub.cutWeights)
	places := map[int32]int{}
	for at, c := range x.columns {
		o := x.options[c.option]
		if o.shared == none {
			continue
		}
		if _, listed := places[o.shared]; !listed {
			places[o.shared] = len(x.rows.heatRows)
			x.rows.heatRows = append(x.rows.heatRows, heatRow{network: &x.networks[o.shared], paid: make([]float64, x.types)})
		}
		row := &x.rows.heatRows[places[o.shared]]
		row.columns, row.kinds = append(row.columns, int32(at)), append(row.kinds, o.kind)
	}
}

// pay moves the targets of a network's columns by the change in its prices.
func (p *projection) pay(row *heatRow) {
	for n, column := range row.columns {
		p.target[column] += (row.price(p.cutWeights, row.kinds[n]) - row.paid[row.kinds[n]]) * p.mobility[column]
	}
	for k := range row.paid {
		row.paid[k] = row.price(p.cutWeights, int32(k))
	}
}

// meetHeat sets a network's prices for the columns' present targets, and returns by how much they were off.
func (p *projection) meetHeat(row *heatRow) (off float64) {
	p.balancer.network = row.network
	p.balancer.respond = func(prices, plants []float64) {
		for n, column := range row.columns {
			kind := row.kinds[n]
			plants[kind] += clip(p.target[column] + (prices[kind]-row.paid[kind])*p.mobility[column])
		}
	}
	if off = p.balancer.balance(p.cutWeights); off > 0 {
		p.pay(row)
	}
	return off
}

// heatEstimate is what the columns' mean shares earn from the shared networks.
func (x *relaxation) heatEstimate() (revenue float64) {
	plants := make([]float64, x.types)
	for _, row := range x.rows.heatRows {
		clear(plants)
		for n, column := range row.columns {
			plants[row.kinds[n]] += x.columns[column].meanShare
		}
		revenue += row.relaxedRevenue(plants)
	}
	return revenue
}
