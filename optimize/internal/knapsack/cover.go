package knapsack

import (
	"cmp"
	"math"
	"slices"
)

// Shortfall is the share of a demand that may go unmet through rounding.
const Shortfall = 1e-9

// Cover chooses whole items of the highest value whose tonnes reach a demand.
// It starts from the fractional optimum and considers changing one item after
// another, nearest the threshold first, keeping only undominated states.
// The zero value is ready to use, and keeps its memory between calls.
type Cover struct {
	Taken []bool  // by item
	Value float64 // of the items taken
	Bound float64 // no choice is worth more

	scratch      []Item
	flips        []flip
	states, next []state
	trail        []step
}

// flip changes one item from how the fractional optimum has it.
type flip struct {
	item        int32
	lossPerUnit float64 // distance of its rate from the threshold
	loss        float64
	tonnes      float64 // negative when the item is given up
}

type state struct {
	surplus float64 // tonnes beyond the demand
	loss    float64 // against the fractional optimum, before the surplus is paid for
	last    int32   // in trail; -1 for no flips
}

type step struct{ item, previous int32 }

// Solve reports whether the items can reach demand. It stops once Value is
// within tolerance of Bound, or after it has handled about effort states.
func (c *Cover) Solve(items []Item, demand, tolerance float64, effort int) bool {
	c.scratch = append(c.scratch[:0], items...)
	slack := Shortfall * demand
	rate := 0.0
	if demand > 0 {
		rate = min(Threshold(c.scratch, demand-slack), 0)
	}
	c.Taken, c.flips, c.trail = c.Taken[:0], c.flips[:0], c.trail[:0]
	surplus := -demand
	for _, item := range items {
		c.Taken = append(c.Taken, item.Rate > rate)
		if item.Rate > rate {
			surplus += item.Tonnes
		}
	}
	for i, item := range items {
		if item.Rate == rate && surplus < -slack {
			c.Taken[i] = true
			surplus += item.Tonnes
		}
	}
	if surplus < -slack {
		return false
	}
	c.listFlips(items, rate, -rate*surplus)
	leastLoss, finished := c.enumerate(surplus, -rate, slack, tolerance, effort)
	if !finished {
		leastLoss = c.search(surplus, -rate, slack, tolerance, effort)
	}
	c.Value = 0
	for i, item := range items {
		if c.Taken[i] {
			c.Value += item.Rate * item.Tonnes
		}
	}
	shared := Value(items, demand, rate)
	roundoff := float64(len(items)+16) * 0x1p-52 * (math.Abs(shared) - 2*rate*(demand+max(surplus, 0)))
	c.Bound = max(c.Value, shared-leastLoss) + roundoff
	return true
}

// listFlips lists the changes that lose less than limit.
func (c *Cover) listFlips(items []Item, rate, limit float64) {
	for i, item := range items {
		change := flip{int32(i), math.Abs(item.Rate - rate), math.Abs(item.Rate-rate) * item.Tonnes, item.Tonnes}
		if item.Rate > 0 || item.Tonnes == 0 || change.loss >= limit {
			continue
		}
		if c.Taken[i] {
			change.tonnes = -item.Tonnes
		}
		c.flips = append(c.flips, change)
	}
}

// search makes the best choice that it finds from the given surplus, and returns a lower limit on the loss of any.
// Each tonne of surplus costs price.
func (c *Cover) search(surplus, price, slack, tolerance float64, effort int) float64 {
	slices.SortFunc(c.flips, func(a, b flip) int {
		if a.lossPerUnit != b.lossPerUnit {
			return cmp.Compare(a.lossPerUnit, b.lossPerUnit)
		}
		return cmp.Compare(a.item, b.item)
	})
	best := state{surplus: surplus, last: -1}
	cost := func(s state) float64 { return s.loss + price*s.surplus }
	width := max(effort/64, 16)
	leastLoss := math.Inf(1)
	c.states = append(c.states[:0], best)
	for _, change := range c.flips {
		if len(c.states) == 0 {
			break
		}
		if change.loss >= cost(best) {
			continue
		}
		// Every later flip loses at least this much for each tonne that it moves.
		floor := func(s state) float64 {
			if s.surplus > 0 {
				return s.loss + min(change.lossPerUnit, price)*s.surplus
			}
			return s.loss - change.lossPerUnit*(s.surplus+slack) - price*slack
		}
		limit := cost(best) - tolerance
		if effort -= len(c.states); effort < 0 {
			limit = math.Inf(-1)
		} else if len(c.states) > width {
			c.scratch = c.scratch[:0]
			for _, s := range c.states {
				c.scratch = append(c.scratch, Item{-floor(s), 1})
			}
			limit = min(limit, math.Nextafter(-Threshold(c.scratch, float64(width)), math.Inf(1)))
		}
		c.states = slices.DeleteFunc(c.states, func(s state) bool {
			least := floor(s)
			if least >= limit {
				leastLoss = min(leastLoss, least)
			}
			return least >= limit
		})
		c.merge(change, price)
		for _, s := range c.states {
			if s.surplus >= -slack && cost(s) < cost(best) {
				best = s
			}
		}
	}
	for at := best.last; at >= 0; at = c.trail[at].previous {
		c.Taken[c.trail[at].item] = !c.Taken[c.trail[at].item]
	}
	return min(leastLoss, cost(best))
}

// merge adds to the states their copies with the change made. States run from
// the largest surplus down, so one is dominated unless it is the cheapest so far.
func (c *Cover) merge(change flip, price float64) {
	c.next = c.next[:0]
	cheapest := math.Inf(1)
	for kept, changed := 0, 0; kept < len(c.states) || changed < len(c.states); {
		var s state
		flipped := kept == len(c.states) ||
			changed < len(c.states) && c.states[changed].surplus+change.tonnes > c.states[kept].surplus
		if flipped {
			s = c.states[changed]
			s.surplus += change.tonnes
			s.loss += change.loss
			changed++
		} else {
			s = c.states[kept]
			kept++
		}
		if cost := s.loss + price*s.surplus; cost < cheapest {
			cheapest = cost
			if flipped {
				c.trail = append(c.trail, step{change.item, s.last})
				s.last = int32(len(c.trail) - 1)
			}
			c.next = append(c.next, s)
		}
	}
	c.states, c.next = c.next, c.states
}
