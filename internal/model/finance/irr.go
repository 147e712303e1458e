package finance

import (
	"math"
	"slices"
)

// uniqueIRR is the rate at which the flows of years 0, 1, … are worth 0. It is nil unless they begin
// with an outlay and exactly one rate does that.
func uniqueIRR(flows []float64) *float64 {
	// Years with no flow at either end move no root, and would underflow at extreme rates.
	for len(flows) > 0 && flows[0] == 0 {
		flows = flows[1:]
	}
	for len(flows) > 0 && flows[len(flows)-1] == 0 {
		flows = flows[:len(flows)-1]
	}
	if len(flows) == 0 || flows[0] > 0 {
		return nil
	}
	if roots := logRoots(flows); len(roots) == 1 {
		return new(math.Expm1(roots[0]))
	}
	return nil
}

// widestLogRate is ln(1 + rate) for rates of about 10^17, and as near to -1.
const widestLogRate = 40

// logRoots lists, in rising order, each u = ln(1 + rate) at which Σ flows[t] e^(−ut) changes sign.
// It follows the proof of Descartes' rule of signs: times e^(uk), with k where the flows change sign, the sum
// has a derivative with one sign change fewer, and has at most one root between two of that derivative's.
func logRoots(flows []float64) (roots []float64) {
	change := slices.IndexFunc(flows, func(flow float64) bool { return flow != 0 && flow < 0 != (flows[0] < 0) })
	if change < 0 {
		return nil
	}
	slopes := make([]float64, len(flows))
	for t, flow := range flows {
		slopes[t] = flow * (float64(t-change) + 0.5) / float64(len(flows))
	}
	low := -float64(widestLogRate)
	for _, high := range append(logRoots(slopes), widestLogRate) {
		if isLoss(flows, low) != isLoss(flows, high) {
			roots = append(roots, bisect(flows, low, high))
		}
		low = high
	}
	return roots
}

func bisect(flows []float64, low, high float64) float64 {
	const halvings = 70
	lossAtLow := isLoss(flows, low)
	for range halvings {
		if middle := (low + high) / 2; isLoss(flows, middle) == lossAtLow {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// isLoss values the flows in the first year for a positive rate and in the last for a negative one, so that nothing overflows.
func isLoss(flows []float64, logRate float64) bool {
	shrink, value := math.Exp(-math.Abs(logRate)), 0.0
	for t := range flows {
		if logRate > 0 {
			t = len(flows) - 1 - t
		}
		value = value*shrink + flows[t]
	}
	return value < 0
}
