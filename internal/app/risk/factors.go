// Package risk samples the ranges that a scenario states, and finds for each draw
// what the published plan is worth and which plan would have been best.
package risk

import (
	"encoding/binary"
	"math"
	"math/rand/v2"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Design is all that decides a study of one run.
type Design struct {
	Ranges scenario.Risk `json:"ranges"`
	Draws  int           `json:"draws"`
	Seed   uint64        `json:"seed"`
	// Gap and TimeLimit apply to each draw's search.
	Gap       float64           `json:"gap"`
	TimeLimit scenario.Duration `json:"time_limit"`
}

// The uncertain figures, as indexes into factors.
const (
	electricityPrice = iota
	heatPrice
	fuelPrice
	haulCost
	investment
	yield
	factorCount
)

var factorNames = [factorCount]string{"electricity_price", "heat_price", "fuel_price", "haul_cost", "investment", "yield"}

// factors multiply the scenario's own figures.
type factors [factorCount]float64

var unchanged = factors{1, 1, 1, 1, 1, 1}

func (d Design) ranges() [factorCount][]float64 {
	r := d.Ranges
	return [factorCount][]float64{r.ElectricityPrice, r.HeatPrice, r.FuelPrice, r.HaulCost, r.Investment, r.Yield}
}

// draw depends on the seed and the number alone. Each factor has its own
// random number, so stating one more range leaves the others' values as they were.
func (d Design) draw(number int) factors {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], d.Seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(number))
	random := rand.New(rand.NewChaCha8(key))
	var f factors
	for i, span := range d.ranges() {
		f[i] = quantile(span, random.Float64())
	}
	return f
}

// quantile is that of a uniform distribution for [low, high], and of a triangular one for [low, likeliest, high].
func quantile(span []float64, p float64) float64 {
	if len(span) == 0 {
		return 1
	}
	low, high := span[0], span[len(span)-1]
	width := high - low
	switch {
	case len(span) == 2 || width == 0:
		return low + p*width
	case p*width < span[1]-low:
		return low + math.Sqrt(p*width*(span[1]-low))
	default:
		return high - math.Sqrt((1-p)*width*(high-span[1]))
	}
}

// byName is the factors as the table of items names them. No item names the yield, which scales the cells.
func (f factors) byName() map[finance.RiskFactor]float64 {
	named := map[finance.RiskFactor]float64{}
	for i, name := range factorNames {
		named[finance.RiskFactor(name)] = f[i]
	}
	return named
}
