package workbook

import (
	"fmt"
	"math"
)

// expr is a formula with its value, so that a viewer that does not calculate shows the same figure.
type expr struct {
	formula string
	value   float64
	// isSum needs brackets inside a product.
	isSum bool
}

var zero, one = expr{formula: "0"}, expr{formula: "1", value: 1}

func (e expr) String() string {
	if e.isSum {
		return "(" + e.formula + ")"
	}
	return e.formula
}

// call writes any formula, and takes the caller's word for its value.
func call(value float64, format string, args ...expr) expr {
	texts := make([]any, len(args))
	for i, arg := range args {
		texts[i] = arg
	}
	return expr{formula: fmt.Sprintf(format, texts...), value: value}
}

func (e expr) plus(other expr) expr {
	if e == zero {
		return other
	}
	if other == zero {
		return e
	}
	return expr{e.formula + "+" + other.formula, e.value + other.value, true}
}

func (e expr) minus(others ...expr) expr {
	for _, other := range others {
		if other != zero {
			e = expr{e.formula + "-" + other.String(), e.value - other.value, true}
		}
	}
	return e
}

func (e expr) times(others ...expr) expr {
	for _, other := range others {
		e = call(e.value*other.value, "%s*%s", e, other)
	}
	return e
}

// over takes a cell or a sum.
func (e expr) over(divisor expr) expr { return call(e.value/divisor.value, "%s/%s", e, divisor) }

func (e expr) negated() expr { return call(-e.value, "-%s", e) }

func (e expr) orZero() expr { return expr{formula: "MAX(" + e.formula + ",0)", value: max(e.value, 0)} }

// compounded is (1 + e) to a power.
func (e expr) compounded(years expr) expr {
	return call(math.Pow(1+e.value, years.value), "%s^%s", one.plus(e), years)
}

// flag is 1 where a condition holds, and otherwise 0.
func flag(holds bool, condition string, args ...expr) expr {
	value := 0.0
	if holds {
		value = 1
	}
	return call(value, "IF("+condition+",1,0)", args...)
}

// series is neighbouring cells: those of a row, by year, or some of a column.
type series []expr

// at is 0 outside the series.
func (s series) at(t int) expr {
	if t < 0 || t >= len(s) {
		return zero
	}
	return s[t]
}

func (s series) span() expr {
	return expr{formula: s[0].formula + ":" + s[len(s)-1].formula}
}

func (s series) sum() expr {
	if len(s) <= 1 {
		return s.at(0)
	}
	var total float64
	for _, e := range s {
		total += e.value
	}
	return call(total, "SUM(%s)", s.span())
}

func (s series) sumProduct(weights series) expr {
	var total float64
	for t, e := range s {
		total += e.value * weights[t].value
	}
	return call(total, "SUMPRODUCT(%s,%s)", s.span(), weights.span())
}

// ledger lays out rows that have a label, a single figure, and a cell for each year.
type ledger struct {
	rows  [][]cell
	years int
}

const figureColumn, yearZeroColumn = 2, 3

// row starts a row, and returns its index.
func (l *ledger) row(label string, r role) int {
	cells := make([]cell, yearZeroColumn-1+l.years)
	for i := range cells {
		cells[i].role = r
	}
	cells[0] = text(label, r)
	l.rows = append(l.rows, cells)
	return len(l.rows) - 1
}

// set fills a cell, and returns a reference to it. An expr with no formula is an input.
func (l *ledger) set(row, column int, e expr, format string) expr {
	c := number(e.value, format, l.rows[row][0].role).from(e.formula)
	if e.formula == "" && c.role == plain {
		c.role = input
	}
	l.rows[row][column-1] = c
	if column == figureColumn {
		return expr{formula: fmt.Sprintf("$B$%d", firstRow+row), value: e.value}
	}
	return expr{formula: address(column, firstRow+row), value: e.value}
}

func (l *ledger) figure(label, format string, e expr) expr {
	return l.set(l.row(label, plain), figureColumn, e, format)
}

func (l *ledger) given(label, format string, value float64) expr {
	return l.figure(label, format, expr{value: value})
}

// fill gives a row its years. A formula may use the row's own year before.
func (l *ledger) fill(row int, format string, of func(t int, before expr) expr) series {
	var cells series
	for t := range l.years {
		cells = append(cells, l.set(row, yearZeroColumn+t, of(t, cells.at(t-1)), format))
	}
	return cells
}

func (l *ledger) line(label, format string, r role, of func(t int) expr) series {
	return l.fill(l.row(label, r), format, func(t int, _ expr) expr { return of(t) })
}
