package main

import (
	"archive/zip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fuelshed/fuelshed/internal/dev/promises"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

func TestReleasedCommandsAndFlagsAreKept(t *testing.T) {
	root := (&app{stdout: io.Discard, stderr: io.Discard}).rootCommand()
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	promises.Keep(t, "commands.txt", usages(root))
}

func usages(command *cobra.Command) []string {
	command.InitDefaultHelpFlag()
	path := command.CommandPath()
	all := []string{path}
	add := func(flag *pflag.Flag) {
		value := " VALUE"
		if flag.NoOptDefVal != "" {
			value = ""
		}
		all = append(all, path+" --"+flag.Name+value, path+" -"+flag.Shorthand+value, path+" --"+flag.Name+" default "+flag.DefValue)
	}
	command.LocalFlags().VisitAll(add)
	command.InheritedFlags().VisitAll(add)
	for _, child := range command.Commands() {
		all = append(all, usages(child)...)
	}
	return all
}

func TestReleasedPlanKeysAreKept(t *testing.T) {
	solved := invoke(t, exitDone, "solve", "../../internal/dev/promises/released/instance.json")
	promises.Keep(t, "plan_keys.txt", promises.JSONKeys(t, []byte(solved.stdout)))
}

func TestReleasedRelationsAreInANewDatabase(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	url := testdb.URL(t)
	invoke(t, exitDone, "run", promises.Scenario(t), "--database", url)
	promises.Keep(t, "relations.txt", promises.Columns(t, url))
}

// A correction may change the figures of a new run, so only the stored ones are pinned.
func TestReleasedDatabaseOpensWholeAndRunsAgain(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	url := testdb.BareURL(t)
	promises.Restore(t, url)
	stored, history := promises.Rows(t, url, ""), promises.Rows(t, url, "fuelshed.")
	v := &testplace.Valley{T: t, URL: url, Path: promises.Scenario(t)}

	wantStoredRunInReports(v)
	v.Pool = testdb.Open(t, url)
	promises.Keep(t, "relations.txt", promises.Columns(t, url))
	migrated := promises.Rows(t, url, "")
	wantNone(t, "lost or changed by the migrations", promises.Missing(stored, migrated))
	wantNone(t, "added by the migrations", promises.Missing(migrated, stored))
	const years = "select site, year, investment, round(revenue), round(expenses), round(tax), cash_flow, discounted_cash_flow from %s where run_id = 3 order by 1, 2"
	v.WantText(v.Text(fmt.Sprintf(years, "valley.report_cash_flows")), fmt.Sprintf(years, "fuelshed.run_years"))
	v.WantText("(3,13157908)", "select run_id, round(npv) from my_portfolio")

	onValley(v, exitDone, "risk", "--draws", "2") // of the stored plan, through the release's views
	run := onValley(v, exitDone, "run", "--json")
	promises.Keep(t, "plan_keys.txt", promises.JSONKeys(t, []byte(run.stdout)))
	onValley(v, exitDone, "risk", "--draws", "4")
	onValley(v, exitDone, "report", "-o", filepath.Join(t.TempDir(), "new.html"))
	promises.Keep(t, "relations.txt", promises.Columns(t, url))
	wantNone(t, "lost or changed by a new run", promises.Missing(history, promises.Rows(t, url, "fuelshed.")))
	wantNone(t, "missing from a new run's assumptions", promises.Missing(assumptionKeys(v, 3), assumptionKeys(v, 5)))

	v.WantText("(5,t)", "select run_id, abs(npv - (select sum(npv) from valley.my_plants)) < 1 from my_portfolio")
	v.WantText("(t,t)", "select exists (table my_cash_flows), exists (table my_heat_sales)")
	v.WantText("(succeeded) (failed) (succeeded) (skipped) (succeeded)", "select status from my_runs order by run_id")
	v.WantText("(2)", "select count(*) from valley.my_notes where note = 'visited'")
	v.WantText("(4)", "select count(*) from valley.report_risk_draws")
}

func wantStoredRunInReports(v *testplace.Valley) {
	dir, check := v.TempDir(), said{T: v.T}
	page, workbook, project := filepath.Join(dir, "old.html"), filepath.Join(dir, "old.xlsx"), filepath.Join(dir, "old.qgz")
	onValley(v, exitDone, "report", "-o", page)
	onValley(v, exitDone, "report", "-o", workbook)
	onValley(v, exitDone, "export", "-o", project)
	html, err := os.ReadFile(page)
	v.Must(err)
	check.has(string(html), "13.16", "Río Frío", "North", "P50")
	check.has(unzipped(v, workbook), "13157907.94", "Río Frío")
	check.has(unzipped(v, project), "supply_areas", "alternative_plants", "risk_sites")
}

func unzipped(v *testplace.Valley, path string) string {
	archive, err := zip.OpenReader(path)
	v.Must(err)
	defer archive.Close()
	var text strings.Builder
	for _, member := range archive.File {
		content, err := member.Open()
		v.Must(err)
		_, err = io.Copy(&text, content)
		v.Must(err)
	}
	return text.String()
}

func assumptionKeys(v *testplace.Valley, runID int) []string {
	return promises.JSONKeys(v, testdb.Value[[]byte](v, v.Pool, "select assumptions from fuelshed.runs where run_id = $1", runID))
}

func wantNone(t *testing.T, fault string, items []string) {
	t.Helper()
	if len(items) > 0 {
		t.Errorf("%d %s, such as:\n%s", len(items), fault, strings.Join(items[:min(len(items), 5)], "\n"))
	}
}
