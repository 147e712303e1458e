package workbook

import (
	"context"
	"fmt"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/reports/internal/published"
)

const planFlowsSheet = "Cash flow"

// rateCell is the discount rate, the first row in the body of planFlowsSheet.
var rateCell = fmt.Sprintf("$B$%d", firstRow)

// npvCell discounts a column of cash flows. A spreadsheet's NPV starts at year 1, so year 0 is added outside it.
func npvCell(npv float64, rate string, column, yearZeroRow, years int) cell {
	return number(npv, whole, strong).from(fmt.Sprintf("%s+NPV(%s,%s:%s)",
		address(column, yearZeroRow), rate, address(column, yearZeroRow+1), address(column, yearZeroRow+years)))
}

// irrCell starts the spreadsheet's search at the known rate, which it may not find from its default of 10%.
// Where no rate is unique there is no formula, since the spreadsheet would settle on one of several.
func irrCell(irr *float64, flows string) cell {
	if irr == nil {
		none := text("none", strong)
		none.format = percent
		return none
	}
	return number(*irr, percent, strong).from(fmt.Sprintf(`IFERROR(IRR(%s,%.4f),"none")`, flows, *irr))
}

func yearsDown(column, yearZeroRow, years int) string {
	return address(column, yearZeroRow) + ":" + address(column, yearZeroRow+years)
}

func planFlows(ctx context.Context, study *published.Study) (body, error) {
	plan, err := script.Row[planFigures](ctx, study.Tx, "reports/plan_figures", nil)
	if err != nil {
		return body{}, err
	}
	years, err := study.Years(ctx)
	if err != nil {
		return body{}, err
	}
	const cashFlowColumn, yearZeroRow = 6, firstRow + 6
	in := study.Label(" (¤)")
	terms, rate := plan.Scenario.Finance, "Discount rate"
	if terms.Inflation != 0 {
		rate += ", with inflation"
	}
	rows := [][]cell{
		{text(rate, plain), number(terms.NominalDiscountRate(), percent, input)},
		{text("NPV"+in, strong), npvCell(plan.NPV, rateCell, cashFlowColumn, yearZeroRow, len(years)-1)},
		{text("IRR", strong), irrCell(plan.IRR, yearsDown(cashFlowColumn, yearZeroRow, len(years)-1))},
		{text("Optimizer's NPV"+in, plain), number(plan.NPV, whole, plain)},
		nil,
		{column{"Year", general}.heading()},
	}
	for _, name := range []string{"Investment", "Revenue", "Expenses", "Tax less credits", "Cash flow", "Discounted", "Cumulative discounted"} {
		rows[len(rows)-1] = append(rows[len(rows)-1], column{name + in, whole}.heading())
	}
	for _, y := range years {
		row := yearZeroRow + y.Year
		rows = append(rows, []cell{
			number(float64(y.Year), general, plain),
			number(y.Investment, whole, input), number(y.Revenue, whole, input),
			number(y.Expenses, whole, input), number(y.Tax, whole, input),
			number(y.CashFlow, whole, strong).from(fmt.Sprintf("C%[1]d-B%[1]d-D%[1]d-E%[1]d", row)),
			number(y.Discounted, whole, plain).from(fmt.Sprintf("F%[1]d/(1+%[2]s)^A%[1]d", row, rateCell)),
			number(y.CumulativeDiscounted, whole, plain).from(fmt.Sprintf("SUM(G$%d:G%d)", yearZeroRow, row)),
		})
	}
	return body{rows: rows, frozenRows: yearZeroRow - firstRow}, nil
}

func plantFlows(ctx context.Context, study *published.Study) (body, error) {
	type plant struct {
		Site      string
		NPV       float64
		IRR       *float64
		CashFlows []float64
	}
	plants, err := script.Rows[plant](ctx, study.Tx, "reports/plant_years", nil)
	if err != nil || len(plants) == 0 {
		return body{}, err
	}
	const yearZeroRow = firstRow + 3
	rows := [][]cell{{text(study.Label("Plant (¤)"), heading)}, {text("NPV", strong)}, {text("IRR", strong)}}
	for year := range plants[0].CashFlows {
		rows = append(rows, []cell{text(fmt.Sprintf("Year %d", year), plain)})
	}
	for i, p := range plants {
		years := len(p.CashFlows) - 1
		cells := []cell{
			column{p.Site, whole}.heading(),
			npvCell(p.NPV, "'"+planFlowsSheet+"'!"+rateCell, i+2, yearZeroRow, years),
			irrCell(p.IRR, yearsDown(i+2, yearZeroRow, years)),
		}
		for _, flow := range p.CashFlows {
			cells = append(cells, number(flow, whole, plain))
		}
		for r, c := range cells {
			rows[r] = append(rows[r], c)
		}
	}
	return body{rows: rows, frozenRows: yearZeroRow - firstRow}, nil
}
