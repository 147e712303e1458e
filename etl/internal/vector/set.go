// Package vector reads the features of a file or a table, in the grid's system, with the fields that a layer names.
package vector

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/where"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Target is the system that features are wanted in.
type Target struct {
	SRID int
	CRS  gdal.CRS
	// Area is the grid's, or nil before there is a grid.
	Area  *grid.Bounds
	Spool *Spool
	// Joined is the table of the layer's join, if it has one.
	Joined *gdal.Table
}

// Set is the features of a layer that pass its filter. What a reader returns is one source's, until Combine.
type Set struct {
	Format string
	// File names the source in faults, if it is one of several.
	File string
	// CRS is one of Systems, which are those that its sources are in.
	CRS      gdal.CRS
	Systems  []gdal.CRS
	Features []Feature
	// Warnings do not name the source, and FileWarnings do.
	Warnings, FileWarnings []string

	layer  scenario.Layer
	target Target
	filter *where.Filter
	// fields are those that the scenario names, the filter's first.
	fields []field
	// noun is what a message calls a feature before its Number.
	noun string
	// unplaced counts the features that lost their geometry in reprojection.
	unplaced int
	// columns are all that the source has.
	columns []string
	// nonePicked says why no feature is left. It is a fault only if no other source has any.
	nonePicked error
	namedXY    bool
	joining
	ways
}

// Feature is a row of a source.
type Feature struct {
	Number int
	Shape  *Kept
	values []*string
	// code is what joins it to a table.
	code string
	// from is its own source, in a Set that has several.
	from *Set
}

type field struct {
	// key is the scenario's key that names the field. It is empty for one that is read only if the source has it.
	key, name string
	numeric   bool
	// joined is the field's column in the joined table, counted from 1, and inTags says that it is a tag of OpenStreetMap's.
	joined int
	inTags bool
	parse  func(string) (float64, error)
}

// Long edges are split, since what is straight in one system bends in another: by some 35 m over these lengths.
const (
	maxEdgeDegrees = 0.5
	maxEdgeM       = 50_000
)

func maxEdge(inDegrees bool) float64 {
	if inDegrees {
		return maxEdgeDegrees
	}
	return maxEdgeM
}

func newSet(layer scenario.Layer, target Target) (*Set, error) {
	s := &Set{layer: layer, target: target, noun: "feature"}
	if strings.TrimSpace(layer.Where) != "" {
		var err error
		if s.filter, err = where.Parse(layer.Where); err != nil {
			return nil, err
		}
		for _, name := range s.filter.Fields {
			s.fields = append(s.fields, field{key: "where", name: name})
		}
	}
	for _, named := range []field{
		{key: "field", name: layer.Field}, {key: "name_field", name: layer.NameField},
		{key: "demand_field", name: layer.DemandField}, {key: "site_field", name: layer.SiteField},
		{key: "x_field", name: layer.XField}, {key: "y_field", name: layer.YField},
		{key: "level_field", name: layer.LevelField}, {key: "area_km2_field", name: layer.AreaKM2Field},
	} {
		if named.name != "" {
			s.fields = append(s.fields, named)
		}
	}
	if layer.Join != nil {
		s.fields = append(s.fields, field{key: joinKey, name: layer.Join.On})
	}
	if layer.Role == scenario.RoleRoads {
		for _, name := range wayTags {
			s.fields = append(s.fields, field{name: name})
		}
	}
	return s, nil
}

// useSystem settles the source's coordinate system, given the one that it declares.
func (s *Set) useSystem(ctx context.Context, declared gdal.CRS) (inDegrees bool, err error) {
	if s.CRS, err = gdal.ChooseCRS(s.layer.CRS, declared); err != nil {
		return false, err
	}
	s.noteSystem(s.CRS)
	return s.CRS.InDegrees(ctx)
}

func (s *Set) noteSystem(system gdal.CRS) {
	if !slices.Contains(s.Systems, system) {
		s.Systems = append(s.Systems, system)
	}
}

func (s *Set) keep(shape Shape) *Kept { return s.target.Spool.Keep(shape) }

func (s *Set) sourceOf(f Feature) *Set { return cmp.Or(f.from, s) }

// Fault is an error that names a feature.
func (s *Set) Fault(f Feature, cause, remedy string) error {
	return &problem.Input{Place: s.place(f), Cause: cause, Remedy: remedy}
}

func (s *Set) place(f Feature) string {
	s = s.sourceOf(f)
	return strings.TrimPrefix(fmt.Sprintf("%s, %s %d", s.File, s.noun, f.Number), ", ")
}

func (s *Set) at(f Feature, err error) error {
	if input, ok := errors.AsType[*problem.Input](err); ok {
		return s.Fault(f, input.Cause, input.Remedy)
	}
	return err
}

func (s *Set) warn(text string) {
	if !slices.Contains(s.Warnings, text) {
		s.Warnings = append(s.Warnings, text)
	}
}

func (s *Set) index(name string) int {
	return slices.IndexFunc(s.fields, func(f field) bool { return f.name == name })
}

// Text is a feature's value in a field that the layer names. It is nil if blank, or if name is empty.
func (s *Set) Text(f Feature, name string) *string {
	s = s.sourceOf(f)
	text := s.trimmed(f, name)
	if text != nil && s.fields[s.index(name)].numeric && strings.Contains(*text, ".") {
		if number, err := strconv.ParseFloat(*text, 64); err == nil {
			return new(strconv.FormatFloat(number, 'f', -1, 64))
		}
	}
	return text
}

func (s *Set) trimmed(f Feature, name string) *string {
	i := s.index(name)
	if i < 0 || f.values[i] == nil {
		return nil
	}
	text := norm.NFC.String(strings.TrimSpace(strings.ReplaceAll(*f.values[i], "\x00", "")))
	switch text {
	case "":
		return nil
	case *f.values[i]:
		return f.values[i]
	}
	return new(text)
}

// Number is Text as a number. It is NaN where there is none, or the layer's nodata.
func (s *Set) Number(f Feature, name string) (float64, error) {
	s = s.sourceOf(f)
	text := s.trimmed(f, name)
	if text == nil {
		return math.NaN(), nil
	}
	number, err := s.fields[s.index(name)].parse(*text)
	if err != nil || math.IsInf(number, 0) {
		holder := fmt.Sprintf("field %q", name)
		if s.fields[s.index(name)].joined > 0 {
			holder = fmt.Sprintf("for the code %q, column %q of %s", f.code, name, s.layer.Join.Path)
		}
		return 0, s.Fault(f, fmt.Sprintf("%s holds %.40q, which is not clearly a number", holder, *text),
			`write the number alone, or set decimal = "," or "." if its decimal mark is ambiguous`)
	}
	if slices.Contains(s.layer.NoDataValues(), number) {
		return math.NaN(), nil
	}
	return number, nil
}

// Amount is Number times the layer's factor.
func (s *Set) Amount(f Feature, name string) (float64, error) {
	number, err := s.Number(f, name)
	return number * s.layer.AmountFactor(), err
}

// Bounds is the box around all features.
func (s *Set) Bounds() grid.Bounds {
	box := NoBounds()
	for _, f := range s.Features {
		box = Union(box, f.Shape.Bounds())
	}
	return box
}
