package reports_test

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/xuri/excelize/v2"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/reports"
)

func variant(t *testing.T, name string, settings ...string) *scenario.Scenario {
	t.Helper()
	sc, err := scenario.Read("testdata/valley/scenario.toml", append(settings, "name="+name)...)
	must(t, err)
	return sc
}

func compare(t *testing.T, pool *pgxpool.Pool, file string, names ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), file)
	must(t, reports.Compare(t.Context(), pool, names, path))
	return path
}

func sheetRows(t *testing.T, path, sheet string) map[string][]string {
	t.Helper()
	book, err := excelize.OpenFile(path)
	must(t, err)
	defer book.Close()
	rows, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
	must(t, err)
	byTitle := map[string][]string{}
	for _, row := range rows[3:] {
		byTitle[row[0]] = row[1:]
	}
	return byTitle
}

func TestComparisonShowsWhatDiffersAndWhatIsShared(t *testing.T) {
	testdb.SkipIfShort(t)
	pool := testdb.New(t)
	only := []string{"optimize.require=" + awkwardSite}
	base := run(t, pool, variant(t, "base", only...)).Plan
	one := run(t, pool, variant(t, "one", append(only, "optimize.max_plants=1")...)).Plan
	if len(base.Plants) < 2 {
		t.Fatal("the base needs a plant that the variant lacks")
	}
	page := read(t, compare(t, pool, "c.html", "base", "one"))
	wantText(t, page, fmt.Sprintf("Every plan builds at 1 of the %d sites", len(base.Plants)), "Most plants", "<mark>1</mark>", "none; nearest")
	wantNoText(t, page, awkwardSite, "finance.years", `class="caution"`, "data version")
	if maps := strings.Count(page, `<div class="map`); maps != 2 {
		t.Errorf("%d maps", maps)
	}

	book := compare(t, pool, "c.xlsx", "base", "one")
	returns, currency := sheetRows(t, book, "Returns"), valley(t).Currency
	for title, want := range map[string]float64{"NPV": one.NPV, "NPV against base": one.NPV - base.NPV} {
		got, err := strconv.ParseFloat(returns[title+" ("+currency+")"][1], 64)
		must(t, err)
		wantClose(t, title, got, want)
	}
	if differences := sheetRows(t, book, "Differences"); len(differences) != 2 || differences["optimize.max_plants"][1] != "1" {
		t.Errorf("the differences are %v", differences)
	}
	if sites := sheetRows(t, book, "Sites"); len(sites) != 1+len(base.Plants) || sites[awkwardSite][0] != "yes" {
		t.Errorf("the sites are %v", sites)
	}

	run(t, pool, variant(t, "other", append(only, "currency=CLP", "grid.crs=EPSG:32719", "finance.years=25")...))
	page = read(t, compare(t, pool, "c.html", "one", "other"))
	wantText(t, page, "2 plans in different currencies", "The grids differ", "The discount rates, lives", "CLP\u00a0", "Every plan builds at 1 of")
	if changes := sheetRows(t, compare(t, pool, "c.xlsx", "one", "other"), "Returns")["NPV against one"]; changes == nil || strings.Join(changes, "") != "" {
		t.Errorf("two currencies were subtracted: %q", changes)
	}

	run(t, pool, variant(t, "nothing", "finance.electricity_per_mwh=0", "finance.heat_per_mwh=0"))
	wantText(t, read(t, compare(t, pool, "c.html", "nothing", "base")), "No site is in every plan")
	compare(t, pool, "c.xlsx", "nothing", "base")

	for _, names := range [][]string{{"base", "base"}, {"base", "absent"}, nil} {
		if err := reports.Compare(t.Context(), pool, names, filepath.Join(t.TempDir(), "c.html")); !problem.IsInput(err) {
			t.Errorf("%v: %v", names, err)
		}
	}
}
