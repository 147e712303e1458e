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
	var heatMWh, buildingCost float64
	for _, kind := range types {
		heatMWh = max(heatMWh, e.HeatMWh(kind))
		buildingCost = max(buildingCost, Plant{economics: e, kind: kind}.amountOf(buildings))
	}
	return Siting{
		PerRoadKM:       e.only(Plant{roadKM: 1}).Cost(),
		PerGridKM:       e.only(Plant{gridKM: 1}).Cost(),
		PerPipeKM:       e.PipeKM().Cost(),
		PerCompensation: e.only(Plant{compensation: 1}).Cost(),
		PerTaxRate:      e.afterTaxAnnuity() * buildingCost * e.levelisingOf(buildingTax),
		PerHeatMWh:      e.HeatGain(),
		HeatMWh:         heatMWh,
	}
}

// only is a plant that makes no power and costs nothing, which leaves only the part asked for.
func (e *Economics) only(part Plant) Plant {
	part.economics, part.kind = e, scenario.PlantType{ElectricEfficiency: 1}
	return part
}

// PipeKM is one kilometre of heat pipe and nothing else, to be asked for its cost and its investment.
func (e *Economics) PipeKM() Plant { return e.only(Plant{pipeKM: 1}) }

// HeatGain (r) is the present value of one MWh of heat sold each year.
func (e *Economics) HeatGain() float64 { return -e.only(Plant{heatSoldMWh: 1}).Cost() }
