package finance_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// yearByYear is the worked example of docs/money.md.
func yearByYear() example {
	return example{
		sc: scenario.Scenario{
			Supply: scenario.Supply{ReferenceHeatGJPerT: 10.8},
			Finance: scenario.Finance{
				Years: 4, DiscountRate: 0.05, Inflation: 0.02, IncomeTaxRate: 0.25, ElectricityPerMWh: 200,
				Construction: []float64{0.4, 0.6}, RampUp: []float64{0.5}, Grant: 0.2,
			},
		},
		kind:       scenario.PlantType{PowerMW: 1, HoursPerYear: 7500, ElectricEfficiency: 0.25, Investment: 3_000_000, MaintenancePerYear: 200_000},
		deliveries: []finance.Delivery{{Fuel: finance.Fuel{TonnesPerYear: 10_000, HeatGJPerT: 10.8, PurchasePerT: 30}, Share: 1}},
	}
}

func TestWorkedExampleYearByYear(t *testing.T) {
	e := yearByYear()
	account := e.account()
	for year, want := range [][5]float64{
		{960_000, 0, 0, 0, -960_000},
		{1_468_800, 0, 0, 0, -1_468_800},
		{0, 416_160, 607_200, -47_760, 463_920},
		{0, 1_061_208, 607_200, 113_502, 947_706},
		{0, 1_082_432, 607_200, 118_808, 963_624},
		{0, 1_104_081, 607_200, 124_220, 979_861},
	} {
		y := account.Years[year]
		for column, got := range []float64{y.Investment(), y.EBITDA(), y.Depreciation, y.Tax(), y.CashFlow()} {
			near(t, fmt.Sprintf("year %d, column %d", year, column), got, want[column], 0.5)
		}
	}
	near(t, "NPV", account.NPV(), 272_240, 0.5)
	near(t, "objective", e.objective(), 272_240, 0.5)
	near(t, "NPV with losses carried forward", account.NPVLossesCarriedForward(), 269_480, 0.5)
	near(t, "IRR", *account.IRR(), 0.1104, 0.00005)
	near(t, "payback", *account.PaybackYears(), 4.05, 0.005)
	near(t, "levelised cost", *account.LCOEPerMWh(), 177.13, 0.005)
	near(t, "break-even power price", *account.BreakEvenElectricityPerMWh(), 183.45, 0.005)

	e.sc.Finance.Debt = &scenario.Debt{Share: 0.5, Rate: 0.06, Years: 4}
	account = e.account()
	near(t, "loan", account.Loan(), 1_554_000, 0.5)
	near(t, "debt service", account.Years[5].DebtService, 448_471, 0.5)
	near(t, "lowest DSCR", *account.MinDSCR(), 0.93, 0.005)
}

// randomTerms gives the worked example a value for every key, with no escalation of an item's own.
func randomTerms(seed uint64) (example, *rand.Rand) {
	random := rand.New(rand.NewPCG(seed, 3))
	upTo := func(most float64) float64 { return most * random.Float64() * float64(min(random.IntN(4), 1)) }
	e := workedExample()
	money := &e.sc.Finance
	money.Years, money.DiscountRate, money.Inflation = 1+random.IntN(40), upTo(0.15), upTo(0.1)-upTo(0.02)
	money.IncomeTaxRate, money.SurplusPerT = upTo(0.5), upTo(80)-upTo(10)
	money.HeatPerMWh, money.ElectricityPerMWh = upTo(30), 60+upTo(100)
	money.CapacityPerMWYear, money.CreditPerMWh, money.CreditYears = upTo(50_000), upTo(20), new(random.IntN(15))
	money.Grant, money.InvestmentCredit, money.InsuranceRate, money.Salvage = upTo(0.4), upTo(0.3), upTo(0.01), upTo(0.2)-upTo(0.2)
	money.CarbonPerT, e.kind.MaintenancePerMWh, e.sc.Costs.HeatDistributionPerMWh = upTo(50), upTo(10), upTo(5)
	e.sc.Emissions = scenario.Emissions{HarvestKgPerT: upTo(10), HaulKgPerTKM: upTo(0.2), ElectricityKgPerMWh: upTo(700), HeatKgPerMWh: upTo(300)}
	first := upTo(0.5)
	money.Construction = [][]float64{nil, {first, 1 - first}, {first, 0.5, 0.5 - first, 0}}[random.IntN(3)]
	for range random.IntN(min(money.Years, 4)) {
		money.RampUp, money.Depreciation = append(money.RampUp, upTo(1)), append(money.Depreciation, upTo(0.33))
	}
	money.Debt = &scenario.Debt{
		Share: upTo(0.6), Rate: upTo(0.1), Years: 1 + random.IntN(money.Years),
		Fee: upTo(0.03), ReserveMonths: upTo(12), WorkingCapitalMonths: upTo(6), ReserveRate: upTo(0.03),
	}
	if random.IntN(2) == 0 {
		money.Debt.Share, money.Debt.DSCR = 0, 1+upTo(1)
	}
	e.place.BuildingTaxRate, e.place.EnvironmentPerSite = new(upTo(0.02)), new(upTo(1e6))
	e.deliveries[1].Share, e.deliveries[1].Haul.ChargedKM = 0.8+upTo(0.2), 20+upTo(20)
	return e, random
}

