// Package risk samples the ranges that a scenario states, and finds for each draw
// what the published plan is worth and which plan would have been best.
package risk

import (
	"encoding/binary"
	"math"
	"math/rand/v2"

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

// factors multiply the scenario's own figures. That of the construction delay is a number of years.
type factors map[scenario.RiskFactor]float64

// unchanged is the draw that leaves the scenario as it is.
func unchanged() factors {
	f := factors{}
	for factor := range (scenario.Risk{}).Ranges() {
		f[factor] = 1
	}
	f[scenario.RiskConstructionDelay] = 0
	return f
}

// keepSupply reports whether the same deliveries still meet each plant's demand.
func (f factors) keepSupply() bool {
	return f[scenario.RiskYield] == 1 && f[scenario.RiskHours] == 1 && f[scenario.RiskHeatValue] == 1
}

func (d Design) hasRange() bool {
	for _, span := range d.Ranges.Ranges() {
		if len(span) > 0 {
			return true
		}
	}
	return false
}

// draw depends on the seed and the number alone. Each factor has its own
// random number, so stating one more range leaves the others' values as they were.
func (d Design) draw(number int) factors {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], d.Seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(number))
	random := rand.New(rand.NewChaCha8(key))
	f := unchanged()
	for factor, span := range d.Ranges.Ranges() {
		if p := random.Float64(); len(span) > 0 {
			f[factor] = quantile(span, p)
		}
	}
	f[scenario.RiskConstructionDelay] = math.Round(f[scenario.RiskConstructionDelay])
	return f
}

// quantile is that of a uniform distribution for [low, high], and of a triangular one for [low, likeliest, high].
func quantile(span []float64, p float64) float64 {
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
