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
	// scratchReady appears once the lock is held, so that another process's sweep does not take the lock first.
	scratchReady = ".ready"
)

// Scratch makes a private folder and returns it with the function that removes it.
// A killed process cannot remove its own, so each call first sweeps away those that nobody holds.
func Scratch() (dir string, remove func(), err error) {
	SweepScratch()
	dir, err = os.MkdirTemp("", scratchPrefix)
	if err != nil {
		return "", nil, fmt.Errorf("make a scratch folder (TMPDIR, or TMP on Windows, says where): %w", err)
	}
	lock := flock.New(filepath.Join(dir, scratchLock))
	// Windows removes no file that is open.
	remove = func() {
		_ = lock.Close()
		_ = os.RemoveAll(dir)
	}
	if err = lock.Lock(); err == nil {
		err = os.WriteFile(filepath.Join(dir, scratchReady), nil, 0o600)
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
		// A folder that is not ready is either being made, or its maker was killed just then.
		if _, err := os.Stat(filepath.Join(dir, scratchReady)); err != nil && time.Since(info.ModTime()) < time.Minute {
			continue
		}
		lock := flock.New(filepath.Join(dir, scratchLock), flock.SetFlag(os.O_RDONLY))
		free, err := lock.TryLock()
		_ = lock.Close()
		if free || errors.Is(err, fs.ErrNotExist) {
			_ = os.RemoveAll(dir)
		}
	}
}
