package where

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

type valueKind int

const (
	nullKind valueKind = iota
	textKind
	numberKind
	truthKind
)

type value struct {
	kind   valueKind
	text   string
	number float64
	// column is where text came from, which decides its decimal mark. Without one, that is a point.
	column *Column
	field  int
}

var (
	null      = value{}
	yes       = value{kind: truthKind, text: "true", number: 1}
	no        = value{kind: truthKind, text: "false"}
	constants = map[string]value{"null": null, "true": yes, "false": no}
)

func number(n float64) value {
	if math.IsNaN(n) {
		return null
	}
	return value{kind: numberKind, text: strconv.FormatFloat(n, 'f', -1, 64), number: n}
}

func text(s string) value { return value{kind: textKind, text: s} }

func truth(holds bool) value {
	if holds {
		return yes
	}
	return no
}

// evaluation is the work on one row. It keeps the first value that could not be read.
type evaluation struct {
	columns []Column
	values  []*string
	loose   string
	// list is a field that was wanted as a number and holds several.
	list   *list
	partly string
	err    error
}

func (e *evaluation) field(index int) value {
	stored := e.values[index]
	if stored == nil {
		return null
	}
	if e.columns[index].Numeric {
		if parsed, err := strconv.ParseFloat(*stored, 64); err == nil {
			return number(parsed)
		}
	}
	return value{kind: textKind, text: *stored, column: &e.columns[index], field: index}
}

func (e *evaluation) fail(v value, wanted string) value {
	if e.err == nil {
		e.err = &problem.Input{
			Cause:  fmt.Sprintf("where takes %.40q for %s, and it is not clearly one", v.text, wanted),
			Remedy: "if the field holds text, test it with = or like and single quotes; else set decimal, correct the value, or leave it out first, as in x <> 'high' and x > 5",
		}
	}
	return null
}

func (e *evaluation) tryNumber(v value) (parsed float64, ok bool) {
	var err error
	switch {
	case v.kind != textKind:
		return v.number, true
	case isCommaList(v):
		return 0, false
	case v.column == nil:
		parsed, err = strconv.ParseFloat(strings.TrimSpace(v.text), 64)
	default:
		parsed, err = v.column.ParseNumber(v.text)
	}
	return parsed, err == nil
}

func (e *evaluation) numeric(v value) value {
	if v.kind == nullKind || strings.TrimSpace(v.text) == "" {
		return null
	}
	if parsed, ok := e.tryNumber(v); ok {
		return number(parsed)
	}
	if e.takeApart(v) {
		return null
	}
	return e.fail(v, "a number")
}

func (e *evaluation) truth(v value) value {
	switch word := strings.ToLower(strings.TrimSpace(v.text)); {
	case word == "":
		return null
	case slices.Contains([]string{"true", "t", "1", "yes"}, word):
		return yes
	case slices.Contains([]string{"false", "f", "0", "no"}, word):
		return no
	}
	return e.fail(v, "a truth value")
}

// compare orders two values as the stricter of their kinds. Texts compare in any letter case, as in GDAL's own SQL,
// and are ordered as numbers if both are, since a CSV file has no other kind of field.
func (e *evaluation) compare(a, b value, ordering bool) (order int, known bool) {
	switch max(a.kind, b.kind) {
	case truthKind:
		a, b = e.truth(a), e.truth(b)
	case numberKind:
		a, b = e.numeric(a), e.numeric(b)
	default:
		if e.wantsMember(a, b) || e.wantsMember(b, a) {
			return 0, false
		}
		if ordering {
			x, isX := e.tryNumber(a)
			if y, isY := e.tryNumber(b); isX && isY {
				return cmp.Compare(x, y), !math.IsNaN(x + y)
			} else if e.misorders(a, b) {
				if isX {
					a = b
				}
				e.fail(a, "a number")
			}
		}
		x, y := norm.NFC.String(a.text), norm.NFC.String(b.text)
		order = strings.Compare(strings.ToLower(strings.TrimSpace(x)), strings.ToLower(strings.TrimSpace(y)))
		if order == 0 && x != y {
			e.loose = fmt.Sprintf("%.40q for %.40q", x, y)
		}
		return order, true
	}
	return cmp.Compare(a.number, b.number), a != null && b != null
}
