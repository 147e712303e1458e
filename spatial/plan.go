package spatial

import (
	"context"
	"maps"
	"math"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
)

// Publish adds a run's plan to the history, and shows it in the scenario's schema.
func (w *Workspace) Publish(ctx context.Context, runID int64, result study.Result) error {
	for _, plant := range result.Plants {
		if err := w.exec(ctx, plantArgs(runID, plant), "plan/add_plant"); err != nil {
			return err
		}
	}
	if err := w.addAccounts(ctx, runID, result); err != nil {
		return err
	}
	for i, alternative := range result.Alternatives {
		if err := w.exec(ctx, alternativeArgs(runID, i+1, alternative), "plan/add_alternative"); err != nil {
			return err
		}
	}
	args := planArgs(result.Appraisal)
	args["unlimited_heat_npv"], args["unrestricted_npv"], args["unrestricted_bound"] = result.UnlimitedHeatNPV, nil, nil
	if free := result.Unrestricted; free != nil {
		args["unrestricted_npv"], args["unrestricted_bound"] = free.NPV, finite(free.Bound)
	}
	maps.Copy(args, script.Args{
		"run": runID, "currency": w.sc.Currency, "wood": w.wood.ID, "consumers": w.layer(scenario.RoleConsumers).ID,
		"names":            column(w.sc.BiomassTypes, func(t scenario.BiomassType) string { return t.Name }),
		"sites":            column(result.Standalone, func(s study.Standalone) string { return s.Site }),
		"standalone_npvs":  column(result.Standalone, func(s study.Standalone) *float64 { return s.NPV }),
		"standalone_types": column(result.Standalone, func(s study.Standalone) *string { return s.Type }),
	})
	if err := w.exec(ctx, args, "plan/add_totals", "plan/withdraw", "plan/show", "plan/fuel_mix", "heat/show"); err != nil {
		return err
	}
	return w.addSensitivity(ctx, runID, result)
}

func plantArgs(runID int64, plant study.Plant) script.Args {
	account, deliveries := plant.Account, plant.Deliveries
	args := accountArgs(account)
	args["consumer"], args["pipe_km"] = nil, nil
	if plant.Network != nil {
		args["consumer"], args["pipe_km"] = plant.Network.Name, plant.PipeKM
	}
	maps.Copy(args, script.Args{
		"run": runID, "site": plant.Site, "plant_type": plant.Type.Name, "power_mw": plant.Type.PowerMW,

		"categories":     column(account.Items, func(i finance.Item) string { return string(i.Category) }),
		"items":          column(account.Items, func(i finance.Item) string { return i.Name }),
		"amounts":        column(account.Items, func(i finance.Item) float64 { return i.Amount }),
		"present_values": column(account.Items, func(i finance.Item) float64 { return i.PresentValue }),

		"cells":       column(deliveries, func(d study.Delivery) int32 { return d.CellID }),
		"shares":      column(deliveries, func(d study.Delivery) float64 { return d.Share }),
		"tonnes":      column(deliveries, func(d study.Delivery) float64 { return d.TonnesPerYear }),
		"hauls_km":    column(deliveries, func(d study.Delivery) float64 { return d.HaulKM }),
		"costs_per_t": column(deliveries, func(d study.Delivery) float64 { return d.CostPerT }),
	})
	return args
}

func alternativeArgs(runID int64, number int, alternative study.Alternative) script.Args {
	plants := alternative.Plants
	args := planArgs(alternative.Appraisal)
	maps.Copy(args, script.Args{
		"run": runID, "alternative": number, "are_new": alternative.IsNew,
		"sites":       column(plants, func(p study.Plant) string { return p.Site }),
		"plant_types": column(plants, func(p study.Plant) string { return p.Type.Name }),
		"powers_mw":   column(plants, func(p study.Plant) float64 { return p.Type.PowerMW }),
		"npvs":        column(plants, func(p study.Plant) float64 { return p.Account.NPV() }),
		"investments": column(plants, func(p study.Plant) float64 { return p.Account.Investment }),
	})
	return args
}

// planArgs is the money of a whole plan, with its bound and gap.
func planArgs(appraisal study.Appraisal) script.Args {
	plan := appraisal.Plan
	args := accountArgs(appraisal.Portfolio)
	maps.Copy(args, script.Args{
		"npv": plan.NPV, "bound": finite(plan.Bound), "gap": finite(plan.Gap()),
		"method": plan.Method, "proved": plan.Status == optimize.Optimal, "solve_seconds": plan.Seconds,
	})
	return args
}

func accountArgs(a finance.Account) script.Args {
	return script.Args{
		"npv": a.NPV(), "investment": a.Investment, "cash_flow_per_year": a.CashFlowPerYear(),
		"irr": a.IRR(), "payback_years": a.PaybackYears(), "lcoe_per_mwh": a.LCOEPerMWh(),
		"break_even_electricity_per_mwh": a.BreakEvenElectricityPerMWh(), "break_even_fuel_per_t": a.BreakEvenFuelPerT(),
		"electricity_mwh": a.ElectricityMWh, "heat_sold_mwh": a.HeatSoldMWh,
		"tonnes_per_year": a.TonnesPerYear, "fuel_cost_per_t": a.FuelCostPerT(), "mean_haul_km": a.MeanHaulKM(),
	}
}

// finite is NULL for the infinite bound of a method that proved none.
func finite(value float64) *float64 {
	if math.IsInf(value, 0) {
		return nil
	}
	return &value
}
