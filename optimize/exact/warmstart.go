package exact

import (
	"math"
	"slices"
)

// warmStart is where a node's relaxation ended, packed small, for its children to begin from.
type warmStart struct {
	cells     []int32
	prices    []float32
	purchases []purchases
	rent      float64 // at the prices, before they were packed, at which the options were valued
	step      float64
}

// purchases are a column's shares, in 255ths, of each cell that its site reaches.
type purchases struct {
	option int32
	rate   float64
	bought []uint8
}

func (x *relaxation) save(rent float64) *warmStart {
	w := &warmStart{rent: rent, step: max(x.step, keptStep*x.peakStep)}
	w.cells = slices.Clone(slices.DeleteFunc(slices.Clone(x.live), func(cell int32) bool { return x.average[cell] == 0 }))
	w.prices = make([]float32, len(w.cells))
	for n, cell := range w.cells {
		w.prices[n] = float32(x.average[cell])
	}
	for _, c := range x.columns {
		if c.meanShare == 0 {
			continue
		}
		cells, entries := x.sites[x.options[c.option].site].Cells, c.entries
		bought := make([]uint8, len(cells))
		for n, cell := range cells {
			if len(entries) > 0 && entries[0].cell == cell {
				bought[n], entries = uint8(entries[0].bought*math.MaxUint8+0.5), entries[1:]
			}
		}
		w.purchases = append(w.purchases, purchases{c.option, c.rate, bought})
	}
	return w
}

// restore forgets all else, so that a node's outcome does not depend on which worker had it.
func (x *relaxation) restore(w *warmStart) {
	for _, cell := range x.live {
		x.prices[cell], x.average[cell], x.cellState[cell] = 0, 0, cellState{}
	}
	for _, c := range x.columns {
		x.spare = append(x.spare, c.entries)
	}
	x.columns, x.rows.shares, x.step, x.peakStep, x.live = nil, nil, w.step, 0, append(x.live[:0], w.cells...)
	for n, cell := range w.cells {
		x.prices[cell], x.average[cell], x.cellState[cell].live = float64(w.prices[n]), float64(w.prices[n]), true
	}
	for _, p := range w.purchases {
		c := column{option: p.option, rate: p.rate, entries: x.spareEntries()}
		for n, cell := range x.sites[x.options[p.option].site].Cells {
			if p.bought[n] > 0 {
				c.entries = append(c.entries, entry{cell: cell, bought: float64(p.bought[n]) / math.MaxUint8})
			}
		}
		x.columns = append(x.columns, c)
	}
}

func (x *relaxation) spareEntries() (entries []entry) {
	if last := len(x.spare) - 1; last >= 0 {
		entries, x.spare = x.spare[last][:0], x.spare[:last]
	}
	return entries
}

func (w *warmStart) bytes() int {
	size := 8 * len(w.cells)
	for _, p := range w.purchases {
		size += 48 + len(p.bought)
	}
	return size
}
