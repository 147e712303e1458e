package workbook

import (
	"context"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/reports/internal/published"
	"github.com/fuelshed/fuelshed/reports/internal/table"
)

// Number formats.
const (
	whole    = "#,##0"
	tenths   = "#,##0.0"
	cents    = "#,##0.00"
	percent  = "0.00%"
	factor   = "0.000"
	general  = "General"
	dateTime = "yyyy-mm-dd hh:mm"
)

// widestText writes the value at least as wide as any of the formats does.
func widestText(value float64) string { return figure.Fixed(value, 1) }

// column is how a query's column is shown. In its title, ¤ stands for the currency.
type column struct {
	title, format string
}

// columns need not list text whose name reads well as its title.
var columns = map[string]column{
	"alternative":                    {"Runner-up", general},
	"amount":                         {"Amount (¤)", whole},
	"area_km2":                       {"Supply area (km²)", whole},
	"bound":                          {"No plan's NPV can exceed (¤)", whole},
	"break_even_electricity_per_mwh": {"Break-even power price (¤/MWh)", cents},
	"break_even_fuel_per_t":          {"Break-even fuel cost (¤/t)", cents},
	"budget":                         {"Budget (¤)", whole},
	"budget_left":                    {"Budget left (¤)", whole},
	"cash_flow_per_year":             {"Levelised cash flow a year (¤)", whole},
	"cost_per_t":                     {"Delivered cost (¤/t)", cents},
	"cumulative_tonnes":              {"Cumulative fuel (t a year)", whole},
	"demand_mwh_per_year":            {"Demand (MWh a year)", whole},
	"demand_tonnes_per_year":         {"Demand (t a year)", whole},
	"discount_rate":                  {"Real discount rate", percent},
	"electricity_mwh":                {"Electricity (MWh a year)", whole},
	"electricity_per_mwh":            {"Assumed power price (¤/MWh)", cents},
	"finished_at":                    {"Finished (UTC)", dateTime},
	"fuel_cost_per_t":                {"Delivered fuel cost (¤/t)", cents},
	"gap":                            {"Proved gap to the best", "0.0000%"},
	"heat_sold_mwh":                  {"Heat sold (MWh a year)", whole},
	"investment":                     {"Investment (¤)", whole},
	"irr":                            {"IRR", percent},
	"is_new":                         {"New place", ""},
	"latitude":                       {"Latitude", "0.00000"},
	"lcoe_per_mwh":                   {"Levelised cost (¤/MWh)", cents},
	"length_km":                      {"Length (km)", tenths},
	"longitude":                      {"Longitude", "0.00000"},
	"mean_haul_km":                   {"Mean haul (km)", tenths},
	"network":                        {"Network", general},
	"npv":                            {"NPV (¤)", whole},
	"npv_change":                     {"Change in NPV (¤)", whole},
	"npv_given_up":                   {"NPV given up (¤)", whole},
	"number":                         {"Number", general},
	"payback_years":                  {"Payback (years)", tenths},
	"plants":                         {"Plants", whole},
	"power_mw":                       {"Power (MW)", tenths},
	"present_value":                  {"Present value (¤)", whole},
	"previous_run_id":                {"Since run", general},
	"proved":                         {"Within the gap asked for", ""},
	"remaining":                      {"Sites left", whole},
	"run_id":                         {"Run", general},
	"share":                          {"Share", "0.0%"},
	"share_served":                   {"Demand served", "0.0%"},
	"started_at":                     {"Started (UTC)", dateTime},
	"tonnes_per_year":                {"Fuel (t a year)", whole},
	"unmet_tonnes_per_year":          {"Unmet demand (t a year)", whole},
	"unrestricted_npv":               {"NPV with a free choice of sites (¤)", whole},
	"warnings":                       {"Warnings", whole},
	"years":                          {"Years of operation", general},

	// Financing, near misses and emissions.
	"break_even_grant":           {"Break-even grant", percent},
	"break_even_heat_per_mwh":    {"Break-even heat price (¤/MWh)", cents},
	"displaced_t_per_year":       {"Displaced (t a year)", whole},
	"equity":                     {"Equity (¤)", whole},
	"equity_irr":                 {"Equity IRR", percent},
	"equity_npv":                 {"Equity NPV (¤)", whole},
	"g_per_mj_fuel":              {"Supply chain (g/MJ of fuel)", cents},
	"loan":                       {"Loan (¤)", whole},
	"min_dscr":                   {"Lowest DSCR", cents},
	"npv_losses_carried_forward": {"NPV with losses carried forward (¤)", whole},
	"saving":                     {"Net saving", "0.0%"},
	"saving_t_per_year":          {"Net saving (t a year)", whole},
	"supply_chain_t_per_year":    {"Supply chain (t a year)", whole},

	// Limits and sensitivity.
	"at_least":       {"NPV given up, at least (¤)", whole},
	"at_most":        {"NPV given up, at most (¤)", whole},
	"limit_value":    {"Limit", tenths},
	"next_value":     {"One step looser", tenths},
	"used":           {"Used", tenths},
	"worth_at_least": {"The step adds at least (¤)", whole},
	"worth_at_most":  {"The step adds at most (¤)", whole},

	// The risk study's.
	"chance_below_covenant": {"Chance of a DSCR below the covenant", percent},
	"collection_cost":       {"Collection cost", factor},
	"construction_delay":    {"Delay (years)", general},
	"dscr_covenant":         {"DSCR covenant", cents},
	"heat_demand":           {"Heat demand", factor},
	"heat_value":            {"Heat value", factor},
	"hours":                 {"Running hours", factor},
	"maintenance":           {"O&M", factor},
	"best_npv":              {"NPV of the best plan (¤)", whole},
	"chance_of_loss":        {"Chance of a loss", percent},
	"chance_of_shortfall":   {"Chance of a fuel shortfall", percent},
	"chosen_share":          {"Chosen here", percent},
	"draw":                  {"Draw", general},
	"draws":                 {"Draws", whole},
	"electricity_price":     {"Power price", factor},
	"fuel_price":            {"Fuel price", factor},
	"haul_cost":             {"Haul cost", factor},
	"heat_price":            {"Heat price", factor},
	"high":                  {"High", factor},
	"infeasible_draws":      {"Draws with no possible plan", whole},
	"investment_factor":     {"Investment", factor},
	"low":                   {"Low", factor},
	"nearby_share":          {"Chosen here or nearby", percent},
	"npv_at_high":           {"NPV at high (¤)", whole},
	"npv_at_low":            {"NPV at low (¤)", whole},
	"npv_mean":              {"Mean NPV (¤)", whole},
	"npv_p10":               {"P10: one in ten is lower (¤)", whole},
	"npv_p50":               {"P50 (¤)", whole},
	"npv_p90":               {"P90: one in ten is higher (¤)", whole},
	"plan_npv":              {"NPV of the plan (¤)", whole},
	"regret":                {"Regret (¤)", whole},
	"regret_mean":           {"Mean regret (¤)", whole},
	"regret_p90":            {"P90 of regret (¤)", whole},
	"shortfall_tonnes":      {"Shortfall (t a year)", whole},
	"swing":                 {"Swing (¤)", whole},
	"unproved_draws":        {"Draws not proved within the gap", whole},
	"worst_gap":             {"Largest gap of a draw", "0.0000%"},
	"yield":                 {"Yield", factor},
}

