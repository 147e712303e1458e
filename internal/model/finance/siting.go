package finance

import "github.com/fuelshed/fuelshed/internal/model/scenario"

// Siting is the present cost of one unit of each thing that sets a place apart, fuel aside.
// It ranks the places of one block, which reach much the same fuel.
type Siting struct {
	PerRoadKM, PerGridKM, PerPipeKM float64
	PerCompensation, PerTaxRate     float64
	// PerHeatMWh is a gain, on yearly sales of up to HeatMWh.
	PerHeatMWh, HeatMWh float64
}

// Siting prices a plant with the most heat and the dearest buildings of any type. It is zero for a scenario with no years.
func (e *Economics) Siting(types []scenario.PlantType) Siting {
	if e.finance.Years == 0 {
		return Siting{}
	}
	// A plant that makes no power and costs nothing leaves only the part asked for.
	costOf := func(part Plant) float64 {
		part.economics, part.kind = e, scenario.PlantType{ElectricEfficiency: 1}
		return part.Cost()
	}
	var heatMWh, buildings float64
	for _, kind := range types {
		heatMWh, buildings = max(heatMWh, kind.HeatMWhPerYear), max(buildings, Plant{kind: kind}.buildings())
	}
	return Siting{
		PerRoadKM:       costOf(Plant{accessRoad: e.costs.AccessRoadPerKM}),
		PerGridKM:       costOf(Plant{powerLine: e.costs.PowerLinePerKM}),
		PerPipeKM:       costOf(Plant{heatPipe: e.costs.HeatPipePerKM}),
		PerCompensation: costOf(Plant{environment: 1}),
		PerTaxRate:      e.afterTaxAnnuity() * buildings,
		PerHeatMWh:      -costOf(Plant{HeatSoldMWh: 1}),
		HeatMWh:         heatMWh,
	}
}
