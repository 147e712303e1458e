package gdal

import (
	"context"
	"slices"
	"strings"
)

// Table is rows with no geometry. A nil value is NULL.
type Table struct {
	Columns []string
	// Numeric marks the columns whose values are typed as numbers, and so are spelt as strconv.ParseFloat reads them.
	Numeric []bool
	Rows    [][]*string
}

var numericTypes = []string{"SMALLINT", "INTEGER", "INT8", "BIGINT", "REAL", "FLOAT8", "NUMERIC"}

// IsNumeric reports whether the field is typed as a number.
func (f Field) IsNumeric() bool { return slices.Contains(numericTypes, strings.ToUpper(f.Type)) }

// ReadTable reads the fields of a layer, which may be left unnamed if it is the only one.
func (d Dataset) ReadTable(ctx context.Context, layer string) (*Table, error) {
	table := new(Table)
	_, err := d.ReadFeatures(ctx, Query{Layer: layer}, func(row Feature) error {
		if table.Rows == nil {
			for _, field := range row.Fields {
				table.Columns, table.Numeric = append(table.Columns, field.Name), append(table.Numeric, field.IsNumeric())
			}
		}
		table.Rows = append(table.Rows, row.Values)
		return nil
	})
	return table, err
}
