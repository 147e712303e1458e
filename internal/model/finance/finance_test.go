package finance_test

import (
	"math"
	"testing"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// example is the worked example of docs/model.md.
type example struct {
	sc              scenario.Scenario
	kind            scenario.PlantType
	place           finance.Place
	pipeKM, heatMWh float64
	deliveries      []finance.Delivery
}

func workedExample() example {
	return example{
		sc: scenario.Scenario{
			Supply:  scenario.Supply{ReferenceHeatGJPerT: 10},
			Finance: scenario.Finance{Years: 20, DiscountRate: 0.08, IncomeTaxRate: 0.27, BuildingTaxRate: 0.005, ElectricityPerMWh: 110, HeatPerMWh: 28},
			Costs: scenario.Costs{
				CollectionPerT: 9, CollectionPerTKM: 0.35, HaulPerTKM: 0.2, StoragePerT: 1.5, ProcessingPerT: 4, WastePerT: 0.8,
				PowerLinePerKM: 95_000, AccessRoadPerKM: 60_000, HeatPipePerKM: 650_000, NetworkMaintenanceRate: 0.02,
				EnvironmentPerSite: 60_000, MaxHeatPipeKM: new(8.0),
			},
		},
		kind: scenario.PlantType{
			PowerMW: 5, HoursPerYear: 7500, ElectricEfficiency: 0.25, HeatMWhPerYear: 35_000,
			Investment: 14_500_000, StorageInvestment: 500_000, MaintenancePerYear: 600_000,
		},
		place: finance.Place{RoadKM: 1, GridKM: 4}, pipeKM: 2, heatMWh: 30_000,
		deliveries: []finance.Delivery{
			{Fuel: finance.Fuel{TonnesPerYear: 30_000, HeatGJPerT: 10, PurchasePerT: 10, EnvironmentPerT: 0.5, RoadKM: 2}, Haul: finance.Haul{KM: 10, ChargedKM: 10}, Share: 1},
			{Fuel: finance.Fuel{TonnesPerYear: 25_000, HeatGJPerT: 12, PurchasePerT: 13, EnvironmentPerT: 0.5, RoadKM: 4}, Haul: finance.Haul{KM: 20, ChargedKM: 20}, Share: 0.8},
		},
	}
}

func (e example) account() finance.Account {
	return finance.New(&e.sc).Plant(e.kind, e.place).WithHeat(e.pipeKM, e.heatMWh).Account(e.deliveries)
}

// objective is the NPV as the optimizer calculates it.
func (e example) objective() float64 {
	economics := finance.New(&e.sc)
	npv := -economics.Plant(e.kind, e.place).Cost() - e.pipeKM*economics.PipeKM().Cost() + e.heatMWh*economics.HeatGain()
	for _, d := range e.deliveries {
		npv += economics.Gain(&d.Fuel, d.Haul) * economics.ReferenceTonnes(d.Fuel) * d.Share
	}
	return npv
}

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.4f, want %.4f", what, got, want)
	}
}

func TestWorkedExample(t *testing.T) {
	e := workedExample()
	account := e.account()
	near(t, "demand", finance.New(&e.sc).Demand(e.kind), 54_000, 1e-6)
	near(t, "investment", account.Investment, 16_800_000, 1e-6)
	near(t, "cash flow", account.CashFlowPerYear(), 2_209_626, 1e-6)
	near(t, "NPV", account.NPV(), 4_894_434, 0.5)
	near(t, "objective", e.objective(), 4_894_434, 0.5)
	near(t, "IRR", *account.IRR(), 0.1172, 0.00005)
	near(t, "payback", *account.PaybackYears(), 7.60, 0.005)
	near(t, "levelised cost", *account.LCOEPerMWh(), 83.20, 0.005)
	near(t, "break-even power price", *account.BreakEvenElectricityPerMWh(), 91.79, 0.005)
	near(t, "break-even fuel cost", *account.BreakEvenFuelPerT(), 44.44, 0.005)
	near(t, "mean haul", *account.MeanHaulKM(), 14, 1e-9)

	e.sc.Finance.CashFlow = scenario.CashFlowNetOfDepreciation
	near(t, "NPV net of depreciation", e.account().NPV(), 1_620_808, 0.5)
}

func TestMeasuresThatDoNotExistAreNil(t *testing.T) {
	e := workedExample()
	e.sc.Finance.ElectricityPerMWh = 0
	if account := e.account(); account.IRR() != nil || account.PaybackYears() != nil {
		t.Error("a plant that loses money every year has an IRR or a payback")
	}
	e.sc.Finance.ElectricityPerMWh = 50
	if account := e.account(); *account.IRR() >= 0 || account.PaybackYears() != nil {
		t.Error("a plant that never repays its investment needs a negative IRR and no payback")
	}
}
