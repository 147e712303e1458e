package exact

import "math"

// haste says how roughly options may be valued.
type haste struct {
	tolerance float64 // of an NPV
	margin    float64 // about how much more a plant's mean tonne gains than its last
}

// fuelValueNear is evaluator.fuelValue in single precision, and many times faster. The value is a convex function of the rate, and no rate makes it too
// low. So this only looks near a rate that was good before, until the value is within the tolerance of its lowest, or below enough.
func (m *model) fuelValueNear(o option, prices []float32, rate, enough float64, h haste) (nextRate, value float64) {
	const mostTries = 8
	type point struct{ rate, value, excess float64 }
	reach, stride := m.reachOf(o.site), h.margin
	var low, high point // with too much fuel, and too little
	value = math.Inf(1)
	for try := range mostTries {
		if m.binary {
			rate = min(rate, 0)
		}
		taken, margin := reach.Above(float32(rate), prices, m.tonnes)
		rate = float64(float32(rate))
		here := point{rate, float64(margin) + rate*o.demand, float64(taken) - o.demand}
		if safe := here.value + reach.Shortfall(float32(rate), margin, reach.tonnes); safe < value {
			value = safe
		}
		if here.excess > 0 {
			low = here
		} else {
			high = here
		}
		switch {
		case here.excess == 0 || m.binary && rate == 0 && here.excess > 0:
			return rate, value
		case low.excess == 0 || high.excess == 0:
			rate, stride = rate+stride*here.excess/max(o.demand, float64(taken)), 2*stride
		case try%2 == 1: // where the tonnes would meet the demand if they fell evenly
			rate = low.rate + (high.rate-low.rate)*low.excess/(low.excess-high.excess)
		default: // where the two tangents meet
			rate = low.rate + (low.value-high.value-high.excess*(high.rate-low.rate))/(low.excess-high.excess)
		}
		if value < enough || math.Abs((rate-here.rate)*here.excess) < h.tolerance {
			break
		}
	}
	return rate, value
}

// harmlessFuel is the value of their fuel at which the first options, which are of one type, would keep half of their loss. It is -Inf if one has nearly none.
func (l *lagrangian) harmlessFuel(options []nodeOption) float64 {
	const nearTolerances = 50
	first, loss := &options[0], math.Inf(1)
	for n := 0; n < len(options) && l.options[options[n].option].kind == l.options[first.option].kind; n++ {
		loss = min(loss, options[n].loss)
	}
	if loss < nearTolerances*l.haste.tolerance {
		return math.Inf(-1)
	}
	return first.value + l.options[first.option].cost + loss/2
}
