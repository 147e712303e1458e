package exact

import (
	"iter"
	"sync"
	"sync/atomic"

	"github.com/fuelshed/fuelshed/optimize/internal/lanes"
)

// packed is the model's fuel in the form that package lanes works on. It is rounded up, so no plant is worth less with it.
type packed struct {
	tonnes     []float32
	reaches    []atomic.Pointer[packedReach] // by site; made when first needed
	everywhere func() lanes.Reach            // every cell, with no gain
}

type packedReach struct {
	lanes.Reach
	tonnes float64
}

func pack(biomass []float64, sites int) packed {
	p := packed{tonnes: lanes.ByCell(len(biomass)), reaches: make([]atomic.Pointer[packedReach], sites)}
	for cell, tonnes := range biomass {
		p.tonnes[cell] = lanes.RoundUp(tonnes)
	}
	p.everywhere = sync.OnceValue(func() lanes.Reach {
		cells := make([]int32, len(biomass))
		for cell := range cells {
			cells[cell] = int32(cell)
		}
		return lanes.NewReach(cells, make([]float64, len(cells)), p.tonnes)
	})
	return p
}

func (m *model) reachOf(site int32) *packedReach {
	r := m.reaches[site].Load()
	if r == nil {
		r = &packedReach{Reach: lanes.NewReach(m.sites[site].Cells, m.sites[site].Gain, m.tonnes)}
		for _, cell := range m.sites[site].Cells {
			r.tonnes += float64(m.tonnes[cell])
		}
		m.reaches[site].Store(r)
	}
	return r
}

// rentOf is what the cells of some packs cost at their prices.
func (m *model) rentOf(prices []float32, packs []int32) (rent float64) {
	for _, pack := range packs {
		price, sum := lanes.At(prices, pack), 0.0
		for k, tonnes := range m.biomass[pack:min(int(pack)+lanes.Width, len(m.biomass))] {
			sum += float64(price[k]) * tonnes
		}
		rent += sum
	}
	return rent
}

// purchases yields the cells of which a column buys something, with its share of each.
func (c *column) purchases() iter.Seq2[int32, float32] {
	return func(yield func(int32, float32) bool) {
		for n, pack := range c.Packs {
			for k, share := range &c.Bought[n] {
				if share > 0 && !yield(pack+int32(k), share) {
					return
				}
			}
		}
	}
}
