package reports_test

import (
	"encoding/csv"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/reports"
)

// templateErrors are what a template leaves behind when a value is not what it expects.
var templateErrors = []string{"ZgotmplZ", "NaN%", "+Inf", "%!", "<nil>", "¤"}

func TestEveryFormatShowsThePlanAndKeepsTextAsText(t *testing.T) {
	t.Parallel()
	pool := testdb.New(t)
	free := run(t, pool, valley(t)).Plan.NPV
	npv := runEverything(t, pool)
	password := pool.Config().ConnConfig.Password
	if password == "" {
		password = "password="
	}

	t.Run("page", func(t *testing.T) {
		page := read(t, write(t, pool, "report.html"))
		wantNoText(t, page, append(templateErrors, awkwardSite, "</script><b>", "<i>&", "<u>", password)...)
		givenUp := testdb.Value[float64](t, pool, "select npv_given_up from valley.report_terms")
		wantText(t, html.UnescapeString(page), awkwardSite,
			"Build 2 plants, 3\u00a0MW in all, for a net present value of EUR\u00a0"+figure.Large(npv),
			"lower the NPV by EUR\u00a0"+figure.Large(givenUp), "of the EUR\u00a020.0\u00a0million allowed",
			"Made up, <u>all</u> of it.", "Runner-up 1", "Old sawmill", "6.1\u00a0km of road", "went from straight to road", "stands.geojson", "160 EUR/MWh",
			"−70% to +20%", "+50% to +10%", "How often each site is chosen", "<th>Processing</th>", "<dt>Processing</dt><dd>3 EUR/t</dd>",
			"between EUR\u00a0"+figure.Large(testdb.Value[float64](t, pool, "select npv_p10 from valley.report_risk")))
		_, heat, _ := strings.Cut(page, `<div id="heat">`)
		heat, _, _ = strings.Cut(heat, "</table>")
		wantText(t, html.UnescapeString(heat), "Sold by", "<td>9,000</td><td>10,000</td><td>90.0%</td>", "</script><b>Town")
		if givenUp <= 0 || npv >= free {
			t.Errorf("the terms give up %v, and leave %v of %v", givenUp, npv, free)
		}
	})
	t.Run("workbook", func(t *testing.T) {
		book, err := excelize.OpenFile(write(t, pool, "report.xlsx"), excelize.Options{RawCellValue: true})
		must(t, err)
		defer book.Close()
		if sheets := book.GetSheetList(); len(sheets) != 30 || slices.Contains(sheets, "History") { // Excel reserves that name.
			t.Errorf("the sheets are %v", sheets)
		}
		// The first is stored for viewers that do not calculate. The second comes from each year's formulas.
		stored, _ := book.GetCellValue("Cash flow", "B5")
		calculated, _ := book.CalcCellValue("Cash flow", "H25", excelize.Options{RawCellValue: true})
		for _, text := range []string{stored, calculated} {
			got, _ := strconv.ParseFloat(text, 64)
			wantClose(t, "the sheet's NPV", got, npv)
		}
		site, _ := book.GetCellValue("Plants", "A5")
		other, _ := book.GetCellValue("Plants", "A6")
		if site != awkwardSite && other != awkwardSite {
			t.Errorf("the sites are %q and %q", site, other)
		}
		wantNoText(t, unzipped(t, book.Path), "<f>1+1", "<f>=", "¤", password)
	})
	t.Run("csv", func(t *testing.T) {
		records, err := csv.NewReader(strings.NewReader(read(t, write(t, pool, "plants.csv")))).ReadAll()
		must(t, err)
		sum, sites := 0.0, []string{}
		for _, record := range records[1:] {
			value, _ := strconv.ParseFloat(record[slices.Index(records[0], "npv")], 64)
			sum, sites = sum+value, append(sites, record[0])
		}
		wantClose(t, "the plants' NPV", sum, npv)
		if !slices.Contains(sites, "'"+awkwardSite) {
			t.Errorf("the sites are %q", sites)
		}
	})
	t.Run("project", func(t *testing.T) {
		project := unzipped(t, write(t, pool, "valley.qgz"))
		wantNoText(t, project, awkwardSite, password)
		wantText(t, html.UnescapeString(project), awkwardSite, `table="valley"."plants"`, `name="Bold"`)
		if strings.Count(project, "fontWeight=") != strings.Count(project, `fontWeight="-1"`) {
			t.Error("a label has a font weight that QGIS 3 and 4 read differently")
		}
	})
	t.Run("geopackage", func(t *testing.T) {
		path := write(t, pool, "valley.gpkg")
		wantNoText(t, read(t, path), password)
		listing, err := exec.Command("ogrinfo", "-ro", path, "candidates", "cells", "constraints").Output()
		must(t, err)
		wantText(t, string(listing), "site (String) = "+awkwardSite, "site (String) = Río Frío", "chosen (Integer(Boolean)) = 1",
			"Feature Count: 600", "OGRFeature(cells):0", "elevation_m (Real) = (null)", "Geometry: Multi Polygon", `ID["EPSG",32718]`)
	})
}

func TestPlansThatDoNotPayAreNotRecommended(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	sc := valley(t)
	sc.Currency, sc.Finance.ElectricityPerMWh, sc.Finance.HeatPerMWh = "", 1, 0
	for plants, headline := range []string{"<h1>Build nothing", "<h1>The best plan found loses"} {
		sc.Optimize.MinPlants = plants
		run(t, pool, sc)
		page := read(t, write(t, pool, "report.html"))
		wantText(t, page, headline, "1 per MWh")
		if plants == 0 {
			price := testdb.Value[float64](t, pool, "select break_even_electricity_per_mwh from valley.report_near_misses")
			wantText(t, page, "The nearest miss is small at", "<td>"+figure.Fixed(figure.UpToCents(price), 2)+"</td>")
		}
		wantNoText(t, page, append(templateErrors, "oversold")...)
		wantNoText(t, unzipped(t, write(t, pool, "report.xlsx")), "¤", " ()")
		if lines := strings.Count(read(t, write(t, pool, "plants.csv")), "\n"); lines != 1+plants {
			t.Errorf("%d plants take %d lines", plants, lines)
		}
	}
	if !testdb.Value[bool](t, pool, "select irr is null and payback_years is null from valley.report_portfolio") {
		t.Error("a plan that never pays has an IRR or a payback")
	}
}

func TestWhatCannotBeWrittenIsBadInputAndKeepsTheOldFile(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	refused := func(name, reason string) {
		t.Helper()
		path := filepath.Join(t.TempDir(), name)
		must(t, os.WriteFile(path, []byte("old"), 0o600))
		must(t, os.WriteFile(filepath.Join(filepath.Dir(path), "open.gpkg-wal"), []byte("log"), 0o600))
		err := reports.Write(t.Context(), pool, "valley", path)
		if !problem.IsInput(err) || !strings.Contains(err.Error(), reason) || read(t, path) != "old" {
			t.Errorf("%s: got %v, want %q", name, err, reason)
		}
	}
	refused("valley.qgz", "has published nothing")
	load(t, pool, valley(t))
	refused("report.pdf", "names no format")
	refused("open.gpkg", "has it open")
	for _, name := range []string{"report.html", "report.xlsx", "plants.csv"} {
		refused(name, "has no plan")
	}
	wantText(t, unzipped(t, write(t, pool, "valley.QGZ")), "Harvestable biomass")
	wantText(t, read(t, write(t, pool, "valley.gpkg")), "SQLite format 3")
}
