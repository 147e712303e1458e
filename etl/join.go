package etl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/tabular"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/textfile"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// inJoined names the joined table in a fault that names no file.
func inJoined(layer scenario.Layer, err error) error {
	if input, ok := errors.AsType[*problem.Input](err); ok && input.File == "" {
		input.File, input.Place = layer.Join.Path, layer.Key()+".join"
	}
	return err
}

// readJoined reads the table of a layer's join.
func (o *opener) readJoined(ctx context.Context) (*gdal.Table, error) {
	join := o.layer.Join
	dir, err := os.MkdirTemp(o.scratch, "join")
	if err != nil {
		return nil, err
	}
	parts, err := files.Gather(ctx, []string{join.AbsPath}, files.Want{Layer: join.Layer, TakesVector: true}, dir)
	if err != nil {
		return nil, err
	}
	if len(parts) > 1 {
		return nil, &problem.Input{Cause: fmt.Sprintf("it is %d files, and join takes one table", len(parts)), Remedy: "set layer in join to the one to read"}
	}
	part := parts[0]
	if _, err := files.Members(part.Path); err != nil {
		return nil, err
	}
	if files.KindOf(part.Path) != files.Tabular {
		return readGDALTable(ctx, part)
	}
	code := cmp.Or(join.Column, join.On)
	plain, err := tabular.ReadPlain(
		scenario.Layer{Role: o.layer.Role, Name: o.layer.Name, Path: join.Path, AbsPath: part.Path, Layer: part.Layer, Encoding: o.layer.Encoding},
		tabular.Key{
			Matches: func(heading string) bool { return strings.EqualFold(heading, code) },
			Title:   strconv.Quote(code), Remedy: "set column in join to the table's name for the code",
		})
	if err != nil {
		return nil, err
	}
	o.joinWarnings = plain.Warnings
	return &plain.Table, nil
}

func readGDALTable(ctx context.Context, part files.Part) (*gdal.Table, error) {
	file := gdal.Dataset{Name: part.Path, Dir: filepath.Dir(part.Path)}
	listed, err := file.DescribeLayers(ctx)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, info := range listed {
		if names = append(names, info.Name); !strings.EqualFold(info.Name, part.Layer) && (len(listed) > 1 || part.Layer != "") {
			continue
		}
		table, err := file.ReadTable(ctx, info.Name)
		if err != nil {
			return nil, err
		}
		for _, row := range table.Rows {
			for _, value := range row {
				if value != nil {
					decoded, _, _ := textfile.Decode([]byte(*value), "")
					*value = cmp.Or(decoded, strings.ToValidUTF8(*value, "?"))
				}
			}
		}
		return table, nil
	}
	return nil, &problem.Input{Cause: fmt.Sprintf("it holds the tables %q", names), Remedy: "set layer in join to the one to read"}
}
