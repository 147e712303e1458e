package main

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

const projectRoot = "../.."

var (
	codeBlock   = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")
	link        = regexp.MustCompile(`\]\(([^)#]*)#?([^)]*)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// TestMain lets a shell start this binary as the program, through a link of that name.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "fuelshed" {
		main()
	}
	m.Run()
}

func readPage(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(projectRoot, path))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func prose(t *testing.T, path string) string {
	t.Helper()
	return codeBlock.ReplaceAllString(readPage(t, path), "")
}

// anchors are those that GitHub gives a page's headings.
func anchors(text string) (names []string) {
	for _, title := range heading.FindAllStringSubmatch(text, -1) {
		names = append(names, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-"))
	}
	return names
}

func TestTheManualsLinksWork(t *testing.T) {
	pages, err := fs.Glob(os.DirFS(projectRoot), "docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	for _, page := range pages {
		if !strings.Contains(readPage(t, "README.md"), "]("+page+")") {
			t.Errorf("README.md does not list %s", page)
		}
	}
	for _, page := range append(pages, "README.md") {
		for _, found := range link.FindAllStringSubmatch(prose(t, page), -1) {
			target, anchor := page, found[2]
			if found[1] != "" {
				target = filepath.Join(filepath.Dir(page), found[1])
			}
			if strings.Contains(found[1], "://") {
				continue
			}
			if _, err := os.Stat(filepath.Join(projectRoot, target)); err != nil {
				t.Errorf("%s links to %s, which does not exist", page, target)
			} else if anchor != "" && !slices.Contains(anchors(prose(t, target)), anchor) {
				t.Errorf("%s links to #%s, which %s lacks", page, anchor, target)
			}
		}
	}
}

// The tutorial starts with the demo, which the queries read, so one run serves all three.
func TestTheTutorialTheDemoAndTheInvestorsQueries(t *testing.T) {
	testdb.SkipIfShort(t)
	v := testplace.NewValley(t)
	followTutorial(t, v.URL).results("synthetic", "Runner-up 2", "P50", "report.html", "demo.qgz")
	v.WantText(`("Alder Ford")`, "select a.consumer from first.plants a full join low_price.plants b using (site) where a.site is null or b.site is null")
	wantEveryAnswerOfTheDemo(v)

	queries := codeBlock.FindAllStringSubmatch(readPage(t, "docs/sql.md"), -1)
	if len(queries) == 0 {
		t.Error("docs/sql.md has no query")
	}
	pool := testdb.Open(t, v.URL)
	for _, query := range queries {
		if result, err := pool.Exec(t.Context(), query[2]); err != nil || result.RowsAffected() == 0 {
			t.Errorf("%sgives no row: %v", query[2], err)
		}
	}
}

func wantEveryAnswerOfTheDemo(v *testplace.Valley) {
	for _, table := range []string{"plants", "supply_areas", "existing_supply_cells", "disconnected_roads", "alternative_plants", "risk_sites", "heat_networks", "heat_pipes"} {
		v.WantText("(t)", "select bool_and(ST_IsValid(geom)) from demo."+table)
	}
	v.WantText(`("Resin Falls",110000)`, "select network, round(sum(sold_mwh_per_year)) from demo.heat_pipes group by network having count(*) = 2")
	v.WantText("(1)", "select count(*) from demo.disconnected_roads")
	v.WantText("(0)", "select count(*) from demo.report_warnings where warning like '%no data%'")
	v.WantText("(t)", "select bool_or(ST_Disjoint(a.geom, b.geom)) from demo.roads a join demo.roads b on ST_DWithin(a.geom, b.geom, 100)")
}

// followTutorial saves the page's scenario, runs its commands, and looks for the output that it shows.
func followTutorial(t *testing.T, url string) said {
	bin, dir := t.TempDir(), t.TempDir()
	program, err := os.Executable()
	if err := errors.Join(err, os.Symlink(program, filepath.Join(bin, "fuelshed"))); err != nil {
		t.Fatal(err)
	}
	var printed strings.Builder
	for _, block := range codeBlock.FindAllStringSubmatch(readPage(t, "docs/tutorial.md"), -1) {
		switch language, text := block[1], block[2]; language {
		case "toml":
			err = os.WriteFile(filepath.Join(dir, "first.toml"), []byte(text), 0o600)
		case "sh":
			shell := exec.CommandContext(t.Context(), "sh", "-ec", text)
			shell.Dir, shell.Stdout, shell.Stderr = dir, &printed, &printed
			shell.Env = append(os.Environ(), "FUELSHED_DATABASE_URL="+url, "PATH="+bin+":"+os.Getenv("PATH"))
			err = shell.Run()
		default:
			said{T: t}.has(printed.String(), text)
		}
		if err != nil {
			t.Fatalf("%s%v\n%s", block[2], err, printed.String())
		}
	}
	return said{T: t, stdout: printed.String()}
}
