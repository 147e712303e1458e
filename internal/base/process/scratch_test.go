package process

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestSweepRemovesOnlyWhatNobodyHolds(t *testing.T) {
	root := t.TempDir()
	t.Setenv("TMPDIR", root)
	t.Setenv("TMP", root)
	held, remove, err := Scratch()
	if err != nil {
		t.Fatal(err)
	}
	defer remove()
	folder := func(name string, age time.Duration, files ...string) string {
		dir := filepath.Join(root, name)
		if err := os.Mkdir(dir, 0o700); err != nil {
			t.Fatal(err)
		}
		for _, file := range files {
			if err := os.WriteFile(filepath.Join(dir, file), nil, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if err := os.Chtimes(dir, time.Time{}, time.Now().Add(-age)); err != nil {
			t.Fatal(err)
		}
		return dir
	}
	stays := map[string]bool{
		held: true,
		folder(scratchPrefix+"dead", 0, scratchLock, scratchReady): false,
		folder(scratchPrefix+"being-made", 0, scratchLock):         true,
		folder(scratchPrefix+"stillborn", time.Hour):               false,
		folder("another", time.Hour, scratchLock):                  true,
	}
	SweepScratch()
	for dir, want := range stays {
		if _, err := os.Stat(dir); (err == nil) != want {
			t.Errorf("%s: stays is %v, want %v", filepath.Base(dir), err == nil, want)
		}
	}
}
