package etl

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/jackc/pgx/v5"
	"github.com/twpayne/go-geom"

	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// turnsLock guards the lock that each connection keeps, where every copy of a Loader finds the same one.
var turnsLock sync.Mutex

// exclusively runs work alone on the transaction, and undoes it if it fails.
func (l Loader) exclusively(ctx context.Context, work func(pgx.Tx) error) error {
	const key = "fuelshed/etl"
	turnsLock.Lock()
	data := l.Tx.Conn().PgConn().CustomData()
	turn, known := data[key].(*sync.Mutex)
	if !known {
		turn = new(sync.Mutex)
		data[key] = turn
	}
	turnsLock.Unlock()
	turn.Lock()
	defer turn.Unlock()
	return pgx.BeginFunc(ctx, l.Tx, work)
}

// cellRow is a row of fuelshed.layer_cells. An empty class is NULL.
type cellRow struct {
	cell  int32
	class string
	value float64
}

func (w *load) storeCells(ctx context.Context, rows iter.Seq[cellRow]) error {
	return w.exclusively(ctx, func(tx pgx.Tx) error {
		next, stop := iter.Pull(rows)
		defer stop()
		values := []any{w.LayerID, nil, nil, nil}
		count, err := tx.CopyFrom(ctx, pgx.Identifier{"fuelshed", "layer_cells"}, []string{"layer_id", "cell_id", "class", "value"},
			pgx.CopyFromFunc(func() ([]any, error) {
				row, more := next()
				if !more {
					return nil, nil
				}
				if values[1], values[2], values[3] = row.cell, nil, row.value; row.class != "" {
					values[2] = row.class
				}
				return values, nil
			}))
		w.summary.OnGrid, w.summary.Rows = true, int(count)
		return err
	})
}

// featureRow is a row of fuelshed.layer_features, before it is made valid.
type featureRow struct {
	name, class *string
	value       *float64
	shape       *vector.Kept
}

func (w *load) keepPolygons(polygons ...*geom.Polygon) *vector.Kept {
	var shape vector.Shape
	for _, polygon := range polygons {
		shape.Add(polygon)
	}
	return w.kept.spool.Keep(shape)
}

// repairedAtOnce bounds the memory of one query.
const repairedAtOnce = 2000

// repair makes the rows' shapes valid in place. PostGIS sees only those that are not plainly valid.
func (w *load) repair(ctx context.Context, rows []featureRow) error {
	var doubtful []int
	for i, row := range rows {
		if !row.shape.IsPlain() {
			doubtful = append(doubtful, i)
		}
	}
	repaired := 0
	for batch := range slices.Chunk(doubtful, repairedAtOnce) {
		shapes := make([][]byte, len(batch))
		for i, position := range batch {
			var err error
			if shapes[i], err = rows[position].shape.Read().WKB(); err != nil {
				return err
			}
		}
		err := w.exclusively(ctx, func(tx pgx.Tx) error {
			return script.Each(ctx, tx, "etl/features_repair", script.Args{"shapes": shapes}, func(row pgx.CollectableRow) (err error) {
				var position int
				var wkb []byte
				if err = row.Scan(&position, &wkb); err == nil {
					var shape vector.Shape
					shape, err = vector.Decode(wkb)
					rows[batch[position-1]].shape = w.kept.spool.Keep(shape)
				}
				repaired++
				return err
			})
		})
		if err != nil {
			return err
		}
	}
	if repaired > 0 {
		w.warn(figure.Count(repaired, "invalid shape") + " had to be repaired")
	}
	return nil
}

// storeFeatures repairs and stores the rows. A constraint gets its buffer.
func (w *load) storeFeatures(ctx context.Context, rows []featureRow, keep scenario.VectorUse) error {
	if err := w.repair(ctx, rows); err != nil {
		return err
	}
	// A polygon may have collapsed to a line when it was repaired.
	rows = slices.DeleteFunc(rows, func(row featureRow) bool {
		return row.shape.Empty() || keep == scenario.KeepAreas && row.shape.Dimension() != vector.Polygons
	})
	args := script.Args{
		"layer_id": w.LayerID, "srid": w.Grid.SRID, "buffer_m": 0.0,
		"as_points": keep == scenario.KeepOnePoint || keep == scenario.KeepEachPoint,
	}
	if w.Layer.Role == scenario.RoleConstraint {
		args["buffer_m"] = w.Layer.BufferM
	}
	w.summary.Rows = len(rows)
	return w.exclusively(ctx, func(tx pgx.Tx) error {
		if err := script.Exec(ctx, tx, "etl/features_stage", nil); err != nil {
			return err
		}
		_, err := tx.CopyFrom(ctx, pgx.Identifier{"pg_temp", "etl_features"}, []string{"feature_id", "name", "class", "value", "shape"},
			pgx.CopyFromSlice(len(rows), func(i int) (values []any, err error) {
				// pgx calls this on a goroutine of its own.
				err = problem.Guard(func() error {
					wkb, err := rows[i].shape.Read().WKB()
					values = []any{i + 1, rows[i].name, rows[i].class, rows[i].value, wkb}
					return err
				})
				return values, err
			}))
		if err != nil {
			return fmt.Errorf("copy features: %w", err)
		}
		return script.Exec(ctx, tx, "etl/features_keep", args)
	})
}
