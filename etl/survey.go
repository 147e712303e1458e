package etl

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/survey"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/process"
	"github.com/fuelshed/fuelshed/internal/model/proposal"
)

// Survey describes every layer in a folder, whose path is absolute, and below it.
// It needs no database. A file that cannot be read is listed with its fault.
func Survey(ctx context.Context, folder string) ([]proposal.Layer, error) {
	scratch, remove, err := process.Scratch()
	if err != nil {
		return nil, err
	}
	defer remove()
	found, err := files.Inventory(ctx, folder, scratch)
	if err != nil {
		return nil, err
	}
	layers := make([][]proposal.Layer, len(found))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(partsAtOnce)
	for i, file := range found {
		group.Go(func() error {
			err := problem.Guard(func() (err error) {
				layers[i], err = surveyFile(ctx, file, scratch)
				return err
			})
			if fault, ok := errors.AsType[*problem.Input](err); ok {
				layers[i], err = []proposal.Layer{{Fault: fault.Cause}}, nil
			}
			for j := range layers[i] {
				layers[i][j].Path, layers[i][j].Inner = file.Stated, cmp.Or(layers[i][j].Inner, file.Name)
			}
			return err
		})
	}
	err = group.Wait()
	return slices.Concat(layers...), err
}

func surveyFile(ctx context.Context, file files.Found, scratch string) ([]proposal.Layer, error) {
	if file.Err != nil {
		return nil, file.Err
	}
	// This also refuses a VRT that leads to the network, before GDAL sees it.
	if _, err := files.Members(file.Path); err != nil {
		return nil, err
	}
	kind, err := formOf(file.Path)
	if err != nil {
		return nil, err
	}
	return survey.File(ctx, file.Path, kind, scratch)
}
