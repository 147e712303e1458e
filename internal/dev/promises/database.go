package promises

import (
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// Scenario writes the released study's files into a new folder, and returns the path of its scenario.
func Scenario(t testing.TB) string {
	t.Helper()
	study, err := fs.Sub(released, "released/valley")
	must(t, err)
	dir := t.TempDir()
	must(t, os.CopyFS(dir, study))
	return filepath.Join(dir, "scenario.toml")
}

// Restore fills an empty database with the one that the release wrote. It does not migrate it.
func Restore(t testing.TB, url string) {
	t.Helper()
	unzipped, err := gzip.NewReader(bytes.NewReader(file(t, "database.sql.gz")))
	must(t, err)
	dump, err := io.ReadAll(unzipped)
	must(t, err)
	conn, err := pgx.Connect(t.Context(), url)
	must(t, err)
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), string(dump))
	must(t, err)
}

// Columns lists the database's columns in the form of released/relations.txt.
func Columns(t testing.TB, url string) []string {
	t.Helper()
	return texts(t, url, `
		select format('%s.%s %s %s %s', relnamespace::regnamespace, relname,
			row_number() over (partition by c.oid order by attnum), attname, format_type(atttypid, atttypmod))
		from pg_class c join pg_attribute on attrelid = c.oid and attnum > 0 and not attisdropped
		where relkind in ('r', 'v') and relnamespace::regnamespace::text in ('valley', 'fuelshed')`)
}

// Rows returns, as text, the released columns of every row of the released relations whose names have the prefix.
func Rows(t testing.TB, url, prefix string) []string {
	t.Helper()
	columns := map[string][]string{}
	for _, line := range Lines(t, "relations.txt") {
		if words := strings.Fields(line); strings.HasPrefix(line, prefix) {
			columns[words[0]] = append(columns[words[0]], pgx.Identifier{words[2]}.Sanitize())
		}
	}
	var queries []string
	for relation, names := range columns {
		queries = append(queries, "select '"+relation+" ' || row("+strings.Join(names, ", ")+")::text from "+relation)
	}
	return texts(t, url, strings.Join(queries, " union all "))
}

func texts(t testing.TB, url, query string) []string {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	must(t, err)
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), "set jit = off")
	must(t, err)
	rows, _ := conn.Query(t.Context(), query)
	all, err := pgx.CollectRows(rows, pgx.RowTo[string])
	must(t, err)
	return all
}
