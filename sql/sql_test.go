package sql

import (
	"maps"
	"strings"
	"testing"
	"testing/fstest"
)

func TestQueriesAreNamedByTheirLineOrTheirFile(t *testing.T) {
	got, err := index(fstest.MapFS{
		"runs/prune.sql": {Data: []byte("-- Why.\nselect 1;\n")},
		"runs/locks.sql": {Data: []byte("-- About all of them.\n\n-- name: lock\nselect 2;\n\n-- name: try_lock\nselect 3;\n")},
	})
	want := map[string]string{"runs/prune": "-- Why.\nselect 1;\n", "runs/lock": "select 2;\n", "runs/try_lock": "select 3;\n"}
	if err != nil || !maps.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestNoTwoQueriesShareAName(t *testing.T) {
	if _, err := index(files); err != nil {
		t.Error(err)
	}
	_, err := index(fstest.MapFS{
		"runs/lock.sql":  {Data: []byte("select 1;\n")},
		"runs/locks.sql": {Data: []byte("-- name: lock\nselect 2;\n")},
	})
	if err == nil || !strings.Contains(err.Error(), "runs/lock") {
		t.Errorf("a name used twice gave %v", err)
	}
}
