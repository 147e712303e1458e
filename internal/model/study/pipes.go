package study

import (
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// pipe is the straight line from a site to the nearest consumer of a network.
type pipe struct {
	// Network is an index into Study.Networks.
	Network int
	KM      float64
}

// roundingKM keeps a network at exactly the longest pipe within range.
const roundingKM = 1e-9

// longestPipesKM is the scenario's limit on the pipe to each network.
func (s *Study) longestPipesKM(sc *scenario.Scenario) []float64 {
	longest := math.Inf(1)
	if stated := sc.Costs.MaxHeatPipeKM; stated != nil {
		longest = *stated + roundingKM
	}
	return slices.Repeat([]float64{longest}, len(s.Networks))
}

// pipes lists those from a site that are within each network's limit. They are measured when prices are known,
// since with no stated limit there would be one to store for every site and network.
// No pipe is listed beyond a network of unlimited demand, which buys all the heat over a shorter one.
func (s *Study) pipes(site int, longestKM []float64) []pipe {
	var found []pipe
	x, y, unlimitedKM := s.Sites[site].X, s.Sites[site].Y, math.Inf(1)
	for m := range s.Networks {
		network := &s.Networks[m]
		if km := network.Footprint.distanceKM(x, y, min(longestKM[m], unlimitedKM)); km < unlimitedKM {
			found = append(found, pipe{Network: m, KM: km})
			if network.DemandMWh == nil {
				unlimitedKM = km
			}
		}
	}
	return slices.DeleteFunc(found, func(p pipe) bool { return p.KM > unlimitedKM })
}

func (s *Study) pipeKM(site, network int) float64 {
	return s.Networks[network].Footprint.distanceKM(s.Sites[site].X, s.Sites[site].Y, math.Inf(1))
}
