package risk_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

const swing = " from valley.report_risk_tornado where factor = "

// Small plants at A and B each offer 6,000 MWh to a town that needs 10,000. Hauls and pipes are free.
func TestOperatingFactorsMoveTheNPVAsWorkedOut(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t, "hours = [0.8, 2]\nheat_demand = [0.5, 2]\nmaintenance = [1, 2]\nheat_value = [0.8, 1]\ncollection_cost = [1, 3]\nconstruction_delay = [0, 2]")
	v.Write("town.csv", "x,y,mwh\n"+testplace.Point(4.5, 5, ",")+",10000\n")
	v.Add("[layers.consumers]\npath = 'town.csv'\ncrs = 'EPSG:32718'\ndemand_field = 'mwh'")
	v.Edit("[finance]", "[finance]\nheat_per_mwh = 12")
	v.Edit("haul_per_t_km = 1", "collection_per_t = 2\nmax_heat_pipe_km = 3\nheat_loss = 0.25\nheat_distribution_per_mwh = 2")
	v.Edit("investment = 3_000_000", "investment = 3_000_000\nheat_mwh_per_year = 8000\nmaintenance_per_year = 10_000\nmaintenance_per_mwh = 1")
	v.Edit("investment = 7_000_000", "investment = 7_000_000\nmax = 0")
	npv := func(running, heatMWh, further float64) float64 {
		return testplace.NPV(6e6, running*(15_000*99-20_000*22)+heatMWh*10-20_000-further)
	}
	v.publish()
	v.WantNumber(npv(1, 10_000, 0), "select sum(npv) from valley.plants")

	v.study(8)
	v.WantNumber(npv(0.8, 9600, 0), "select npv_at_low"+swing+"'hours'")
	v.WantNumber(npv(8784.0/7500, 10_000, 0), "select npv_at_high"+swing+"'hours'")
	v.WantNumber(npv(1, 5000, 0), "select npv_at_low"+swing+"'heat_demand'")
	v.WantNumber(npv(1, 12_000, 0), "select npv_at_high"+swing+"'heat_demand'")
	v.WantNumber(npv(1, 10_000, 20_000+15_000+20_000), "select npv_at_high"+swing+"'maintenance'")
	v.WantNumber(npv(1, 10_000, 5000*22), "select npv_at_low"+swing+"'heat_value'")
	v.WantNumber(npv(1, 10_000, 20_000*4), "select npv_at_high"+swing+"'collection_cost'")
	v.WantNumber((npv(1, 10_000, 0)+6e6)/(1.03*1.03)-6e6, "select npv_at_high"+swing+"'construction_delay'")
	v.WantText("(t,t)", "select bool_and(construction_delay in (0, 1, 2)), bool_and(min_dscr is null) from valley.report_risk_draws")
}

// One plant has an EBITDA of 550,000, from the only 10,000 t. Its loan was sized to that, and stays as signed.
func TestTheLoanAsSignedIsTestedAgainstTheCovenant(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t, "electricity_price = [0.8, 1.2]\ninvestment = [1, 1.5]\nyield = [0.9, 1.1]\nconstruction_delay = [0, 1]\ndscr_covenant = 1.3")
	v.Forest(func(east, north int) float64 { return map[[2]int]float64{{2, 5}: 10_000}[[2]int{east, north}] })
	v.Edit("[finance]", "[finance]\ndebt = { dscr = 1.5, rate = 0.1, years = 8 }")
	v.publish()
	summary := v.study(20)
	const cover = "1.5 * least(yield, 1) * (750e3 * electricity_price - 200e3) / 550e3 / 1.1 ^ construction_delay"
	v.WantNumber(20, "select count(*) from valley.report_risk_draws where abs(min_dscr - "+cover+") < 1e-6")
	chance := *summary.ChanceBelowCovenant
	v.WantNumber(chance, fmt.Sprintf("select avg((%s < 1.3)::integer)::float8 from valley.report_risk_draws", cover))
	if math.Abs(chance-0.5) == 0.5 {
		t.Errorf("the draws are all on one side of the covenant")
	}
}
