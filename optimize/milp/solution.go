package milp

import (
	"cmp"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
)

// shareNoise is how near a solver's share must be to 0 or 1 to be taken for it.
const shareNoise = 1e-9

// values turns a plan into a value for each column. It returns nil if the plan uses a column that was left out.
func (f *formulation) values(plants []optimize.Plant) []float64 {
	values := make([]float64, len(f.Columns))
	for _, plant := range plants {
		columns, site := f.sites[plant.Site], f.problem.Sites[plant.Site]
		at := slices.IndexFunc(columns.builds, func(b build) bool { return b.kind == plant.Type })
		if at < 0 {
			return nil
		}
		values[columns.builds[at].column] = 1
		columnOf := make(map[int32]int, len(columns.positions))
		for n, position := range columns.positions {
			columnOf[site.Cells[position]] = columns.firstShare + n
		}
		for n, j := range plant.Cells {
			if column, kept := columnOf[j]; kept {
				values[column] = plant.Shares[n]
			} else if plant.Shares[n]*f.problem.Cells.Biomass[j] > 0 {
				return nil
			}
		}
	}
	f.setHeatValues(values, plants)
	return values
}

// plan turns a solver's values into a plan, correcting what its tolerances let through. The plan is still to be checked.
func (f *formulation) plan(values []float64) optimize.Plan {
	plan := optimize.Plan{Status: optimize.Feasible, Model: f.model}
	drawn := make([]float64, len(f.problem.Cells.Biomass))
	var shares [][]float64 // by plant, in the order of its site's columns
	for i, columns := range f.sites {
		for _, b := range columns.builds {
			if values[b.column] > 0.5 {
				plan.Plants = append(plan.Plants, optimize.Plant{Choice: optimize.Choice{Site: i, Type: b.kind}})
				shares = append(shares, f.roundShares(i, values, drawn))
				break // an unfinished solution may have two plants at a site
			}
		}
	}
	for n := range plan.Plants {
		plant := &plan.Plants[n]
		if f.model == optimize.Mixed {
			f.meetDemand(plant.Choice, shares[n], drawn)
		}
		f.fill(plant, shares[n])
		plan.NPV += plant.NPV
	}
	plan.NPV += f.heat.Sell(plan.Plants, f.laidPipes(values))
	return plan
}

// roundShares reads a site's shares, and adds them to drawn without overdrawing a cell.
func (f *formulation) roundShares(i int, values, drawn []float64) []float64 {
	columns := f.sites[i]
	shares := make([]float64, len(columns.positions))
	for n, position := range columns.positions {
		j, share := f.problem.Sites[i].Cells[position], values[columns.firstShare+n]
		switch {
		case share < shareNoise || f.model == optimize.Binary && share < 0.5:
			continue
		case share > 1-shareNoise || f.model == optimize.Binary:
			share = 1
		}
		shares[n] = max(min(share, 1-drawn[j]), 0)
		drawn[j] += shares[n]
	}
	return shares
}

// meetDemand gives up a plant's worst fuel, or takes the best that is free, until it has its demand exactly.
func (f *formulation) meetDemand(plant optimize.Choice, shares, drawn []float64) {
	site, positions, biomass := f.problem.Sites[plant.Site], f.sites[plant.Site].positions, f.problem.Cells.Biomass
	demand := f.problem.Types[plant.Type].Demand
	missing := demand
	for n, position := range positions {
		missing -= shares[n] * biomass[site.Cells[position]]
	}
	change := func(n int) {
		j := site.Cells[positions[n]]
		step := max(min(missing/biomass[j], max(1-drawn[j], 0)), -shares[n])
		shares[n] += step
		drawn[j] += step
		missing -= step * biomass[j]
	}
	negligible := 1e-12 * demand
	for n := len(shares) - 1; n >= 0 && missing < -negligible; n-- {
		change(n)
	}
	for n := 0; n < len(shares) && missing > negligible; n++ {
		change(n)
	}
}

// fill sets a plant's cells, in ascending order, and its shares and NPV.
func (f *formulation) fill(plant *optimize.Plant, shares []float64) {
	site, positions := f.problem.Sites[plant.Site], f.sites[plant.Site].positions
	var bought []int
	for n, share := range shares {
		if share > 0 {
			bought = append(bought, n)
		}
	}
	slices.SortFunc(bought, func(a, b int) int { return cmp.Compare(site.Cells[positions[a]], site.Cells[positions[b]]) })
	plant.NPV = -site.Cost[plant.Type]
	for _, n := range bought {
		j := site.Cells[positions[n]]
		plant.Cells = append(plant.Cells, j)
		plant.Shares = append(plant.Shares, shares[n])
		plant.NPV += shares[n] * f.problem.Cells.Biomass[j] * site.Gain[positions[n]]
	}
}
