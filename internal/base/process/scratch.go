package process

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

const (
	scratchPrefix = "fuelshed-scratch-"
	scratchLock   = ".in-use"
)

// Scratch makes a private folder and returns it with the function that removes it.
// A killed process cannot remove its own, so each call first sweeps away those that nobody holds.
func Scratch() (dir string, remove func(), err error) {
	SweepScratch()
	dir, err = os.MkdirTemp("", scratchPrefix)
	if err != nil {
		return "", nil, fmt.Errorf("make a scratch folder (TMPDIR says where): %w", err)
	}
	// The lock gets its name only once held, or another process's sweep could take it first.
	unnamed := filepath.Join(dir, scratchLock+".new")
	lock := flock.New(unnamed)
	remove = func() {
		_ = os.RemoveAll(dir)
		_ = lock.Close()
	}
	if err = lock.Lock(); err == nil {
		err = os.Rename(unnamed, filepath.Join(dir, scratchLock))
	}
	if err != nil {
		remove()
		return "", nil, fmt.Errorf("lock the scratch folder: %w", err)
	}
	return dir, remove, nil
}

// SweepScratch removes the scratch folders of processes that have died.
func SweepScratch() {
	dirs, _ := filepath.Glob(filepath.Join(os.TempDir(), scratchPrefix+"*"))
	for _, dir := range dirs {
		info, err := os.Lstat(dir)
		if err != nil || !info.IsDir() {
			continue
		}
		lock := flock.New(filepath.Join(dir, scratchLock), flock.SetFlag(os.O_RDONLY))
		free, err := lock.TryLock()
		// A folder with no lock is either being made, or its maker was killed just then.
		if free || errors.Is(err, fs.ErrNotExist) && time.Since(info.ModTime()) > time.Minute {
			_ = os.RemoveAll(dir)
		}
		_ = lock.Close()
	}
}
