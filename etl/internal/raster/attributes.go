package raster

import (
	"context"
	"fmt"
	"image"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/tabular"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// firstClass keeps the numbers of classes clear of any likely nodata.
const firstClass = 1_234_567

// Classes numbers the texts of attribute tables, alike for all the tiles of a layer.
type Classes struct {
	lock    sync.Mutex
	numbers map[string]float64
	names   []string
}

func (c *Classes) number(name string) float64 {
	c.lock.Lock()
	defer c.lock.Unlock()
	if _, known := c.numbers[name]; !known {
		if c.numbers == nil {
			c.numbers = map[string]float64{}
		}
		c.numbers[name], c.names = float64(firstClass+len(c.names)), append(c.names, name)
	}
	return c.numbers[name]
}

// ClassName is the class that a pixel stands for.
func (r *Raster) ClassName(pixel float64) string {
	if r.Classes != nil {
		return r.Classes.names[int(pixel)-firstClass]
	}
	return strconv.FormatFloat(pixel+0, 'f', -1, 64)
}

// bookkeeping matches the columns that any attribute table may have, which say nothing of the ground.
var bookkeeping = regexp.MustCompile(`(?i)^(value|count|histogram|[of]id_?|objectid|rowid|red|green|blue|alpha|opacity|[rgba]|area.*|.*_area|binvalues)$`)

// usesTable is false of a mask, and of classes that are the pixels' own values.
func usesTable(layer scenario.Layer) bool {
	return layer.Field != "" || layer.Role.Spec().Quantity != ""
}

func columnOf(table *gdal.AttributeTable, field string) int {
	return slices.IndexFunc(table.Columns, func(name string) bool { return strings.EqualFold(name, field) })
}

// useTable replaces each pixel by its value in the column that the layer's field names.
func (r *Raster) useTable(table *gdal.AttributeTable, layer scenario.Layer, classes *Classes) error {
	if layer.Field == "" {
		return r.checkTableIsUnused(table, layer.Role.Spec())
	}
	if table == nil {
		return &problem.Input{Cause: "it holds a raster with no attribute table, on which field has no effect", Remedy: "remove that key, or put its .aux.xml or .vat.dbf file beside it"}
	}
	column := columnOf(table, layer.Field)
	if column < 0 {
		return &problem.Input{Cause: fmt.Sprintf("field names %q, but its attribute table has %q", layer.Field, table.Columns), Remedy: "name one of them"}
	}
	if column == table.Key {
		return nil
	}
	values, err := r.columnValues(table, column, layer, classes)
	if err != nil {
		return err
	}
	pixels := &Raster{NoData: slices.Concat(r.NoData, layer.NoDataValues()), ReadStored: r.ReadStored}
	r.NoData, r.Scale, r.Offset, r.Bytes, r.Unit, r.validRange = nil, 1, 0, false, "", nil
	r.ReadStored = func(ctx context.Context, window image.Rectangle, each func(int, []float64) error) error {
		return pixels.ReadStored(ctx, window, func(y int, row []float64) error {
			if err := pixels.lookUp(row, table, values); err != nil {
				return err
			}
			return each(y, row)
		})
	}
	return nil
}

func (r *Raster) lookUp(row []float64, table *gdal.AttributeTable, values []float64) error {
	last, value := math.NaN(), math.NaN()
	for x, pixel := range row {
		switch {
		case pixel == last:
		case math.IsNaN(pixel) || r.isNoData(pixel):
			value = math.NaN()
		default:
			at, found := table.RowOf(pixel)
			if !found {
				return &problem.Input{
					Cause:  fmt.Sprintf("a pixel holds %.10g, which has no row in the attribute table", pixel),
					Remedy: fmt.Sprintf("if that stands for no data, set nodata = %.10g for this layer", pixel),
				}
			}
			value = values[at]
		}
		last, row[x] = pixel, value
	}
	return nil
}

// columnValues has a number for each row, which is NaN for a blank.
func (r *Raster) columnValues(table *gdal.AttributeTable, column int, layer scenario.Layer, classes *Classes) ([]float64, error) {
	texts := make([]string, len(table.Rows))
	for i, row := range table.Rows {
		if row[column] != nil {
			texts[i] = strings.TrimSpace(*row[column])
		}
	}
	parse := func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }
	switch {
	case table.Numeric[column]:
	case layer.Role.Spec().FieldIsClass:
		r.Classes, parse = classes, func(text string) (float64, error) { return classes.number(text), nil }
	default:
		parse = tabular.NumberParser(texts, layer.Decimal)
	}
	values := slices.Repeat([]float64{math.NaN()}, len(texts))
	for i, text := range texts {
		if text == "" {
			continue
		}
		var err error
		if values[i], err = parse(text); err != nil {
			return nil, &problem.Input{
				Cause:  fmt.Sprintf("column %q of its attribute table holds %.40q, which is not clearly a number", layer.Field, text),
				Remedy: "name a column of numbers, or set decimal",
			}
		}
	}
	return values, nil
}

// checkTableIsUnused refuses to take pixels for amounts where they may only be the numbers of rows, as in an inventory's plots.
func (r *Raster) checkTableIsUnused(table *gdal.AttributeTable, role scenario.RoleSpec) error {
	if table == nil || role.Quantity == "" {
		return nil
	}
	var numbers, texts []string
	for i, name := range table.Columns {
		switch {
		case i == table.Key || table.IsBookkeeping[i] || bookkeeping.MatchString(name):
		case table.Numeric[i]:
			numbers = append(numbers, name)
		default:
			texts = append(texts, name)
		}
	}
	if numbers == nil || role.Raster == scenario.RasterPatches {
		if others := slices.Concat(numbers, texts); others != nil {
			r.Warn(fmt.Sprintf("its pixels were taken for amounts, though its attribute table, with %q, suggests that they are codes", others))
		}
		return nil
	}
	remedy := "set field to the column that holds " + role.Quantity
	if table.Key >= 0 {
		remedy += fmt.Sprintf(", or to %q if the pixels do", table.Columns[table.Key])
	}
	return &problem.Input{Cause: fmt.Sprintf("it has an attribute table with the columns %q, so its pixels may be only codes", numbers), Remedy: remedy}
}
