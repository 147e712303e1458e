package risk_test

import (
	"context"
	"strings"
	"testing"

	"github.com/riverqueue/river"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/app/risk"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/queue"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

type valley struct{ *testplace.Valley }

func newValley(t *testing.T, ranges string) valley {
	v := valley{testplace.NewValley(t)}
	v.DiscountAndTax()
	v.Add("[risk]\n" + ranges)
	return v
}

func (v valley) publish() float64 {
	v.Helper()
	outcome, err := pipeline.Run(v.Context(), v.Pool, v.Scenario(), pipeline.Options{})
	v.Must(err)
	return outcome.Plan.NPV
}

func (v valley) try(ctx context.Context, draws int, reporter progress.Reporter) (risk.Summary, error) {
	sc := v.Scenario()
	design := risk.Design{Ranges: sc.Risk, Draws: draws, Seed: 5, Gap: 0.001}
	return risk.Run(ctx, v.Pool, risk.Request{Scenario: sc, Design: design, Workers: 1, Reporter: reporter})
}

func (v valley) study(draws int) risk.Summary {
	v.Helper()
	summary, err := v.try(v.Context(), draws, progress.Silent{})
	v.Must(err)
	return summary
}

func TestRangesOfZeroWidthGiveThePublishedNPV(t *testing.T) {
	testdb.SkipIfShort(t)
	for _, model := range []string{"mixed", "binary"} {
		t.Run(model, func(t *testing.T) {
			v := newValley(t, "electricity_price = [1, 1]\nheat_price = [1, 1]\nfuel_price = [1, 1, 1]\nhaul_cost = [1, 1]\ninvestment = [1, 1]\nyield = [1, 1]")
			v.Forest(func(east, north int) float64 { return float64(200 + (east*37+north*91)%230) })
			v.Edit("gap = 0", "gap = 0.001\nmodel = '"+model+"'")
			npv := v.publish()
			v.study(4)
			v.WantNumber(npv, "select min(plan_npv) from valley.report_risk_draws")
			v.WantNumber(npv, "select max(plan_npv) from valley.report_risk_draws")
			v.WantText("(4,0,0)", "select draws, chance_of_loss, chance_of_shortfall from valley.report_risk")
			v.WantNumber(0, "select max(swing) from valley.report_risk_tornado")
		})
	}
}

// One small plant at A buys 10,000 t from a cell 3 km away, after a mill has taken 2,000 t of its 12,000.
func TestEachFactorMovesTheNPVAsWorkedOut(t *testing.T) {
	v := newValley(t, "electricity_price = [0.5, 1]\nheat_price = [0, 1]\nfuel_price = [1, 2]\nhaul_cost = [1, 3]\ninvestment = [1, 1.5]\nyield = [0.5, 1]")
	v.Forest(func(east, north int) float64 { return map[[2]int]float64{{2, 8}: 12_000}[[2]int{east, north}] })
	v.Write("mill.csv", "x,y,tonnes\n"+testplace.Point(1, 9, ",")+",2000\n")
	v.Write("town.csv", "x,y\n"+testplace.Point(2.5, 4.5, ",")+"\n")
	v.Add("[layers.existing_plants]\npath = 'mill.csv'\ncrs = 'EPSG:32718'\nfield = 'tonnes'\n[layers.consumers]\npath = 'town.csv'\ncrs = 'EPSG:32718'")
	v.Edit("[finance]", "[finance]\nheat_per_mwh = 10")
	v.Edit("[costs]", "[costs]\nheat_pipe_per_km = 200_000")
	v.Edit("investment = 3_000_000", "investment = 3_000_000\nheat_mwh_per_year = 5000")
	const investment, ebitda = 3_200_000, 750_000 + 50_000 - 230_000
	v.publish()
	v.WantNumber(testplace.NPV(investment, ebitda), "select npv from valley.plants")

	v.study(30)
	v.WantNumber(testplace.NPV(investment, ebitda-375_000), "select npv_at_low "+swing+"'electricity_price'")
	v.WantNumber(testplace.NPV(investment, ebitda-50_000), "select npv_at_low "+swing+"'heat_price'") // the pipe is built, and is not refunded
	v.WantNumber(testplace.NPV(investment, ebitda-200_000), "select npv_at_high "+swing+"'fuel_price'")
	v.WantNumber(testplace.NPV(investment, ebitda-60_000), "select npv_at_high "+swing+"'haul_cost'")
	v.WantNumber(testplace.NPV(1.5*investment, ebitda), "select npv_at_high "+swing+"'investment'")
	// Half the yield leaves 4,000 t after the mill, and the plant runs at 40%.
	v.WantNumber(testplace.NPV(investment, 0.4*ebitda), "select npv_at_low "+swing+"'yield'")

	// 8.5302028 is the annuity factor. Each year keeps 80% of its margin, and saves tax of 2% of the investment.
	v.WantNumber(30, `select count(*) from valley.report_risk_draws
		where abs(shortfall_tonnes - 12000 * (1 - yield)) < 0.01 and best_npv = 0 and regret = greatest(-plan_npv, 0)
			and abs(plan_npv + 3.2e6 * investment * (1 - 8.5302028 * 0.02) - 8.5302028 * 0.8 * (1 - shortfall_tonnes / 1e4)
				* (750e3 * electricity_price + 50e3 * heat_price - 200e3 * fuel_price - 30e3 * haul_cost)) < 1`)
	v.WantText("(A,0,t)", "select site, chosen_share, in_plan from valley.risk_sites")
}

// A plant at each end of the valley has a cell to itself, and fuel that it does not burn sells at a profit.
func TestAShortfallAtOnePlantLeavesTheOthersSurplusSales(t *testing.T) {
	v := newValley(t, "yield = [0.5, 1]")
	v.Forest(func(east, north int) float64 {
		return map[[2]int]float64{{0, 5}: 12_000, {19, 3}: 24_000}[[2]int{east, north}]
	})
	v.Edit("radius_km = 8", "radius_km = 2")
	v.Edit("[finance]", "[finance]\nsurplus_per_t = 30")
	v.Edit("[optimize]", "[optimize]\nmodel = 'binary'")
	v.publish()
	v.study(1)
	atA, atD := testplace.NPV(3_000_000, 0.6*750_000-6000*22), testplace.NPV(3_000_000, 750_000+2000*30-12_000*21)
	v.WantNumber(atA+atD, "select npv_at_low from valley.report_risk_tornado")
}

// stopAfter interrupts a study once some draws are done.
type stopAfter struct {
	progress.Silent
	stop func()
}

func (s stopAfter) Step(done, _ int, _ string) {
	if done > 0 {
		s.stop()
	}
}

func TestSharedAndResumedStudyEqualsAnUninterruptedOne(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t, "electricity_price = [0.5, 1.2]\nyield = [0.6, 1, 1.3]")
	v.Forest(func(east, north int) float64 { return float64(200 + (east*37+north*91)%230) })
	v.publish()
	const draws = 120
	const everything = `select draw, yield, plan_npv, shortfall_tonnes, best_npv, best_bound, best_sites,
		(select r from valley.report_risk r), array(select s from valley.risk_sites s order by site) from valley.report_risk_draws order by draw`
	v.study(draws)
	alone := v.Text(everything)
	v.WantText("(t,t)", "select npv_p10 < npv_p50 and npv_p50 < npv_p90, regret_mean > 0 and chance_of_shortfall between 0.05 and 0.6 from valley.report_risk")

	v.publish()
	v.WantText("", "table valley.report_risk")
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	if _, err := v.try(ctx, draws, stopAfter{stop: interrupt}); err == nil {
		t.Fatal("the study went on")
	}
	v.WantText("", "table valley.report_risk")

	workers := river.NewWorkers()
	risk.AddWorker(workers, v.Pool)
	service, err := queue.New(v.Pool, queue.Config{Workers: workers, Queues: map[string]int{risk.Queue("valley"): 1}})
	v.Must(err)
	serviceCtx, stopService := context.WithCancel(t.Context())
	stopped := make(chan error)
	go func() { stopped <- service.Work(serviceCtx) }()
	testdb.Await(t, v.Pool, "select count(distinct attempted_by[1]) = 3 from fuelshed.river_job")
	v.study(draws)
	stopService()
	v.Must(<-stopped)

	v.WantText(alone, everything)
	v.WantNumber(2*draws, "select count(*) from fuelshed.river_job")
}

func TestStudyNeedsRangesAndAPlan(t *testing.T) {
	v := newValley(t, "")
	if _, err := v.try(t.Context(), 1, progress.Silent{}); !problem.IsInput(err) || !strings.Contains(err.Error(), "[risk]") {
		t.Errorf("with no ranges: %v", err)
	}
	v.Edit("[risk]", "[risk]\nyield = [0.5, 1]")
	if _, err := v.try(t.Context(), 1, progress.Silent{}); !problem.IsInput(err) || !strings.Contains(err.Error(), "fuelshed run") {
		t.Errorf("with no plan: %v", err)
	}
}
