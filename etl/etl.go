// Package etl puts any layer, from a file or a PostGIS table, on the study grid in PostGIS.
package etl

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/coverage"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Loader writes through Tx, and reads the tables that are sources through Pool. An error leaves Tx usable.
//
// Its methods may be called from several goroutines at once, while the caller leaves Tx alone.
type Loader struct {
	Tx   pgx.Tx
	Pool *pgxpool.Pool

	kept *kept
}

// Job is a layer to load.
type Job struct {
	// LayerID marks the rows that are written.
	LayerID int64
	Layer   scenario.Layer
	Grid    grid.Grid
	// Years is what a stock of biomass is spread over.
	Years int
}

// Summary is what a load found.
type Summary struct {
	// Description is as in "GeoTIFF, 300 x 400 pixels of 30 m, EPSG:32719".
	Description string `json:"description"`
	// OnGrid says that the rows went to fuelshed.layer_cells, and not to fuelshed.layer_features.
	OnGrid bool `json:"on_grid"`
	Rows   int  `json:"rows"`
	// SourceTonnes is a biomass layer's tonnes a year: OutsideGridTonnes and the sum of the cells.
	SourceTonnes      float64 `json:"source_tonnes,omitempty"`
	OutsideGridTonnes float64 `json:"outside_grid_tonnes,omitempty"`
	// OutsideGridHectares is, by class, what a layer of biomass types has beyond the grid.
	OutsideGridHectares map[string]float64 `json:"outside_grid_hectares,omitempty"`
	// Reading is where the layer has data, and how large its numbers are.
	Reading coverage.Reading `json:"reading,omitzero"`
	// Warnings each name the source.
	Warnings []string `json:"warnings,omitempty"`
}

// load is a Job under way.
type load struct {
	Loader
	Job
	role    scenario.RoleSpec
	gridCRS gdal.CRS
	summary Summary
	// unplacedBiomass is that of features with no geometry, in the layer's unit.
	unplacedBiomass float64
}

// Load reads a layer, and writes its cells to fuelshed.layer_cells or its features to fuelshed.layer_features.
func (l Loader) Load(ctx context.Context, job Job) (Summary, error) {
	l, done, err := l.Keeping()
	if err != nil {
		return Summary{}, err
	}
	defer done()
	work := &load{Loader: l, Job: job, role: job.Layer.Role.Spec()}
	err = l.withSource(ctx, job.Layer, job.Grid.SRID, &job.Grid, func(from source) error {
		work.gridCRS = from.target.CRS
		var err error
		if from.features != nil {
			err = work.vector(ctx, from.features)
		} else {
			err = work.raster(ctx, from)
		}
		if err != nil {
			return err
		}
		return work.noteSource(ctx, from)
	})
	if err != nil {
		return Summary{}, err
	}
	return work.summary, nil
}

func (w *load) warn(text string) {
	w.summary.Warnings = append(w.summary.Warnings, w.Layer.Source()+": "+text)
}

// labelled runs work on a layer, and has each error that comes of it name the source and the scenario's key.
func labelled(layer scenario.Layer, work func() error) error {
	err := problem.Guard(work)
	if err == nil {
		return nil
	}
	if !problem.IsInput(err) {
		return fmt.Errorf("read %s: %w", layer.Source(), err)
	}
	for _, one := range problem.Split(err) {
		if input, ok := errors.AsType[*problem.Input](one); ok && input.File == "" {
			input.File = layer.Source()
			input.Place = cmp.Or(input.Place, layer.Key())
		}
	}
	return err
}
