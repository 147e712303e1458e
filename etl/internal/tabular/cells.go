package tabular

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// inspectCells tells stored numbers from text. In the columns that must be numbers, it refuses
// a formula saved without its result, and a number that the spreadsheet has turned into a date.
func (t *table) inspectCells(book *excelize.File) error {
	var needed []int
	if t.key == nil {
		used, err := t.columns()
		if err != nil {
			return err
		}
		needed = append([]int{used.x, used.y}, used.amounts...)
	}
	sheet := openSheet{book: book, name: t.sheet, dateStyles: map[int]bool{}}
	for _, record := range t.rows {
		for column := range t.header.cells {
			address, err := excelize.CoordinatesToCellName(column+1, record.line)
			if err != nil {
				return t.damaged(err)
			}
			text := record.at(column).text
			value, err := strconv.ParseFloat(text, 64)
			stored := err == nil && sheet.isOfType(address, excelize.CellTypeUnset, excelize.CellTypeNumber)
			if stored {
				record.cells[column] = cell{text: spell(value), stored: true}
			}
			switch {
			case !slices.Contains(needed, column):
			case text == "" && sheet.isUncomputed(address):
				return t.fault(record.line, fmt.Sprintf("the formula in %s has no stored result", address),
					"open the workbook in a spreadsheet program and save it again")
			case stored && sheet.isDate(address):
				return t.fault(record.line, address+" holds a date or a time, where a number belongs",
					"format the cell as a number, and type its value again")
			}
		}
	}
	return nil
}

type openSheet struct {
	book       *excelize.File
	name       string
	dateStyles map[int]bool
}

func (s openSheet) isOfType(address string, types ...excelize.CellType) bool {
	found, err := s.book.GetCellType(s.name, address)
	return err == nil && slices.Contains(types, found)
}

// isUncomputed is false of an empty cell whose formula gave the text "".
func (s openSheet) isUncomputed(address string) bool {
	formula, _ := s.book.GetCellFormula(s.name, address)
	return formula != "" && !s.isOfType(address, excelize.CellTypeFormula)
}

// formatLiterals matches the parts of a number format that are shown as they are, and its colours.
var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func (s openSheet) isDate(address string) bool {
	id, _ := s.book.GetCellStyle(s.name, address)
	isDate, known := s.dateStyles[id]
	if known {
		return isDate
	}
	if style, err := s.book.GetStyle(id); err == nil {
		// These are the built-in formats for dates and times.
		isDate = style.NumFmt >= 14 && style.NumFmt <= 22 || style.NumFmt >= 45 && style.NumFmt <= 47
		if style.CustomNumFmt != nil {
			isDate = strings.ContainsAny(formatLiterals.ReplaceAllString(*style.CustomNumFmt, ""), "dmyhDMYH")
		}
	}
	s.dateStyles[id] = isDate
	return isDate
}
