package spatial

import (
	"context"
	"maps"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// addAccounts stores the years of each plant, the financing and emissions of each and of the plan, and any near misses.
func (w *Workspace) addAccounts(ctx context.Context, runID int64, result study.Result) error {
	queries := []string{"plan/add_financing"}
	if result.Portfolio.Emissions.Stated() {
		queries = append(queries, "plan/add_emissions")
	}
	for _, plant := range result.Plants {
		args := summaryArgs(runID, &plant.Site, plant.Account)
		maps.Copy(args, yearArgs(plant.Account))
		if err := w.exec(ctx, args, append([]string{"plan/add_years"}, queries...)...); err != nil {
			return err
		}
	}
	for _, miss := range result.NearMisses {
		if err := w.exec(ctx, script.Args{
			"run": runID, "site": miss.Site, "plant_type": miss.Type.Name, "power_mw": miss.Type.PowerMW,
			"npv": miss.Account.NPV(), "investment": miss.Account.Investment,
			"electricity_per_mwh": miss.ElectricityPerMWh, "heat_per_mwh": miss.HeatPerMWh, "grant": miss.Grant,
		}, "plan/add_near_miss"); err != nil {
			return err
		}
	}
	return w.exec(ctx, summaryArgs(runID, nil, result.Portfolio), queries...)
}

// summaryArgs is the financing and the emissions of a plant, or of the plan where site is nil.
func summaryArgs(runID int64, site *string, a finance.Account) script.Args {
	return script.Args{
		"run": runID, "site": site,
		"loan": a.Loan(), "min_dscr": a.MinDSCR(), "equity_irr": a.EquityIRR(), "equity": a.Equity(), "equity_npv": a.EquityNPV(),
		"npv_losses_carried_forward": a.NPVLossesCarriedForward(),

		"supply_chain_t": a.Emissions.SupplyChainT, "g_per_mj_fuel": a.Emissions.GPerMJFuel(), "saving": a.Emissions.Saving(),
		"displaced_t": a.Emissions.DisplacedT, "saving_t": a.Emissions.SavingT(),
	}
}

func yearArgs(a finance.Account) script.Args {
	type year = finance.Year
	args := script.Args{"discounted_cash_flows": a.Discounted(), "dscrs": column(a.Years, year.DSCR)}
	for name, of := range map[string]func(year) float64{
		"investments": year.Investment, "revenues": year.Revenue, "expenses": year.Expenses, "taxes": year.Tax,
		"cash_flows": year.CashFlow, "ebitdas": year.EBITDA, "equity_cash_flows": year.EquityCashFlow,
		"grants":        func(y year) float64 { return 0 - y.Grant },
		"salvages":      func(y year) float64 { return y.Salvage },
		"credits":       func(y year) float64 { return 0 - y.Credits },
		"depreciations": func(y year) float64 { return y.Depreciation },
		"draws":         func(y year) float64 { return y.Drawn },
		"debt_services": func(y year) float64 { return y.DebtService },
		"interests":     func(y year) float64 { return y.Interest },
		"debt_balances": func(y year) float64 { return y.DebtBalance },
		"reserves":      func(y year) float64 { return y.Reserves },
	} {
		args[name] = column(a.Years, of)
	}
	return args
}
