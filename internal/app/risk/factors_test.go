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
		if f[scenario.RiskElectricityPrice] < 0.5 || f[scenario.RiskElectricityPrice] > 1.5 || f[scenario.RiskYield] < 0.4 || f[scenario.RiskYield] > 1.2 || f[scenario.RiskHaulCost] != 2 || f[scenario.RiskFuelPrice] != 1 {
			t.Fatalf("draw %d is %v", number, f)
		}
		price += f[scenario.RiskElectricityPrice] / draws
		harvest += f[scenario.RiskYield] / draws
		together += f[scenario.RiskElectricityPrice] * f[scenario.RiskYield] / draws
		if f[scenario.RiskYield] < 1 {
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
