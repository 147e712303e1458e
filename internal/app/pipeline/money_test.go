package pipeline_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

// samDepreciation mixes the case's four schedules.
func samDepreciation() (list string) {
	a := []float64{20, 32, 19.2, 11.52, 11.52, 5.76}
	b := []float64{5, 9.5, 8.55, 7.7, 6.93, 6.23, 5.9, 5.9, 5.91, 5.9, 5.91, 5.9, 5.91, 5.9, 5.91, 2.95}
	c := []float64{3.33, 6.67, 6.67, 6.67, 6.67, 6.67, 6.67, 6.66, 6.67, 6.66, 6.67, 6.66, 6.67, 6.66, 6.67, 3.33}
	d := []float64{2.5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 2.5}
	for year := range d {
		part := func(share float64, schedule []float64) float64 {
			if year >= len(schedule) {
				return 0
			}
			return share * schedule[year] / 100
		}
		list += fmt.Sprint(part(0.765, a)+part(0.015, b)+part(0.025, c)+part(0.03, d), ", ")
	}
	return list
}

// The single-owner Biopower case of NREL's System Advisor Model (docs/figures.md). Its prices are those of year 1.
// Its construction financing is depreciated but neither taxed nor insured, like our compensation for a site.
func TestTheCaseOfNRELsSAM(t *testing.T) {
	v := newValley(t)
	v.Forest(func(_, _ int) float64 { return 5000 })
	const powerMW, electricityMWh, tonnes = 48.53559310191071, 353_982.84640552163, 320_112.6
	v.Edit("years = 10\ndiscount_rate = 0\nelectricity_per_mwh = 100", fmt.Sprintf(`years = 25
discount_rate = 0.064
inflation = 0.025
income_tax_rate = 0.2653
electricity_per_mwh = %v
insurance_rate = %v
building_tax_rate = 0.01
investment_credit = 0.27
depreciation = [%s]
escalation = { electricity = 0.01, building_tax = 0 }
debt = { dscr = 1.45, rate = 0.08, years = 18, fee = 0.0275, reserve_months = 6, working_capital_months = 6, reserve_rate = 0.0175 }`,
		120/1.01, 0.005/1.025, samDepreciation()))
	v.Edit("purchase_per_t = 20\nhaul_per_t_km = 1", fmt.Sprintf("purchase_per_t = %v\nenvironment_per_site = 5254747.836993514", 54.02821382226129/1.025))
	v.Edit("power_mw = 1\nhours_per_year = 7500\nelectric_efficiency = 0.25\ninvestment = 3_000_000", fmt.Sprintf(
		"power_mw = %v\nhours_per_year = %v\nelectric_efficiency = %v\ninvestment = 200180869.9807053\nmaintenance_per_year = %v\nmaintenance_per_mwh = %v\nmin = 1",
		powerMW, electricityMWh/powerMW, electricityMWh*3.6/(tonnes*10.8), 110_000*powerMW/1.025, 4/1.025))
	v.Edit("max_plants = 2", "max_plants = 1")
	v.run(pipeline.Options{})

	within := func(want, tolerance float64, query string) {
		t.Helper()
		if got := testdb.Value[float64](t, v.Pool, query); !(math.Abs(got-want) <= tolerance) {
			t.Errorf("%s\n got %v, want %v", query, got, want)
		}
	}
	const plan = " from valley.report_financing where site is null"
	within(15_425_269.89, 0.01, "select ebitda from valley.report_cash_flows where year = 1")
	within(88_774_886.84, 1, "select loan"+plan)
	within(-25_648_108.34, 1, "select equity_npv"+plan)
	within(0.04733874, 5e-7, "select equity_irr"+plan) // at SAM's own figure, its flows are still worth 93
	within(1.45, 1e-12, "select min_dscr"+plan)
	v.WantNumber(26, "select count(*) from valley.report_cash_flows")
	for year, flow := range []float64{
		-137947435, 66511191, 16085150, 10652058, 7350833, 7248585, 4741450, 2233361, 2125336, 2013486, 1896919, 1776404, 1650964,
		1521366, 1386631, 1247525, 1033579, 814827, 4018117, 7011386, 6661123, 6255627, 5835361, 5440774, 5030553, 28826604,
	} {
		within(flow, 1, fmt.Sprint("select equity_cash_flow from valley.report_cash_flows where year = ", year))
	}
}

