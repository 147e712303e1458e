package mip

import (
	"bufio"
	"io"
	"strconv"
)

// textWriter stops writing at its first error, which Flush returns.
type textWriter struct {
	*bufio.Writer
	err error
}

func newTextWriter(w io.Writer) *textWriter {
	return &textWriter{Writer: bufio.NewWriterSize(w, 1<<16)}
}

func (w *textWriter) text(parts ...string) {
	for _, part := range parts {
		_, w.err = w.WriteString(part)
	}
}

// number writes the shortest text that reads back as v.
func (w *textWriter) number(v float64) {
	_, w.err = w.Write(strconv.AppendFloat(w.AvailableBuffer(), v+0, 'g', -1, 64)) // adding 0 turns -0 into 0
}

func (w *textWriter) comments(mark string, lines []string) {
	for _, line := range lines {
		w.text(mark, " ", line, "\n")
	}
}

const objectiveName = "loss"

// WriteMPS writes the model as free-format MPS.
func (m *Model) WriteMPS(destination io.Writer) error {
	w := newTextWriter(destination)
	w.comments("*", m.Comments)
	// CBC takes a file for fixed-format unless its first line says otherwise. Other solvers ignore the word.
	w.text("NAME fuelshed FREE\nROWS\n N ", objectiveName, "\n")
	for _, row := range m.Rows {
		w.text(" ", string(row.Sense), " ", row.Name, "\n")
	}
	entry := func(first, second string, v float64) {
		w.text(" ", first, " ", second, " ")
		w.number(v)
		w.text("\n")
	}

	w.text("COLUMNS\n")
	starts, entries := m.byColumn()
	for c := 0; c < len(m.Columns) && w.err == nil; c++ {
		column := m.Columns[c]
		if column.Integer && (c == 0 || !m.Columns[c-1].Integer) {
			w.text(" MARKER 'MARKER' 'INTORG'\n")
		}
		entry(column.Name, objectiveName, column.Cost)
		for _, e := range entries[starts[c]:starts[c+1]] {
			entry(column.Name, m.Rows[e.row].Name, e.factor)
		}
		if column.Integer && (c == len(m.Columns)-1 || !m.Columns[c+1].Integer) {
			w.text(" MARKER 'MARKER' 'INTEND'\n")
		}
	}

	w.text("RHS\n")
	for _, row := range m.Rows {
		if row.Limit != 0 {
			entry("RHS", row.Name, row.Limit)
		}
	}
	w.text("BOUNDS\n")
	for _, column := range m.Columns {
		w.text(" UP BOUND ", column.Name, " 1\n")
	}
	w.text("ENDATA\n")
	return w.Flush()
}

type columnEntry struct {
	row    int
	factor float64
}

// byColumn transposes the rows: column c has entries[starts[c]:starts[c+1]].
func (m *Model) byColumn() (starts []int, entries []columnEntry) {
	next := make([]int, len(m.Columns)+2)
	for _, row := range m.Rows {
		for _, term := range row.Terms {
			next[term.Column+2]++
		}
	}
	for c := 1; c < len(next); c++ {
		next[c] += next[c-1]
	}
	entries = make([]columnEntry, next[len(next)-1])
	for r, row := range m.Rows {
		for _, term := range row.Terms {
			entries[next[term.Column+1]] = columnEntry{r, term.Factor}
			next[term.Column+1]++
		}
	}
	return next, entries
}

// WriteLP writes the model in CPLEX's LP format.
func (m *Model) WriteLP(destination io.Writer) error {
	w := newTextWriter(destination)
	// Some readers limit the length of a line.
	const termsPerLine = 4
	term := func(n, column int, factor float64) {
		if n > 0 && n%termsPerLine == 0 {
			w.text("\n  ")
		}
		if factor < 0 {
			w.text(" - ")
			factor = -factor
		} else {
			w.text(" + ")
		}
		w.number(factor)
		w.text(" ", m.Columns[column].Name)
	}

	w.comments(`\`, m.Comments)
	w.text("Minimize\n ", objectiveName, ":")
	for c, column := range m.Columns {
		term(c, c, column.Cost)
	}
	w.text("\nSubject To\n")
	relations := map[Sense]string{AtMost: " <= ", AtLeast: " >= ", Equal: " = "}
	for _, row := range m.Rows {
		w.text(" ", row.Name, ":")
		if len(row.Terms) == 0 {
			term(0, 0, 0)
		}
		for n, t := range row.Terms {
			term(n, t.Column, t.Factor)
		}
		w.text(relations[row.Sense])
		w.number(row.Limit)
		w.text("\n")
	}
	w.text("Bounds\n")
	for _, column := range m.Columns {
		if !column.Integer {
			w.text(" 0 <= ", column.Name, " <= 1\n")
		}
	}
	w.text("Binaries\n")
	for _, column := range m.Columns {
		if column.Integer {
			w.text(" ", column.Name, "\n")
		}
	}
	w.text("End\n")
	return w.Flush()
}
