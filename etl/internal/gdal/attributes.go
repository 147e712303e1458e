package gdal

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
)

// AttributeTable gives a raster's pixel values further columns.
type AttributeTable struct {
	Table
	// Key is the column of pixel values, or -1 if a pixel finds its row otherwise.
	Key int
	// IsBookkeeping marks the columns that GDAL knows for counts, colours or limits.
	IsBookkeeping []bool
	// RowOf finds a pixel's row.
	RowOf func(pixel float64) (row int, found bool)
}

// listedTable is an attribute table as gdalinfo prints it.
type listedTable struct {
	Row0Min, BinSize float64
	FieldDefn        []struct {
		Name        string
		Type, Usage int
	}
	Row []struct{ F []json.RawMessage }
}

// These are GDAL's numbers for a column's type and its usage.
const (
	textType = 2

	genericUsage, nameUsage, minUsage, maxUsage, valueUsage = 0, 2, 3, 4, 5
)

// AttributeTable is that of a band, counted from 1, or nil. Before 3.11 GDAL overlooks Esri's .vat.dbf beside a GeoTIFF.
func (d Dataset) AttributeTable(ctx context.Context, info *RasterInfo, band int) (*AttributeTable, error) {
	listed := info.Bands[band-1].Table
	if listed == nil {
		listed = info.Table
	}
	if listed != nil && len(listed.Row) > 0 {
		return listed.parse(), nil
	}
	for _, ending := range []string{".vat.dbf", ".VAT.DBF"} {
		if _, err := os.Stat(d.Name + ending); err != nil {
			continue
		}
		rows, err := Dataset{Name: d.Name + ending, Dir: d.Dir}.ReadTable(ctx, "")
		if err != nil {
			return nil, err
		}
		table := &AttributeTable{Table: *rows, IsBookkeeping: make([]bool, len(rows.Columns))}
		table.keyBy(-1, 0, 1)
		return table, nil
	}
	return nil, nil
}

func (l *listedTable) parse() *AttributeTable {
	table := new(AttributeTable)
	columnFor := map[int]int{valueUsage: -1, minUsage: -1, maxUsage: -1}
	for i, field := range l.FieldDefn {
		table.Columns, table.Numeric = append(table.Columns, field.Name), append(table.Numeric, field.Type != textType)
		table.IsBookkeeping, columnFor[field.Usage] = append(table.IsBookkeeping, field.Usage != genericUsage && field.Usage != nameUsage), i
	}
	for _, row := range l.Row {
		values := make([]*string, len(table.Columns))
		for i, raw := range row.F[:min(len(row.F), len(values))] {
			text := string(raw)
			if strings.HasPrefix(text, `"`) {
				_ = json.Unmarshal(raw, &text)
			}
			values[i] = &text
		}
		table.Rows = append(table.Rows, values)
	}
	if table.keyBy(columnFor[valueUsage], l.Row0Min, l.BinSize); table.Key < 0 && columnFor[minUsage] >= 0 && columnFor[maxUsage] >= 0 {
		lows, highs := table.numbers(columnFor[minUsage]), table.numbers(columnFor[maxUsage])
		table.RowOf = func(pixel float64) (int, bool) {
			for row := range lows {
				if pixel >= lows[row] && pixel <= highs[row] {
					return row, true
				}
			}
			return 0, false
		}
	}
	return table
}

// keyBy finds rows by the given column, else by one called Value, and else by counting bins from the first.
func (t *AttributeTable) keyBy(column int, first, binSize float64) {
	if t.Key = column; column < 0 {
		t.Key = slices.IndexFunc(t.Columns, func(name string) bool { return strings.EqualFold(name, "value") })
	}
	if t.Key < 0 {
		if binSize == 0 {
			binSize = 1
		}
		t.RowOf = func(pixel float64) (int, bool) {
			row := math.Floor((pixel - first) / binSize)
			return int(row), row >= 0 && row < float64(len(t.Rows))
		}
		return
	}
	rows := map[float64]int{}
	for row, value := range t.numbers(t.Key) {
		rows[value] = row
	}
	t.RowOf = func(pixel float64) (int, bool) {
		row, found := rows[pixel]
		return row, found
	}
}

func (t *AttributeTable) numbers(column int) []float64 {
	numbers := slices.Repeat([]float64{math.NaN()}, len(t.Rows))
	for i, row := range t.Rows {
		if row[column] != nil {
			if number, err := strconv.ParseFloat(*row[column], 64); err == nil {
				numbers[i] = number
			}
		}
	}
	return numbers
}
