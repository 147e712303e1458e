package study

import (
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

// Network is a heat network: one consumer, or several that are joined.
type Network struct {
	// Name is unique, and is stored as the consumer of each plant that sells to the network.
	Name string
	// DemandMWh (H_m) is the heat that it buys each year. It is nil where there is no limit.
	DemandMWh *float64
	Footprint Footprint
}

// priceHeat gives the problem its networks, and each of its sites its pipes.
func (s *Study) priceHeat(p *optimize.Problem, sc *scenario.Scenario, economics *finance.Economics) {
	if len(s.Networks) == 0 {
		return
	}
	gain := economics.HeatGain()
	for _, network := range s.Networks {
		p.Networks = append(p.Networks, optimize.Network{Name: network.Name, DemandMWh: network.limitMWh(), Gain: gain})
	}
	for _, kind := range sc.PlantTypes {
		p.HeatMWh = append(p.HeatMWh, economics.HeatMWh(kind))
	}
	costPerKM, investmentPerKM := economics.PipeKM().Cost(), economics.PipeKM().Investment()
	mostMWh := slices.Max(append([]float64{0}, p.HeatMWh...))
	// A longer pipe costs more than all the heat that it could sell.
	longestKM := s.longestPipesKM(sc)
	for m, network := range p.Networks {
		if sales := network.Revenue(mostMWh); sales <= 0 {
			longestKM[m] = -1
		} else if costPerKM > 0 {
			longestKM[m] = min(longestKM[m], sales/costPerKM)
		}
	}
	for i := range s.Sites {
		for _, pipe := range s.pipes(i, longestKM) {
			p.Sites[i].Pipes = append(p.Sites[i].Pipes, optimize.Pipe{Network: pipe.Network, Cost: costPerKM * pipe.KM, Investment: investmentPerKM * pipe.KM})
		}
	}
}

func (n Network) limitMWh() float64 {
	if n.DemandMWh == nil {
		return math.Inf(1)
	}
	return *n.DemandMWh
}

// Built prices plants whose pipes are laid. Those on one network share its demand in proportion to their heat.
// It shares no code with the optimizer, whose sales it checks.
func (s *Study) Built(sc *scenario.Scenario, economics *finance.Economics, plants []optimize.Plant, pipes optimize.Pipes) []finance.Plant {
	offeredMWh := map[int]float64{}
	for _, plant := range plants {
		if network, piped := pipes[plant.Site]; piped {
			offeredMWh[network] += economics.HeatMWh(sc.PlantTypes[plant.Type])
		}
	}
	built := make([]finance.Plant, len(plants))
	for n, plant := range plants {
		kind := sc.PlantTypes[plant.Type]
		built[n] = economics.Plant(kind, s.Sites[plant.Site].Place)
		network, piped := pipes[plant.Site]
		if !piped {
			continue
		}
		soldMWh := economics.HeatMWh(kind)
		if demand := s.Networks[network].limitMWh(); economics.HeatGain() < 0 {
			soldMWh = 0
		} else if offeredMWh[network] > demand {
			soldMWh = demand * (soldMWh / offeredMWh[network])
		}
		built[n] = built[n].WithHeat(s.pipeKM(plant.Site, network), soldMWh)
	}
	return built
}
