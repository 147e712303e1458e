package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, _ = io.WriteString(w, text)
		return err
	}
}

func TestFailureKeepsTheOldFileAndSuccessKeepsItsMode(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "plan.csv")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	broken := errors.New("broken")
	if err := Write(path, writing("half", broken)); !errors.Is(err, broken) {
		t.Fatalf("got %v", err)
	}
	if content, _ := os.ReadFile(path); string(content) != "old" {
		t.Errorf("after a failure the file holds %q", content)
	}
	if err := Write(path, writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(path)
	info, _ := os.Stat(path)
	entries, _ := os.ReadDir(dir)
	if string(content) != "new" || info.Mode().Perm() != 0o600 || len(entries) != 1 {
		t.Errorf("content %q, mode %v, %d files", content, info.Mode(), len(entries))
	}
}

func TestUnwritablePathsAreBadInput(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "absent", "plan.csv")} {
		if err := Write(path, writing("x", nil)); !problem.IsInput(err) {
			t.Errorf("%s: got %v", path, err)
		}
	}
}
