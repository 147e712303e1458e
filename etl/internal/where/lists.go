package where

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// roundNumbers is a list such as "20000,110000", which only looks like a number with a decimal comma.
var roundNumbers = regexp.MustCompile(`^\s*[1-9]\d+00(,\s*[1-9]\d+00)+\s*$`)

func isCommaList(v value) bool {
	return v.column != nil && !v.column.DecimalComma && roundNumbers.MatchString(v.text)
}

// members splits a field that holds a list of numbers, as OpenStreetMap's "110000;20000" or an array's "{1,2}".
// It is nil for any other value.
func (e *evaluation) members(v value) []string {
	if v.column == nil {
		return nil
	}
	list, separators := strings.TrimSpace(v.text), ";|"
	if inner := strings.Trim(list, "{}[]"); len(inner) == len(list)-2 {
		list, separators = inner, ","
	} else if isCommaList(v) {
		separators = ","
	} else if !strings.ContainsAny(list, separators) {
		return nil
	}
	members := strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune(separators, r) })
	for i, member := range members {
		members[i] = strings.Trim(member, `" `)
	}
	if len(members) == 0 || slices.ContainsFunc(members, func(member string) bool {
		_, err := v.column.ParseNumber(member)
		return err != nil
	}) {
		return nil
	}
	return members
}

// takeApart asks for the row to be tried with each member of a list in turn, and reports whether v is such a list.
func (e *evaluation) takeApart(v value) bool {
	members := e.members(v)
	if members != nil && e.list == nil {
		e.list = &list{field: v.field, members: members}
	}
	return members != nil
}

// wantsMember is takeApart for a list that is compared with a number in quotes.
func (e *evaluation) wantsMember(v, other value) bool {
	if e.members(v) == nil {
		return false
	}
	_, isNumber := e.tryNumber(other)
	return isNumber && e.takeApart(v)
}

type list struct {
	field   int
	members []string
}

// holdsForAny is true if a condition holds with one member in place of each list. So NOT means that none does.
func (e *evaluation) holdsForAny(condition expression, values []*string) value {
	inner := evaluation{columns: e.columns, values: values}
	result := inner.truth(condition(&inner))
	if inner.list == nil {
		e.loose, e.partly, e.err = cmp.Or(e.loose, inner.loose), cmp.Or(e.partly, inner.partly), cmp.Or(e.err, inner.err)
		return result
	}
	var results []value
	for _, member := range inner.list.members {
		one := slices.Clone(values)
		one[inner.list.field] = &member
		results = append(results, e.holdsForAny(condition, one))
	}
	if slices.Contains(results, yes) && slices.Contains(results, no) {
		e.partly = cmp.Or(e.partly, *values[inner.list.field])
	}
	return truth(slices.Contains(results, yes))
}

func leadingDigits(text string) int {
	text = strings.TrimSpace(text)
	return len(text) - len(strings.TrimLeft(text, "0123456789"))
}

// misorders reports whether the alphabet would put two texts in another order than their numbers, as "66 kV" after "110".
func (e *evaluation) misorders(a, b value) bool {
	isStatedNumber := func(v value) bool {
		_, isNumber := e.tryNumber(v)
		return isNumber && v.column == nil
	}
	x, y := leadingDigits(a.text), leadingDigits(b.text)
	return x != y && (min(x, y) > 0 || isStatedNumber(a) || isStatedNumber(b))
}
