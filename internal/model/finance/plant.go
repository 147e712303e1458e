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

	economics                                    *Economics
	kind                                         scenario.PlantType
	powerLine, accessRoad, heatPipe, environment float64
	buildingTaxRate                              float64
}

// roundingKM keeps a consumer at exactly the longest pipe within range.
const roundingKM = 1e-9

// Plant prices a type at a place, and decides whether it sells heat.
func (e *Economics) Plant(kind scenario.PlantType, place Place) Plant {
	plain := e.Built(kind, place, false)
	if place.ConsumerKM == nil || *place.ConsumerKM > stated(e.costs.MaxHeatPipeKM, math.Inf(1))+roundingKM {
		return plain
	}
	if heating := e.Built(kind, place, true); heating.Cost() < plain.Cost() {
		return heating
	}
	return plain
}

// Built prices a plant whose heat pipe is already decided. It can have one only where the place has a consumer.
func (e *Economics) Built(kind scenario.PlantType, place Place, heatPipe bool) Plant {
	p := Plant{
		economics:       e,
		kind:            kind,
		powerLine:       e.costs.PowerLinePerKM * place.GridKM,
		accessRoad:      e.costs.AccessRoadPerKM * place.RoadKM,
		environment:     stated(place.EnvironmentPerSite, e.costs.EnvironmentPerSite),
		buildingTaxRate: stated(place.BuildingTaxRate, e.finance.BuildingTaxRate),
	}
	if heatPipe {
		p.heatPipe = e.costs.HeatPipePerKM * *place.ConsumerKM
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
func (p Plant) Investment() float64 { return p.buildings() + p.networks() + p.environment }

// Cost (c_ik) is the plant's present cost, fuel aside. It is negative where revenue outweighs it.
func (p Plant) Cost() float64 {
	e := p.economics
	margin := p.electricityRevenue() + p.heatRevenue() - p.upkeep() - e.finance.SurplusPerT*e.Demand(p.kind)
	return p.Investment() - e.annuity*p.cashFlow(margin)
}

// IdleGain stands in for Economics.Gain for a reference tonne that the plant needs and cannot get.
// Its output and revenue fall in proportion; its upkeep does not.
func (p Plant) IdleGain() float64 {
	e := p.economics
	return e.afterTaxAnnuity() * (e.finance.SurplusPerT - (p.electricityRevenue()+p.heatRevenue())/e.Demand(p.kind))
}

// cashFlow is what is left of a year's revenue less its expenses.
func (p Plant) cashFlow(margin float64) float64 {
	if p.economics.netOfDepreciation() {
		return margin - p.depreciation()
	}
	return margin - p.incomeTax(margin)
}

// incomeTax is negative for a loss, which is taken to offset the owner's other income.
func (p Plant) incomeTax(margin float64) float64 {
	return p.economics.taxRate * (margin - p.depreciation())
}

func (p Plant) buildings() float64 { return p.kind.Investment + p.kind.StorageInvestment }

func (p Plant) networks() float64 { return p.powerLine + p.accessRoad + p.heatPipe }

func (p Plant) depreciation() float64 { return p.Investment() / float64(p.economics.finance.Years) }

func (p Plant) electricityRevenue() float64 {
	return electricityMWh(p.kind) * p.economics.finance.ElectricityPerMWh
}

func (p Plant) heatRevenue() float64 { return p.HeatSoldMWh * p.economics.finance.HeatPerMWh }

func (p Plant) networkMaintenance() float64 {
	return p.economics.costs.NetworkMaintenanceRate * p.networks()
}

func (p Plant) buildingTax() float64 { return p.buildingTaxRate * p.buildings() }

func (p Plant) upkeep() float64 {
	return p.kind.MaintenancePerYear + p.networkMaintenance() + p.buildingTax()
}
