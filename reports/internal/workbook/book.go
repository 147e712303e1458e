package workbook

import (
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/fuelshed/fuelshed/reports/internal/table"
)

// firstRow is where a body starts, under the title, the note and a blank line.
const firstRow = 4

// body is the cells of a sheet. Its first frozenRows and frozenColumns stay in view.
type body struct {
	rows                      [][]cell
	frozenRows, frozenColumns int
}

// cell is a value. With a formula, the value is what a viewer that does not calculate shows.
type cell struct {
	table.Cell
	formula string
	cellStyle
}

type cellStyle struct {
	role role
	// format is a number format. Text has none.
	format string
}

type role int

const (
	plain role = iota
	title
	note
	heading
	section
	strong
	input
)

func text(value string, r role) cell {
	return cell{Cell: table.Cell{Kind: table.Text, Text: value}, cellStyle: cellStyle{role: r}}
}

func number(value float64, format string, r role) cell {
	return cell{Cell: table.Cell{Kind: table.Number, Number: value}, cellStyle: cellStyle{r, format}}
}

func (c cell) from(formula string) cell {
	c.formula = formula
	return c
}

type book struct {
	file   *excelize.File
	styles map[cellStyle]int
}

// add streams the sheet, since only a stream keeps a number beside its formula.
func (b *book) add(s sheet, content body) error {
	if _, err := b.file.NewSheet(s.name); err != nil {
		return err
	}
	err := errors.Join(
		b.file.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		b.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.file.SetPageLayout(s.name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)}))
	if err != nil {
		return err
	}
	stream, err := b.file.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	if err := layOut(stream, content); err != nil {
		return err
	}
	for i, row := range append([][]cell{{text(s.name, title)}, {text(s.note, note)}, nil}, content.rows...) {
		if err := b.writeRow(stream, i+1, row); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func layOut(stream *excelize.StreamWriter, content body) error {
	const narrowest, widest = 13, 90
	var widths []int
	for _, row := range content.rows {
		for i, c := range row {
			if i == len(widths) {
				widths = append(widths, narrowest)
			}
			widths[i] = min(max(widths[i], c.width()), widest)
		}
	}
	for i, width := range widths {
		if err := stream.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return err
		}
	}
	if content.frozenRows == 0 {
		return nil
	}
	frozen := firstRow - 1 + content.frozenRows
	panes := excelize.Panes{Freeze: true, XSplit: content.frozenColumns, YSplit: frozen, TopLeftCell: address(content.frozenColumns+1, frozen+1), ActivePane: "bottomLeft"}
	if content.frozenColumns > 0 {
		panes.ActivePane = "bottomRight"
	}
	return stream.SetPanes(&panes)
}

// width is in characters. A long heading wraps onto two lines.
func (c cell) width() int {
	const margin, timeWidth, longHeading = 3, 16, 20
	switch {
	case c.Kind == table.Number:
		return len(widestText(c.Number)) + margin
	case c.Kind == table.Time:
		return timeWidth + margin
	case c.role == heading && len(c.Text) > longHeading && strings.Contains(c.Text, " "):
		return utf8.RuneCountInString(c.Text)/2 + 2*margin
	case c.role == heading:
		return utf8.RuneCountInString(c.Text) + 2*margin
	}
	return utf8.RuneCountInString(c.Text) + margin
}

func (b *book) writeRow(stream *excelize.StreamWriter, row int, cells []cell) error {
	values := make([]any, len(cells))
	for i, c := range cells {
		style, err := b.style(c.cellStyle)
		if err != nil {
			return err
		}
		out := excelize.Cell{StyleID: style, Formula: c.formula}
		switch c.Kind {
		case table.Text:
			out.Value = c.Text
		case table.Number:
			out.Value = c.Number
		case table.Time:
			out.Value = c.Time
		}
		values[i] = out
	}
	var options excelize.RowOpts
	if len(cells) > 0 && cells[0].role == heading {
		options.Height = 32
	}
	return stream.SetRow(address(1, row), values, options)
}

func (b *book) style(l cellStyle) (int, error) {
	if id, made := b.styles[l]; made {
		return id, nil
	}
	style := excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: 11},
		Alignment: &excelize.Alignment{Horizontal: "left", Vertical: "center", Indent: 1, WrapText: true},
		Border:    []excelize.Border{{Type: "bottom", Color: "E1E5E2", Style: 1}},
	}
	if l.format != "" {
		style.CustomNumFmt, style.Alignment.Horizontal = &l.format, "right"
	}
	switch l.role {
	case title:
		style.Font.Bold, style.Font.Size, style.Font.Color = true, 16, "1F5C45"
		style.Border, style.Alignment.WrapText = nil, false
	case note:
		style.Font.Color = "5C6763"
		style.Border, style.Alignment.WrapText = nil, false
	case heading:
		style.Font.Bold, style.Font.Color = true, "FFFFFF"
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F5C45"}}
	case section:
		style.Font.Bold, style.Font.Color = true, "1F5C45"
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E4EFE9"}}
	case strong:
		style.Font.Bold = true
	case input:
		style.Font.Color = "1747C4"
	}
	id, err := b.file.NewStyle(&style)
	b.styles[l] = id
	return id, err
}

// address names a cell, as in "B7". Both numbers count from 1.
func address(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column, row)
	return name
}
