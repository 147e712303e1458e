package spatial

import (
	"context"
	"math"

	"github.com/jackc/pgx/v5"
	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/wkb"

	"github.com/fuelshed/fuelshed/internal/base/plane"
	"github.com/fuelshed/fuelshed/internal/db/script"
)

// measureDistance writes the kilometres from each centre of @inside to the nearest feature of @source.
func (w *Workspace) measureDistance(ctx context.Context, args script.Args) error {
	index, hasAreas, err := w.indexFeatures(ctx, args)
	if err != nil || index == nil {
		return err
	}
	if hasAreas {
		if err := w.exec(ctx, script.Args{"layer": args["layer"], "areas": args["source"], "value": 0}, "terrain/covered"); err != nil {
			return err
		}
	}
	cells, err := script.Value[[]int32](ctx, w.tx, "terrain/unmeasured", args)
	if err != nil {
		return err
	}
	km, err := nearestKM(ctx, index, w.centres(cells))
	if err != nil {
		return err
	}
	return w.exec(ctx, script.Args{"layer": args["layer"], "cells": cells, "values": km}, "terrain/add_cells")
}

func (w *Workspace) centres(cells []int32) []plane.Point {
	return column(cells, func(cell int32) (p plane.Point) {
		p.X, p.Y = w.grid.Centre(cell)
		return p
	})
}

func nearestKM(ctx context.Context, index *plane.Index, points []plane.Point) ([]float64, error) {
	km := make([]float64, len(points))
	return km, index.EachNearest(ctx, points, func(i int, foot plane.Foot) { km[i] = math.Sqrt(foot.SquaredM) / 1000 })
}

// indexFeatures indexes the points, the lines and the polygons' outlines of @source. The index is nil if there are none.
func (w *Workspace) indexFeatures(ctx context.Context, args script.Args) (index *plane.Index, hasAreas bool, err error) {
	var lines plane.Lines
	err = script.Each(ctx, w.tx, "terrain/shapes", args, func(row pgx.CollectableRow) error {
		shape, err := wkb.Unmarshal(row.RawValues()[0])
		if err != nil {
			return err
		}
		switch shape.(type) {
		case *geom.Polygon, *geom.MultiPolygon:
			hasAreas = true
		}
		eachRun(shape, lines.Add)
		return nil
	})
	return plane.NewIndex(lines), hasAreas, err
}

// eachRun gives each point, line or ring of a stored feature, as pairs of x and y.
func eachRun(shape geom.T, each func(flat []float64)) {
	flat, ends := shape.FlatCoords(), shape.Ends()
	for _, polygon := range shape.Endss() {
		ends = append(ends, polygon...)
	}
	if ends == nil {
		ends = []int{len(flat)}
	}
	start := 0
	for _, end := range ends {
		if end > start {
			each(flat[start:end])
		}
		start = end
	}
}
