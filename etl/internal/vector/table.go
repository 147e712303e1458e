package vector

import (
	"context"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/etl/internal/dbtable"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const reprojectedAtOnce = 2000

// FromTable reads a PostGIS table. With no geometry column, its points come from x_field and y_field.
func FromTable(ctx context.Context, table *dbtable.Table, column *dbtable.Column, layer scenario.Layer, target Target) (*Set, error) {
	s, err := newSet(layer, target)
	if err != nil {
		return nil, err
	}
	s.Format, s.noun = "PostGIS table", "row"
	geometry, inDegrees := "null::geometry", false
	if column != nil {
		geometry = "source." + column.Quoted() + "::geometry"
		declared, err := table.CRS(ctx, *column, layer.CRS)
		if err != nil {
			return nil, err
		}
		if inDegrees, err = s.useSystem(ctx, declared); err != nil {
			return nil, err
		}
	}
	near := "true"
	if column != nil {
		if near, err = s.nearGrid(ctx, table, geometry, inDegrees); err != nil {
			return nil, err
		}
	}
	shapes, err := s.readRows(ctx, table, geometry, near, inDegrees)
	if err == nil {
		err = s.applyFilter()
	}
	switch {
	case err != nil:
	case column == nil:
		err = s.placeByFields(ctx)
	default:
		err = s.placeByShapes(ctx, table, shapes, inDegrees)
	}
	if err != nil {
		return nil, err
	}
	return Combine(ctx, s)
}

// readRows makes a feature of each row, and spools their WKB as it is stored.
func (s *Set) readRows(ctx context.Context, table *dbtable.Table, geometry, near string, inDegrees bool) (shapes []extent, err error) {
	names := make([]string, len(table.Columns))
	for i, column := range table.Columns {
		names[i] = column.Name
	}
	positions, err := s.bind(names, func(i int) bool { return table.Columns[i].Numeric })
	if err != nil {
		return nil, err
	}
	fields := make([]string, len(positions))
	for i, position := range positions {
		if fields[i] = "null"; position != absent {
			fields[i] = "source." + table.Columns[position].Quoted() + "::text"
		}
	}
	query := table.Query("table_features", "{fields}", strings.Join(fields, ", "), "{geometry}", geometry, "{near}", near)
	rows, _ := table.Tx.Query(ctx, query, maxEdge(inDegrees), inDegrees, seamDegrees)
	var values []*string
	var wkb []byte
	_, err = pgx.ForEachRow(rows, []any{&values, &wkb}, func() error {
		s.Features, shapes = append(s.Features, Feature{Number: len(shapes) + 1, values: values}), append(shapes, s.target.Spool.write(wkb))
		values, wkb = nil, nil
		return nil
	})
	return shapes, err
}

// placeByShapes reprojects only what passed the filter, since the rest may lie where the grid's system does not reach.
func (s *Set) placeByShapes(ctx context.Context, table *dbtable.Table, shapes []extent, inDegrees bool) error {
	for batch := range slices.Chunk(s.Features, reprojectedAtOnce) {
		stored := make([][]byte, len(batch))
		for i, f := range batch {
			stored[i] = s.target.Spool.read(shapes[f.Number-1])
			shape, err := Decode(stored[i])
			if err == nil && inDegrees && !shape.Empty() {
				stored[i], err = s.inDegreesForPostGIS(shape, stored[i])
			}
			if err != nil {
				return s.at(f, err)
			}
			if s.CRS == s.target.CRS {
				batch[i].Shape = s.keep(shape)
			}
		}
		if s.CRS == s.target.CRS {
			continue
		}
		args := script.Args{"shapes": stored, "crs": string(s.CRS), "srid": s.target.SRID}
		moved, err := script.Rows[struct{ WKB []byte }](ctx, table.Tx, "etl/table_reproject", args)
		for i := 0; i < len(moved) && err == nil; i++ {
			var shape Shape
			shape, err = Decode(moved[i].WKB)
			batch[i].Shape = s.keep(shape)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// inDegreesForPostGIS checks a shape, and splits the edges of one so wide that the query left them whole.
func (s *Set) inDegreesForPostGIS(shape Shape, wkb []byte) ([]byte, error) {
	box := shape.Bounds()
	if err := s.checkDegrees(box); err != nil || box.XMax-box.XMin <= seamDegrees {
		return wkb, err
	}
	if shape.unwrap() {
		s.warnOfSeam()
	}
	shape.densify(maxEdgeDegrees)
	return shape.WKB()
}
