package transport

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomBuyers(dice *rand.Rand, cells int) []Buyer {
	buyers := make([]Buyer, 1+dice.IntN(12))
	for b := range buyers {
		buyers[b] = Buyer{Demand: float64(dice.IntN(5 * cells / len(buyers))), Price: 40 * dice.NormFloat64()}
		for _, cell := range dice.Perm(cells)[:dice.IntN(cells)] {
			buyers[b].Cells, buyers[b].Gain = append(buyers[b].Cells, int32(cell)), append(buyers[b].Gain, float64(dice.IntN(30)-22))
		}
	}
	return buyers
}

// Flows that meet the demands are optimal if some prices give a dual value equal to theirs.
func TestFlowsAreFeasibleAndPricesProveThemOptimal(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 4))
	biomass := make([]float64, 120)
	for cell := range biomass {
		biomass[cell] = float64(dice.IntN(80)) / 10
	}
	s, short := New(biomass), 0
	for trial := range 600 {
		buyers := randomBuyers(dice, len(biomass))
		terms := Terms{Surplus: trial%2 == 0, ShortageCost: 1000, Floor: math.Inf(-1), Stop: func() bool { return false }}
		result := s.Solve(buyers, terms)
		if result.Shortage > 0 {
			short++
		}
		rent, got, dual, unmet := make([]float64, len(biomass)), make([]float64, len(buyers)), 0.0, 0.0
		for b, buyer := range buyers {
			price := max(buyer.Price, -terms.ShortageCost)
			if terms.Surplus {
				price = min(price, 0)
			}
			for n, cell := range buyer.Cells {
				rent[cell] = max(rent[cell], buyer.Gain[n]-price)
			}
			for _, cell := range buyer.Cells {
				for _, bid := range s.BidsFor(cell) {
					if int(bid.Buyer) == b {
						got[b] += bid.Tonnes
					}
				}
			}
			if dual, unmet = dual+price*buyer.Demand, unmet+buyer.Demand-got[b]; got[b] > buyer.Demand+1e-9 {
				t.Fatalf("trial %d: buyer %d gets %g of %g", trial, b, got[b], buyer.Demand)
			}
		}
		for lot, cell := range s.Cells() {
			left := biomass[cell]
			for _, bid := range s.Bids(lot) {
				left -= math.Abs(bid.Tonnes)
			}
			if dual += rent[cell] * biomass[cell]; math.Abs(left) > 1e-9 {
				t.Fatalf("trial %d: cell %d is off by %g", trial, cell, left)
			}
		}
		value := result.Gain - terms.ShortageCost*result.Shortage
		if !result.Solved || math.Abs(unmet-result.Shortage) > 1e-8 || math.Abs(dual-value) > 1e-6 {
			t.Fatalf("trial %d: %+v, with %g unmet and a dual value of %g", trial, result, unmet, dual)
		}
		for _, margin := range []float64{-1, 1} {
			for b := range buyers {
				buyers[b].Price += dice.NormFloat64()
			}
			if terms.Floor = value + margin; s.Solve(buyers, terms).Solved != (margin < 0) {
				t.Fatalf("trial %d: a floor %g from the value is misjudged", trial, margin)
			}
		}
	}
	if short < 50 || short > 550 {
		t.Errorf("%d of 600 trials are short of fuel", short)
	}
}

// The first buyer is short and the last has too much. Each finds that its nearest way out leads through the tiny cell.
func TestACrumbIsNotPassedToAndFro(t *testing.T) {
	buyers := []Buyer{
		{Demand: 1, Cells: []int32{0}, Gain: []float64{1}},
		{Demand: 10, Cells: []int32{0, 1, 2}, Gain: []float64{1, 0, 1}},
		{Demand: 9, Cells: []int32{2}, Gain: []float64{1}},
	}
	result := New([]float64{10, 1e-9, 10}).Solve(buyers, Terms{ShortageCost: 100, Floor: math.Inf(-1), Stop: func() bool { return true }})
	if !result.Solved || math.Abs(result.Gain-20) > 1e-6 {
		t.Errorf("got %+v, not a gain of 20 before the first look at the clock", result)
	}
}
