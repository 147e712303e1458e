package milp

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fuelshed/fuelshed/internal/base/mip"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/heat"
	"github.com/fuelshed/fuelshed/optimize/internal/limits"
)

// pipeColumn is z_ikm, which is 1 if the plant of type k at site i has a pipe to network m.
type pipeColumn struct {
	column int
	plant  optimize.Choice
	heat.Outlet
}

// addHeat adds the pipes and, for each network that may be shared, the share of its demand that is sold.
func (f *formulation) addHeat() {
	f.heat, f.soldColumns = heat.NewMarket(f.problem), map[int]int{}
	for i, columns := range f.sites {
		for _, b := range columns.builds {
			plant := optimize.Choice{Site: i, Type: b.kind}
			terms := []mip.Term{{Column: b.column, Factor: -1}}
			for _, outlet := range f.heat.Outlets(plant) {
				if outlet.Network != heat.NoPipe {
					column := f.AddColumn(fmt.Sprintf("z%d_%d_%d", i, b.kind, outlet.Network), f.heat.Cost(outlet), true)
					f.pipes = append(f.pipes, pipeColumn{column, plant, outlet})
					terms = append(terms, mip.Term{Column: column, Factor: 1})
				}
			}
			if len(terms) > 1 {
				f.AddRow(pairName("pipe", i, b.kind), terms, mip.AtMost, 0)
			}
		}
	}
	byNetwork := make([][]pipeColumn, len(f.problem.Networks))
	for _, pipe := range f.pipes {
		byNetwork[pipe.Network] = append(byNetwork[pipe.Network], pipe)
	}
	for m, pipes := range byNetwork {
		if f.heat.Shared[m] && len(pipes) > 0 {
			f.addSales(m, pipes)
		}
	}
}

func (f *formulation) addSales(m int, pipes []pipeColumn) {
	network := f.problem.Networks[m]
	sold := f.AddColumn("h"+strconv.Itoa(m), -network.Revenue(network.DemandMWh), false)
	f.soldColumns[m] = sold
	for c, cut := range f.heat.Cuts(m) {
		terms := []mip.Term{{Column: sold, Factor: network.DemandMWh}}
		for _, pipe := range pipes {
			if mwh := cut.PerPlant[pipe.plant.Type]; mwh > 0 {
				terms = append(terms, mip.Term{Column: pipe.column, Factor: -mwh})
			}
		}
		if cut.Base < network.DemandMWh {
			f.AddRow(pairName("heat", m, c), terms, mip.AtMost, cut.Base)
		}
	}
}

// pipeTerms sums what the pipes add to their plants' weights under a limit.
func (f *formulation) pipeTerms(l limits.Limit) (terms []mip.Term) {
	for _, pipe := range f.pipes {
		if added := l.Weight(limits.Plant{Choice: pipe.plant, PipeInvestment: pipe.Investment}) - l.Weight(limits.Plant{Choice: pipe.plant}); added != 0 {
			terms = append(terms, mip.Term{Column: pipe.column, Factor: added})
		}
	}
	return terms
}

// laidBy reports whether one of the plants has this pipe.
func (c pipeColumn) laidBy(plants []optimize.Plant) bool {
	return slices.ContainsFunc(plants, func(p optimize.Plant) bool {
		return p.Choice == c.plant && p.Heat != nil && p.Heat.Network == c.Network
	})
}

// setHeatValues sets the columns of the plants' pipes, and of the heat sold. It leaves out a pipe that has no column.
func (f *formulation) setHeatValues(values []float64, plants []optimize.Plant) {
	for _, pipe := range f.pipes {
		if !pipe.laidBy(plants) {
			continue
		}
		values[pipe.column] = 1
		if sold, shared := f.soldColumns[pipe.Network]; shared {
			values[sold] = min(values[sold]+pipe.MWh/f.problem.Networks[pipe.Network].DemandMWh, 1)
		}
	}
}

// laidPipes reads the pipes from a solver's values.
func (f *formulation) laidPipes(values []float64) optimize.Pipes {
	pipes := optimize.Pipes{}
	for _, pipe := range f.pipes {
		if values[pipe.column] > 0.5 {
			pipes[pipe.plant.Site] = pipe.Network
		}
	}
	return pipes
}
