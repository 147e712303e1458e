package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

// Appraisal is a plan with its accounts.
type Appraisal struct {
	Plan      optimize.Plan
	Plants    []Plant
	Portfolio finance.Account
	// UnlimitedHeatNPV is what sales to networks with no stated demand add, after their pipes. It is nil with no such sale.
	UnlimitedHeatNPV *float64
}

// Plant is a plant of a plan, in the planner's terms.
type Plant struct {
	Site       string
	Type       scenario.PlantType
	Account    finance.Account
	Deliveries []Delivery
	// Network is nil for a plant with no heat pipe. Account has the heat that it sells.
	Network *Network
	PipeKM  float64
}

// Delivery is what a plant buys from one cell.
type Delivery struct {
	CellID        int32
	Share         float64
	TonnesPerYear float64
	HaulKM        float64
	CostPerT      float64
}

// Alternative is a runner-up.
type Alternative struct {
	Appraisal
	// IsNew says, for each plant, whether it is far from all those of the plans before.
	IsNew []bool
}

// Standalone is the best that a site could do with no competing plant. Both fields are nil where no type can be fed.
type Standalone struct {
	Site string
	Type *string
	NPV  *float64
}

// Result is all that a run publishes about its plan.
type Result struct {
	Appraisal
	Standalone   []Standalone
	Alternatives []Alternative
	// NearMisses has the best plant of each type, the nearest to paying first, where the plan is to build nothing.
	NearMisses []NearMiss
	// Unrestricted is the best plan without the required and forbidden sites, if any are listed.
	Unrestricted *optimize.Plan
	Limits       []Limit
	Sensitivity
}

// Appraise calculates a plan's accounts from its deliveries. They must add up to the
// NPV that the optimizer reached by its coefficients, or one of the two is wrong.
func (s *Study) Appraise(sc *scenario.Scenario, plan optimize.Plan) (Appraisal, error) {
	economics := finance.New(sc)
	appraisal := Appraisal{Plan: plan}
	var accounts []finance.Account
	var unlimitedNPV float64
	for n, built := range s.Built(sc, economics, plan.Plants, plan.Pipes()) {
		chosen := plan.Plants[n]
		plant := s.appraisePlant(sc, economics, chosen, built)
		const tolerance = 1e-7
		if npv := plant.Account.NPV(); !(math.Abs(npv-chosen.NPV) <= tolerance*(1+math.Abs(npv)+plant.Account.Investment)) {
			return Appraisal{}, fmt.Errorf("internal error: the accounts of %s add up to %.2f, but the optimizer has %.2f", plant.Site, npv, chosen.NPV)
		}
		appraisal.Plants = append(appraisal.Plants, plant)
		accounts = append(accounts, plant.Account)
		if plant.Network != nil && plant.Network.DemandMWh == nil {
			unlimitedNPV += chosen.Heat.NPV
			appraisal.UnlimitedHeatNPV = &unlimitedNPV
		}
	}
	appraisal.Portfolio = economics.Portfolio(accounts)
	return appraisal, nil
}

func (s *Study) appraisePlant(sc *scenario.Scenario, economics *finance.Economics, chosen optimize.Plant, built finance.Plant) Plant {
	bought := s.Deliveries(sc, chosen)
	plant := Plant{Site: s.Sites[chosen.Site].Name, Type: sc.PlantTypes[chosen.Type], Account: built.Account(bought)}
	if sale := chosen.Heat; sale != nil {
		plant.Network, plant.PipeKM = &s.Networks[sale.Network], s.pipeKM(chosen.Site, sale.Network)
	}
	for n, d := range bought {
		if d.Share > 0 {
			plant.Deliveries = append(plant.Deliveries, Delivery{
				CellID: s.Cells[chosen.Cells[n]].ID, Share: d.Share, TonnesPerYear: d.TonnesPerYear(),
				HaulKM: d.Haul.KM, CostPerT: economics.CostPerTonne(d.Fuel, d.Haul),
			})
		}
	}
	return plant
}

// Deliveries is the fuel that a plant buys, in the order of its cells.
func (s *Study) Deliveries(sc *scenario.Scenario, chosen optimize.Plant) []finance.Delivery {
	site := &s.Sites[chosen.Site]
	bought := make([]finance.Delivery, len(chosen.Cells))
	for n, j := range chosen.Cells {
		nth, _ := slices.BinarySearch(site.Cells, j)
		bought[n] = finance.Delivery{Fuel: s.Cells[j].Fuel, Haul: s.haul(site, nth, sc.Supply.DetourFactor), Share: chosen.Shares[n]}
	}
	return bought
}

// Warnings are the doubts about a plan's money that only its accounts can show.
func (a Appraisal) Warnings(currency string) (warnings []string) {
	if a.UnlimitedHeatNPV != nil {
		warnings = append(warnings, fmt.Sprintf(
			"heat demand is unlimited, as layers.consumers has no demand_field: %s of the NPV rests on selling %s MWh a year that nobody is known to need; "+
				"name the column of each consumer's demand",
			strings.TrimSpace(figure.Whole(*a.UnlimitedHeatNPV)+" "+currency), figure.Whole(a.Portfolio.HeatSoldMWh)))
	}
	if n := slices.IndexFunc(a.Plants, func(p Plant) bool { return p.Account.BorrowsMoreThanItPays() }); n >= 0 {
		warnings = append(warnings, fmt.Sprintf(
			"finance.debt.dscr gives the plant at %s a loan above its investment, which few lenders allow; size the loan by share instead", a.Plants[n].Site))
	}
	if n := slices.IndexFunc(a.Plants, func(p Plant) bool { return p.Account.DefersDebtService() }); n >= 0 {
		warnings = append(warnings, fmt.Sprintf(
			"the plant at %s has a year with no EBITDA, in which a loan sized by finance.debt.dscr pays nothing and grows by its interest; "+
				"its lowest DSCR leaves that year out, so size the loan by share to see it", a.Plants[n].Site))
	}
	return warnings
}
