package pipeline_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
	"github.com/fuelshed/fuelshed/optimize"
)

const bindingLimits = "select key from valley.report_limits where binding order by position"

func (v valley) number(query string) float64 {
	v.Helper()
	return testdb.Value[float64](v, v.Pool, query)
}

func (v valley) wantWarning(want bool, part string) {
	v.Helper()
	if warnings := v.Text("select warning from valley.report_warnings"); strings.Contains(warnings, part) != want {
		v.Errorf("a warning with %q is wanted: %t; they are %s", part, want, warnings)
	}
}

// woods plants ten of unequal size, which are few enough for brute force.
func (v valley) woods(seed uint64) {
	random := rand.New(rand.NewPCG(seed, 4))
	v.Forest(func(east, north int) float64 {
		if east%4 != 1 || north%5 != 2 {
			return 0
		}
		return 6000 + 9000*random.Float64()
	})
}

func TestRegretsAndReplacementCostsAgreeWithBruteForce(t *testing.T) {
	testdb.SkipIfShort(t)
	for seed, method := range []string{"exact", "ga"} {
		t.Run(method, func(t *testing.T) {
			v := newValley(t)
			v.woods(uint64(seed))
			v.DiscountAndTax()
			v.Edit("[optimize]", "[optimize]\nsensitivity = true\nforbid = ['D']\nalternative_distance_km = 5\nmethod = '"+method+"'")
			outcome := v.run(pipeline.Options{})
			sites := outcome.Instance.Problem().Sites
			givenUp := func(with, without string) float64 {
				return outcome.Plan.NPV - bestBy(outcome.Instance, func(plan []optimize.Choice) bool {
					names := ""
					for _, c := range plan {
						names += sites[c.Site].Name
					}
					return strings.Contains(names, with) && !strings.ContainsAny(names, without+"D")
				})
			}
			for _, site := range []string{"A", "B", "C"} {
				for _, end := range []string{"at_least", "at_most"} {
					v.WantNumber(1e6+givenUp(site, ""), fmt.Sprintf("select 1e6 + %s from valley.site_regret where site = '%s'", end, site))
				}
			}
			v.WantText("(D,,)", "select site, at_least, at_most from valley.site_regret where plant_type is null")
			v.WantText("(2)", "select count(*) from valley.report_replacement_costs join valley.plants using (site)")
			for _, plant := range outcome.Plants {
				near := map[string]string{"A": "AB", "B": "AB", "C": "C"}[plant.Site]
				for _, end := range []string{"at_least", "npv_given_up"} {
					v.WantNumber(givenUp("", near), fmt.Sprintf("select %s from valley.report_replacement_costs where site = '%s'", end, plant.Site))
				}
			}

			v.Edit("sensitivity = true\n", "")
			v.run(pipeline.Options{})
			v.WantText("(0,0,0)", `select (select count(*) from valley.site_regret), (select count(*) from valley.report_replacement_costs),
				(select count(worth_at_least) from valley.report_limits)`)
		})
	}
}

func TestVerdicts(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.Edit("max_plants = 2", "max_plants = 1\nsensitivity = true\nalternative_distance_km = 5")
	const verdict = "select verdict, npv_given_up is null, at_least is null, cardinality(new_sites) from valley.report_replacement_costs"
	v.run(pipeline.Options{})
	v.WantText(`("could move",f,f,1)`, verdict) // the forest is even

	v.Edit("alternative_distance_km = 5", "alternative_distance_km = 50")
	outcome := v.run(pipeline.Options{})
	v.WantText("(firm,f,f,0)", verdict)
	v.WantNumber(outcome.Plan.NPV, "select npv_given_up from valley.report_replacement_costs")

	v.Edit("[optimize]", "[optimize]\nrequire = ['B']")
	v.run(pipeline.Options{})
	v.WantText("(firm,t,t,0)", verdict)
}

// Each worth must be what a run with the looser limit adds.
func TestAStepOfEachBindingLimitIsWorthWhatARunAdds(t *testing.T) {
	testdb.SkipIfShort(t)
	for _, c := range []struct{ key, old, tight, loose string }{
		{"optimize.max_plants", "max_plants = 2", "max_plants = 1", "max_plants = 2"},
		{"plant_types[large].max", "investment = 7_000_000", "investment = 7_000_000\nmax = 0", "investment = 7_000_000\nmax = 1"},
		{"plant_types[small].min", "investment = 3_000_000", "investment = 3_000_000\nmin = 1", "investment = 3_000_000\nmin = 0"},
		{"optimize.budget", "max_plants = 2", "budget = 9.5e6", "budget = 10.45e6"},
		{"supply.radius_km", "radius_km = 8", "radius_km = 5", "radius_km = 5.5"},
		{"heat_demand[Town]", "[supply]", "factor = 1\n[supply]", "factor = 1.1\n[supply]"},
	} {
		t.Run(c.key, func(t *testing.T) {
			v := newValley(t)
			v.DiscountAndTax()
			v.Write("towns.csv", "name,x,y,mwh\nTown,"+testplace.Point(6.5, 4.5, ",")+",3000\nFar,"+testplace.Point(0.5, 0.5, ",")+",10\n")
			v.Add("[layers.consumers]\npath = 'towns.csv'\ncrs = 'EPSG:32718'\nname_field = 'name'\ndemand_field = 'mwh'")
			v.Edit("[costs]", "heat_per_mwh = 30\n[costs]\nheat_pipe_per_km = 500_000")
			v.Edit("power_mw = 2.5", "power_mw = 2.5\nheat_mwh_per_year = 5000")
			v.Edit("[optimize]", "[optimize]\nsensitivity = true")
			v.Edit(c.old, c.tight)
			before := v.run(pipeline.Options{}).Plan.NPV
			row := " from valley.report_limits where binding and key = '" + c.key + "'"
			atLeast, atMost := v.number("select worth_at_least"+row), v.number("select worth_at_most"+row)
			v.WantText("(f)", "select binding from valley.report_limits where key = 'heat_demand[Far]'")

			v.Edit(c.tight, c.loose)
			v.Edit("sensitivity = true", "")
			added := v.run(pipeline.Options{}).Plan.NPV - before
			if added < 1000 || math.Abs(atLeast-added) > 1 || math.Abs(atMost-added) > 1 {
				t.Errorf("a step is said to be worth %.0f to %.0f, and adds %.0f", atLeast, atMost, added)
			}
		})
	}
}

