package finance

import (
	"math"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Place is what a site adds to the cost of a plant. A nil field is one that no layer states.
type Place struct {
	RoadKM, GridKM     float64
	ConsumerKM         *float64
	ConsumerDemandMWh  *float64
	BuildingTaxRate    *float64
	EnvironmentPerSite *float64
}

// Plant is one type of plant at one place, before it buys any fuel.
type Plant struct {
	// HeatSoldMWh is 0 unless a consumer is in range and the pipe pays for itself.
	HeatSoldMWh float64

	economics                     *Economics
	kind                          scenario.PlantType
	gridKM, roadKM, pipeKM        float64
	compensation, buildingTaxRate float64
	// surplusTonnes is the reference tonnes a year that it buys and does not burn.
	surplusTonnes float64
}

// roundingKM keeps a consumer at exactly the longest pipe within range.
const roundingKM = 1e-9

// Plant prices a type at a place, and decides whether it sells heat.
func (e *Economics) Plant(kind scenario.PlantType, place Place) Plant {
	powerOnly := e.Built(kind, place, false)
	if place.ConsumerKM == nil || *place.ConsumerKM > stated(e.costs.MaxHeatPipeKM, math.Inf(1))+roundingKM {
		return powerOnly
	}
	if withHeat := e.Built(kind, place, true); withHeat.Cost() < powerOnly.Cost() {
		return withHeat
	}
	return powerOnly
}

// Built prices a plant whose heat pipe is already decided. It can have one only where the place has a consumer.
func (e *Economics) Built(kind scenario.PlantType, place Place, heatPipe bool) Plant {
	p := Plant{
		economics:       e,
		kind:            kind,
		gridKM:          place.GridKM,
		roadKM:          place.RoadKM,
		compensation:    stated(place.EnvironmentPerSite, e.costs.EnvironmentPerSite),
		buildingTaxRate: stated(place.BuildingTaxRate, e.finance.BuildingTaxRate),
	}
	if heatPipe {
		p.pipeKM = *place.ConsumerKM
		p.HeatSoldMWh = min(kind.HeatMWhPerYear, stated(place.ConsumerDemandMWh, math.Inf(1)))
	}
	return p
}

func stated(value *float64, fallback float64) float64 {
	if value == nil {
		return fallback
	}
	return *value
}

// Investment (I_ik) is all that is paid in year 0.
func (p Plant) Investment() float64 {
	sum := p.amountOf(buildings) + p.amountOf(networks)
	for _, item := range p.economics.plantItems {
		if item.category == Investment && item.group == ungrouped {
			sum += p.amount(item)
		}
	}
	return sum
}

// Cost (c_ik) is the plant's present cost without fuel. It is negative where revenue is larger.
func (p Plant) Cost() float64 {
	e, investment := p.economics, p.Investment()
	// Economics.Gain credits every tonne as surplus, so the tonnes burnt are charged here.
	ebitda := p.levelisedTotal(Revenue) - p.levelisedTotal(Expense) - e.surplusPerT*e.Demand(p.kind)
	return investment - e.annuity*e.cashFlow(ebitda, investment)
}

// IdleGain replaces Economics.Gain for a reference tonne that the plant needs and cannot get.
// Its output and revenue fall in proportion; its O&M does not.
func (p Plant) IdleGain() float64 {
	e := p.economics
	return e.afterTaxAnnuity() * (e.surplusPerT - (p.levelisedOf(powerSales)+p.levelisedOf(heatSales))/e.Demand(p.kind))
}

func (p Plant) amount(item *valuedItem) float64 { return item.scale * item.perPlant(p) }

func (p Plant) amountOf(g group) (sum float64) {
	for _, item := range p.economics.plantItems {
		if item.group == g {
			sum += p.amount(item)
		}
	}
	return sum
}

func (p Plant) levelisedOf(g group) (sum float64) {
	for _, item := range p.economics.plantItems {
		if item.group == g {
			sum += item.levelising * p.amount(item)
		}
	}
	return sum
}

func (p Plant) levelisedTotal(category Category) (sum float64) {
	for _, item := range p.economics.plantItems {
		if item.category == category {
			sum += item.levelising * p.amount(item)
		}
	}
	return sum
}
