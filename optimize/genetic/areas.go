package genetic

import (
	"cmp"
	"slices"
	"sync"

	"github.com/fuelshed/fuelshed/internal/model/standalone"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/heat"
)

// lastCellChoices is how many of the next cells compete to be the last of a cheapest area.
const lastCellChoices = 48

// offer is a cell as one site sees it.
type offer struct {
	gain float64
	cell int32
	ring int32 // the size of the smallest square around the site that holds it; 0 for cheapest areas
}

// purchase is the fuel that a plant takes from one cell.
type purchase struct {
	offer
	fuel float64
}

// land grows supply areas. It is shared between goroutines.
type land struct {
	problem optimize.Problem
	binary  bool
	rings   bool
	heat    *heat.Market
	// offers gives a site's cells in the order in which its area takes them. Most sites are never asked for.
	offers []func() []offer
}

func newLand(p optimize.Problem, model optimize.Model, areas Areas) *land {
	l := &land{problem: p, binary: model == optimize.Binary, rings: areas == Rings, heat: heat.NewMarket(p)}
	for i := range p.Sites {
		l.offers = append(l.offers, sync.OnceValue(func() []offer { return l.sortedOffers(p.Sites[i]) }))
	}
	return l
}

func (l *land) sortedOffers(site optimize.Site) []offer {
	cells := l.problem.Cells
	offers := make([]offer, 0, len(site.Cells))
	for n, j := range site.Cells {
		o := offer{gain: site.Gain[n], cell: j}
		if l.rings {
			rows, columns := cells.Row[j]-site.Row, cells.Col[j]-site.Col
			o.ring = max(rows, -rows, columns, -columns)
		}
		if cells.Biomass[j] > 0 {
			offers = append(offers, o)
		}
	}
	slices.SortFunc(offers, func(a, b offer) int {
		switch {
		case a.ring != b.ring:
			return cmp.Compare(a.ring, b.ring)
		case a.gain != b.gain:
			return cmp.Compare(b.gain, a.gain)
		}
		return cmp.Compare(a.cell, b.cell)
	})
	return offers
}

// area is the fuel of one plant.
type area struct {
	optimize.Choice
	sale      *optimize.HeatSale
	cost      float64 // less its heat
	purchases []purchase
	npv       float64
	missing   float64 // the fuel that it needs and cannot get
}

func (a *area) buy(o offer, fuel float64) {
	a.purchases = append(a.purchases, purchase{o, fuel})
	a.npv += o.gain * fuel
	a.missing -= fuel
}

// grow makes a the provisional area of its plant, given the fuel that is free in each cell.
// In the mixed model it stops at the demand exactly; in the binary one at the end of a cell or of a ring.
func (l *land) grow(a *area, free []float64) {
	demand := l.problem.Types[a.Type].Demand
	negligible := demand * standalone.Rounding
	a.purchases, a.npv, a.missing = a.purchases[:0], -a.cost, demand
	offers := l.offers[a.Site]()
	for n, o := range offers {
		finishingRing := l.binary && l.rings && n > 0 && o.ring == offers[n-1].ring
		if a.missing <= negligible && !finishingRing {
			break
		}
		switch fuel := free[o.cell]; {
		case fuel <= 0:
		case !l.binary:
			a.buy(o, min(fuel, a.missing))
		case !l.rings && fuel > a.missing && o.gain < 0:
			last := cheapestLastCell(offers[n:], free, a.missing)
			a.buy(last, free[last.cell])
		default:
			a.buy(o, fuel)
		}
	}
	if a.missing <= negligible {
		a.missing = 0
	}
}

// cheapestLastCell picks by the cost of the whole cell, since what it holds beyond the need is paid for too.
// The first offer covers the need.
func cheapestLastCell(offers []offer, free []float64, need float64) offer {
	best := offers[0]
	for _, o := range offers[1:min(len(offers), lastCellChoices)] {
		if free[o.cell] >= need && o.gain*free[o.cell] > best.gain*free[best.cell] {
			best = o
		}
	}
	return best
}
