package exact

import (
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/heat"
)

// network is a heat network that plants may have to share. Its sales are at most each of its cuts, and so at most any
// weighted mean of them. That mean is a fixed amount, and a price for each plant with a pipe, after which plants choose alone.
// With only the cuts for the heat offered and for the demand, the weight of the second is the heat price μ over the gain r.
type network struct {
	optimize.Network
	cuts  []heat.Cut
	first int // of its weights, in a list of every network's
}

// sharedNetworks returns the networks that may be shared, and the place among them of each of the problem's, or none.
func sharedNetworks(p optimize.Problem, market *heat.Market) (networks []network, places []int32) {
	first := 0
	for m, shared := range market.Shared {
		if places = append(places, none); shared {
			places[m] = int32(len(networks))
			networks = append(networks, network{p.Networks[m], market.Cuts(m), first})
			first += len(networks[places[m]].cuts)
		}
	}
	return networks, places
}

// firstWeights puts all weight on the heat offered, as if no demand were limited.
func (m *model) firstWeights() (weights []float64) {
	for _, n := range m.networks {
		weights = append(weights, make([]float64, len(n.cuts))...)
		weights[n.first] = 1
	}
	return weights
}

func (n *network) own(weights []float64) []float64 { return weights[n.first : n.first+len(n.cuts)] }

// price is what a plant of a type is paid for a pipe to the network.
func (n *network) price(weights []float64, kind int32) (price float64) {
	for c, weight := range n.own(weights) {
		price += weight * n.cuts[c].PerPlant[kind]
	}
	return n.Gain * price
}

// rent is the fixed amount.
func (n *network) rent(weights []float64) (rent float64) {
	for c, weight := range n.own(weights) {
		rent += weight * n.cuts[c].Base
	}
	return n.Gain * rent
}

// relaxedRevenue is what the cuts allow for counts of plants that need not be whole.
func (n *network) relaxedRevenue(plants []float64) float64 {
	mwh := math.Inf(1)
	for _, cut := range n.cuts {
		mwh = min(mwh, cut.At(plants))
	}
	return n.Gain * mwh
}

// heatPrice is what an option is paid for its pipe.
func (m *model) heatPrice(weights []float64, o option) float64 {
	if o.shared == none {
		return 0
	}
	return m.networks[o.shared].price(weights, o.kind)
}

// offeredMWh sums the plants' heat by shared network.
func (m *model) offeredMWh(plants []plant) []float64 {
	offered := make([]float64, len(m.networks))
	for _, p := range plants {
		if o := m.options[p.option]; o.shared != none {
			offered[o.shared] += m.heatMWh[o.kind]
		}
	}
	return offered
}

// sharedRevenue is what the plants together earn from the shared networks.
func (m *model) sharedRevenue(plants []plant) (revenue float64) {
	for n, mwh := range m.offeredMWh(plants) {
		revenue += m.networks[n].Revenue(mwh)
	}
	return revenue
}

// pipesOf returns the plants as choices, and their pipes.
func (m *model) pipesOf(plants []plant) (choices []optimize.Choice, pipes optimize.Pipes) {
	pipes = optimize.Pipes{}
	for _, p := range plants {
		o := m.options[p.option]
		if choices = append(choices, o.choice()); o.network != heat.NoPipe {
			pipes[int(o.site)] = int(o.network)
		}
	}
	return choices, pipes
}

// choosePipes gives plants the pipes that a local search finds from the suggested ones.
func (m *model) choosePipes(plants []plant, suggested optimize.Pipes) {
	choices, _ := m.pipesOf(plants)
	pipes := m.heat.Choose(choices, suggested)
	for n, choice := range choices {
		network, piped := pipes[choice.Site]
		if !piped {
			network = heat.NoPipe
		}
		// The options of a site and type are in the order of its outlets.
		plants[n].option = m.find(choice) + int32(slices.IndexFunc(m.heat.Outlets(choice), func(o heat.Outlet) bool { return o.Network == network }))
	}
}

// balancer sets a network's weights, given how many plants would lay a pipe at any prices.
type balancer struct {
	*network
	// respond adds to plants, by type, how many would lay a pipe at the prices, by type.
	respond        func(prices, plants []float64)
	prices, plants []float64
}

// balance moves weight from one cut to another, for as long as the other allows the plants that then come to sell less.
// Each move lowers the bound. It returns by what share of the demand the weights were off, and leaves the new prices in b.prices.
func (b *balancer) balance(weights []float64) (off float64) {
	own := b.own(weights)
	b.ask(weights)
	for from := range own {
		for to := range own {
			excess := func() float64 { return (b.cuts[from].At(b.plants) - b.cuts[to].At(b.plants)) / b.DemandMWh }
			if own[from] == 0 || excess() <= heatTolerance {
				continue
			}
			off = max(off, excess())
			whole, base := own[from], own[to]
			// Bisection, which tries moving all of the weight first.
			low, high, moved := 0.0, whole, whole
			for range heatBisections {
				own[from], own[to] = whole-moved, base+moved
				b.ask(weights)
				left := excess()
				if left > 0 {
					low = moved
				} else {
					high = moved
				}
				if math.Abs(left) <= heatTolerance && moved < whole || low == whole {
					break
				}
				moved = (low + high) / 2
			}
		}
	}
	if off > 0 {
		// The bound holds only for weights that add up to 1, so their rounding must not build up.
		total := 0.0
		for _, weight := range own {
			total += weight
		}
		for c := range own {
			own[c] /= total
		}
	}
	return off
}

func (b *balancer) ask(weights []float64) {
	types := len(b.cuts[0].PerPlant)
	b.prices, b.plants = b.prices[:0], slices.Grow(b.plants[:0], types)[:types]
	for k := range types {
		b.prices = append(b.prices, b.price(weights, int32(k)))
	}
	clear(b.plants)
	b.respond(b.prices, b.plants)
}
