package reports

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/base/atomicfile"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/reports/internal/comparison"
	"github.com/fuelshed/fuelshed/reports/internal/page"
	"github.com/fuelshed/fuelshed/reports/internal/published"
	"github.com/fuelshed/fuelshed/reports/internal/workbook"
)

var comparisonFormats = map[string]func(context.Context, *comparison.Comparison, io.Writer) error{
	".html": page.WriteComparison,
	".xlsx": workbook.WriteComparison,
}

// Compare replaces the file at path, which ends in .html or .xlsx, with the scenarios' published plans side by side.
// All are read at one instant, and each is measured against the first.
func Compare(ctx context.Context, pool *pgxpool.Pool, scenarioNames []string, path string) error {
	write, known := comparisonFormats[strings.ToLower(filepath.Ext(path))]
	if !known {
		return &problem.Input{File: path, Cause: "a comparison is not written in that format", Remedy: "end the name in .html or .xlsx"}
	}
	return pgx.BeginTxFunc(ctx, pool, snapshot, func(tx pgx.Tx) error {
		studies, err := openPlans(ctx, tx, scenarioNames)
		if err != nil {
			return err
		}
		compared, err := comparison.Read(ctx, studies)
		if err != nil {
			return err
		}
		return atomicfile.Write(path, func(w io.Writer) error { return write(ctx, compared, w) })
	})
}

func openPlans(ctx context.Context, tx pgx.Tx, names []string) ([]*published.Study, error) {
	if len(names) == 0 {
		return nil, &problem.Input{Cause: "there is no scenario to compare", Remedy: "name two or more"}
	}
	studies := make([]*published.Study, len(names))
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return nil, &problem.Input{
				Cause:  fmt.Sprintf("two of the scenarios are named %q, and a name has one published plan", name),
				Remedy: "give each a name of its own, and run them again",
			}
		}
		var err error
		if studies[i], err = published.Open(ctx, tx, name); err != nil {
			return nil, err
		}
		if !studies[i].HasPlan {
			return nil, noPlan(name)
		}
	}
	return studies, nil
}
