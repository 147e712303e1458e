package tabular

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxFaults is how many bad rows are reported at once.
const maxFaults = 5

// table is a header that names coordinates, with the rows below it.
type table struct {
	origin
	header row
	rows   []row
	// xs and ys are the columns that could hold each coordinate.
	xs, ys []int
	// separator is 0 in a workbook.
	separator byte
}

// columns is how a layer uses a table.
type columns struct {
	x, y   int
	latLon bool
	// names holds the scenario's spelling of each column that it names.
	names map[int]string
	// amounts are the columns that must hold numbers, besides the coordinates.
	amounts []int
}

func (t *table) columns() (columns, error) {
	used := columns{x: t.xs[0], y: t.ys[0], names: map[int]string{}}
	if len(t.xs) > 1 || len(t.ys) > 1 {
		var rivals row
		for _, column := range slices.Concat(t.xs, t.ys) {
			rivals.cells = append(rivals.cells, t.header.cells[column])
		}
		return used, t.fault(t.header.line, "more than two columns could be the coordinates: "+rivals.list(),
			fmt.Sprintf("give the right two unique names, and set x_field and y_field in %s", t.Key()))
	}
	isAngle := func(column int) bool {
		return slices.Contains([]axis{longitude, latitude}, axisOf(t.header.cells[column].text))
	}
	used.latLon = isAngle(used.x) && isAngle(used.y)

	for _, field := range []struct {
		key, name string
		isAmount  bool
	}{
		{"name_field", t.NameField, false}, {"field", t.Field, !t.Role.Spec().FieldIsClass},
		{"demand_field", t.DemandField, true}, {"site_field", t.SiteField, true},
	} {
		if field.name == "" {
			continue
		}
		found := t.header.named(field.name)
		if found == nil {
			return used, t.noColumn(t.header, field.key, field.name)
		}
		if len(found) > 1 {
			return used, t.fault(t.header.line, fmt.Sprintf("%d columns are called %s", len(found), quote(field.name)), "rename all but one")
		}
		if !strings.EqualFold(t.header.cells[found[0]].text, field.name) {
			used.names[found[0]] = field.name
		}
		if field.isAmount {
			used.amounts = append(used.amounts, found[0])
		}
	}
	return used, nil
}

func (t *table) points() (*Points, error) {
	used, err := t.columns()
	if err != nil {
		return nil, err
	}
	warnings := t.dropTotal()
	unplaced := t.dropUnplaced(used)
	if len(t.rows) == 0 {
		return nil, t.fault(t.header.line, "no row below this header has coordinates", "give each point a row with both coordinates")
	}
	readers, err := t.readers(used)
	if err != nil {
		return nil, err
	}
	points := &Points{Columns: t.header.uniqueNames(used.names), LatLon: used.latLon, Warnings: warnings}
	points.NamedXY = fold(t.header.cells[used.x].text) == "x" && t.XField == ""
	var faults []error
	for _, record := range t.rows {
		point, err := t.point(record, used, readers)
		switch {
		case err != nil:
			if faults = append(faults, err); len(faults) == maxFaults {
				return nil, errors.Join(faults...)
			}
		case used.latLon && point.X == 0 && point.Y == 0: // what geocoders write when they fail
			unplaced = append(unplaced, record.line)
		default:
			points.Rows = append(points.Rows, point)
		}
	}
	if faults != nil {
		return nil, errors.Join(faults...)
	}
	points.Warnings = append(points.Warnings, t.borrowedMarkWarnings(readers)...)
	if unplaced != nil {
		points.Warnings = append(points.Warnings, t.unplacedWarning(unplaced))
	}
	return points, nil
}

var totalWords = []string{"total", "totals", "totales", "grand total", "total general", "sum", "suma", "average", "promedio"}

// dropTotal removes a last row of sums, in which a spreadsheet may have added up the coordinates too.
func (t *table) dropTotal() (warnings []string) {
	if len(t.rows) < 2 {
		return nil
	}
	last := t.rows[len(t.rows)-1]
	label := last.cells[slices.IndexFunc(last.cells, func(c cell) bool { return c.text != "" })].text
	if !slices.Contains(totalWords, strings.TrimRight(fold(label), ": ")) {
		return nil
	}
	t.rows = t.rows[:len(t.rows)-1]
	return []string{fmt.Sprintf("%s: %s %d, %s, was taken for a row of totals and left out", t.Source(), t.lineWord(), last.line, quote(label))}
}

// dropUnplaced removes repeated headers, and the rows that lack a coordinate, whose lines it returns.
func (t *table) dropUnplaced(used columns) (lines []int) {
	t.rows = slices.DeleteFunc(t.rows, func(record row) bool {
		x, y := record.at(used.x).text, record.at(used.y).text
		if x == t.header.cells[used.x].text && y == t.header.cells[used.y].text {
			return true
		}
		if hasNoValue(x) || hasNoValue(y) || !strings.ContainsAny(x+y, "0123456789") {
			lines = append(lines, record.line)
			return true
		}
		return false
	})
	return lines
}

func (t *table) unplacedWarning(lines []int) string {
	slices.Sort(lines)
	var shown []string
	for _, line := range lines[:min(len(lines), 5)] {
		shown = append(shown, strconv.Itoa(line))
	}
	if len(lines) == 1 {
		return fmt.Sprintf("%s: 1 row has no coordinates and was left out (%s %s)", t.Source(), t.lineWord(), shown[0])
	}
	if len(lines) > len(shown) {
		shown = append(shown, "...")
	}
	return fmt.Sprintf("%s: %d rows have no coordinates and were left out (%ss %s)", t.Source(), len(lines), t.lineWord(), strings.Join(shown, ", "))
}
