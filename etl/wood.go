package etl

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/etl/internal/wood"
	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// WoodJob is the overlay of layers that are already loaded. Its JSON holds all that the result depends on.
type WoodJob struct {
	// LayerID marks the rows that are written.
	LayerID int64 `json:"-"`
	// Layers are the scenario's. The rest are the ids that they were loaded under, or 0 for those that play no part.
	Layers                                         *scenario.Layers `json:"-"`
	Biomass, Types, Elevation, RoadDistance, Roads int64
	// Constraints are those that forbid harvest.
	Constraints []int64
	// Codes and Weights are those of the listed types.
	Codes   []string
	Weights []float64
	Spreads bool
	Harvest scenario.HarvestChoice
	Grid    grid.Grid
	// Years is that of the biomass layer's Job.
	Years int `json:"-"`
}

// woodLoad is a WoodJob under way.
type woodLoad struct {
	Loader
	WoodJob
	land    wood.Land
	stands  []*vector.Kept
	lookups raster.Lookups
	summary Summary
}

// LoadWood finds what becomes of the wood where it stands, and writes it to fuelshed.layer_wood.
// It reads the sources of the biomass, the types and the terrain again, unless the Loader has kept them.
// If totals are spread, the summary has the tonnes that this puts outside the grid, and warnings about the biomass layer that do not name it.
func (l Loader) LoadWood(ctx context.Context, job WoodJob) (Summary, error) {
	l, done, err := l.Keeping()
	if err != nil {
		return Summary{}, err
	}
	defer done()
	w := &woodLoad{Loader: l, WoodJob: job, lookups: raster.Lookups{Dir: l.kept.scratch}}
	defer w.lookups.Close()
	w.land = wood.Land{Grid: job.Grid, Weights: append([]float64{0}, job.Weights...)}
	for _, open := range []func(context.Context) error{w.openBiomass, w.openTypes, w.openConstraints, w.openTerrain} {
		if err := open(ctx); err != nil {
			return Summary{}, err
		}
	}
	find := w.divide
	if job.Spreads {
		find = w.spread
	}
	lots, err := find(ctx)
	if err := cmp.Or(l.kept.spool.Err(), err); err != nil {
		return Summary{}, err
	}
	w.summary.Rows = len(lots)
	return w.summary, w.storeLots(ctx, lots)
}

func (w *woodLoad) divide(ctx context.Context) ([]wood.Lot, error) {
	tonnes, args := make([]float64, w.Grid.Cells()), script.Args{"source": w.Biomass, "codes": w.Codes, "weights": w.Weights}
	if w.Biomass == 0 {
		args["source"] = w.Types
	}
	err := w.exclusively(ctx, func(tx pgx.Tx) error {
		var cell int32
		var amount float64
		return script.Each(ctx, tx, "etl/wood_tonnes", args, func(row pgx.CollectableRow) error {
			err := row.Scan(&cell, &amount)
			tonnes[cell] += amount
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	return w.land.Divide(ctx, tonnes)
}

func (w *woodLoad) spread(ctx context.Context) ([]wood.Lot, error) {
	found, err := w.land.Spread(ctx)
	w.summary.OutsideGridTonnes += found.OutsideTonnes
	warn := func(stands []int, text string) {
		tonnes := 0.0
		for _, stand := range stands {
			tonnes += w.land.Biomass.Values[stand]
		}
		if len(stands) > 0 {
			w.summary.Warnings = append(w.summary.Warnings,
				fmt.Sprintf("%s, with %s t a year, "+text, figure.Count(len(stands), "feature"), figure.Whole(tonnes)))
		}
	}
	warn(found.Untyped, "had none of the listed [[biomass_types]] inside, so the total was spread evenly")
	warn(found.Lopsided, "reached beyond the grid but had almost no listed types there, so the total was put within it; "+
		"check that layers.biomass_type covers all of each polygon")
	return found.Lots, err
}

// reload prepares to read one of the layers again.
func (w *woodLoad) reload(layer scenario.Layer) *load {
	return &load{Loader: w.Loader, Job: Job{Layer: layer, Grid: w.Grid, Years: w.Years}, role: layer.Role.Spec()}
}

func (w *woodLoad) openBiomass(ctx context.Context) error {
	if w.Biomass == 0 {
		return nil
	}
	again, biomass := w.reload(*w.Layers.Biomass), &w.land.Biomass
	stands, err := again.inPlace(ctx, func(placed *raster.Placement) (err error) {
		if w.Spreads {
			return &problem.Input{Cause: `it holds a raster, and spread = "types" is for the totals of polygons`, Remedy: "remove that key"}
		}
		biomass.Pixels, err = w.lookups.Values(ctx, placed, again.gridCRS, func(value float64) float64 { return value })
		return err
	})
	if stands == nil {
		return err
	}
	w.stands = stands.shapes
	biomass.Shapes, biomass.Values = stands.inCells(), stands.densities(again.isPerHectare())
	if w.Spreads {
		for i, total := range stands.values {
			biomass.Values[i] = total / again.yearsOfStock()
		}
		w.summary.OutsideGridTonnes = stands.unplaced / again.yearsOfStock()
	}
	return nil
}

func (w *woodLoad) openTypes(ctx context.Context) error {
	if w.Types == 0 {
		return nil
	}
	number := func(class string) float64 { return float64(slices.Index(w.Codes, class) + 1) }
	again, types := w.reload(*w.Layers.BiomassType), &w.land.Types
	open := again.inPlace
	if w.Spreads {
		open = again.readInPlace // what was kept of a table may not reach so far
		cells := cellsOf(w.Grid)
		reach := wood.Reach(w.land.Biomass.Shapes, cells)
		again.Layer.BufferM = w.Grid.CellSizeM * max(-reach.Min.X, -reach.Min.Y, reach.Max.X-float64(cells.Dx()), reach.Max.Y-float64(cells.Dy()))
	}
	polygons, err := open(ctx, func(placed *raster.Placement) (err error) {
		numbers, last, lastNumber := map[float64]float64{}, 0.5, 0.0
		types.Pixels, err = w.lookups.Values(ctx, placed, again.gridCRS, func(value float64) float64 {
			if value != last {
				if _, known := numbers[value]; !known {
					numbers[value] = number(placed.ClassName(value))
				}
				last, lastNumber = value, numbers[value]
			}
			return lastNumber
		})
		return err
	})
	if polygons == nil {
		return err
	}
	w.land.SameShapes = slices.Equal(w.stands, polygons.shapes)
	numbers := make([]float64, len(polygons.classes))
	for i, class := range polygons.classes {
		numbers[i] = number(class)
	}
	types.Shapes, types.Values = polygons.inCells(), make([]float64, len(polygons.values))
	for i, class := range polygons.values {
		types.Values[i] = numbers[int(class)]
	}
	return nil
}

func (w *woodLoad) storeLots(ctx context.Context, lots []wood.Lot) error {
	columns := []string{"layer_id", "cell_id", "biomass_type", "closed_by", "harvest_system", "tonnes", "road_km"}
	return w.exclusively(ctx, func(tx pgx.Tx) error {
		_, err := tx.CopyFrom(ctx, pgx.Identifier{"fuelshed", "layer_wood"}, columns, pgx.CopyFromSlice(len(lots), func(i int) ([]any, error) {
			lot := &lots[i]
			return []any{w.LayerID, lot.Cell, lot.Type, lot.ClosedBy, lot.System, lot.Tonnes, lot.RoadKM}, nil
		}))
		return err
	})
}
