package tabular

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// inDegrees is false of columns that are headed latitude and longitude but hold a stated system's metres.
func (t *table) inDegrees(used columns) bool {
	if !used.latLon || t.CRS == "" {
		return used.latLon
	}
	x, _, xIsAngle := scanDegrees(t.rows[0].at(used.x).text)
	y, _, yIsAngle := scanDegrees(t.rows[0].at(used.y).text)
	return xIsAngle && yIsAngle && math.Abs(x) <= 180 && math.Abs(y) <= 180
}

// readers decides the decimal mark of each column of numbers. Angles need no reader.
func (t *table) readers(used columns) (map[int]numberReader, error) {
	degrees := t.inDegrees(used)
	own := map[int]evidence{}
	var wholeFile evidence
	for column := range t.header.cells {
		isCoordinate := column == used.x || column == used.y
		seen, allNumbers := t.evidenceIn(column, isCoordinate && degrees)
		if isCoordinate && !degrees || slices.Contains(used.amounts, column) {
			own[column] = seen
		}
		if _, read := own[column]; read || allNumbers {
			wholeFile.add(seen)
		}
	}
	readers := map[int]numberReader{}
	for _, column := range slices.Sorted(maps.Keys(own)) {
		var err error
		if readers[column], err = t.numbers("column "+quote(t.header.cells[column].text), own[column], wholeFile); err != nil {
			return nil, err
		}
	}
	return readers, nil
}

func (t *table) evidenceIn(column int, angles bool) (seen evidence, allNumbers bool) {
	allNumbers = true
	for _, record := range t.rows {
		c := record.at(column)
		if c.stored || hasNoValue(c.text) {
			continue
		}
		n, ok := scanNumeral(c.text)
		if !ok {
			allNumbers = false
			continue
		}
		if n.ambiguous && angles {
			n.proves = mark(n.digits[strings.IndexAny(n.digits, ".,")])
		}
		seen.note(n.proves, sighting{record.line, c.text})
	}
	return seen, allNumbers
}

// borrowedMarkWarnings shows how a column was read whose own numbers left the mark ambiguous, since
// coordinates are often pasted in with another mark. Commas between values are evidence for a decimal point.
func (t *table) borrowedMarkWarnings(readers map[int]numberReader) (warnings []string) {
	for _, column := range slices.Sorted(maps.Keys(readers)) {
		reader := readers[column]
		if !reader.borrowed || t.separator == ',' && reader.decimal == '.' {
			continue
		}
		for _, record := range t.rows {
			c := record.at(column)
			if n, ok := scanNumeral(c.text); ok && n.ambiguous && !c.stored {
				value, _ := n.value(reader.decimal)
				warnings = append(warnings, fmt.Sprintf("%s: %s in %s was read as %s, based on the other columns; set decimal in %s to confirm or change that",
					t.Source(), quote(c.text), reader.what, spell(value), t.section()))
				break
			}
		}
	}
	return warnings
}
