package tabular

import (
	"fmt"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Plain is a table that need not have coordinates.
type Plain struct {
	gdal.Table
	// Lines holds the line of each row.
	Lines    []int
	Warnings []string
}

// Key is the column by which a table's header is told from the titles above it.
type Key struct {
	Matches func(heading string) bool
	// Title names it in a message, and Remedy says what to do if it is absent.
	Title, Remedy string
}

// ReadPlain reads a delimited text file or a workbook as it stands.
func ReadPlain(layer scenario.Layer, key Key) (*Plain, error) {
	from := origin{Layer: layer, key: &key}
	data, err := from.file().Bytes()
	if err != nil {
		return nil, err
	}
	found, warnings, err := from.table(data)
	if err != nil {
		return nil, err
	}
	plain := &Plain{Table: gdal.Table{Columns: found.header.uniqueNames(nil)}, Warnings: append(warnings, found.dropTotal()...)}
	hasText := make([]bool, len(plain.Columns))
	for _, record := range found.rows {
		values := make([]*string, len(plain.Columns))
		for column := range values {
			if c := record.at(column); c.text != "" {
				values[column], hasText[column] = &c.text, hasText[column] || !c.stored
			}
		}
		plain.Rows, plain.Lines = append(plain.Rows, values), append(plain.Lines, record.line)
	}
	for _, isText := range hasText {
		plain.Numeric = append(plain.Numeric, !isText)
	}
	return plain, nil
}

func (o origin) noKey(header row) error {
	return o.fault(header.line, fmt.Sprintf("there is no column %s among %s", o.key.Title, header.list()), o.key.Remedy)
}
