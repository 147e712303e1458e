package tabular

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"
)

// maxUnzippedBytes also serves as the limit under which the library keeps sheets out of temporary files.
const maxUnzippedBytes = 256 << 20

func (o origin) workbookTable(data []byte) (found *table, err error) {
	// The library indexes by what a workbook claims of itself, and panics on some damaged ones.
	defer func() {
		if cause := recover(); cause != nil {
			found, err = nil, o.damaged(fmt.Errorf("%v", cause))
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnzippedBytes, UnzipXMLSizeLimit: maxUnzippedBytes})
	if err != nil {
		return nil, o.damaged(err)
	}
	defer book.Close()
	if found, err = o.chooseSheet(book); err != nil {
		return nil, err
	}
	return found, found.inspectCells(book)
}

func (o origin) damaged(cause error) error {
	return o.fault(0, fmt.Sprintf("this cannot be read as a workbook (%v)", cause),
		"it may be truncated or too large; save it again as .xlsx, or as CSV")
}

// chooseSheet takes the sheet that the layer names, or else the only visible one with coordinates.
func (o origin) chooseSheet(book *excelize.File) (*table, error) {
	var all row
	for _, name := range book.GetSheetList() {
		all.cells = append(all.cells, cell{text: name})
	}
	sheets := all.where(func(name string) bool {
		visible, _ := book.GetSheetVisible(name)
		return visible
	})
	if name := o.Layer.Layer; name != "" {
		if sheets = all.named(name); sheets == nil {
			return nil, o.fault(0, fmt.Sprintf("there is no sheet %s among %s", quote(name), all.list()),
				fmt.Sprintf("set layer in %s to one of them", o.Key()))
		}
	}
	var tables []*table
	var fullest []row
	var rivals row
	for _, sheet := range sheets {
		in := origin{Layer: o.Layer, sheet: all.cells[sheet].text, key: o.key}
		rows, err := sheetRows(book, in.sheet)
		if err != nil {
			return nil, in.damaged(err)
		}
		if found := in.sheetTable(rows); found != nil {
			tables, rivals.cells = append(tables, found), append(rivals.cells, all.cells[sheet])
		} else if len(rows) > len(fullest) {
			fullest, o.sheet = rows, in.sheet
		}
	}
	switch len(tables) {
	case 0:
		return nil, o.noHeader(fullest[:min(len(fullest), maxTitleRows)])
	case 1:
		return tables[0], nil
	}
	o.sheet = ""
	if o.key != nil {
		return nil, o.fault(0, "several sheets could be the table: "+rivals.list(), "set layer to one of them")
	}
	return nil, o.fault(0, "several sheets have coordinates: "+rivals.list(), fmt.Sprintf("set layer in %s to one of them", o.Key()))
}

func sheetRows(book *excelize.File, sheet string) ([]row, error) {
	// Streaming stops quietly at a sheet that is cut short. Asking for a cell parses all of it.
	if _, err := book.GetCellType(sheet, "A1"); err != nil {
		if strings.Contains(err.Error(), "not a worksheet") {
			return nil, nil // a chart
		}
		return nil, err
	}
	texts, err := book.GetRows(sheet)
	if err != nil {
		return nil, err
	}
	var rows []row
	for i, values := range texts {
		record := row{line: i + 1, cells: make([]cell, len(values))}
		for column, value := range values {
			record.cells[column].text = norm.NFC.String(trim(value))
		}
		if record.filled() > 0 {
			rows = append(rows, record)
		}
	}
	return rows, nil
}

func (o origin) sheetTable(rows []row) *table {
	for i, record := range rows[:min(len(rows), maxTitleRows)] {
		if found := o.tableUnder(record); found != nil {
			found.rows = rows[i+1:]
			return found
		}
	}
	return nil
}
