package reports_test

import (
	"fmt"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func TestViewsAddUpToTheOptimizersNPV(t *testing.T) {
	t.Parallel()
	pool := testdb.New(t)
	for _, model := range []string{"mixed", "binary"} {
		for _, mode := range []string{scenario.CashFlowAfterTax, scenario.CashFlowNetOfDepreciation} {
			t.Run(model+" "+mode, func(t *testing.T) {
				if model != "mixed" || mode != scenario.CashFlowAfterTax {
					testdb.SkipIfShort(t)
				}
				sc := valley(t)
				sc.Optimize.Model, sc.Finance.CashFlow = model, mode
				if mode == scenario.CashFlowNetOfDepreciation {
					sc.Finance.IncomeTaxRate = 0
				}
				plan := run(t, pool, sc).Plan
				if len(plan.Plants) != 2 {
					t.Fatalf("%d plants", len(plan.Plants))
				}
				value := func(query string) float64 { return testdb.Value[float64](t, pool, query) }
				for _, query := range []string{
					"select npv from valley.report_portfolio",
					"select sum(npv) from valley.report_plants",
					"select sum(present_value) from valley.report_breakdown",
					"select sum(discounted_cash_flow) from valley.report_cash_flows",
					"select sum((revenue - investment - expenses - tax) / 1.07 ^ year) from valley.report_cash_flows",
					"select sum(cumulative_discounted_cash_flow) from valley.report_cash_flows where year = 15",
				} {
					wantClose(t, query, value(query), plan.NPV)
				}
				wantClose(t, "the NPV at the IRR, over the investment", value(`
					select sum(cash_flow / (1 + irr) ^ year / p.investment) from valley.report_cash_flows, valley.report_portfolio p`), 0)
				tonnes := value("select tonnes_per_year from valley.report_portfolio")
				wantClose(t, "the curve's end", value("select max(cumulative_tonnes) from valley.report_supply_curve"), tonnes)
				wantClose(t, "the mix", value("select sum(tonnes_per_year) from valley.report_fuel_mix"), tonnes)
				wantClose(t, "the curve's cost", value("select sum(cost_per_t * tonnes_per_year) from valley.report_supply_curve"),
					tonnes*value("select fuel_cost_per_t from valley.report_portfolio"))
			})
		}
	}
}

func TestBreakEvenPriceGivesZeroNPVAndShowsAsAChange(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	sc := valley(t)
	sc.Optimize.MinPlants, sc.Optimize.Gap = 2, 0
	before := run(t, pool, sc).Plan.NPV
	if changes := testdb.Value[int](t, pool, "select count(*) from valley.report_changes"); changes != 0 {
		t.Errorf("the first run has %d changes", changes)
	}

	sc.Finance.ElectricityPerMWh = testdb.Value[float64](t, pool, "select break_even_electricity_per_mwh from valley.report_break_even where site is null")
	wantClose(t, "the share of the NPV that is left", run(t, pool, sc).Plan.NPV/before, 0)

	changes := testdb.Value[string](t, pool, `
		select string_agg(concat_ws(' ', kind, change, value_before), '; ' order by kind) from valley.report_changes`)
	if want := "assumption changed 160; plant revalued small; plant revalued small"; changes != want {
		t.Errorf("changes are %q, want %q", changes, want)
	}
	wantClose(t, "the plants' change", testdb.Value[float64](t, pool, "select sum(npv_change) from valley.report_changes"), -before)
	wantClose(t, "the run's change", testdb.Value[float64](t, pool, "select npv_change from valley.report_runs where published"), -before)
	wantClose(t, "the first run's own price", testdb.Value[float64](t, pool,
		"select (assumptions #>> '{finance,electricity_per_mwh}')::float8 from valley.report_runs where not published"), 160)
}

func TestViewsAreDocumentedAndShowAReaderOneScenario(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	url := testdb.URL(t)
	pool := testdb.Open(t, url)
	own := valleyWithEverything(t)
	own.Name = testdb.UniqueName()
	readerURL := testdb.As(t, url, database.ReaderRole(own.Name))
	runID := run(t, pool, own).RunID
	run(t, pool, valley(t))

	const views = "from pg_class v where relnamespace = 'valley'::regnamespace and relname like 'report%'"
	for problem, condition := range map[string]string{
		"lack a comment": `obj_description(v.oid, 'pg_class') is null
			or exists (select from pg_attribute where attrelid = v.oid and col_description(v.oid, attnum) is null)`,
		"read the history with no barrier": `exists (
				select from pg_rewrite r
				join pg_depend d on d.objid = r.oid
				join pg_class source on source.oid = d.refobjid and source.relnamespace = 'fuelshed'::regnamespace
				where r.ev_class = v.oid)
			and not coalesce('security_barrier=true' = any (reloptions), false)`,
	} {
		if names := testdb.Value[[]string](t, pool, "select array(select relname::text "+views+" and ("+condition+"))"); len(names) > 0 {
			t.Errorf("%v %s", names, problem)
		}
	}

	reader, err := pgx.Connect(t.Context(), readerURL)
	must(t, err)
	defer reader.Close(t.Context())
	for _, view := range testdb.Value[[]string](t, pool, "select array(select relname::text "+views+")") {
		var others int
		must(t, reader.QueryRow(t.Context(), fmt.Sprintf(
			"select count(*) from %s.%s v where (to_jsonb(v) ->> 'run_id')::bigint <> $1", own.Name, view), runID).Scan(&others))
		if others > 0 {
			t.Errorf("%s shows %d rows of another scenario", view, others)
		}
	}
	var styled []string
	must(t, reader.QueryRow(t.Context(), "select array_agg(distinct f_table_schema) from public.layer_styles").Scan(&styled))
	if len(styled) != 1 || styled[0] != own.Name {
		t.Errorf("the reader sees the styles of %v", styled)
	}
}
