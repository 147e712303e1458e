package finance

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestIRRIsGivenOnlyWhereItIsUnique(t *testing.T) {
	for name, c := range map[string]struct {
		flows []float64
		want  *float64
	}{
		"one sign change":             {[]float64{0, -100, 0, 121, 0}, new(0.1)},
		"a loss":                      {[]float64{-100, 1}, new(-0.99)},
		"three changes and one rate":  {[]float64{-100, 110, -100, 110}, new(0.1)},
		"10% and 20%":                 {[]float64{-100, 230, -132}, nil},
		"10%, 20% and 30%":            {[]float64{-1000, 3600, -4310, 1716}, nil},
		"two changes and no rate":     {[]float64{-100, 50, -100}, nil},
		"a second rate close to -100": {[]float64{-100, 60, 60, -0.01}, nil},
		"no outlay first":             {[]float64{100, -110}, nil},
		"nothing":                     {[]float64{0, 0}, nil},
	} {
		if got := uniqueIRR(c.flows); (got == nil) != (c.want == nil) || got != nil && math.Abs(*got-*c.want) > 1e-12 {
			t.Errorf("%s: got %v, want %v", name, stated(got, math.NaN()), stated(c.want, math.NaN()))
		}
	}
}

// Flows are multiplied out of known rates, and of factors that add sign changes but no rate.
func TestEveryRateIsFound(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		flows, rates := []float64{-1}, random.IntN(4)
		times := func(factor ...float64) {
			product := make([]float64, len(flows)+len(factor)-1)
			for i, a := range flows {
				for j, b := range factor {
					product[i+j] += a * b
				}
			}
			flows = product
		}
		for n := range rates {
			times(1, -(0.5 + 0.4*float64(n) + 0.3*random.Float64()))
		}
		for range random.IntN(4) {
			times(1, -1.8*random.Float64(), 1)
		}
		if found := logRoots(flows); len(found) != rates {
			t.Errorf("seed %d: %v has %d rates, not %v", seed, flows, rates, found)
		}
	}
}
