package spatial

import (
	"context"
	"errors"
	"fmt"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const (
	// A layer whose nearest feature is further from the grid is taken to be in the wrong place.
	// The same coordinates in the next UTM zone lie several hundred kilometres away.
	maxOffGridKM = 100
)

// Use gives the workspace its store and its grid.
func (w *Workspace) Use(ctx context.Context, layers *store.Store, g grid.Grid) error {
	w.store, w.grid = layers, g
	return w.exec(ctx, script.Args{
		"srid": g.SRID, "west": g.West, "north": g.North, "cell_size_m": g.CellSizeM, "columns": g.Columns, "rows": g.Rows,
	}, "schema/grid")
}

// Survey finds the cells of the region, and lists the loaded layers that miss it.
func (w *Workspace) Survey(ctx context.Context) (err error) {
	if w.inside, err = w.findInside(ctx); err != nil {
		return err
	}
	var misses []error
	for _, layer := range w.sc.Layers.All() {
		err := w.checkCoverage(ctx, *layer)
		if err != nil && !problem.IsInput(err) {
			return err
		}
		misses = append(misses, err)
	}
	return errors.Join(misses...)
}

func (w *Workspace) findInside(ctx context.Context) (store.Layer, error) {
	region := w.layer(scenario.RoleRegion)
	if !region.Present() {
		return w.derive(ctx, step{key: "inside", args: script.Args{}, queries: []string{"terrain/whole_grid"}})
	}
	return w.derive(ctx, step{
		key: "inside", args: script.Args{"areas": region.ID, "value": 1}, queries: []string{"terrain/covered"},
		then: func(args script.Args) ([]string, error) {
			cells, err := script.Value[int](ctx, w.tx, "terrain/count", args)
			if err == nil && cells == 0 {
				err = layerFault(*w.sc.Layers.Region, "it does not overlap the centre of any cell",
					"check grid.bounds and the layer's crs, or make grid.cell_size_m smaller")
			}
			return nil, err
		},
	})
}

type cellCover struct {
	RegionCells, CoveredCells int
	NearestKM                 *float64
}

func (w *Workspace) cellsCovered(ctx context.Context, loaded store.Layer) (cellCover, error) {
	return script.Row[cellCover](ctx, w.tx, "inputs/coverage", script.Args{"source": loaded.ID, "inside": w.inside.ID, "on_grid": loaded.Summary.OnGrid})
}

func (w *Workspace) checkCoverage(ctx context.Context, layer scenario.Layer) error {
	loaded := w.store.Get(layer.Key())
	if !loaded.Present() || layer.Role == scenario.RoleRegion {
		return nil
	}
	_, err := w.derive(ctx, step{
		key:  "coverage." + layer.Key(),
		args: script.Args{"source": loaded.ID, "inside": w.inside.ID, "outline": w.outline().ID, "path": layer.Source()},
		then: func(script.Args) (warnings []string, err error) {
			var found cellCover
			// Where constraints lie is checked once they are buffered.
			if layer.Role != scenario.RoleConstraint {
				if found, err = w.cellsCovered(ctx, loaded); err != nil {
					return nil, err
				}
				if warnings, err = judgePlace(layer, loaded, found); err != nil || warnings != nil {
					return warnings, err
				}
			}
			missed, err := w.missedShare(ctx, layer, loaded, found)
			if missed > 0 {
				warnings = append(warnings, layerWarning(layer, describeMiss(layer, loaded, missed, found)))
			}
			return warnings, err
		},
	})
	return err
}

// judgePlace refuses a layer that is nowhere near the region.
func judgePlace(layer scenario.Layer, loaded store.Layer, found cellCover) ([]string, error) {
	switch {
	case loaded.Summary.OnGrid && found.CoveredCells == 0:
		return nil, layerFault(layer, "none of its data overlaps the region", "check its crs and nodata, and the region")
	case loaded.Summary.OnGrid:
	case found.NearestKM == nil:
		return nil, layerFault(layer, "it has no features", "check its layer and where, or remove it")
	case *found.NearestKM > maxOffGridKM:
		return nil, layerFault(layer, fmt.Sprintf("it does not overlap the grid, and its nearest feature is %s km away", figure.Whole(*found.NearestKM)),
			"check its crs, and whether its coordinates are swapped")
	case *found.NearestKM > 0:
		return []string{layerWarning(layer, fmt.Sprintf("all of it lies outside the grid, %.1f km away at the nearest", *found.NearestKM))}, nil
	}
	return nil, nil
}

func layerFault(layer scenario.Layer, cause, remedy string) error {
	return &problem.Input{File: layer.Source(), Place: layer.Key(), Cause: cause, Remedy: remedy}
}

func layerWarning(layer scenario.Layer, text string) string {
	return layerFault(layer, text, "").Error()
}
