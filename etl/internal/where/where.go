// Package where parses and applies a layer's filter, a condition in the manner of SQL.
//
// The text never reaches GDAL or PostgreSQL. So it can do nothing but pick rows, and it means the same on every format.
package where

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// Column says how to read one of a filter's fields.
type Column struct {
	// Numeric is true if the source types the field as a number.
	Numeric bool
	// DecimalComma is true if the scenario states that mark.
	DecimalComma bool
	// ParseNumber reads a value as a number, or as NaN if it stands for none.
	ParseNumber func(text string) (float64, error)
}

// Filter is a parsed condition.
type Filter struct {
	// Fields lists the names that the condition uses.
	Fields []string
	// Loose is the first pair of texts that Match took for equal though they differ in case or spaces.
	Loose string
	// Partly is the first list of numbers that passed by only some of its members.
	Partly string
	root   expression
}

// Parse reads a condition. Its errors are *problem.Input.
func Parse(text string) (*Filter, error) {
	tokens, err := lex(text)
	if err != nil {
		return nil, err
	}
	p := parser{tokens: tokens}
	root := p.condition()
	if p.peek().kind != endToken {
		p.unexpected()
	}
	if p.err != nil {
		return nil, p.err
	}
	return &Filter{Fields: p.fields, root: root}, nil
}

// Match reports whether the condition is true of a row. As in SQL, a comparison with NULL is not.
// A list of numbers passes if one of them does. Both slices follow the order of Fields, and nil is NULL.
func (f *Filter) Match(columns []Column, values []*string) (bool, error) {
	e := evaluation{columns: columns}
	result := e.holdsForAny(f.root, values)
	f.Loose, f.Partly = cmp.Or(f.Loose, e.loose), cmp.Or(f.Partly, e.partly)
	return result == yes, e.err
}

func (p *parser) field(name string) expression {
	index := slices.Index(p.fields, name)
	if index < 0 {
		index, p.fields = len(p.fields), append(p.fields, name)
	}
	return func(e *evaluation) value { return e.field(index) }
}

func syntaxFault(format, detail string) error {
	return &problem.Input{
		Cause:  fmt.Sprintf(format, detail),
		Remedy: `where is one condition on the layer's fields, as in "kv <= 220 and kind in ('a', 'b')"`,
	}
}
