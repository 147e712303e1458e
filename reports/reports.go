// Package reports makes what people open: a page, a workbook, a QGIS project, a GeoPackage and a CSV file.
package reports

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/base/atomicfile"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/reports/internal/page"
	"github.com/fuelshed/fuelshed/reports/internal/published"
	"github.com/fuelshed/fuelshed/reports/internal/qgis"
	"github.com/fuelshed/fuelshed/reports/internal/table"
	"github.com/fuelshed/fuelshed/reports/internal/workbook"
)

var snapshot = pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}

type format struct {
	write     func(context.Context, *published.Study, io.Writer) error
	needsPlan bool
}

// Write replaces the file at path with what the scenario has published, all read at one instant.
// The extension picks the format: .html, .xlsx or .csv, which need a plan, or .qgz or .gpkg, which need only a load.
func Write(ctx context.Context, pool *pgxpool.Pool, scenarioName, path string) error {
	chosen, err := formatOf(path)
	if err != nil {
		return err
	}
	return readStudy(ctx, pool, scenarioName, func(study *published.Study) error {
		if chosen.needsPlan && !study.HasPlan {
			return noPlan(scenarioName)
		}
		return atomicfile.Write(path, func(w io.Writer) error { return chosen.write(ctx, study, w) })
	})
}

func noPlan(scenarioName string) error {
	return &problem.Input{Cause: fmt.Sprintf("scenario %q is loaded, but has no plan", scenarioName), Remedy: "run `fuelshed run` on it first"}
}

// ListLayers writes the scenario's published layers, with their sources and QGIS styles, as JSON.
func ListLayers(ctx context.Context, pool *pgxpool.Pool, scenarioName string, w io.Writer) error {
	return readStudy(ctx, pool, scenarioName, func(study *published.Study) error { return qgis.WriteList(ctx, study, w) })
}

func readStudy(ctx context.Context, pool *pgxpool.Pool, scenarioName string, use func(*published.Study) error) error {
	return pgx.BeginTxFunc(ctx, pool, snapshot, func(tx pgx.Tx) error {
		study, err := published.Open(ctx, tx, scenarioName)
		if err != nil {
			return err
		}
		return use(study)
	})
}

func formatOf(path string) (format, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".html":
		return format{page.Write, true}, nil
	case ".xlsx":
		return format{workbook.Write, true}, nil
	case ".csv":
		return format{table.WritePlants, true}, nil
	case ".qgz":
		return format{write: qgis.WriteProject}, nil
	case ".gpkg":
		// SQLite would apply the old file's log to the new file.
		if log, err := os.Stat(path + "-wal"); err == nil && log.Size() > 0 {
			return format{}, &problem.Input{
				File: path, Cause: "another program has it open, or left its -wal file behind",
				Remedy: "close it there, or name another file",
			}
		}
		return format{write: func(ctx context.Context, study *published.Study, w io.Writer) error {
			return qgis.WriteGeoPackage(ctx, study, filepath.Base(path), w)
		}}, nil
	}
	return format{}, &problem.Input{
		File: path, Cause: "the extension names no format", Remedy: "end the name in .html, .xlsx, .csv, .qgz or .gpkg",
	}
}

// InstallStyles gives the scenario's layers their default QGIS styles in public.layer_styles, and leaves users' own alone.
// If the server refuses, as for lack of rights, that is a warning, and tx stays usable.
func InstallStyles(ctx context.Context, tx pgx.Tx, scenarioName string) (warning string, err error) {
	study, err := published.Open(ctx, tx, scenarioName)
	if err != nil {
		return "", err
	}
	err = pgx.BeginFunc(ctx, tx, func(pgx.Tx) error { return qgis.InstallStyles(ctx, study) })
	var refusal *pgconn.PgError
	if errors.As(err, &refusal) && ctx.Err() == nil {
		return fmt.Sprintf("QGIS's default styles were not stored in public.layer_styles (%s); "+
			"grant this role the right to create or write that table, or export a .qgz project, which carries its own", refusal.Message), nil
	}
	return "", err
}
