// Package testplace gives tests a small synthetic scenario in files, and a database to run it in.
package testplace

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// The valley is 20 by 10 cells of 1 km, with its south-western corner here.
const (
	columns, rows = 20, 10
	west, south   = 700_000, 5_700_000
)

// A small plant burns 10,000 t a year and a large one 25,000 t. Until DiscountAndTax is called,
// an NPV is 10 years of margin less the investment.
const scenarioText = `name = "valley"
currency = "USD"

[grid]
crs = "EPSG:32718"
cell_size_m = 1000
bounds = [700000, 5700000, 720000, 5710000]

[layers.biomass]
path = "biomass.txt"
unit = "t/yr"

[layers.candidates]
path = "sites.csv"
crs = "EPSG:32718"
name_field = "name"

[supply]
radius_km = 8
reference_heat_gj_per_t = 10.8

[finance]
years = 10
discount_rate = 0
electricity_per_mwh = 100

[costs]
purchase_per_t = 20
haul_per_t_km = 1

[[plant_types]]
name = "small"
power_mw = 1
hours_per_year = 7500
electric_efficiency = 0.25
investment = 3_000_000

[[plant_types]]
name = "large"
power_mw = 2.5
hours_per_year = 7500
electric_efficiency = 0.25
investment = 7_000_000

[optimize]
gap = 0
max_plants = 2
`

// Valley is a scenario with an even forest and four sites in a row: A, B, C and D.
type Valley struct {
	*testing.T
	URL  string
	Pool *pgxpool.Pool
	// Path is that of the scenario file.
	Path string
}

// NewValley also lets the test run in parallel with others.
func NewValley(t *testing.T) *Valley {
	t.Parallel()
	url := testdb.URL(t)
	v := &Valley{T: t, URL: url, Pool: testdb.Open(t, url), Path: filepath.Join(t.TempDir(), "scenario.toml")}
	v.Write("scenario.toml", scenarioText)
	v.Write("sites.csv", "name,x,y\nA,"+Point(2.5, 5.5, ",")+"\nB,"+Point(6.5, 4.5, ",")+"\nC,"+Point(13.5, 5.5, ",")+"\nD,"+Point(18.5, 3.5, ",")+"\n")
	v.Forest(func(_, _ int) float64 { return 300 })
	return v
}

// Point writes the coordinates of a place given in km from the south-western corner.
func Point(eastKM, northKM float64, separator string) string {
	return fmt.Sprintf("%.0f%s%.0f", west+1000*eastKM, separator, south+1000*northKM)
}

// Forest writes the tonnes of each cell, counted from the south-western one.
func (v *Valley) Forest(tonnes func(east, north int) float64) {
	var text strings.Builder
	for north := rows - 1; north >= 0; north-- {
		for east := range columns {
			fmt.Fprintf(&text, "%.2f ", tonnes(east, north))
		}
		text.WriteString("\n")
	}
	v.Write("biomass.txt", text.String())
}

// Write puts a file beside the scenario.
func (v *Valley) Write(name, text string) {
	v.Helper()
	v.Must(os.WriteFile(filepath.Join(filepath.Dir(v.Path), name), []byte(text), 0o600))
}

// Edit replaces the first occurrence of some text in the scenario.
func (v *Valley) Edit(old, replacement string) {
	v.Helper()
	text, err := os.ReadFile(v.Path)
	if err != nil || !strings.Contains(string(text), old) {
		v.Fatalf("the scenario has no %q: %v", old, err)
	}
	v.Write("scenario.toml", strings.Replace(string(text), old, replacement, 1))
}

// DiscountAndTax sets a discount rate of 3% and an income tax of 20%. NPV then gives the expected figures.
func (v *Valley) DiscountAndTax() {
	v.Edit("discount_rate = 0\n", "discount_rate = 0.03\nincome_tax_rate = 0.2\n")
}

// NPV values a plant under DiscountAndTax, from its yearly revenue less expenses.
// It goes year by year and shares no code with the product, so that it can check it.
func NPV(investment, ebitda float64) float64 {
	npv := -investment
	for year := 1.0; year <= 10; year++ {
		tax := 0.2 * (ebitda - investment/10)
		npv += (ebitda - tax) / math.Pow(1.03, year)
	}
	return npv
}

// Add puts more sections into the scenario.
func (v *Valley) Add(sections string) { v.Edit("[supply]", sections+"\n[supply]") }

// Scenario reads the file as it now is.
func (v *Valley) Scenario() *scenario.Scenario {
	v.Helper()
	sc, err := scenario.Read(v.Path)
	v.Must(err)
	return sc
}

// Must ends the test on an error.
func (v *Valley) Must(err error) {
	v.Helper()
	if err != nil {
		v.Fatal(err)
	}
}

// Text is the rows of a query, as PostgreSQL writes them.
func (v *Valley) Text(query string) string {
	v.Helper()
	return testdb.Value[string](v, v.Pool, "select coalesce(string_agg(one::text, ' '), '') from ("+query+") as one")
}

// WantText compares the rows of a query.
func (v *Valley) WantText(want, query string) {
	v.Helper()
	if got := v.Text(query); got != want {
		v.Errorf("%s\n got %s\nwant %s", query, got, want)
	}
}

// WantNumber compares the one value of a query, to within a millionth.
func (v *Valley) WantNumber(want float64, query string) {
	v.Helper()
	if got := testdb.Value[float64](v, v.Pool, query); !(math.Abs(got-want) <= 1e-6*max(1, math.Abs(want))) {
		v.Errorf("%s\n got %v, want %v", query, got, want)
	}
}
