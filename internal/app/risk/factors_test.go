package risk

import (
	"math"
	"testing"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func TestDrawsFollowTheirRanges(t *testing.T) {
	design := Design{Seed: 7, Ranges: scenario.Risk{ElectricityPrice: []float64{0.5, 1.5}, Yield: []float64{0.4, 1, 1.2}, HaulCost: []float64{2, 2, 2}}}
	const draws = 20_000
	var price, harvest, together, belowMode float64
	for number := range draws {
		f := design.draw(number)
		if f[electricityPrice] < 0.5 || f[electricityPrice] > 1.5 || f[yield] < 0.4 || f[yield] > 1.2 || f[haulCost] != 2 || f[fuelPrice] != 1 {
			t.Fatalf("draw %d is %v", number, f)
		}
		price += f[electricityPrice] / draws
		harvest += f[yield] / draws
		together += f[electricityPrice] * f[yield] / draws
		if f[yield] < 1 {
			belowMode += 1.0 / draws
		}
	}
	for what, gotWant := range map[string][2]float64{
		"the uniform mean": {price, 1}, "the triangular mean": {harvest, 2.6 / 3},
		"the share below the mode": {belowMode, 0.75}, "the covariance": {together - price*harvest, 0},
	} {
		if math.Abs(gotWant[0]-gotWant[1]) > 0.01 {
			t.Errorf("%s is %v, want %v", what, gotWant[0], gotWant[1])
		}
	}
}
