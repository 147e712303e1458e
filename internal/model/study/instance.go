package study

import (
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/cores"
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

// Problem prices the study by a scenario. It shares each site's Cells with the study.
func (s *Study) Problem(sc *scenario.Scenario) optimize.Problem {
	return s.ProblemWith(sc, finance.New(sc))
}

// ProblemWith is Problem with other economics than the scenario's own, such as those of a risk draw.
func (s *Study) ProblemWith(sc *scenario.Scenario, economics *finance.Economics) optimize.Problem {
	p := optimize.Problem{
		MinPlants: sc.Optimize.MinPlants,
		MaxPlants: sc.Optimize.MaxPlants,
		Budget:    sc.Optimize.Budget,
		Cells: optimize.Cells{
			Biomass: make([]float64, len(s.Cells)),
			Row:     make([]int32, len(s.Cells)),
			Col:     make([]int32, len(s.Cells)),
		},
	}
	for _, kind := range sc.PlantTypes {
		most := max(len(s.Sites), kind.Min)
		if kind.Max != nil {
			most = *kind.Max
		}
		p.Types = append(p.Types, optimize.PlantType{Name: kind.Name, Demand: economics.Demand(kind), Min: kind.Min, Max: most})
	}
	for j, cell := range s.Cells {
		p.Cells.Biomass[j] = economics.ReferenceTonnes(cell.Fuel)
		p.Cells.Row[j], p.Cells.Col[j] = s.rowCol(cell.ID)
	}
	p.Sites = make([]optimize.Site, len(s.Sites))
	cores.All(len(s.Sites), func(i int) { p.Sites[i] = s.priceSite(&s.Sites[i], sc, economics) })
	s.priceHeat(&p, sc, economics)
	return p
}

func (s *Study) priceSite(site *Site, sc *scenario.Scenario, economics *finance.Economics) optimize.Site {
	priced := optimize.Site{
		Name:      site.Name,
		Cells:     site.Cells,
		Gain:      make([]float64, len(site.Cells)),
		Required:  slices.Contains(sc.Optimize.Require, site.Name),
		Forbidden: slices.Contains(sc.Optimize.Forbid, site.Name),
	}
	priced.Row, priced.Col = s.rowCol(site.CellID)
	for _, kind := range sc.PlantTypes {
		plant := economics.Plant(kind, site.Place)
		priced.Cost = append(priced.Cost, plant.Cost())
		priced.Investment = append(priced.Investment, plant.Investment())
	}
	for nth, j := range site.Cells {
		priced.Gain[nth] = economics.Gain(&s.Cells[j].Fuel, s.haul(site, nth, sc.Supply.DetourFactor))
	}
	return priced
}

// Choice finds a site and a type by their names.
func (s *Study) Choice(sc *scenario.Scenario, siteName, typeName string) (choice optimize.Choice, known bool) {
	choice.Site = slices.IndexFunc(s.Sites, func(site Site) bool { return site.Name == siteName })
	choice.Type = slices.IndexFunc(sc.PlantTypes, func(kind scenario.PlantType) bool { return kind.Name == typeName })
	return choice, choice.Site >= 0 && choice.Type >= 0
}

func (s *Study) rowCol(cellID int32) (int32, int32) {
	row, col := s.Grid.RowCol(cellID)
	return int32(row), int32(col)
}
