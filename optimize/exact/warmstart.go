package exact

import (
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize/internal/lanes"
)

// warmStart is where a node's relaxation ended, packed small, for its children to begin from.
type warmStart struct {
	cells     []int32
	prices    []float32
	purchases []purchases
	rent      float64 // at the prices at which the options were valued
	step      float64
}

// purchases are a column's shares, in 255ths, of the cells in some packs.
type purchases struct {
	option int32
	rate   float64
	packs  []int32
	bought [][lanes.Width]uint8
}

func (x *relaxation) save(rent float64) *warmStart {
	most := lanes.Width * len(x.live)
	w := &warmStart{rent: rent, step: max(x.step, keptStep*x.peakStep), cells: make([]int32, 0, most), prices: make([]float32, 0, most)}
	for _, pack := range x.live {
		for k, price := range lanes.At(x.Average, pack) {
			if price > 0 {
				w.cells, w.prices = append(w.cells, pack+int32(k)), append(w.prices, price)
			}
		}
	}
	for n := range x.columns {
		c := &x.columns[n]
		if c.meanShare == 0 {
			continue
		}
		bought := make([][lanes.Width]uint8, len(c.Packs))
		for at := range bought {
			for k, share := range &c.Bought[at] {
				bought[at][k] = uint8(share*math.MaxUint8 + 0.5)
			}
		}
		w.purchases = append(w.purchases, purchases{c.option, c.rate, slices.Clone(c.Packs), bought})
	}
	return w
}

// restore forgets all else, so that a node's outcome does not depend on which worker had it.
func (x *relaxation) restore(w *warmStart) {
	for _, pack := range x.live {
		*lanes.At(x.Prices, pack), *lanes.At(x.Average, pack), *lanes.At(x.Load, pack) = lanes.Vec{}, lanes.Vec{}, lanes.Vec{}
		x.isLive[pack/lanes.Width] = false
	}
	x.recycle(x.columns...)
	x.scratch.leastTonnes = 1
	x.lastStep, x.spread, x.leftover.demand, x.leftover.Packs = w.step, 0, 0, x.leftover.Packs[:0]
	x.columns, x.rows.shares, x.step, x.peakStep = x.columns[:0], nil, w.step, 0
	for n, cell := range w.cells {
		x.Prices[cell], x.Average[cell], x.isLive[cell/lanes.Width] = w.prices[n], w.prices[n], true
	}
	x.listLive()
	for _, p := range w.purchases {
		c := column{option: p.option, rate: p.rate, Purchases: x.sparePurchases()}
		c.Packs, c.Bought = append(c.Packs[:0], p.packs...), slices.Grow(c.Bought[:0], len(p.packs))[:len(p.packs)]
		for at := range p.bought {
			for k, part := range &p.bought[at] {
				c.Bought[at][k] = float32(part) * (1.0 / math.MaxUint8)
			}
		}
		x.columns = append(x.columns, c)
	}
}

func (x *relaxation) recycle(columns ...column) {
	for n := range columns {
		x.spare = append(x.spare, columns[n].Purchases)
	}
}

func (x *relaxation) sparePurchases() (p lanes.Purchases) {
	if last := len(x.spare) - 1; last >= 0 {
		p, x.spare = x.spare[last], x.spare[:last]
	}
	return p
}

func (w *warmStart) bytes() int {
	size := 8 * cap(w.cells)
	for _, p := range w.purchases {
		size += 64 + (4+lanes.Width)*len(p.packs)
	}
	return size
}
