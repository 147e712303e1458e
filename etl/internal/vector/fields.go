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
)

// bind finds each named field among a source's columns: exactly if it can, and else in any case.
func (s *Set) bind(columns []string, numeric func(column int) bool) ([]int, error) {
	positions := make([]int, len(s.fields))
	for i, named := range s.fields {
		var found []int
		for j, column := range columns {
			if column == named.name {
				found = []int{j}
				break
			}
			if named.isSpelt(column) {
				found = append(found, j)
			}
		}
		if len(found) != 1 {
			remedy := "name one of them exactly"
			if named.key == "where" {
				remedy += ", and put text in single quotes"
			}
			return nil, &problem.Input{Cause: fmt.Sprintf("%s names %q, but the fields are %q", named.key, named.name, columns), Remedy: remedy}
		}
		positions[i], s.fields[i].numeric = found[0], numeric(found[0])
	}
	return positions, nil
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
		if !named.numeric {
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
	s.prepareNumbers()
	if s.filter == nil || len(s.Features) == 0 {
		return nil
	}
	columns := make([]where.Column, len(s.fields))
	for i, named := range s.fields {
		columns[i] = where.Column{Numeric: named.numeric, ParseNumber: named.parse}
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
		return &problem.Input{
			Cause:  fmt.Sprintf("where = %q picks none of its %d features%s", s.layer.Where, len(s.Features), s.examples()),
			Remedy: "check the values, and their letter case",
		}
	}
	if s.filter.Loose != "" {
		s.warn("where took " + s.filter.Loose + ", as = ignores letter case and outer spaces; like does not")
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
