//go:build desktop

package reports_test

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func TestDesktopLibreOfficeRecalculatesTheNPV(t *testing.T) {
	t.Parallel()
	pool := testdb.New(t)
	drafts, results := t.TempDir(), t.TempDir()
	type returns struct{ npv, irr float64 }
	want := map[string]returns{}
	args := []string{"-env:UserInstallation=file://" + t.TempDir(), "--headless", "--convert-to", "xlsx", "--outdir", results}

	// Each draft loses its stored results, so that LibreOffice can only calculate them.
	saveDraft := func(name string, edit func(*excelize.File)) {
		book, err := excelize.OpenFile(write(t, pool, name))
		must(t, err)
		edit(book)
		must(t, book.UpdateLinkedValue())
		must(t, book.SaveAs(filepath.Join(drafts, name)))
		must(t, book.Close())
		args = append(args, filepath.Join(drafts, name))
	}
	addDraft := func(name string, rate float64, expected returns) {
		want[name] = expected
		saveDraft(name, func(book *excelize.File) {
			if rate > 0 {
				must(t, book.SetCellValue("Cash flow", "B4", rate))
			}
		})
	}
	proFormas := map[string]map[string]float64{}
	for name, change := range financings {
		sc := withEveryTerm(valley(t))
		change(sc)
		run(t, pool, sc)
		proFormas[name+".xlsx"] = proFormaResults(t, pool)
		saveDraft(name+".xlsx", func(*excelize.File) {})
	}
	// An analyst's edits must give what a new run does, where the plan stays the same.
	sc := withEveryTerm(valley(t))
	sc.Optimize.Gap = 0
	run(t, pool, sc)
	saveDraft("edited.xlsx", func(book *excelize.File) {
		for label, value := range map[string]float64{
			"Power price (EUR/MWh)": 170, "Income tax": 0.27, "Interest rate": 0.08, "Term (years)": 12,
			"Insurance, of the buildings": 0.006, "Plant": 2 * 4_200_000,
		} {
			must(t, book.SetCellValue("Pro forma", proFormaCell(t, book, label), value))
		}
	})
	sc.Finance.ElectricityPerMWh, sc.Finance.IncomeTaxRate, sc.Finance.Debt.Rate, sc.Finance.Debt.Years = 170, 0.27, 0.08, 12
	sc.Finance.InsuranceRate, sc.PlantTypes[0].Investment = 0.006, 4_200_000
	run(t, pool, sc)
	proFormas["edited.xlsx"] = proFormaResults(t, pool)

	for _, model := range []string{"mixed", "binary"} {
		for _, mode := range []string{scenario.CashFlowAfterTax, scenario.CashFlowNetOfDepreciation} {
			sc := valley(t)
			sc.Optimize.Model, sc.Finance.CashFlow = model, mode
			if mode == scenario.CashFlowNetOfDepreciation {
				sc.Finance.IncomeTaxRate = 0
			}
			npv := run(t, pool, sc).Plan.NPV
			addDraft(model+"-"+mode+".xlsx", 0, returns{npv, testdb.Value[float64](t, pool, "select irr from valley.report_portfolio")})
		}
	}
	irr := testdb.Value[float64](t, pool, "select irr from valley.report_portfolio")
	addDraft("at-its-irr.xlsx", irr, returns{0, irr})
	if output, err := exec.CommandContext(t.Context(), "soffice", append(args, write(t, pool, "plants.csv"))...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}

	for name, expected := range proFormas {
		wantProForma(t, filepath.Join(results, name), expected)
	}
	for name, expected := range want {
		book, err := excelize.OpenFile(filepath.Join(results, name), excelize.Options{RawCellValue: true})
		must(t, err)
		number := func(sheet, cell string) float64 {
			text, _ := book.GetCellValue(sheet, cell)
			value, err := strconv.ParseFloat(text, 64)
			must(t, err)
			return value
		}
		wantClose(t, name+": NPV", number("Cash flow", "B5"), expected.npv)
		if name != "at-its-irr.xlsx" {
			wantClose(t, name+": the pro forma's NPV", number("Pro forma", "B5"), expected.npv)
		}
		wantClose(t, name+": IRR", number("Cash flow", "B6"), expected.irr)
		wantClose(t, name+": the last running sum", number("Cash flow", "H25"), expected.npv)
		wantClose(t, name+": the plants' NPV", number("Plant cash flows", "B5")+number("Plant cash flows", "C5"), expected.npv)
		wantClose(t, name+": a plant's IRR", number("Plant cash flows", "B6"), number("Plants", "G5"))
		wantCell(t, book, "Plants", awkwardSite)
		must(t, book.Close())
	}
	fromCSV, err := excelize.OpenFile(filepath.Join(results, "plants.xlsx"))
	must(t, err)
	defer fromCSV.Close()
	wantCell(t, fromCSV, "plants", "'"+awkwardSite)
}

func wantCell(t *testing.T, book *excelize.File, sheet, text string) {
	t.Helper()
	columns, err := book.GetCols(sheet)
	must(t, err)
	if !slices.Contains(columns[0], text) {
		t.Errorf("%s lacks %q: it has %q", sheet, text, columns[0])
	}
}
