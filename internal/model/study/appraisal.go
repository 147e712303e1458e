package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

// Appraisal is a plan with its accounts.
type Appraisal struct {
	Plan      optimize.Plan
	Plants    []Plant
	Portfolio finance.Account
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
	// Unrestricted is the best plan without the required and forbidden sites, if any are listed.
	Unrestricted *optimize.Plan
}

// Appraise calculates a plan's accounts from its deliveries. They must add up to the
// NPV that the optimizer reached by its coefficients, or one of the two is wrong.
func (s *Study) Appraise(sc *scenario.Scenario, plan optimize.Plan) (Appraisal, error) {
	economics := finance.New(sc)
	appraisal := Appraisal{Plan: plan}
	var accounts []finance.Account
	for _, chosen := range plan.Plants {
		plant := s.appraisePlant(sc, economics, chosen)
		const tolerance = 1e-7
		if npv := plant.Account.NPV(); !(math.Abs(npv-chosen.NPV) <= tolerance*(1+math.Abs(npv)+plant.Account.Investment)) {
			return Appraisal{}, fmt.Errorf("internal error: the accounts of %s add up to %.2f, but the optimizer has %.2f", plant.Site, npv, chosen.NPV)
		}
		appraisal.Plants = append(appraisal.Plants, plant)
		accounts = append(accounts, plant.Account)
	}
	appraisal.Portfolio = economics.Portfolio(accounts)
	return appraisal, nil
}

func (s *Study) appraisePlant(sc *scenario.Scenario, economics *finance.Economics, chosen optimize.Plant) Plant {
	site := &s.Sites[chosen.Site]
	plant := Plant{Site: site.Name, Type: sc.PlantTypes[chosen.Type]}
	var bought []finance.Delivery
	for n, j := range chosen.Cells {
		if chosen.Shares[n] == 0 {
			continue
		}
		nth, _ := slices.BinarySearch(site.Cells, j)
		d := finance.Delivery{Fuel: s.Cells[j].Fuel, Haul: s.haul(site, nth, sc.Supply.DetourFactor), Share: chosen.Shares[n]}
		bought = append(bought, d)
		plant.Deliveries = append(plant.Deliveries, Delivery{
			CellID: s.Cells[j].ID, Share: d.Share, TonnesPerYear: d.TonnesPerYear(),
			HaulKM: d.Haul.KM, CostPerT: economics.CostPerTonne(d.Fuel, d.Haul),
		})
	}
	plant.Account = economics.Plant(plant.Type, site.Place).Account(bought)
	return plant
}
