// Package tabular reads points and grids of numbers from text files and workbooks, as people save them.
// What is ambiguous in a file is never guessed: the error names the scenario key that decides it.
package tabular

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/textfile"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// These files are held in memory whole.
const maxFileBytes = 256 << 20

// Points is a table whose rows have coordinates.
type Points struct {
	// Columns are never empty, and are unique whatever their letter case.
	Columns []string
	Rows    []Point
	// LatLon says that the names of the coordinate columns imply WGS 84.
	LatLon bool
	// NamedXY says that they are called just X and Y, which in some countries are north and east.
	NamedXY  bool
	Warnings []string
}

// Point is a row. X is the easting or the longitude.
type Point struct {
	Line int
	X, Y float64
	// Values has an entry for each column. The coordinates, and the columns that the layer names
	// as numbers, are spelt as strconv.ParseFloat reads them, or are empty where there is no value.
	Values []string
}

// row is a record of a text file or a row of a sheet.
type row struct {
	line  int
	cells []cell
}

type cell struct {
	text string
	// stored is true of a workbook's number, which has no locale.
	stored bool
}

func (r row) at(column int) cell {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return cell{}
}

// filled counts the cells that are not empty.
func (r row) filled() int {
	count := 0
	for _, c := range r.cells {
		if c.text != "" {
			count++
		}
	}
	return count
}

// origin is the layer being read, and writes its error messages.
type origin struct {
	scenario.Layer
	// sheet is empty for a text file.
	sheet string
	// key, if set, takes the place of the coordinates in finding the header.
	key *Key
}

func (o origin) file() textfile.File {
	return textfile.File{Path: o.AbsPath, Label: o.Source(), Encoding: o.Encoding, MaxBytes: maxFileBytes}
}

// section is where in the scenario the layer's keys go.
func (o origin) section() string {
	if o.Role == "" {
		return "the layer's section"
	}
	return o.Key()
}

func (o origin) lineWord() string {
	if o.sheet != "" {
		return "row"
	}
	return "line"
}

// fault takes line 0 for the file as a whole.
func (o origin) fault(line int, cause, remedy string) error {
	var places []string
	if o.sheet != "" {
		places = append(places, fmt.Sprintf("sheet %q", o.sheet))
	}
	if line > 0 {
		places = append(places, o.lineWord()+" "+strconv.Itoa(line))
	}
	return &problem.Input{File: o.Source(), Place: strings.Join(places, ", "), Cause: cause, Remedy: remedy}
}

// ReadPoints reads a delimited text file or an xlsx workbook, which it tells apart by content.
func ReadPoints(layer scenario.Layer) (*Points, error) {
	from := origin{Layer: layer}
	data, err := from.file().Bytes()
	if err != nil {
		return nil, err
	}
	return from.points(data)
}

func (o origin) points(data []byte) (*Points, error) {
	found, warnings, err := o.table(data)
	if err != nil {
		return nil, err
	}
	points, err := found.points()
	if err != nil {
		return nil, err
	}
	points.Warnings = append(points.Warnings, warnings...)
	return points, nil
}

func (o origin) table(data []byte) (found *table, warnings []string, err error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		found, err = o.workbookTable(data)
		return found, nil, err
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, nil, o.fault(0, "this is an old .xls workbook, or one with a password", "save it as .xlsx with no password, or as CSV")
	}
	text, guessed, err := o.file().Decode(data)
	if err != nil {
		return nil, nil, err
	}
	if guessed != "" {
		warnings = append(warnings, fmt.Sprintf(
			"%s is not UTF-8 and was read as %s; if its names look wrong, set encoding in %s", o.Source(), guessed, o.Key()))
	}
	// Macs may store an accent apart from its letter, which would make equal names differ.
	found, err = o.delimitedTable(norm.NFC.String(text))
	return found, warnings, err
}

// quote shortens a value for a message.
func quote(text string) string {
	if letters := []rune(text); len(letters) > 40 {
		text = string(letters[:37]) + "..."
	}
	return strconv.Quote(text)
}
