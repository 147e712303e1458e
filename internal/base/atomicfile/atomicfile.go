// Package atomicfile replaces a file whole, or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// Write gives path the content that fill writes. If anything fails, a file already there stays as it was.
// A path that cannot be written is a *problem.Input, found before fill is called.
func Write(path string, fill func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	draft, err := createBeside(path)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	defer draft.Close()

	buffered := bufio.NewWriter(draft)
	if err := fill(buffered); err != nil {
		return err
	}
	if err := errors.Join(buffered.Flush(), draft.Sync(), draft.Close()); err != nil {
		return fmt.Errorf("write %s: %w", path, err)
	}
	if err := os.Rename(draft.Name(), path); err != nil {
		// Windows does not replace a file that is open.
		return &problem.Input{File: path, Cause: "cannot be replaced: " + errors.Unwrap(err).Error(), Remedy: "close it in any program that has it open, or name another file"}
	}
	return nil
}

// createBeside makes the draft in path's folder, since a rename cannot cross file systems.
func createBeside(path string) (*os.File, error) {
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() {
		return nil, &problem.Input{File: path, Cause: "is not a plain file", Remedy: "name a file to write"}
	}
	name := filepath.Join(filepath.Dir(path), ".fuelshed-"+rand.Text()+".part")
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, &problem.Input{File: path, Cause: "its folder does not exist", Remedy: "make the folder, or name another"}
	case err != nil:
		return nil, &problem.Input{File: path, Cause: "cannot be written: " + errors.Unwrap(err).Error(), Remedy: "name a folder that you may write in"}
	}
	if statErr == nil {
		// A file that its owner made private stays so. Some file systems have no modes.
		_ = draft.Chmod(old.Mode().Perm())
	}
	return draft, nil
}