func TestYearsAndItemsAddUpToTheObjective(t *testing.T) {
	for seed := range uint64(300) {
		e, random := randomTerms(seed)
		money := &e.sc.Finance
		if seed%3 == 1 {
			money.CashFlow = scenario.CashFlowNetOfDepreciation
		}
		money.Escalation = scenario.Escalation{
			Electricity: scenario.Growth{Rate: new(0.04 * random.Float64())}, Haul: scenario.Growth{Rate: new(0.05)},
			Fuel: scenario.Growth{Factors: []float64{1, 0.5 + random.Float64()}}, Credit: scenario.Growth{Rate: new(0.0)},
		}
		account := e.account()
		valueAt := func(rate float64) (npv, size float64) {
			for year, y := range account.Years {
				value := y.CashFlow() / math.Pow(1+rate, float64(year))
				npv, size = npv+value, size+math.Abs(value)
			}
			return npv, size
		}
		var items float64
		for _, item := range account.Items {
			items += item.PresentValue
		}
		years, _ := valueAt((1+money.DiscountRate)*(1+money.Inflation) - 1)
		near(t, "the sum of the years", years, e.objective(), 1e-4)
		near(t, "the sum of the items", items, e.objective(), 1e-4)
		if irr := account.IRR(); irr != nil {
			npv, size := valueAt(*irr)
			near(t, "the NPV at the IRR", npv/size, 0, 1e-9)
		}
		if money.NominalDiscountRate() >= 0 && account.NPVLossesCarriedForward() > account.NPV()+1e-4 {
			t.Errorf("seed %d: waiting for a tax refund raises the NPV", seed)
		}

		scale := *account.BreakEvenFuelPerT() / *account.FuelCostPerT()
		var fuel float64
		for _, item := range account.Items {
			if schedule, _ := finance.Describe(item.Category, item.Name); schedule.Escalation == "fuel" || schedule.Escalation == "haul" {
				fuel += item.PresentValue
			}
		}
		if money.CashFlow == "" {
			fuel *= 1 - money.IncomeTaxRate
		}
		near(t, "the NPV at the break-even fuel cost", account.NPV()+(scale-1)*fuel, 0, 1e-4)
		money.ElectricityPerMWh = *account.BreakEvenElectricityPerMWh()
		near(t, "the NPV at the break-even price", e.account().NPV(), 0, 1e-4)
	}
}

func TestWithNoTaxInflationChangesNoNPV(t *testing.T) {
	for seed := range uint64(300) {
		e, _ := randomTerms(seed)
		e.sc.Finance.IncomeTaxRate = 0
		inflated := e.account()
		near(t, "the levelised cost", *inflated.LCOEPerMWh(), *inflated.BreakEvenElectricityPerMWh(), 1e-7)
		e.sc.Finance.Inflation = 0
		steady := e.account()
		near(t, "the NPV with inflation", inflated.NPV()-investmentCredit(inflated), steady.NPV()-investmentCredit(steady), 1e-4)
	}
}

// investmentCredit is the present value of the one item that inflation erodes with no tax. Like depreciation, it is not indexed.
func investmentCredit(account finance.Account) float64 {
	for _, item := range account.Items {
		if item.Name == "investment credit" {
			return item.PresentValue
		}
	}
	return 0
}

func TestTheInvestmentCreditIsAShareOfWhatWasPaid(t *testing.T) {
	e := yearByYear()
	e.sc.Finance.InvestmentCredit = 0.1
	near(t, "its present value", investmentCredit(e.account()), 0.1*(1_200_000+1_836_000)/(1.071*1.071), 1e-6)
}

// With no tax and no fee, the lender and the reserves earn exactly their rate on whatever they hold.
func TestALoanIsWorthNothingAtItsOwnRate(t *testing.T) {
	for seed := range uint64(300) {
		e, _ := randomTerms(seed)
		debt := e.sc.Finance.Debt
		e.sc.Finance.IncomeTaxRate, debt.Fee, debt.ReserveRate = 0, 0, debt.Rate
		account := e.account()
		var value float64
		for year, y := range account.Years {
			value += (y.EquityCashFlow() - y.CashFlow()) / math.Pow(1+debt.Rate, float64(year))
			if cover := y.DSCR(); cover != nil && debt.DSCR > 0 {
				near(t, "a year's cover", *cover, debt.DSCR, 1e-9)
			} else if debt.DSCR == 0 {
				near(t, "a year's draw", y.Drawn, debt.Share*y.Paid, 1e-4)
			}
		}
		near(t, "the loan's value", value, 0, 1e-4)
	}
}

func TestPaybackWaitsForTheLastTimeInTheRed(t *testing.T) {
	e := yearByYear()
	e.sc.Finance.Salvage = -1
	if account := e.account(); account.PaybackYears() != nil || account.IRR() != nil {
		t.Error("a plant whose decommissioning takes all that it earned has a payback or an IRR")
	}
}