func TestLimitsAreAlwaysListedAndWarnOfATightSupply(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	const takesAll, byRoad = "of the fuel in reach", "supply.radius_km shapes the plan"
	v.Edit("max_plants = 2", "max_plants = 1\nbudget = 7.5e6") // too little is left for another plant, but none may be built
	v.run(pipeline.Options{})
	v.WantText("(optimize.max_plants,1,1,t) (optimize.budget,7500000,7000000,f) (supply.radius_km,8,5,f)",
		"select key, value, round(used), binding from valley.report_limits order by position")
	v.wantWarning(false, takesAll)

	v.Edit("max_plants = 1\nbudget = 7.5e6", "")
	v.run(pipeline.Options{})
	v.wantWarning(true, takesAll)
	v.wantWarning(false, byRoad)

	v.addRoads([4]float64{0, 5, 20, 5})
	v.Edit("[optimize]", "[optimize]\nmax_plants = 1\nsensitivity = true")
	v.Edit("radius_km = 8", "radius_km = 30\ndistance = 'road'")
	v.run(pipeline.Options{})
	v.WantText("(optimize.max_plants)", bindingLimits)
	v.wantWarning(false, byRoad)

	v.Edit("radius_km = 30", "radius_km = 6.5")
	before := v.run(pipeline.Options{}).Plan.NPV
	v.wantWarning(true, byRoad)
	v.WantText("(t)", "select max(km) <= 6.5 from valley.reach_sets, unnest(haul_km) as km")
	worth := v.number("select worth_at_least from valley.report_limits where kind = 'radius'")
	v.Edit("radius_km = 6.5", "radius_km = 7.15")
	if added := v.run(pipeline.Options{}).Plan.NPV - before; added < 1000 || math.Abs(worth-added) > 1 {
		t.Errorf("a longer haul is said to be worth %.0f, and adds %.0f", worth, added)
	}
}

// The near wood is of its own type, so that the scenario can move its price alone.
func TestThePlanDropsACellJustAboveItsHighestPrice(t *testing.T) {
	testdb.SkipIfShort(t)
	for _, model := range []string{"mixed", "binary"} {
		t.Run(model, func(t *testing.T) {
			v := newValley(t)
			v.DiscountAndTax()
			v.Forest(func(east, north int) float64 {
				return map[[2]int]float64{{6, 5}: 1, {9, 4}: 2, {6, 9}: 2}[[2]int{east, north}]
			})
			v.Edit("[layers.biomass]\npath = \"biomass.txt\"\nunit = \"t/yr\"", "[layers.biomass_type]\npath = 'biomass.txt'")
			v.Add("[[biomass_types]]\ncode = 1\nname = 'near'\nheat_gj_per_t = 13.5\nyield_t_per_ha_year = 40\npurchase_per_t = 18\n" +
				"[[biomass_types]]\ncode = 2\nname = 'far'\nheat_gj_per_t = 10.8\nyield_t_per_ha_year = 70\npurchase_per_t = 20")
			v.Edit("[costs]", "[finance.escalation]\nfuel = 0.02\n[costs]")
			v.Edit("[optimize]", "[optimize]\nsensitivity = true\nrequire = ['B']\nmodel = '"+model+"'")
			v.run(pipeline.Options{})
			const near = " from valley.supply_cells where haul_km = 1"
			highest := v.number("select max_purchase_per_t" + near)
			v.WantNumber(highest-18, "select max_premium_per_t"+near)

			price := "purchase_per_t = 18"
			for _, c := range []struct {
				move   float64
				bought string
			}{{-0.01, "(t)"}, {0.01, "(f)"}} {
				moved := fmt.Sprint("purchase_per_t = ", highest+c.move)
				v.Edit(price, moved)
				price = moved
				v.run(pipeline.Options{})
				v.WantText(c.bought, "select coalesce(sum(share), 0) > 0.999"+near)
			}
		})
	}
}

func TestAnUnprovedPlanBlamesTheTimeLimitOnlyIfItWasReached(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.Edit("[optimize]", "[optimize]\nmethod = 'ga'\nmodel = 'binary'\npopulation = 4\ngenerations = 2")
	if plan := v.run(pipeline.Options{}).Plan; plan.Status != optimize.Feasible {
		t.Fatalf("the plan is %s", plan.Status)
	}
	v.wantWarning(true, "the plan is proved only")
	v.wantWarning(false, "time_limit")

	v.Edit("generations = 2", "generations = 100_000_000\ntime_limit = '300ms'")
	v.run(pipeline.Options{})
	v.wantWarning(true, "time_limit")
}
