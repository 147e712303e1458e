package risk

import (
	"slices"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
)

// sample is the scenario, its economics and its geography in one draw.
type sample struct {
	sc        scenario.Scenario
	economics *finance.Economics
	geography *study.Study
}

func (b *baseline) sample(f factors, design Design) sample {
	s := sample{sc: b.Assumptions, geography: b.geography.WithYield(f[scenario.RiskYield], b.Assumptions.Supply.RadiusKM)}
	for j := range s.geography.Cells {
		s.geography.Cells[j].Fuel.HeatGJPerT *= f[scenario.RiskHeatValue]
	}
	s.geography.Networks = slices.Clone(s.geography.Networks)
	for m, network := range s.geography.Networks {
		if network.DemandMWh != nil {
			s.geography.Networks[m].DemandMWh = new(*network.DemandMWh * f[scenario.RiskHeatDemand])
		}
	}
	s.sc.PlantTypes = slices.Clone(s.sc.PlantTypes)
	for k := range s.sc.PlantTypes {
		kind := &s.sc.PlantTypes[k]
		running := min(f[scenario.RiskHours], scenario.HoursInLeapYear/kind.HoursPerYear)
		kind.HoursPerYear *= running
		kind.HeatMWhPerYear *= running
	}
	// A delay is years of construction in which nothing more is paid.
	s.sc.Finance.Construction = slices.Concat(s.sc.Finance.ConstructionShares(), make([]float64, int(f[scenario.RiskConstructionDelay])))
	s.economics = finance.Scaled(&s.sc, f)

	search := &s.sc.Optimize
	// Draws run in parallel, on one core each.
	search.Method, search.Gap, search.TimeLimit, search.Seed, search.Threads = "exact", design.Gap, design.TimeLimit, design.Seed, 1
	return s
}

// account adds up the built plants, each with the fuel that the plant of the same index buys.
func (s sample) account(built []finance.Plant, plants []optimize.Plant) finance.Account {
	accounts := make([]finance.Account, len(built))
	for n, plant := range plants {
		accounts[n] = built[n].Account(s.geography.Deliveries(&s.sc, plant))
	}
	return s.economics.Portfolio(accounts)
}
