package vector

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const joinKey = "join.on"

// joining is the state of a Set whose features get columns from a table.
type joining struct {
	// rowsOf lists the table's rows by code.
	rowsOf map[string][]int
	// met holds the codes of the features, whether or not they pass the filter.
	met map[string]bool
}

var wholeNumber = regexp.MustCompile(`^0*(\d+)(?:\.0*)?$`)

// plainCode drops what a spreadsheet or a numeric column loses of a code, so that 1001 finds "01001".
func plainCode(code string) string {
	if digits := wholeNumber.FindStringSubmatch(code); digits != nil {
		return digits[1]
	}
	return strings.ToLower(code)
}

// joinRows gives each feature the values of its row. One with several rows is repeated, for the filter to choose among them.
func (s *Set) joinRows() error {
	table, join := s.target.Joined, s.layer.Join
	if table == nil {
		return nil
	}
	key := field{key: joinKey, name: cmp.Or(join.Column, join.On)}
	column := key.among(table.Columns)
	if len(column) != 1 {
		return &problem.Input{
			Cause:  fmt.Sprintf("join needs the column %q, but %s has %q", key.name, join.Path, table.Columns),
			Remedy: "set column in join to the table's name for the code",
		}
	}
	s.joining = joining{rowsOf: map[string][]int{}, met: map[string]bool{}}
	spellings := map[string][]string{}
	for i, row := range table.Rows {
		if row[column[0]] == nil || strings.TrimSpace(*row[column[0]]) == "" {
			continue
		}
		code := strings.TrimSpace(*row[column[0]])
		if s.rowsOf[code] == nil {
			spellings[plainCode(code)] = append(spellings[plainCode(code)], code)
		}
		s.rowsOf[code] = append(s.rowsOf[code], i)
	}
	var joined []Feature
	for _, f := range s.Features {
		if code := s.Text(f, join.On); code != nil {
			if alike := spellings[plainCode(*code)]; len(alike) == 1 {
				code = &alike[0]
			}
			f.code, s.met[*code] = *code, true
		}
		if s.rowsOf[f.code] == nil {
			joined = append(joined, f)
		}
		for _, row := range s.rowsOf[f.code] {
			f.values = slices.Clone(f.values)
			for i, named := range s.fields {
				if named.joined > 0 {
					f.values[i] = table.Rows[row][named.joined-1]
				}
			}
			joined = append(joined, f)
		}
	}
	s.Features = joined
	return nil
}

// checkOneRowEach comes after the filter.
func (s *Set) checkOneRowEach() error {
	for i := 1; i < len(s.Features) && s.target.Joined != nil; i++ {
		if f := s.Features[i]; f.Number == s.Features[i-1].Number {
			return s.Fault(f, fmt.Sprintf("%s has several rows for its code %q", s.layer.Join.Path, f.code),
				`pick one with where, which sees the table's columns, as in where = "year = 2030"; or add the rows up`)
		}
	}
	return nil
}

// finishJoin accounts for the features and the rows that found no partner.
func (s *Set) finishJoin(parts []*Set) error {
	if s.target.Joined == nil || len(s.Features) == 0 {
		return nil
	}
	unmet := maps.Clone(s.rowsOf)
	for _, part := range parts {
		maps.DeleteFunc(unmet, func(code string, _ []int) bool { return part.met[code] })
	}
	var rowless []string
	for _, f := range s.Features {
		if s.rowsOf[f.code] == nil {
			rowless = append(rowless, f.code)
		}
	}
	some := func(codes []string) string { return fmt.Sprintf("%.30q", codes[:min(len(codes), 3)]) }
	table, spare := s.layer.Join.Path, slices.Sorted(maps.Keys(unmet))
	if len(rowless) == len(s.Features) {
		return &problem.Input{
			Cause:  fmt.Sprintf("none of its codes, such as %s, is in %s, which has %s", some(rowless), table, some(spare)),
			Remedy: "check on and column in join",
		}
	}
	if rowless != nil {
		s.warn(fmt.Sprintf("%s has no row for %s, with codes such as %s", table, figure.Count(len(rowless), "feature"), some(rowless)))
	}
	if spare != nil {
		s.warn(fmt.Sprintf("no feature matches %s of %s, such as %s, so those rows count for nothing", figure.Count(len(spare), "code"), table, some(spare)))
	}
	s.mergeSharedTotals()
	return nil
}

// mergeSharedTotals makes one feature of those that share a row's total, as the islands of a county do, so that it counts once.
func (s *Set) mergeSharedTotals() {
	amount := s.index(cmp.Or(s.layer.DemandField, s.layer.Field))
	if amount < 0 || s.fields[amount].joined == 0 || !s.layer.HoldsTotals() {
		return
	}
	var merged []Feature
	position, sharing := map[string]int{}, map[int][]*Kept{}
	for _, f := range s.Features {
		at, seen := position[f.code]
		if !seen || s.rowsOf[f.code] == nil {
			position[f.code], merged = len(merged), append(merged, f)
			continue
		}
		sharing[at] = append(sharing[at], f.Shape)
	}
	for at, others := range sharing {
		all := merged[at].Shape.Read()
		for _, other := range others {
			shape := other.Read()
			all = Shape{append(all.Points, shape.Points...), append(all.Lines, shape.Lines...), append(all.Polygons, shape.Polygons...)}
		}
		merged[at].Shape = s.keep(all)
	}
	if repeats := len(s.Features) - len(merged); repeats > 0 {
		s.warn("merged " + figure.Count(repeats, "feature") + " with another of the same code, so that each row's total counts once")
	}
	s.Features = merged
}

// withoutJoinedKeys hides from the reader of a table of points the columns that it may not have.
func withoutJoinedKeys(layer scenario.Layer) scenario.Layer {
	if layer.Join != nil {
		layer.Field, layer.DemandField, layer.SiteField, layer.NameField = "", "", "", ""
	}
	return layer
}
