package milp

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/fuelshed/fuelshed/internal/base/mip"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/heat"
	"github.com/fuelshed/fuelshed/optimize/internal/limits"
)

// formulation is the tightened model, which minimises the negated NPV, and the meaning of its columns.
type formulation struct {
	mip.Model
	problem optimize.Problem
	model   optimize.Model
	sites   []siteColumns

	heat        *heat.Market
	pipes       []pipeColumn
	soldColumns map[int]int // by shared network
}

// siteColumns are the columns of one site. It has none if no plant can stand there.
type siteColumns struct {
	builds []build
	// Column firstShare+n is the share x_ij of the cell at positions[n] of the site's own list.
	firstShare int
	positions  []int
}

// build is the column y_ik.
type build struct{ column, kind int }

// formulate leaves out the plants whose standalone NPV is -Inf. Its only error is that of ctx.
func formulate(ctx context.Context, p optimize.Problem, model optimize.Model, alone [][]float64) (*formulation, error) {
	f := &formulation{problem: p, model: model, sites: make([]siteColumns, len(p.Sites))}
	for i, site := range p.Sites {
		for k, npv := range alone[i] {
			if !math.IsInf(npv, -1) {
				column := f.AddColumn(pairName("y", i, k), site.Cost[k], true)
				f.sites[i].builds = append(f.sites[i].builds, build{column, k})
			}
		}
	}
	if len(f.Columns) == 0 {
		f.AddColumn("nothing", 0, true) // solvers cannot read a model with no column
	}
	buyers := make([][]mip.Term, len(p.Cells.Biomass))
	totalDemand := largestDemand(p)
	for i, site := range p.Sites {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(f.sites[i].builds) > 0 {
			f.sites[i].positions = usefulCells(p, model, site, totalDemand)
			f.addSupply(i, buyers)
			f.addLinks(i)
		}
	}
	for j, terms := range buyers {
		if len(terms) > 1 {
			f.AddRow("cell"+strconv.Itoa(j), terms, mip.AtMost, 1)
		}
	}
	f.addHeat()
	f.addLimits()
	return f, nil
}

func pairName(prefix string, first, second int) string {
	return prefix + strconv.Itoa(first) + "_" + strconv.Itoa(second)
}

// buildTerms sums the columns y_ik of the given sites, each times a factor. It leaves out factors of 0.
func (f *formulation) buildTerms(factor func(i, k int) float64, sites ...int) []mip.Term {
	var terms []mip.Term
	for _, i := range sites {
		for _, b := range f.sites[i].builds {
			if v := factor(i, b.kind); v != 0 {
				terms = append(terms, mip.Term{Column: b.column, Factor: v})
			}
		}
	}
	return terms
}

func one(int, int) float64 { return 1 }

func (f *formulation) addSupply(i int, buyers [][]mip.Term) {
	p, site, columns := f.problem, f.problem.Sites[i], &f.sites[i]
	fuel := f.buildTerms(func(_, k int) float64 { return -p.Types[k].Demand }, i)
	columns.firstShare = len(f.Columns)
	for _, n := range columns.positions {
		j := site.Cells[n]
		column := f.AddColumn(pairName("x", i, int(j)), -site.Gain[n]*p.Cells.Biomass[j], f.model == optimize.Binary)
		fuel = append(fuel, mip.Term{Column: column, Factor: p.Cells.Biomass[j]})
		buyers[j] = append(buyers[j], mip.Term{Column: column, Factor: 1})
	}
	sense := mip.Equal
	if f.model == optimize.Binary {
		sense = mip.AtLeast
	}
	f.AddRow("fuel"+strconv.Itoa(i), fuel, sense, 0)
}

// addLinks adds x_ij ≤ Σ_k y_ik. The mixed model does not need it, but without it a fraction of a plant
// takes the whole of its best cells, which is what makes the textbook relaxation loose.
func (f *formulation) addLinks(i int) {
	p, columns := f.problem, f.sites[i]
	for n, position := range columns.positions {
		j := p.Sites[i].Cells[position]
		terms := f.buildTerms(func(_, k int) float64 {
			if f.model == optimize.Mixed {
				return -min(p.Types[k].Demand/p.Cells.Biomass[j], 1)
			}
			return -1
		}, i)
		f.AddRow(pairName("link", i, int(j)), append(terms, mip.Term{Column: columns.firstShare + n, Factor: 1}), mip.AtMost, 0)
	}
}

func (f *formulation) everySite() []int {
	sites := make([]int, len(f.sites))
	for i := range sites {
		sites[i] = i
	}
	return sites
}

func (f *formulation) addLimits() {
	between := func(name string, terms []mip.Term, fewest, most float64) {
		if fewest > 0 {
			f.AddRow("fewest_"+name, slices.Clone(terms), mip.AtLeast, fewest)
		}
		// A first row is written even where it is idle, as solvers cannot read a model with none.
		if most < float64(len(terms)) || len(f.Rows) == 0 {
			f.AddRow("most_"+name, terms, mip.AtMost, most)
		}
	}
	for i, site := range f.problem.Sites {
		fewest := 0.0
		if site.Required {
			fewest = 1
		}
		between("at_site"+strconv.Itoa(i), f.buildTerms(one, i), fewest, 1)
	}
	table := limits.Of(f.problem)
	for _, l := range slices.Concat(table.Types, []limits.Limit{table.Plants}, table.Terms) {
		terms := f.buildTerms(func(i, k int) float64 { return l.Weight(limits.Plant{Choice: optimize.Choice{Site: i, Type: k}}) }, f.everySite()...)
		if terms = append(terms, f.pipeTerms(l)...); l.Count {
			between(l.Name, terms, l.Low, l.High)
		} else {
			f.AddRow(l.Name, terms, mip.AtMost, l.High)
		}
	}
}

// exclude rules out one set of plants, and no other: with any pipes, or else only with the pipes that they have.
func (f *formulation) exclude(plants []optimize.Plant, anyPipes bool) {
	terms := f.buildTerms(func(i, k int) float64 {
		if slices.ContainsFunc(plants, func(p optimize.Plant) bool { return p.Site == i && p.Type == k }) {
			return 1
		}
		return -1
	}, f.everySite()...)
	chosen := len(plants)
	for _, pipe := range f.pipes {
		switch {
		case anyPipes:
		case pipe.laidBy(plants):
			terms = append(terms, mip.Term{Column: pipe.column, Factor: 1})
			chosen++
		default:
			terms = append(terms, mip.Term{Column: pipe.column, Factor: -1})
		}
	}
	f.AddRow("exclude"+strconv.Itoa(len(f.Rows)), terms, mip.AtMost, float64(chosen-1))
}
