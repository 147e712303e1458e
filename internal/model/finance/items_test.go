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
	// These two reach the table through the cells.
	ofCells := []string{"PurchasePerT", "EnvironmentPerT"}
	before := workedExample().objective()
	for field := range reflect.TypeFor[scenario.Costs]().Fields() {
		if field.Type.Kind() != reflect.Float64 || slices.Contains(ofCells, field.Name) {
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
	account := finance.Scaled(&e.sc, map[finance.RiskFactor]float64{finance.InvestmentCost: 2}).Built(e.kind, e.place, true).Account(e.deliveries)
	const added, addedCharges = 15_000_000 + 1_740_000, 0.005*15_000_000 + 0.02*1_740_000
	near(t, "investment", account.Investment, 16_800_000+added, 1e-6)
	near(t, "cash flow", account.CashFlowPerYear, 2_209_626-0.73*addedCharges+0.27*added/20, 1e-6)
}