func TestEachTermChangesTheBestPlanAsBruteForceSays(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.DiscountAndTax()
	// Each site has a wood of its own: A's is next to it, C's is 2 km away and D's 1 km, and only C's feeds a large plant.
	v.Forest(func(east, north int) float64 {
		return map[[2]int]float64{{2, 5}: 10_000, {13, 7}: 25_000, {18, 2}: 10_000}[[2]int{east, north}]
	})
	v.Edit("radius_km = 8", "radius_km = 2")
	v.Edit("[finance]", "[finance]\n# terms")
	v.Add("[emissions]\nhaul_kg_per_t_km = 50\nelectricity_kg_per_mwh = 1")
	// Ten years at 3% of a plant's margin, by a rule of its own for each term.
	margin := func(mwh, tonnes, km float64, of func(year, sales, fuel, haul float64) float64) (npv float64) {
		for year := 1.0; year <= 10; year++ {
			npv += 0.8 * of(year, 100*mwh, 20*tonnes, tonnes*km) / math.Pow(1.03, year)
		}
		return npv
	}
	for _, c := range []struct {
		terms, plan string
		margin      func(year, sales, fuel, haul float64) float64
	}{
		{"", "(A,small) (C,large)", func(_, sales, fuel, haul float64) float64 { return sales - fuel - haul }},
		{"escalation.haul = 0.4", "(A,small) (D,small)", func(year, sales, fuel, haul float64) float64 { return sales - fuel - haul*math.Pow(1.4, year) }},
		{"carbon_per_t = 400", "(A,small)", func(_, sales, fuel, haul float64) float64 { return 1.004*sales - fuel - 21*haul }},
		{"ramp_up = [0, 0, 0, 0]", "", func(year, sales, fuel, haul float64) float64 { return min(max(year-4, 0), 1) * (sales - fuel - haul) }},
	} {
		v.Edit("# terms", c.terms+" # terms")
		outcome := v.run(pipeline.Options{})
		v.Edit(c.terms+" # terms", "# terms")
		v.WantText(c.plan, "select site, plant_type from valley.plants order by site")
		v.Must(synth.AgreesWithBruteForce(outcome.Instance, outcome.Plan))

		small := func(km float64) float64 { return testplace.NPV(3e6, 0) + margin(7500, 10_000, km, c.margin) }
		atA, atD := max(small(0), 0), max(small(1), 0)
		atC := max(small(2), testplace.NPV(7e6, 0)+margin(18_750, 25_000, 2, c.margin), 0)
		v.WantNumber(max(atA+atC, atA+atD, atC+atD), "select npv from valley.report_portfolio")
	}
}

func TestEachFigureOfTheNearestMissMakesItPay(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.DiscountAndTax()
	v.Write("town.csv", "x,y,mwh\n"+testplace.Point(2.5, 8.5, ",")+",8000\n")
	v.Add("[layers.consumers]\npath = 'town.csv'\ncrs = 'EPSG:32718'\ndemand_field = 'mwh'")
	// The pipe does not pay today, and does with the grant that the plant needs.
	v.Edit("electricity_per_mwh = 100", "electricity_per_mwh = 55\nheat_per_mwh = 3.5\ngrant = 0.1\ninflation = 0.03\nconstruction = [0.5, 0.5]\nramp_up = [0.7]")
	v.Edit("[costs]", "[costs]\nheat_pipe_per_km = 100_000\nmax_heat_pipe_km = 3")
	v.Edit("investment = 3_000_000", "investment = 3_000_000\nheat_mwh_per_year = 10_000")
	v.Edit("investment = 7_000_000", "investment = 7_000_000\nmax = 0")
	v.Write("sites.csv", "name,x,y\nA,"+testplace.Point(2.5, 5.5, ",")+"\nCorner,"+testplace.Point(19.5, 0.5, ",")+"\n")
	miss := v.run(pipeline.Options{}).NearMisses[0]
	v.WantText("(A,small,t)", "select site, plant_type, abs(npv - (select max(standalone_npv) from valley.candidates)) < 1e-3 from valley.report_near_misses")

	for old, figure := range map[[2]string]float64{
		{"electricity_per_mwh = ", "55"}: *miss.ElectricityPerMWh, {"heat_per_mwh = ", "3.5"}: *miss.HeatPerMWh, {"grant = ", "0.1"}: *miss.Grant,
	} {
		for plants, factor := range []float64{0.9999, 1.0001} {
			changed := fmt.Sprint(old[0], figure*factor)
			v.Edit(old[0]+old[1], changed)
			if built := len(v.run(pipeline.Options{}).Plants); built != plants {
				t.Errorf("%s gives %d plants", changed, built)
			}
			v.Edit(changed, old[0]+old[1])
		}
	}
}

// A loses 500,000 on 10,000 t of its one cell, but more on the whole cell. C loses 600,000, or 300,000 with a pipe that costs 100,000.
func TestTheNearestMissKeepsToTheBudgetAndToWholeCells(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.Forest(func(east, north int) float64 {
		return map[[2]int]float64{{2, 5}: 12_000, {13, 6}: 10_000}[[2]int{east, north}]
	})
	v.Edit("radius_km = 8", "radius_km = 2")
	v.Edit("electricity_per_mwh = 100", "electricity_per_mwh = 60\nheat_per_mwh = 5")
	const miss = "select site, round(npv) from valley.report_near_misses"
	v.Edit("gap = 0", "gap = 0\nmodel = 'binary'")
	v.run(pipeline.Options{})
	v.WantText("(C,-600000)", miss)

	v.Edit("model = 'binary'", "budget = 3_050_000")
	v.Write("town.csv", "x,y,mwh\n"+testplace.Point(13.5, 4.5, ",")+",8000\n")
	v.Add("[layers.consumers]\npath = 'town.csv'\ncrs = 'EPSG:32718'\ndemand_field = 'mwh'")
	v.Edit("[costs]", "[costs]\nheat_pipe_per_km = 100_000")
	v.Edit("investment = 3_000_000", "investment = 3_000_000\nheat_mwh_per_year = 10_000")
	v.run(pipeline.Options{})
	v.WantText("(A,-500000)", miss)
}

func TestALoanThatSkipsAYearGetsAWarning(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.Edit("[finance]", "[finance]\nramp_up = [0.5]\ndebt = { dscr = 2, rate = 0.05, years = 8 }")
	const warned = "select count(*) from valley.report_warnings where warning like '%has a year with no EBITDA%'"
	v.run(pipeline.Options{})
	v.WantNumber(0, warned)
	v.Edit("ramp_up = [0.5]", "ramp_up = [0]")
	v.run(pipeline.Options{})
	v.WantNumber(1, warned)
}
