package vector

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/ewkb"
	"github.com/twpayne/go-geom/encoding/wkt"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/tabular"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// ErrNoShapes says that a table has no column of geometries.
var ErrNoShapes = errors.New("the table has no column of shapes")

var (
	shapeHeading = regexp.MustCompile(`(?i)^[\pL\d_ ]*(geom|geog|wkt|wkb|shape|location|coord|point|polygon)[\pL\d_ ]*$`)
	shapeText    = regexp.MustCompile(`(?i)^(?:SRID=(\d+)\s*;\s*)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*[ZM]*\s*(\(|EMPTY)`)
	shapeHex     = regexp.MustCompile(`^0[01][0-9A-Fa-f]{40}`)
)

// FromShapes reads a CSV file or a workbook that has a column of WKT, EWKT or hexadecimal EWKB, as PostGIS exports them.
func FromShapes(ctx context.Context, layer scenario.Layer, target Target) (*Set, error) {
	s, err := newSet(layer, target)
	if err != nil {
		return nil, err
	}
	table, err := tabular.ReadPlain(layer, tabular.Key{Matches: shapeHeading.MatchString})
	if input, ok := errors.AsType[*problem.Input](err); ok && input.Remedy == "" {
		return nil, ErrNoShapes
	} else if err != nil {
		return nil, err
	}
	column, err := shapeColumn(table)
	if err != nil {
		return nil, err
	}
	s.Format, s.noun, s.FileWarnings = "table of shapes", "line", table.Warnings
	positions, err := s.bind(table.Columns, func(i int) bool { return table.Numeric[i] })
	if err != nil {
		return nil, err
	}
	texts := map[int]*string{}
	for i, row := range table.Rows {
		s.Features, texts[table.Lines[i]] = append(s.Features, Feature{Number: table.Lines[i], values: pick(row, positions)}), row[column]
	}
	if err := s.applyFilter(); err != nil || len(s.Features) == 0 {
		return s, err
	}
	return s, s.placeByTexts(ctx, texts)
}

func shapeColumn(table *tabular.Plain) (int, error) {
	var names []string
	for column, name := range table.Columns {
		if slices.ContainsFunc(table.Rows, func(row []*string) bool {
			return row[column] != nil && shapeHeading.MatchString(name) && (shapeText.MatchString(*row[column]) || shapeHex.MatchString(*row[column]))
		}) {
			names = append(names, name)
		}
	}
	switch len(names) {
	case 0:
		return 0, ErrNoShapes
	case 1:
		return slices.Index(table.Columns, names[0]), nil
	}
	return 0, &problem.Input{Cause: fmt.Sprintf("the columns %q all hold shapes", names), Remedy: "keep only the one to read"}
}

// placeByTexts gives each feature the shape that is written on its line.
func (s *Set) placeByTexts(ctx context.Context, texts map[int]*string) error {
	var declared gdal.CRS
	for i, f := range s.Features {
		text := texts[f.Number]
		if text == nil || !isSet(strings.ToLower(*text)) {
			continue
		}
		shape, srid, err := parseShape(*text)
		if err != nil {
			return s.Fault(f, fmt.Sprintf("%.40q is not a shape in WKT or EWKB", *text), "correct it; a spreadsheet cuts a cell short at 32,767 characters")
		}
		if system := gdal.CRS(fmt.Sprint("EPSG:", srid)); srid != 0 && declared != "" && system != declared {
			return s.Fault(f, fmt.Sprintf("its shape is in %s, and those above it are in %s", system, declared), "export them all in one system")
		} else if srid != 0 {
			declared = system
		}
		s.Features[i].Shape = s.keep(shape)
	}
	inDegrees, err := s.useSystem(ctx, declared)
	if box := s.Bounds(); err == nil && inDegrees && box.XMin <= box.XMax {
		err = s.checkDegrees(box)
	}
	if err == nil {
		err = s.reproject(ctx, 0, inDegrees)
	}
	if err == nil && s.unplaced > 0 {
		err = s.unplaceable(s.unplaced)
	}
	return err
}

func parseShape(text string) (shape Shape, srid int, err error) {
	var parsed geom.T
	if start := shapeText.FindStringSubmatchIndex(text); start != nil {
		if start[2] >= 0 {
			srid, _ = strconv.Atoi(text[start[2]:start[3]])
		}
		parsed, err = wkt.Unmarshal(text[start[4]:])
	} else if raw, notHex := hex.DecodeString(text); notHex != nil {
		err = notHex
	} else if parsed, err = ewkb.Unmarshal(raw); err == nil {
		srid = parsed.SRID()
	}
	if err != nil {
		return shape, 0, err
	}
	shape.Add(parsed)
	return shape, srid, shape.checkFinite()
}
