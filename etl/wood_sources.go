package etl

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/etl/internal/wood"
	"github.com/fuelshed/fuelshed/internal/base/plane"
	"github.com/fuelshed/fuelshed/internal/db/script"
)

// inPlace gives a layer's features, or else has its raster used while it is open.
func (w *load) inPlace(ctx context.Context, use func(*raster.Placement) error) (*patches, error) {
	return w.kept.patches.get(w.Layer.Role, func() (*patches, error) { return w.readInPlace(ctx, use) })
}

func (w *load) readInPlace(ctx context.Context, use func(*raster.Placement) error) (p *patches, err error) {
	err = w.withSource(ctx, w.Layer, w.Grid.SRID, &w.Grid, func(from source) error {
		if w.gridCRS = from.target.CRS; from.features == nil {
			placed, err := w.place(ctx, from, w.Layer.Band)
			if err != nil {
				return err
			}
			return use(placed)
		}
		rows, err := w.featureRows(from.features, w.role.Vector)
		if from.features.Features = nil; err == nil {
			p, err = w.newPatches(ctx, rows)
		}
		return err
	})
	return p, err
}

// eachStored gives the shapes of some loaded layers, each with the position of its layer, from 1.
func (l Loader) eachStored(ctx context.Context, layers []int64, each func(position int, shape vector.Shape)) error {
	return l.exclusively(ctx, func(tx pgx.Tx) error {
		return script.Each(ctx, tx, "etl/features_stored", script.Args{"layers": layers}, func(row pgx.CollectableRow) error {
			var position int
			var wkb []byte
			if err := row.Scan(&position, &wkb); err != nil {
				return err
			}
			shape, err := vector.Decode(wkb)
			each(position, shape)
			return err
		})
	})
}

func (w *woodLoad) openConstraints(ctx context.Context) error {
	closed := &patches{grid: w.Grid}
	err := w.eachStored(ctx, w.Constraints, func(position int, shape vector.Shape) {
		if shape = shape.Only(vector.Polygons); !shape.Empty() {
			closed.shapes, closed.values = append(closed.shapes, w.kept.spool.KeepValid(shape)), append(closed.values, float64(position))
		}
	})
	w.land.Constraints = wood.Layer{Shapes: closed.inCells(), Values: closed.values}
	return err
}

func (w *woodLoad) openTerrain(ctx context.Context) error {
	if w.Harvest.Zones == nil {
		return nil
	}
	terrain := &wood.Terrain{HarvestChoice: w.Harvest}
	w.land.Terrain = terrain
	if w.Elevation != 0 {
		again := w.reload(*w.Layers.Elevation)
		_, err := again.inPlace(ctx, func(placed *raster.Placement) (err error) {
			terrain.SlopeClasses, err = w.lookups.SlopeClasses(ctx, placed, again.gridCRS, again.unitFactor(), w.Harvest.SlopesDeg)
			return err
		})
		if err != nil {
			return err
		}
	}
	if w.RoadDistance != 0 {
		again := w.reload(*w.Layers.RoadDistance)
		_, err := again.inPlace(ctx, func(placed *raster.Placement) (err error) {
			factor := again.unitFactor()
			terrain.RoadKM, err = w.lookups.Values(ctx, placed, again.gridCRS, func(value float64) float64 { return value * factor })
			return err
		})
		return err
	}
	var roads plane.Lines
	err := w.eachStored(ctx, []int64{w.Roads}, func(_ int, shape vector.Shape) {
		for _, line := range slices.Concat(slices.Collect(slices.Chunk(shape.Points, 2)), shape.Lines, slices.Concat(shape.Polygons...)) {
			roads.Add(line)
		}
	})
	terrain.Roads = plane.NewIndex(roads)
	return err
}
