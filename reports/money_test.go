package reports_test

import (
	"html"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/xuri/excelize/v2"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// withEveryTerm gives a scenario each term that varies by year, a loan and emissions.
func withEveryTerm(sc *scenario.Scenario) *scenario.Scenario {
	money := &sc.Finance
	money.Inflation, money.Construction, money.RampUp, money.Depreciation = 0.03, []float64{0.2, 0.5, 0.3}, []float64{0.3, 0.8}, []float64{0.5, 0.3, 0.1}
	money.CapacityPerMWYear, money.CreditPerMWh, money.CreditYears, money.CarbonPerT = 20_000, 10, new(5), 15
	money.Grant, money.InvestmentCredit, money.InsuranceRate, money.Salvage = 0.1, 0.15, 0.004, 0.05
	money.Escalation = scenario.Escalation{Electricity: scenario.Growth{Rate: new(0.01)}, Fuel: scenario.Growth{Factors: []float64{1.1, 1.3}}}
	money.Debt = &scenario.Debt{Share: 0.6, Rate: 0.06, Years: 10, Fee: 0.02, ReserveMonths: 6, WorkingCapitalMonths: 2, ReserveRate: 0.01}
	sc.Emissions = scenario.Emissions{HarvestKgPerT: 7, ProcessingKgPerT: 1, HaulKgPerTKM: 0.1, ElectricityKgPerMWh: 600, HeatKgPerMWh: 280}
	sc.Costs.HeatLoss, sc.Costs.HeatDistributionPerMWh, sc.PlantTypes[0].MaintenancePerMWh = 0.1, 3, 5
	return sc
}

// financings are the ways to draw up a pro forma.
var financings = map[string]func(*scenario.Scenario){
	"level payments": func(*scenario.Scenario) {},
	// In the first year, only the plant that sells heat has a positive EBITDA.
	"sized by cover": func(sc *scenario.Scenario) {
		sc.Finance.Debt.Share, sc.Finance.Debt.DSCR, sc.Finance.RampUp[0] = 0, 2.2, 0.095
		sc.Finance.HeatPerMWh, sc.Costs.MaxHeatPipeKM = 80, new(4.52)
	},
	"net of depreciation": func(sc *scenario.Scenario) {
		sc.Finance.CashFlow, sc.Optimize.Model, sc.Optimize.MinPlants = scenario.CashFlowNetOfDepreciation, "binary", 2
	},
}

// proFormaResults are what the top of the pro forma must show, by label.
func proFormaResults(t *testing.T, pool *pgxpool.Pool) map[string]float64 {
	t.Helper()
	results := map[string]float64{}
	for label, column := range map[string]string{
		"NPV (EUR)": "npv", "NPV with losses carried forward (EUR)": "npv_losses_carried_forward",
		"Loans (EUR)": "loan", "Lowest DSCR": "min_dscr", "Equity NPV (EUR)": "equity_npv", "Equity IRR": "equity_irr",
	} {
		results[label] = testdb.Value[float64](t, pool, "select "+column+" from valley.report_financing, valley.report_portfolio where site is null")
	}
	return results
}

// proFormaCell names the figure beside a label.
func proFormaCell(t *testing.T, book *excelize.File, label string) string {
	t.Helper()
	columns, err := book.GetCols("Pro forma")
	must(t, err)
	return "B" + strconv.Itoa(slices.Index(columns[0], label)+1)
}

func wantProForma(t *testing.T, path string, want map[string]float64) {
	t.Helper()
	book, err := excelize.OpenFile(path, excelize.Options{RawCellValue: true})
	must(t, err)
	defer book.Close()
	for label, figure := range want {
		text, _ := book.GetCellValue("Pro forma", proFormaCell(t, book, label))
		got, _ := strconv.ParseFloat(text, 64)
		wantClose(t, path+": "+label, got, figure)
	}
}

func TestUnevenYearsAgreeInViewsPageAndProForma(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	value := func(query string) float64 { return testdb.Value[float64](t, pool, query) }
	for name, change := range financings {
		t.Run(name, func(t *testing.T) {
			sc := withEveryTerm(valley(t))
			change(sc)
			npv := run(t, pool, sc).Plan.NPV
			for _, query := range []string{
				"select sum(present_value) from valley.report_breakdown",
				"select sum(discounted_cash_flow) from valley.report_cash_flows",
				"select sum((revenue - investment - expenses - tax) / (1.07 * 1.03) ^ year) from valley.report_cash_flows",
			} {
				wantClose(t, query, value(query), npv)
			}
			wantClose(t, "the plants' loans", value("select sum(loan) from valley.report_financing where site is not null"),
				value("select sum(debt_balance) from valley.report_cash_flows where year = 2"))
			wantClose(t, "the supply chain", value("select supply_chain_t_per_year from valley.report_emissions where site is null"),
				value("select sum(tonnes_per_year * (8 + 0.1 * haul_km)) / 1000 from valley.supply_cells"))
			if sc.Finance.Debt.DSCR > 0 && value("select count(debt_service) filter (where debt_service = 0)::float8 from valley.report_cash_flows where year = 3") != 1 {
				t.Error("the case needs one plant that pays nothing in its first year")
			}

			results := proFormaResults(t, pool)
			wantProForma(t, write(t, pool, "report.xlsx"), results)
			page := read(t, write(t, pool, "report.html"))
			wantNoText(t, page, templateErrors...)
			wantText(t, html.UnescapeString(page), "The optimizer did not weigh", "Carbon in the wood itself", "Operation starts in year\u00a03",
				figure.Large(results["Loans (EUR)"]), ">"+figure.Fixed(results["Lowest DSCR"], 2)+"<", "Salvage, once", "Escalation of electricity")
		})
	}
}

func TestInTheProFormaCostsFollowTheOutputAndTheInvestment(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	run(t, pool, withEveryTerm(valley(t)))
	book, err := excelize.OpenFile(write(t, pool, "report.xlsx"))
	must(t, err)
	defer book.Close()
	for label, value := range map[string]float64{"Running hours a year": 7500 / 2, "Heat sold (MWh a year)": 1000, "Plant": 9_800_000} {
		must(t, book.SetCellValue("Pro forma", proFormaCell(t, book, label), value))
	}
	haul := testdb.Value[float64](t, pool, "select sum(amount) from valley.report_breakdown where item = 'haul'")
	for label, want := range map[string]float64{
		"Haul": haul / 2, "Variable maintenance": 5 * 3 * 3750, "Production credit": -10 * 3 * 3750,
		"Heat distribution": 3 * 1000, "Insurance": 0.004 * 10e6, "Building tax": 0.005 * 10e6,
	} {
		text, err := book.CalcCellValue("Pro forma", proFormaCell(t, book, label), excelize.Options{RawCellValue: true})
		must(t, err)
		got, _ := strconv.ParseFloat(text, 64)
		wantClose(t, label, got, want)
	}
}

func TestUnlimitedHeatIsOnTheFirstScreenWithItsNPV(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	sc := valley(t)
	sc.Layers.Consumers.DemandField, sc.Optimize.Gap = "", 0
	with := run(t, pool, sc).Plan
	header, _, _ := strings.Cut(html.UnescapeString(read(t, write(t, pool, "report.html"))), "</header>")
	warnings := testdb.Value[string](t, pool, "select string_agg(warning, ' ') from valley.report_warnings")

	sc.Finance.HeatPerMWh = 0
	sc.Optimize.Require = testdb.Value[[]string](t, pool, "select array_agg(site) from valley.plants")
	resting := with.NPV - run(t, pool, sc).Plan.NPV
	wantText(t, header, "taken to be unlimited.</b> EUR\u00a0"+figure.Large(resting)+" of the NPV")
	wantText(t, warnings, figure.Whole(resting)+" EUR of the NPV rests on selling 18,000 MWh")
}
