package finance

import "github.com/fuelshed/fuelshed/internal/model/scenario"

// Siting is the present cost of one unit of each thing that differs between places, except fuel.
// It ranks the places of one block, which reach nearly the same fuel.
type Siting struct {
	PerRoadKM, PerGridKM, PerPipeKM float64
	PerCompensation, PerTaxRate     float64
	// PerHeatMWh is a gain, on yearly sales of up to HeatMWh.
	PerHeatMWh, HeatMWh float64
}

// Siting prices a plant with the most heat and the most expensive buildings of any type. It is zero for a scenario with no years.
func (e *Economics) Siting(types []scenario.PlantType) Siting {
	if e.finance.Years == 0 {
		return Siting{}
	}
	// A plant that makes no power and costs nothing leaves only the part asked for.
	costOf := func(part Plant) float64 {
		part.economics, part.kind = e, scenario.PlantType{ElectricEfficiency: 1}
		return part.Cost()
	}
	var heatMWh, buildingCost float64
	for _, kind := range types {
		heatMWh = max(heatMWh, kind.HeatMWhPerYear)
		buildingCost = max(buildingCost, Plant{economics: e, kind: kind}.amountOf(buildings))
	}
	return Siting{
		PerRoadKM:       costOf(Plant{roadKM: 1}),
		PerGridKM:       costOf(Plant{gridKM: 1}),
		PerPipeKM:       costOf(Plant{pipeKM: 1}),
		PerCompensation: costOf(Plant{compensation: 1}),
		PerTaxRate:      e.afterTaxAnnuity() * buildingCost,
		PerHeatMWh:      -costOf(Plant{HeatSoldMWh: 1}),
		HeatMWh:         heatMWh,
	}
}