func describe(name string, study *published.Study) column {
	c, known := columns[name]
	if !known {
		c.title = sentenceCase(name)
	}
	c.title = study.Label(c.title)
	return c
}

func sentenceCase(name string) string {
	return strings.ToUpper(name[:1]) + strings.ReplaceAll(name[1:], "_", " ")
}

func (c column) heading() cell {
	h := text(c.title, heading)
	if c.format != "" {
		h.format = general // aligns it with its numbers
	}
	return h
}

// listed shows a query's rows under a row of headings.
func listed(query string) filler {
	return func(ctx context.Context, study *published.Study) (body, error) {
		t, err := table.Read(ctx, study.Tx, query)
		if err != nil || len(t.Rows) == 0 {
			return body{}, err
		}
		rows := make([][]cell, 1+len(t.Rows))
		for i, name := range t.Columns {
			c := describe(name, study)
			rows[0] = append(rows[0], c.heading())
			for r, values := range t.Rows {
				rows[r+1] = append(rows[r+1], cell{Cell: values[i], cellStyle: cellStyle{format: c.format}})
			}
		}
		return body{rows: rows, frozenRows: 1}, nil
	}
}

// labelled shows a query's one row as a label and a value on each line.
func labelled(query string) filler {
	return func(ctx context.Context, study *published.Study) (body, error) {
		t, err := table.Read(ctx, study.Tx, query)
		if err != nil || len(t.Rows) == 0 {
			return body{}, err
		}
		var content body
		for i, name := range t.Columns {
			c := describe(name, study)
			if c.format == "" {
				c.format = general
			}
			content.rows = append(content.rows, []cell{text(c.title, plain), {Cell: t.Rows[0][i], cellStyle: cellStyle{strong, c.format}}})
		}
		return content, nil
	}
}
