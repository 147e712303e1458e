package finance_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// A key of [costs] with no row in the table would be accepted and never charged.
func TestEveryCostLowersTheNPV(t *testing.T) {
	// These reach the table through the cells and the heat sold.
	indirect := []string{"PurchasePerT", "EnvironmentPerT", "HeatLoss"}
	before := workedExample().objective()
	for field := range reflect.TypeFor[scenario.Costs]().Fields() {
		if field.Type.Kind() != reflect.Float64 || slices.Contains(indirect, field.Name) {
			continue
		}
		e := workedExample()
		cost := reflect.ValueOf(&e.sc.Costs).Elem().FieldByIndex(field.Index)
		cost.SetFloat(cost.Float() + 0.01)
		if e.objective() >= before {
			t.Errorf("%s does not lower the NPV", field.Name)
		}
		near(t, "the account with a higher "+field.Name, e.account().NPV(), e.objective(), 1e-4)
	}
}

func TestFuelItemsAddUpToTheFuelCost(t *testing.T) {
	account := workedExample().account()
	var sum float64
	for _, item := range account.Items {
		if item.Category == finance.Expense && slices.Contains(finance.FuelItems(), item.Name) {
			sum += item.Amount
		}
	}
	near(t, "the fuel items", sum, 1_539_000, 1e-6)
}

func TestInvestmentFactorAlsoScalesWhatIsChargedOnTheInvestment(t *testing.T) {
	e := workedExample()
	account := finance.Scaled(&e.sc, map[scenario.RiskFactor]float64{scenario.RiskInvestment: 2}).Plant(e.kind, e.place).WithHeat(e.pipeKM, e.heatMWh).Account(e.deliveries)
	const added, addedCharges = 15_000_000 + 1_740_000, 0.005*15_000_000 + 0.02*1_740_000
	near(t, "investment", account.Investment, 16_800_000+added, 1e-6)
	near(t, "cash flow", account.CashFlowPerYear(), 2_209_626-0.73*addedCharges+0.27*added/20, 1e-6)
}

// A key of [finance.escalation] that no row of the table names would be accepted and change nothing.
func TestEveryEscalationMovesTheNPV(t *testing.T) {
	base := workedExample()
	base.sc.Finance.CapacityPerMWYear, base.sc.Finance.CreditPerMWh, base.sc.Finance.InsuranceRate = 1000, 5, 0.01
	for field := range reflect.TypeFor[scenario.Escalation]().Fields() {
		e := base
		reflect.ValueOf(&e.sc.Finance.Escalation).Elem().FieldByIndex(field.Index).Set(reflect.ValueOf(scenario.Growth{Rate: new(0.02)}))
		if e.objective() == base.objective() {
			t.Errorf("%s does not move the NPV", field.Name)
		}
	}
}

func TestEmissionsAndTheirPrice(t *testing.T) {
	e := workedExample()
	before := e.account()
	e.sc.Emissions = scenario.Emissions{HarvestKgPerT: 8, ProcessingKgPerT: 2, HaulKgPerTKM: 0.1, ElectricityKgPerMWh: 600, HeatKgPerMWh: 250}
	e.sc.Finance.CarbonPerT = 10
	e.deliveries[1].Fuel.HarvestKgPerT = new(12.0)
	account := e.account()
	const supplyChain, displaced = 30*(8+2+1) + 20*(12+2+2), 37.5*600 + 30*250
	near(t, "the supply chain", account.Emissions.SupplyChainT, supplyChain, 1e-9)
	near(t, "g per MJ", *account.Emissions.GPerMJFuel(), supplyChain*1e6/540e6, 1e-9)
	near(t, "the saving", *account.Emissions.Saving(), 1-supplyChain/displaced, 1e-9)
	near(t, "the cash flow", account.CashFlowPerYear(), before.CashFlowPerYear()+0.73*10*(displaced-supplyChain), 1e-6)
	near(t, "the cost of a tonne", *account.FuelCostPerT(), *before.FuelCostPerT(), 0)
	if before.Emissions.Stated() || before.Emissions.Saving() != nil {
		t.Error("a scenario with no emissions has some")
	}
}
