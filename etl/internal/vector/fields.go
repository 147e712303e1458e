package vector

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/fuelshed/fuelshed/etl/internal/tabular"
	"github.com/fuelshed/fuelshed/etl/internal/where"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/textfile"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// absent is the position of a field that is not one of the source's own columns.
const absent = -1

// bind finds each named field among a source's columns, its tags, or the columns of the joined table.
func (s *Set) bind(columns []string, numeric func(column int) bool) ([]int, error) {
	s.columns = columns
	positions := make([]int, len(s.fields))
	tags := slices.Index(columns, otherTags)
	for i := range s.fields {
		named := &s.fields[i]
		found := named.among(columns)
		var joined []int
		if s.target.Joined != nil && named.key != "" && !named.isSpelt(s.layer.Join.On) {
			joined = named.among(s.target.Joined.Columns)
		}
		switch positions[i] = absent; {
		case len(found) == 1 && (joined == nil || named.key == "name_field"):
			positions[i], named.numeric = found[0], numeric(found[0])
		case found != nil && joined != nil:
			return nil, &problem.Input{Cause: fmt.Sprintf("%s names %q, which both it and %s have", named.key, named.name, s.layer.Join.Path), Remedy: "rename the table's column"}
		case len(joined) == 1:
			named.joined, named.numeric = joined[0]+1, s.target.Joined.Numeric[joined[0]]
		case found == nil && tags >= 0:
			positions[i], named.inTags = tags, true
		case named.key != "":
			return nil, s.noField(*named)
		}
	}
	return positions, nil
}

func (s *Set) noField(named field) error {
	columns, remedy := s.columns, "name one of them exactly"
	if s.target.Joined != nil && named.key != joinKey {
		columns = slices.Concat(columns, s.target.Joined.Columns)
	}
	if named.key == "where" {
		remedy += ", and put text in single quotes"
	}
	return &problem.Input{Cause: fmt.Sprintf("%s names %q, but the fields are %q", named.key, named.name, columns), Remedy: remedy}
}

// among lists the columns that are the field: the one spelt exactly, or else those in any letter case.
func (f field) among(columns []string) (found []int) {
	if exact := slices.Index(columns, f.name); exact >= 0 {
		return []int{exact}
	}
	for i, column := range columns {
		if f.isSpelt(column) {
			found = append(found, i)
		}
	}
	return found
}

// pick takes the values of a row at the positions that bind gave.
func pick(row []*string, positions []int) []*string {
	values := make([]*string, len(positions))
	for i, position := range positions {
		if position != absent {
			values[i] = row[position]
		}
	}
	return values
}

func (f field) isSpelt(column string) bool {
	return strings.EqualFold(norm.NFC.String(strings.TrimSpace(column)), norm.NFC.String(f.name))
}

// decodeText turns the fields of features into UTF-8. One guess serves all of them, as a name alone says little.
func (s *Set) decodeText(features []Feature, encoding string) error {
	var undecoded []*string
	var sample bytes.Buffer
	for _, f := range features {
		for _, value := range f.values {
			if value != nil && (!utf8.ValidString(*value) || encoding != "" && utf8.RuneCountInString(*value) < len(*value)) {
				undecoded = append(undecoded, value)
				sample.WriteString(*value + "\n")
			}
		}
	}
	if encoding == "" && undecoded != nil {
		if _, encoding, _ = textfile.Decode(sample.Bytes(), ""); encoding != "" {
			s.warnOfGuess(encoding)
		}
	}
	for _, value := range undecoded {
		decoded, _, err := textfile.Decode([]byte(*value), encoding)
		if err != nil {
			return &problem.Input{
				Cause:  fmt.Sprintf("the text %.40q is not in %s", *value, cmp.Or(encoding, "UTF-8")),
				Remedy: `retype it, or set encoding to the true one, such as "windows-1252"`,
			}
		}
		*value = decoded
	}
	return nil
}

func (s *Set) warnOfGuess(encoding string) {
	s.warn("its text is not UTF-8, and was read as " + encoding + "; if names look wrong, set encoding")
}

func (s *Set) prepareNumbers() {
	for i, named := range s.fields {
		s.fields[i].parse = func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }
		if !named.numeric && named.key != "" {
			s.fields[i].parse = tabular.NumberParser(s.column(i), s.layer.Decimal)
		}
	}
}

func (s *Set) column(index int) []string {
	var texts []string
	for _, f := range s.Features {
		if f.values[index] != nil {
			texts = append(texts, *f.values[index])
		}
	}
	return texts
}

// applyFilter comes once every feature has been read.
func (s *Set) applyFilter() error {
	s.readTags()
	if err := s.joinRows(); err != nil {
		return err
	}
	s.prepareNumbers()
	if err := s.applyWhere(); err != nil {
		return err
	}
	if s.layer.Role == scenario.RoleRoads {
		s.keepTruckWays()
	}
	return s.checkOneRowEach()
}

func (s *Set) applyWhere() error {
	if s.filter == nil || len(s.Features) == 0 {
		return nil
	}
	columns := make([]where.Column, len(s.fields))
	for i, named := range s.fields {
		columns[i] = where.Column{Numeric: named.numeric, DecimalComma: s.layer.Decimal == ",", ParseNumber: named.parse}
	}
	var kept []Feature
	for _, f := range s.Features {
		matches, err := s.filter.Match(columns, f.values)
		if err != nil {
			return s.at(f, err)
		}
		if matches {
			kept = append(kept, f)
		}
	}
	if kept == nil {
		s.nonePicked = &problem.Input{
			Cause:  fmt.Sprintf("where = %q picks none of its %d features%s", s.layer.Where, len(s.Features), s.examples()),
			Remedy: "check the values, and their letter case",
		}
	}
	if s.filter.Loose != "" {
		s.warn("where took " + s.filter.Loose + ", as = ignores letter case and outer spaces; like does not")
	}
	if s.filter.Partly != "" {
		s.warn(fmt.Sprintf("where took a list such as %.40q to pass if one of its numbers does", s.filter.Partly))
	}
	s.Features = kept
	return nil
}

// examples shows what the filter's first field holds.
func (s *Set) examples() string {
	if len(s.filter.Fields) == 0 {
		return ""
	}
	distinct := map[string]bool{}
	for _, text := range s.column(0) {
		distinct[text] = true
	}
	texts := slices.Sorted(maps.Keys(distinct))
	return fmt.Sprintf(" (%s holds values such as %.30q)", s.fields[0].name, texts[:min(len(texts), 12)])
}
