package pipeline_test

import (
	"fmt"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

// Each site has one cell to itself, 0 km from A, 1 from B, 2 from C and 3 from D. The budget buys two plants.
func TestEveryMethodKeepsTheInvestorsTerms(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.DiscountAndTax()
	v.Forest(func(east, north int) float64 {
		return map[[2]int]float64{{2, 5}: 11_000, {7, 4}: 11_000, {13, 7}: 11_000, {18, 0}: 11_000}[[2]int{east, north}]
	})
	v.Edit("radius_km = 8", "radius_km = 3")
	v.Edit("max_plants = 2", "budget = 6e6\nrequire = ['D']\nforbid = ['A']\nalternatives = 2\nalternative_distance_km = 4\nengine = 'cbc'")
	v.Edit("[finance]", "[finance]\nsurplus_per_t = 5")

	for model, tonnes := range map[string]float64{"mixed": 10_000, "binary": 11_000} {
		npv := func(haulKM float64) float64 {
			return testplace.NPV(3_000_000, 750_000+5*(tonnes-10_000)-tonnes*(20+haulKM))
		}
		for _, method := range []string{"exact", "milp", "ga", "hybrid"} {
			t.Log(model, method)
			sc := v.Scenario()
			sc.Optimize.Model, sc.Optimize.Method = model, method
			_, err := pipeline.Run(t.Context(), v.Pool, sc, pipeline.Options{})
			v.Must(err)

			for site, want := range map[string]float64{"B": npv(1), "D": npv(3)} {
				v.WantNumber(want, fmt.Sprintf("select sum(present_value) from valley.report_breakdown where site = '%s'", site))
				v.WantNumber(want, fmt.Sprintf("select sum(discounted_cash_flow) from valley.report_cash_flows where site = '%s'", site))
			}
			v.WantNumber(npv(0)-npv(3), "select npv_given_up from valley.report_terms where budget_left = 0")
			v.WantText("(1,{C})", "select alternative, new_sites from valley.report_alternatives")
			v.WantNumber(npv(1)-npv(2), "select npv_given_up from valley.report_alternatives")
		}
	}
}

func TestBuildingNothingIsAPlanWithRunnersUp(t *testing.T) {
	v := newValley(t)
	v.DiscountAndTax()
	v.Forest(func(east, north int) float64 { return map[[2]int]float64{{0, 5}: 10_000}[[2]int{east, north}] })
	v.Edit("electricity_per_mwh = 100", "electricity_per_mwh = 60")
	v.Edit("[optimize]", "[optimize]\nalternatives = 1")
	v.run(pipeline.Options{})

	v.WantText("(0,0,,0,0,,)", "select npv, investment, irr, plants, gap, payback_years, lcoe_per_mwh from valley.report_portfolio")
	v.WantNumber(-testplace.NPV(3_000_000, 450_000-10_000*22), "select npv_given_up from valley.report_alternatives")
}
