package tabular

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// ReadMatrix reads bare numbers, a line for each row of the grid from the north, into one slice.
// Where there is no value, or the layer's nodata, the result is NaN.
func ReadMatrix(layer scenario.Layer, rows, columns int) ([]float64, error) {
	from := origin{Layer: layer}
	text, _, err := from.file().Text()
	if err != nil {
		return nil, err
	}
	return from.matrix(text, rows, columns)
}

type textLine struct {
	number int
	text   string
}

func (o origin) matrix(text string, rows, columns int) ([]float64, error) {
	lines, separator, err := o.matrixLines(text, rows, columns)
	if err != nil {
		return nil, err
	}
	// Separators alone make a row with no data, unless there are rows to spare.
	if len(lines) > rows {
		lines = slices.DeleteFunc(lines, func(line textLine) bool { return strings.Trim(line.text, " \t,;|\"") == "" })
	}
	var seen evidence
	for _, line := range lines {
		cells := line.cells(separator, columns)
		if len(cells) != columns || len(lines) != rows {
			return nil, o.wrongShape(line.number, len(lines), len(cells), rows, columns)
		}
		for _, c := range cells {
			if n, ok := scanNumeral(c.text); ok {
				seen.note(n.proves, sighting{line.number, c.text})
			}
		}
	}
	reader, err := o.numbers("the matrix", seen, seen)
	if err != nil {
		return nil, err
	}
	values := make([]float64, 0, rows*columns)
	for _, line := range lines {
		for _, c := range line.cells(separator, columns) {
			value, err := reader.readData(line.number, c)
			if err != nil {
				return nil, err
			}
			values = append(values, value)
		}
	}
	return values, nil
}

// matrixLines drops blank lines, and the titles and notes around the numbers.
func (o origin) matrixLines(text string, rows, columns int) (lines []textLine, separator byte, err error) {
	var prose []textLine
	for i, line := range strings.Split(text, "\n") {
		if lower := strings.ToLower(line[:min(len(line), 9)]); lower == "xllcorner" || lower == "xllcenter" {
			return nil, 0, o.fault(i+1, "this is an Esri ASCII grid, which has coordinates of its own", "give the file the extension .asc")
		}
		if isProse(line) {
			prose = append(prose, textLine{i + 1, line})
		} else if strings.Trim(line, " \u00a0") != "" {
			lines = append(lines, textLine{i + 1, line})
		}
	}
	first := slices.IndexFunc(lines, func(line textLine) bool { return strings.ContainsAny(line.text, "0123456789") })
	if first < 0 {
		return nil, 0, o.fault(0, "there are no rows of numbers in it", "give a line of numbers for each row of the grid, from the north")
	}
	separator = lines[first].separator(columns)
	// Where rows are lacking, a line of the right width was a row that begins with a bad value.
	for _, line := range slices.Backward(prose) {
		if cells := line.cells(separator, columns); len(lines) < rows && len(cells) == columns && (row{cells: cells}).hasDigit() {
			return nil, 0, numberReader{origin: o, what: "the matrix"}.notANumber(line.number, cells[0].text)
		}
	}
	return lines, separator, nil
}

// isProse reports whether a line is a comment or begins with a word. Dropping a row of data
// by mistake cannot pass unnoticed, as the rows are counted.
func isProse(line string) bool {
	line = strings.TrimLeft(line, " \t,;|\"")
	word := line
	if end := strings.IndexAny(line, " \t,;|\""); end >= 0 {
		word = line[:end]
	}
	_, isNumber := scanNumeral(word)
	return !isNumber && !hasNoValue(trim(word)) && !strings.ContainsAny(word[:1], "0123456789") && !strings.HasPrefix(word, "=")
}

// separator prefers whichever gives the grid's width, and else the first that the line has.
func (l textLine) separator(columns int) byte {
	fallback := byte(0)
	for _, separator := range []byte{';', '|', '\t', ' ', ','} {
		cells := l.cells(separator, columns)
		numeric := !slices.ContainsFunc(cells, func(c cell) bool {
			_, ok := scanNumeral(c.text)
			return !ok && !hasNoValue(c.text) || separator == ' ' && strings.HasSuffix(c.text, ",")
		})
		if numeric && len(cells) == columns {
			return separator
		}
		if fallback == 0 && len(cells) > 1 && (numeric || separator != ' ' || !strings.Contains(l.text, ", ")) {
			fallback = separator
		}
	}
	if fallback == 0 {
		return ' '
	}
	return fallback
}

// cells ignores the empty cells beyond the grid's width that spreadsheets leave.
func (l textLine) cells(separator byte, columns int) []cell {
	split := splitter{rest: l.text, separator: separator}
	record, _ := split.next()
	for len(record.cells) > columns && record.cells[len(record.cells)-1].text == "" {
		record.cells = record.cells[:len(record.cells)-1]
	}
	return record.cells
}

func (o origin) wrongShape(line, rows, columns, gridRows, gridColumns int) error {
	const remedy = "a bare matrix has no coordinates of its own, so it must match the grid: check that it is whole, and grid.bounds and grid.cell_size_m"
	if rows == gridRows {
		return o.fault(line, fmt.Sprintf("this row has %d values, but the grid has %d columns", columns, gridColumns), remedy)
	}
	return o.fault(0, fmt.Sprintf("the matrix has %d rows of %d values, but the grid has %d rows of %d", rows, columns, gridRows, gridColumns), remedy)
}
