// Package lanes holds the inner loops of the exact method. They work on packs of eight consecutive cells in single
// precision, which is one instruction for a processor with AVX2. Other processors do the same sums in the same order.
package lanes

import (
	"math"
	"slices"
)

// Width is the number of cells in a pack. A pack is named by its first cell.
const Width = 8

// Unreached is the gain of a cell that is in one of a site's packs, and not in its reach.
const Unreached = -1e30

// unitRoundoff is the largest relative error of one operation in single precision, doubled for safety.
const unitRoundoff = 0x1p-23

// Vec holds one number for each cell of a pack.
type Vec = [Width]float32

// ByCell returns a number for each of so many cells, and for the rest of the last pack.
func ByCell(cells int) []float32 { return make([]float32, (cells+Width-1)/Width*Width) }

// At returns one pack of a list by cell.
func At(byCell []float32, pack int32) *Vec { return (*Vec)(byCell[pack:]) }

// RoundUp returns a single-precision number just above v, or v itself if that is 0.
func RoundUp(v float64) float32 {
	if v == 0 {
		return 0
	}
	return float32(v + math.Abs(v)*unitRoundoff + math.SmallestNonzeroFloat32)
}

// Reach is what a site gains from a tonne of each cell in some packs.
type Reach struct {
	Packs []int32 // in rising order
	Gain  []Vec
}

// NewReach packs the cells that have fuel. It rounds their gains up.
func NewReach(cells []int32, gain []float64, tonnes []float32) (r Reach) {
	for _, cell := range cells {
		if pack := cell - cell%Width; tonnes[cell] > 0 && (len(r.Packs) == 0 || r.Packs[len(r.Packs)-1] != pack) {
			r.Packs = append(r.Packs, pack)
		}
	}
	slices.Sort(r.Packs)
	r.Packs = slices.Clone(slices.Compact(r.Packs))
	r.Gain = slices.Repeat([]Vec{Vec(slices.Repeat([]float32{Unreached}, Width))}, len(r.Packs))
	at := 0
	for n, cell := range cells {
		if pack := cell - cell%Width; tonnes[cell] > 0 {
			if r.Packs[at] < pack {
				at++ // which is right if the cells are in order
			}
			if r.Packs[at] != pack {
				at, _ = slices.BinarySearch(r.Packs, pack)
			}
			r.Gain[at][cell%Width] = RoundUp(gain[n])
		}
	}
	return r
}

// Above sums the tonnes whose gain, less their price, is above a rate, and by how much it is.
func (r Reach) Above(rate float32, prices, tonnes []float32) (taken, margin float32) {
	mustFit(r.Packs, len(r.Gain), min(len(prices), len(tonnes)))
	return above(r.Packs, r.Gain, prices, tonnes, rate)
}

// Shortfall is the most by which rounding can have lowered a margin from Above, if the whole reach holds so many tonnes.
func (r Reach) Shortfall(rate, margin float32, tonnes float64) float64 {
	return unitRoundoff * (math.Abs(float64(rate))*tonnes + float64(len(r.Packs)+Width)*float64(margin))
}

// Purchases are the shares that a plant buys of some of its site's cells.
type Purchases struct {
	Reach
	Bought []Vec
}

// Choose lists the packs of a reach in which some cell's gain, less its price, is at least a rate. It buys none of them.
func (p *Purchases) Choose(from Reach, rate float32, prices []float32) {
	mustFit(from.Packs, len(from.Gain), len(prices))
	most := len(from.Packs)
	p.Packs, p.Gain = slices.Grow(p.Packs[:0], most)[:most], slices.Grow(p.Gain[:0], most)[:most]
	kept := choose(from.Packs, from.Gain, prices, rate, p.Packs, p.Gain)
	p.Packs, p.Gain, p.Bought = p.Packs[:kept], p.Gain[:kept], slices.Grow(p.Bought[:0], kept)[:kept]
	clear(p.Bought)
}

// Respond raises each share by pace times its edge, which is its gain less its price and the rate, and lowers it by shift.
// The shares may leave the range from 0 to 1 until AddLoads. Within that range, it sums
// the tonnes bought, their edges, and all the tonnes of the cells whose shares stayed inside.
func (p *Purchases) Respond(rate, pace, shift float32, prices, tonnes []float32) (taken, margin, marginal float32) {
	mustFit(p.Packs, min(len(p.Gain), len(p.Bought)), min(len(prices), len(tonnes)))
	return respond(p.Packs, p.Gain, p.Bought, prices, tonnes, rate, pace, shift)
}

// AddLoads lowers each share by shift, keeps it from 0 to 1, and adds it to its cell's load with a weight.
func (p *Purchases) AddLoads(shift, weight float32, load []float32) {
	mustFit(p.Packs, len(p.Bought), len(load))
	addLoads(p.Packs, p.Bought, load, shift, weight)
}

// AddDamping adds to each cell's damping: always, and its share times perShare, and ifPartial if that share is neither 0 nor 1.
func (p *Purchases) AddDamping(always, perShare, ifPartial float32, damping []float32) {
	mustFit(p.Packs, len(p.Bought), len(damping))
	addDamping(p.Packs, p.Bought, damping, always, perShare, ifPartial)
}

// Market is the state of the cells during primal-dual steps, by cell.
type Market struct {
	Prices, Average []float32
	Load, LastLoad  []float32 // how many times over a cell is sold
	Damping         []float32
}

// NewMarket returns a market of so many cells.
func NewMarket(cells int) Market {
	return Market{ByCell(cells), ByCell(cells), ByCell(cells), ByCell(cells), ByCell(cells)}
}

// Reprice adds the prices of some packs, which are in rising order, to their averages with a weight. It then raises the
// price of each cell that is oversold and lowers the others, and begins new loads. It looks one step ahead, which damps
// the swings. A cell's damping first rises to its load and to leastDamping.
func (m *Market) Reprice(packs []int32, step, weight, leastDamping float32) {
	mustFit(packs, len(packs), min(len(m.Prices), len(m.Average), len(m.Load), len(m.LastLoad), len(m.Damping)))
	reprice(packs, m.Prices, m.Average, m.Load, m.LastLoad, m.Damping, step, weight, leastDamping)
}

// mustFit stands in for the bounds checks that assembly lacks.
func mustFit(packs []int32, vecs, cells int) {
	if len(packs) > vecs || len(packs) > 0 && (packs[0] < 0 || int(packs[len(packs)-1])+Width > cells) {
		panic("lanes: a list is too short for its packs")
	}
}
