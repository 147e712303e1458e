package etl

import (
	"context"
	"slices"
	"sync"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/etl/internal/wood"
	"github.com/fuelshed/fuelshed/internal/base/plane"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Keeping gives a Loader that keeps the features of the biomass and the types for LoadWood. It serves one scenario, once.
func (l Loader) Keeping() Loader {
	l.kept = new(keptPatches)
	return l
}

// keptPatches may be nil, and then keeps nothing.
type keptPatches struct{ byRole sync.Map }

func (k *keptPatches) put(role scenario.Role, p *patches) {
	if k != nil {
		k.byRole.Store(role, p)
	}
}

func (k *keptPatches) get(role scenario.Role) *patches {
	if k == nil {
		return nil
	}
	kept, _ := k.byRole.Load(role)
	p, _ := kept.(*patches)
	return p
}

// inPlace gives a layer's features, or else has its raster used while it is open.
func (w *load) inPlace(ctx context.Context, use func(*raster.Placement) error) (p *patches, err error) {
	if p = w.kept.get(w.Layer.Role); p != nil {
		return p, nil
	}
	err = w.withSource(ctx, w.Layer, w.Grid.SRID, &w.Grid, func(from source) error {
		if w.gridCRS = from.target.CRS; from.features == nil {
			placed, err := w.place(ctx, from, w.Layer.Band)
			if err != nil {
				return err
			}
			return use(placed)
		}
		rows, err := w.featureRows(from.features, w.role.Vector)
		if err == nil {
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
	closed, constraints := &patches{grid: w.Grid}, &w.land.Constraints
	err := w.eachStored(ctx, w.Constraints, func(position int, shape vector.Shape) {
		if shape = shape.Only(vector.Polygons); !shape.Empty() {
			closed.rows, closed.boxes = append(closed.rows, featureRow{shape: shape}), append(closed.boxes, closed.boxInCells(shape.Bounds()))
			constraints.Values = append(constraints.Values, float64(position))
		}
	})
	constraints.Shapes = overlay.Shapes{
		Boxes: closed.boxes, Rings: func(i int) ([][]overlay.Point, error) { return closed.ringsInCells(closed.rows[i].shape), nil },
	}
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
