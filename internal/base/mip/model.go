// Package mip holds a mixed-integer linear model, writes it as MPS or LP, and has HiGHS or CBC solve it.
// It knows nothing of plants or fuel.
package mip

// Model minimises the cost of its columns, each of which lies between 0 and 1.
// It must have at least one column.
type Model struct {
	// Comments head the file. Each is one short line of ASCII.
	Comments []string
	Columns  []Column
	Rows     []Row
}

// Column is a variable. Names are letters, digits and underscores, and never come from a user.
type Column struct {
	Name    string
	Cost    float64
	Integer bool
}

// Sense compares a row's sum with its limit. The values are the letters of MPS.
type Sense byte

// The senses of a row.
const (
	AtMost  Sense = 'L'
	AtLeast Sense = 'G'
	Equal   Sense = 'E'
)

// Row is a constraint. It has each column at most once.
type Row struct {
	Name  string
	Terms []Term
	Sense Sense
	Limit float64
}

// Term is a column, by index, times a factor.
type Term struct {
	Column int
	Factor float64
}

// AddColumn adds a column and returns its index.
func (m *Model) AddColumn(name string, cost float64, integer bool) int {
	m.Columns = append(m.Columns, Column{Name: name, Cost: cost, Integer: integer})
	return len(m.Columns) - 1
}

// AddRow adds a row, and takes ownership of its terms.
func (m *Model) AddRow(name string, terms []Term, sense Sense, limit float64) {
	m.Rows = append(m.Rows, Row{Name: name, Terms: terms, Sense: sense, Limit: limit})
}
