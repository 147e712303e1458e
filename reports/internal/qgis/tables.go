package qgis

import (
	"context"
	"fmt"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/reports/internal/published"
)

// table is a layer's relation, as the database describes it.
type table struct {
	name  string
	empty bool
	tableShape
}

type tableShape struct {
	GeometryType     string // as in "MultiPolygon"
	Comment          string
	Columns, Types   []string
	ProbeSQL, CSVSQL string
}

// exportData is all that a project or a GeoPackage is made from.
type exportData struct {
	study  *published.Study
	groups []group
	tables map[string]table
}

func readExportData(ctx context.Context, study *published.Study) (*exportData, error) {
	groups, err := readGroups(ctx, study)
	if err != nil {
		return nil, err
	}
	a := &exportData{study: study, groups: groups, tables: map[string]table{}}
	for _, g := range groups {
		for _, l := range g.layers {
			if a.tables[l.table], err = readTable(ctx, study, l.table); err != nil {
				return nil, err
			}
		}
	}
	return a, nil
}

func readTable(ctx context.Context, study *published.Study, name string) (table, error) {
	shapes, err := script.Rows[tableShape](ctx, study.Tx, "reports/layer_table", script.Args{"schema": study.Name, "name": name})
	if err != nil {
		return table{}, err
	}
	if len(shapes) == 0 {
		return table{}, &problem.Input{
			Cause:  fmt.Sprintf("scenario %q has no table %s", study.Name, name),
			Remedy: "run it again, to bring its schema up to date",
		}
	}
	t := table{name: name, tableShape: shapes[0]}
	return t, study.Tx.QueryRow(ctx, t.ProbeSQL).Scan(&t.empty)
}
