package tabular

import (
	"fmt"
	"strings"
)

// delimitedTable takes for the separator the one under which a row names the coordinates.
func (o origin) delimitedTable(text string) (*table, error) {
	var best *table
	var body splitter
	var top []row
	// Spaces count only as a last resort, since a title may well read "latitude and longitude".
	for _, separator := range []byte{',', ';', '\t', '|', ' '} {
		if separator == ' ' && best != nil {
			break
		}
		split := splitter{rest: text, separator: separator}
		for seen := 0; seen < maxTitleRows && !split.done(); {
			record, ok := split.next()
			if !ok || record.filled() == 0 {
				continue
			}
			seen++
			if separator != ' ' {
				top = append(top, record)
			}
			found := o.tableUnder(record)
			if found == nil {
				continue
			}
			// A title such as "Sites, latitude, longitude" gives way to a header that fits the data.
			if sameWidth(record, split) {
				return found, found.readRecords(split)
			}
			if best == nil && separator != ' ' {
				best, body = found, split
			}
		}
	}
	if best == nil {
		return nil, o.noHeader(top)
	}
	return best, best.readRecords(body)
}

// sameWidth reports whether the first row below a header has as many fields, and a digit among them.
func sameWidth(header row, below splitter) bool {
	for range maxTitleRows {
		if below.done() {
			break
		}
		if record, _ := below.next(); record.filled() > 0 {
			return len(record.cells) == len(header.cells) && record.hasDigit()
		}
	}
	return false
}

func (r row) hasDigit() bool {
	for _, c := range r.cells {
		if strings.ContainsAny(c.text, "0123456789") {
			return true
		}
	}
	return false
}

func (t *table) readRecords(split splitter) error {
	t.separator = split.separator
	endsMidLine := !strings.HasSuffix(split.rest, "\n")
	width, fullRows := len(t.header.cells), true
	for !split.done() {
		record, ok := split.next()
		switch {
		case !ok:
			return t.fault(record.line, "a quote opens here and is not closed", `close it, and double any quote within quoted text ("")`)
		case record.filled() == 0 || isComment(record):
			continue
		case len(record.cells) > width && (row{cells: record.cells[width:]}).filled() > 0,
			split.separator == ' ' && len(record.cells) < width && record.hasDigit():
			return t.fault(record.line,
				fmt.Sprintf("there are %d values, but the header on line %d has %d columns", len(record.cells), t.header.line, width),
				"put quotes around any name or number that holds the separator, or save the file with semicolons")
		case len(record.cells) < width && split.done() && endsMidLine && fullRows && len(t.rows) > 0 && len(record.cells) > 1 && record.hasDigit():
			return t.fault(record.line,
				fmt.Sprintf("the file ends after %d of this row's %d values, so it seems truncated", len(record.cells), width),
				"copy the file again, or complete the row")
		}
		fullRows = fullRows && len(record.cells) >= width
		t.rows = append(t.rows, record)
	}
	return nil
}

// isComment is false for a row whose name begins with the sign, such as "#3".
func isComment(record row) bool {
	return strings.HasPrefix(record.cells[0].text, "#") && record.filled() == 1
}
