package exact

import "github.com/fuelshed/fuelshed/optimize/internal/lanes"

// A charge on the total fuel is a floor under all prices, below which that of a remote cell could fall only as slowly as all the
// others rose. So during a round the charge is a price on every cell, and its row only corrects it. The fuel that no mix of types
// can burn then goes to one more column, which gains nothing from any cell.

// spreadFuelCharge begins a round.
func (x *relaxation) spreadFuelCharge(sub subproblem) {
	fuel, left := &sub.limits[x.fuelRow()], &x.leftover
	price, hadDemand := 0.0, left.demand > 0
	if fuel.charge > 0 {
		price = fuel.charge / x.fuel
	}
	left.demand, x.spread = 0, price
	if price > 0 {
		x.raisePrices(sub, price)
	}
	if 1-fuel.high < leastLeftover || !(price > 0) && !x.pricesMoreThan(fuel.high*x.fuel) {
		left.Packs = left.Packs[:0]
		return
	}
	before := *left
	*left = column{demand: (1 - fuel.high) * x.fuel, rate: -price, Purchases: x.scratch.leftover}
	x.scratch.leftover = before.Purchases // kept apart, as they are far larger than those of the other columns
	if hadDemand {
		x.stock(left, x.everywhere(), &before)
	} else {
		x.stock(left, x.everywhere(), nil)
	}
}

// gatherFuelCharge ends it. The charge is the price of the last tonne that is left over.
func (x *relaxation) gatherFuelCharge(sub subproblem) {
	if x.spread == 0 && x.leftover.demand == 0 {
		return
	}
	fuel, cheapest := &sub.limits[x.fuelRow()], 0.0
	if x.leftover.demand > 0 {
		cheapest = -x.leftover.rate
	}
	rise := fuel.charge/x.fuel - x.spread
	fuel.charge = max(cheapest+rise, 0) * x.fuel
	x.raisePrices(sub, rise-fuel.charge/x.fuel)
}

func (x *relaxation) raisePrices(sub subproblem, rise float64) {
	for cell := range x.biomass {
		x.Prices[cell], x.Average[cell] = float32(positive(float64(x.Prices[cell])+rise)), float32(positive(float64(x.Average[cell])+rise))
	}
	for pack := range x.isLive {
		x.isLive[pack] = true
	}
	x.listLive()
	for n := range sub.options {
		c := &sub.options[n]
		c.rate, c.value = c.rate-rise, c.value-rise*x.options[c.option].demand
	}
	for n := range x.columns {
		x.columns[n].rate -= rise
	}
}

// pricesMoreThan reports whether the cells with a price hold more than so many tonnes.
func (x *relaxation) pricesMoreThan(tonnes float64) bool {
	for _, pack := range x.live {
		for k, price := range lanes.At(x.Average, pack) {
			if price > 0 {
				tonnes -= float64(x.tonnes[int(pack)+k])
			}
		}
	}
	return tonnes < 0
}
