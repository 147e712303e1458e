package reports_test

import (
	"html"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

func TestReportsNameTheLimitsAndSayHowFirmThePlanIs(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	sc := valley(t)
	sc.Optimize.MaxPlants = new(2)
	run(t, pool, sc)
	page := read(t, write(t, pool, "report.html"))
	wantText(t, page, "The plan is at these limits:", "the maximum of 2 plants in all", "Looser ones may give a higher NPV")
	wantNoText(t, page, "How firm the plan is", "is firm", "are firm")

	sc.Optimize.Sensitivity, sc.Optimize.AlternativeDistanceKM, sc.Optimize.Require = true, 500, []string{awkwardSite}
	run(t, pool, sc)
	page = read(t, write(t, pool, "report.html"))
	wantNoText(t, page, append(templateErrors, awkwardSite, "Looser ones")...)
	wantText(t, html.UnescapeString(page), "Plants 1 and 2 are firm.", "no other plan is possible", "if it were 3", `<path class="dots" stroke="#6a14a8"`)

	book, err := excelize.OpenFile(write(t, pool, "report.xlsx"))
	must(t, err)
	defer book.Close()
	for sheet, table := range map[string]string{"Limits": "report_limits", "Replacement costs": "report_replacement_costs", "Site regret": "candidates"} {
		rows, err := book.GetRows(sheet)
		must(t, err)
		const above = 4 // title, note, a blank line and the headings
		if want := testdb.Value[int](t, pool, "select count(*) from valley."+table); len(rows)-above != want || want == 0 {
			t.Errorf("the sheet %s has %d rows, and %s has %d", sheet, len(rows)-above, table, want)
		}
	}
}
