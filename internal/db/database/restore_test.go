package database_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/db/cluster"
	"github.com/fuelshed/fuelshed/internal/dev/promises"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

// imageExtensions are what the image postgis/postgis adds to its database.
const imageExtensions = `create extension if not exists postgis; create extension postgis_topology;
	create extension fuzzystrmatch; create extension postgis_tiger_geocoder`

// backupRecipes returns the shell blocks under the heading "Backup" of the manual.
func backupRecipes(t *testing.T) (dump, list, asSuperuser, asOwner string) {
	manual, err := os.ReadFile("../../../docs/operations.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(manual), "\n## Backup\n")
	blocks := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(section, -1)
	if len(blocks) != 4 {
		t.Fatalf("%d recipes, want 4", len(blocks))
	}
	return blocks[0][1], blocks[1][1], blocks[2][1], blocks[3][1]
}

// follow runs a recipe in dir, with "fuelshed db url" printing url.
func follow(t *testing.T, recipe, dir, url string) {
	t.Helper()
	shell := exec.CommandContext(t.Context(), "sh", "-ec", `fuelshed() { echo "$FUELSHED_DATABASE_URL"; }`+"\n"+recipe)
	shell.Dir, shell.Env = dir, append(os.Environ(), "FUELSHED_DATABASE_URL="+url)
	if program := cluster.Program("pg_restore"); filepath.IsAbs(program) {
		shell.Env = append(shell.Env, "PATH="+filepath.Dir(program)+":"+os.Getenv("PATH"))
	}
	if output, err := shell.CombinedOutput(); err != nil {
		t.Fatalf("%s%v\n%s", recipe, err, output)
	}
}

func TestTheManualsRecipesRestoreADumpOfTheComposeDatabase(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	dump, list, asSuperuser, asOwner := backupRecipes(t)
	source, dir := testdb.BareURL(t), t.TempDir()
	promises.Restore(t, source)
	execute(t, source, imageExtensions+"; create table public.topology as select 1 as tiger")
	follow(t, dump+list, dir, source)
	stored := promises.Rows(t, source, "")

	private, compose, shared := testdb.URL(t), testdb.URL(t), testdb.BareURL(t)
	execute(t, compose, imageExtensions)
	role := testdb.UniqueName()
	owner := testdb.As(t, shared, role)
	execute(t, shared, "create extension postgis; grant create on schema public to "+role+
		"; do $$ begin execute format('grant create on database %I to "+role+"', current_database()); end $$")
	for url, recipe := range map[string]string{private: asSuperuser, compose: asSuperuser, owner: asOwner} {
		follow(t, recipe, dir, url)
		testdb.Open(t, url)
		if lost := promises.Missing(stored, promises.Rows(t, url, "")); len(lost) > 0 {
			t.Errorf("%s lost %d rows, such as %s", recipe, len(lost), lost[0])
		}
		execute(t, url, "select 1 / count(*) from public.topology")
	}
}
