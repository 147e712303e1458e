// Package workbook writes the investor's spreadsheet.
package workbook

import (
	"context"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"

	"github.com/fuelshed/fuelshed/reports/internal/published"
)

// sheet is one tab. Its note goes below its title.
type sheet struct {
	name, note string
	fill       filler
}

// filler gives what goes below a sheet's note. A sheet with no rows is left out.
type filler func(context.Context, *published.Study) (body, error)

// sheets is the workbook. A new tab is a query in sql/reports and a line here. Excel reserves the name "History".
var sheets = []sheet{
	{"Summary", "The recommended plan, as the optimizer valued it. IRR and payback are in money terms; other figures are in the money of year 0.", labelled("sheet_summary")},
	{"Plants", "From the highest NPV down. IRR and payback are in money terms, and blank where none exists; other figures are in the money of year 0.", listed("sheet_plants")},
	{"Near misses", "The plant of each type that comes nearest to paying. Any one of the last three figures makes its NPV zero.", listed("sheet_near_misses")},
	{"Pro forma", "All plants together, in the money of each year. Blue figures may be changed: the formulas follow, but the choice of plants does not.", fillProForma},
	{"Financing", "Worked out for the chosen plants: the optimizer did not weigh these. Loans, equity and its IRR are in money terms.", listed("sheet_financing")},
	{planFlowsSheet, "All plants together, in the money of each year. Blue figures may be changed: the formulas update, but the plan and its tax do not.", planFlows},
	{"Plant cash flows", "NPV and IRR are formulas, at the discount rate on the sheet " + planFlowsSheet + ".", plantFlows},
	{"Breakdown", "Amounts are in the money of year 0: once, or for a year at full output. A plant's present values add up to its NPV.", listed("sheet_breakdown")},
	{"Break-even", "The prices of year 0 at which NPV falls to zero, each with all else unchanged.", listed("sheet_break_even")},
	{"Supply curve", "The fuel that the plan buys, cheapest first, in up to 200 steps.", listed("supply_curve")},
	{"Fuel mix", "What each plant burns.", listed("sheet_fuel_mix")},
	{"Heat sales", "What each heat network is sold, beside its stated demand.", listed("sheet_heat_sales")},
	{"Emissions", "CO2e at full output. Carbon in the wood itself, and any change in the forest's stock, are not counted.", listed("sheet_emissions")},
	{"Your terms", "The budget, and what the required and forbidden sites cost.", labelled("sheet_terms")},
	{"Limits", "A step is priced where the limit binds and optimize.sensitivity is set. Units are plants, money, km or MWh a year.", listed("sheet_limits")},
	{"Replacement costs", "With no plant closer to this one than optimize.alternative_distance_km. Blank: no such plan was found, or, in both columns, none exists.", listed("sheet_replacement_costs")},
	{"Site regret", "By building at each candidate, the best first. Blank: no such plan was found, or, in both columns, none exists.", siteRegret},
	{"Runners-up", "The next best plans that have a plant in a new place.", listed("sheet_alternatives")},
	{"Runner-up plants", "A new place is far from every plant of the plans before.", listed("sheet_alternative_plants")},
	{"Risk", "The published plan, valued in each draw from the stated ranges.", labelled("sheet_risk")},
	{"Tornado", "The NPV with one factor at each end of its range, and the rest unchanged.", listed("sheet_risk_tornado")},
	{"Site frequency", "How often each site gets a plant when the draws are solved again.", listed("sheet_risk_sites")},
	{"Draws", "Each draw's factors on the scenario's figures, and its results.", listed("sheet_risk_draws")},
	{"Existing mills", "They take their nearest fuel before any new plant.", listed("sheet_existing_plants")},
	{"Cut-off roads", "Road networks that do not join the main one.", listed("sheet_disconnected_roads")},
	{"Biomass balance", "From the source's tonnes to those available.", listed("sheet_load_balance")},
	{"Site funnel", "The sites that remain after each filter.", listed("sheet_candidate_funnel")},
	{"Changes", "What differs from the successful run before.", listed("sheet_changes")},
	{"Runs", "The latest attempts to run this scenario, up to 1,000.", listed("sheet_runs")},
	{"Assumptions", "The scenario as this run used it, with defaults and flags applied.", listed("sheet_assumptions")},
	{"Sources", "The file or table behind each layer.", listed("sheet_sources")},
	{"Warnings", "Each may affect the figures.", listed("sheet_warnings")},
}

func siteRegret(ctx context.Context, study *published.Study) (body, error) {
	if !study.HasNewerTables {
		return body{}, nil
	}
	return listed("sheet_site_regret")(ctx, study)
}

// Write writes the workbook of a study that has a plan.
func Write(ctx context.Context, study *published.Study, w io.Writer) error {
	return write(ctx, study, w, sheets)
}

func write(ctx context.Context, study *published.Study, w io.Writer, sheets []sheet) error {
	book := &book{file: excelize.NewFile(), styles: map[cellStyle]int{}}
	defer book.file.Close()
	if err := book.file.SetSheetName(book.file.GetSheetName(0), sheets[0].name); err != nil {
		return err
	}
	for _, s := range sheets {
		content, err := s.fill(ctx, study)
		if err == nil && len(content.rows) > 0 {
			err = book.add(s, content)
		}
		if err != nil {
			return fmt.Errorf("sheet %s: %w", s.name, err)
		}
	}
	if err := book.file.SetDocProps(&excelize.DocProperties{Title: study.Name, Creator: "Fuelshed"}); err != nil {
		return err
	}
	if err := book.file.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}); err != nil {
		return err
	}
	return book.file.Write(w)
}
