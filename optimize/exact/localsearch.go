package exact

import (
	"math"
	"slices"
)

// localSearch improves a set of plants by adding, dropping or replacing one at a time.
// The plants' prices give an upper limit on what each move can gain, so few moves need a new supply.
type localSearch struct {
	*supplier
	market       market
	shortageCost float64
}

// position is a set of plants that the search has reached.
type position struct {
	plants []plant
	value  float64 // its NPV with shared cells, less the cost of any shortage
	fed    bool
}

// improve returns the best plan that it reaches from plants by moves into the pool, if that beats the NPV
// toBeat. It gives up after patience moves in a row have failed, and with no patience it makes none.
func (ls *localSearch) improve(plants []plant, pool []nodeOption, patience int, toBeat float64) solution {
	ls.shortageCost = ls.shortagePenalty(plants)
	floor := toBeat
	if patience > 0 {
		floor = math.Inf(-1)
	}
	here := ls.evaluate(plants, floor)
	best := solution{npv: math.Inf(-1)}
	keep := func() {
		if here.fed && here.value > max(toBeat, best.npv) {
			if found := ls.toPlan(here.plants, here.value); found.npv > best.npv {
				best = found
			}
		}
	}
	keep()
	// Walking out of a shortage moves every price far and is slow, so it is done only for want of a plan.
	if patience == 0 || math.IsInf(here.value, -1) || !here.fed && !math.IsInf(toBeat, -1) {
		return best
	}
	ls.market.survey(ls.supplier, here.plants)
	failed := map[[2]int32]bool{}
	for moved := true; moved; {
		moved = false
		least, failures := leastGain*ls.gap*max(math.Abs(here.value), 1), 0
		// Most moves are far apart, so the list stays useful after one of them is made.
		for _, move := range ls.market.swaps(pool, least) {
			key := [2]int32{move.out, move.in.option}
			if failures >= patience || ls.stop() {
				break
			}
			if failed[key] || !ls.market.permits(move) || ls.market.refine(&move) <= least {
				continue
			}
			next := ls.evaluate(move.apply(here.plants), here.value+least)
			if next.value <= here.value+least {
				failed[key] = true
				failures++
				continue
			}
			here, moved, failures = next, true, 0
			ls.market.survey(ls.supplier, here.plants)
			// Whole cells are expensive to hand out, so once there is a plan that waits until the end.
			if !ls.binary || math.IsInf(max(toBeat, best.npv), -1) {
				keep()
			}
		}
	}
	if ls.binary && here.fed && here.value > max(toBeat, best.npv) {
		here = ls.evaluate(here.plants, math.Inf(-1))
		keep()
	}
	return best
}

// evaluate solves the plants' supply. Their value is -Inf if it is below floor.
func (ls *localSearch) evaluate(plants []plant, floor float64) position {
	fixed := ls.setBuyers(plants)
	result := ls.share(plants, ls.shortageCost, floor-fixed)
	if !result.Solved {
		return position{value: math.Inf(-1)}
	}
	return position{plants, fixed + result.Gain - ls.shortageCost*result.Shortage, fed(result)}
}

func (move swap) apply(plants []plant) []plant {
	next := slices.DeleteFunc(slices.Clone(plants), func(p plant) bool { return p.option == move.out })
	if move.in.option != none {
		next = append(next, move.in)
	}
	return next
}
