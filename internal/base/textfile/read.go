package textfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// File is a file to be read whole.
type File struct {
	Path string
	// Label is what messages call it.
	Label    string
	Encoding string
	MaxBytes int64
}

// Bytes returns the content as it is stored.
func (f File) Bytes() ([]byte, error) {
	info, err := os.Stat(f.Path)
	if err != nil {
		return nil, f.unreadable(err)
	}
	if !info.Mode().IsRegular() {
		return nil, &problem.Input{File: f.Label, Cause: "this is a folder or a device, not a file", Remedy: "give the path of the file itself"}
	}
	if info.Size() > f.MaxBytes {
		return nil, &problem.Input{
			File:   f.Label,
			Cause:  fmt.Sprintf("the file holds %.1f MB, over the limit of %d MB for its kind", float64(info.Size())/(1<<20), f.MaxBytes>>20),
			Remedy: "check that it is the right file; large layers belong in a GeoPackage or a GeoTIFF",
		}
	}
	data, err := os.ReadFile(f.Path)
	if err != nil {
		return nil, f.unreadable(err)
	}
	return data, nil
}

// Text returns the content as Decode does.
func (f File) Text() (text, guessed string, err error) {
	data, err := f.Bytes()
	if err != nil {
		return "", "", err
	}
	return f.Decode(data)
}

// Decode is the package's Decode, with errors that name the file.
func (f File) Decode(data []byte) (text, guessed string, err error) {
	text, guessed, err = Decode(data, f.Encoding)
	if input, ok := errors.AsType[*problem.Input](err); ok {
		input.File = f.Label
	}
	return text, guessed, err
}

func (f File) unreadable(err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return &problem.Input{File: f.Label, Cause: "there is no such file", Remedy: "check the path"}
	case errors.Is(err, fs.ErrPermission):
		return &problem.Input{File: f.Label, Cause: "this user may not read the file", Remedy: "check its permissions"}
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Op == "stat" {
		return &problem.Input{File: f.Label, Cause: failed.Err.Error(), Remedy: "check the path"}
	}
	return fmt.Errorf("read %s: %w", f.Label, err)
}
