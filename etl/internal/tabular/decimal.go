package tabular

import (
	"fmt"
	"math"
	"slices"
)

type sighting struct {
	line int
	text string
}

// evidence holds the first number seen that proves each decimal mark.
type evidence struct {
	point, comma sighting
}

func (e *evidence) note(proves mark, seen sighting) {
	if proves == '.' && e.point.text == "" {
		e.point = seen
	}
	if proves == ',' && e.comma.text == "" {
		e.comma = seen
	}
}

func (e *evidence) add(more evidence) {
	e.note('.', more.point)
	e.note(',', more.comma)
}

func (e evidence) mixed() bool { return e.point.text != "" && e.comma.text != "" }

// provenMark is 0 where the evidence is absent or mixed.
func (e evidence) provenMark() mark {
	switch {
	case e.mixed():
	case e.point.text != "":
		return '.'
	case e.comma.text != "":
		return ','
	}
	return 0
}

// numberReader reads numbers that share one decimal mark: a column, or a whole matrix.
type numberReader struct {
	origin
	// what begins each message, as in `column "tonnes"`.
	what    string
	decimal mark
	// borrowed says that the mark comes from other numbers in the file.
	borrowed bool
}

// numbers takes the decimal mark from the scenario, else from the numbers themselves,
// else from the rest of the file.
func (o origin) numbers(what string, own, wholeFile evidence) (numberReader, error) {
	reader := numberReader{origin: o, what: what}
	switch {
	case o.Decimal != "":
		reader.decimal = mark(o.Decimal[0])
	case own.mixed():
		first, second := own.point, own.comma
		if second.line < first.line {
			first, second = second, first
		}
		return reader, o.fault(second.line,
			fmt.Sprintf("%s has %s here but %s on %s %d, which take different decimal marks", what, quote(second.text), quote(first.text), o.lineWord(), first.line),
			"write all its numbers in one way")
	case own.provenMark() != 0:
		reader.decimal = own.provenMark()
	default:
		reader.decimal, reader.borrowed = wholeFile.provenMark(), true
	}
	return reader, nil
}

// read returns NaN where there is no value.
func (r numberReader) read(line int, c cell) (float64, error) {
	if hasNoValue(c.text) {
		return math.NaN(), nil
	}
	n, ok := scanNumeral(c.text)
	decimal := r.decimal
	switch {
	case !ok:
		return 0, r.notANumber(line, c.text)
	case c.stored:
		decimal = '.'
	case n.ambiguous && decimal == 0:
		asPoint, _ := n.value('.')
		asComma, _ := n.value(',')
		return 0, r.fault(line,
			fmt.Sprintf("%s has %s, which may mean %s or %s, and the file does not show which", r.what, quote(c.text), spell(asPoint), spell(asComma)),
			fmt.Sprintf(`set decimal = "." for the first or decimal = "," for the second in %s`, r.section()))
	case n.proves != 0 && r.Decimal != "" && n.proves != decimal:
		return 0, r.fault(line, fmt.Sprintf("%s has %s, which does not go with decimal = %q", r.what, quote(c.text), r.Decimal),
			fmt.Sprintf("correct the number, or decimal in %s", r.section()))
	}
	value, finite := n.value(decimal)
	if !finite {
		return 0, r.notANumber(line, c.text)
	}
	return value, nil
}

// readData also knows the layer's mark for no data.
func (r numberReader) readData(line int, c cell) (float64, error) {
	value, err := r.read(line, c)
	if slices.Contains(r.NoDataValues(), value) {
		value = math.NaN()
	}
	return value, err
}

func (r numberReader) notANumber(line int, text string) error {
	return r.fault(line, fmt.Sprintf("%s has %s, which is not a number", r.what, quote(text)), "write the number alone, with no unit, or leave it empty")
}
