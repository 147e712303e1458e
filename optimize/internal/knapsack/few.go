package knapsack

import (
	"cmp"
	"math"
	"slices"
)

// fewFlips is the most flips that are worth enumerating.
const fewFlips = 64

// enumeration tries sets of flips depth first, the cheapest flips first. It adds an item only while fuel is short, and gives one up
// only while it is not, which misses no best set. With a few large items, this is several times faster than search.
type enumeration struct {
	flips                   []flip // those that add an item, then those that give one up
	additions               int
	price, slack, tolerance float64
	effort                  int
	best                    uint64 // a bit for each flip
	cost                    float64
}

// enumerate is search, unless that takes more than effort steps: it then changes nothing, and is not finished.
func (c *Cover) enumerate(surplus, price, slack, tolerance float64, effort int) (leastLoss float64, finished bool) {
	if len(c.flips) > fewFlips {
		return 0, false
	}
	e := enumeration{flips: c.flips, price: price, slack: slack, tolerance: tolerance, effort: effort, cost: math.Inf(1)}
	for n, change := range c.flips {
		if change.tonnes > 0 {
			c.flips[n], c.flips[e.additions] = c.flips[e.additions], change
			e.additions++
		}
	}
	byLoss := func(a, b flip) int { return cmp.Compare(a.loss, b.loss) }
	slices.SortFunc(c.flips[:e.additions], byLoss)
	slices.SortFunc(c.flips[e.additions:], byLoss)
	if e.extend(0, e.additions, 0, surplus, 0); e.effort < 0 {
		return 0, false
	}
	for n, change := range c.flips {
		if e.best>>n&1 == 1 {
			c.Taken[change.item] = !c.Taken[change.item]
		}
	}
	return e.cost - tolerance, true
}

// extend tries every way to go on from the flips made, with additions from add on and removals from remove on.
func (e *enumeration) extend(add, remove int, made uint64, surplus, loss float64) {
	e.effort--
	worthTrying := func(n int) bool { return loss+e.flips[n].loss-e.price*e.slack < e.cost-e.tolerance && e.effort >= 0 }
	if surplus < -e.slack {
		for n := add; n < e.additions && worthTrying(n); n++ {
			e.extend(n+1, remove, made|1<<n, surplus+e.flips[n].tonnes, loss+e.flips[n].loss)
		}
		return
	}
	if cost := loss + e.price*surplus; cost < e.cost {
		e.best, e.cost = made, cost
	}
	for n := remove; n < len(e.flips) && worthTrying(n); n++ {
		e.extend(add, n+1, made|1<<n, surplus+e.flips[n].tonnes, loss+e.flips[n].loss)
	}
}
