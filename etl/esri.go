package etl

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/tabular"
)

// plainEsri returns an Esri ASCII grid as GDAL reads it correctly: itself, or a copy. Any other file is returned as it is.
func (o *opener) plainEsri(ctx context.Context, path string) (string, error) {
	if head, err := files.Head(path); err != nil || !files.IsEsriASCII(head) {
		return path, err
	}
	dir, err := os.MkdirTemp(o.scratch, "plain")
	if err != nil {
		return "", err
	}
	if path, _, err = files.AsUTF8(path, "", dir); err != nil {
		return "", err
	}
	text, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer text.Close()
	surveyed, err := tabular.SurveyEsri(ctx, o.layer, text)
	if err != nil || surveyed.Plain {
		return path, err
	}
	if dir, err = os.MkdirTemp(o.scratch, "plain"); err != nil {
		return "", err
	}
	plain, err := os.Create(filepath.Join(dir, filepath.Base(path)))
	if err != nil {
		return "", err
	}
	if err := errors.Join(surveyed.WritePlain(ctx, plain), plain.Close()); err != nil {
		return "", err
	}
	return plain.Name(), files.LinkSidecars(path, dir)
}
