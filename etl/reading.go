package etl

import (
	"context"
	"fmt"
	"math"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/model/coverage"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// noteSource adds to the summary what a source has shown of itself once it has been read.
func (w *load) noteSource(ctx context.Context, from source) error {
	reading := &w.summary.Reading
	var systems []gdal.CRS
	if from.features != nil {
		systems = from.features.Systems
	}
	for i, r := range *from.opened {
		for _, warning := range r.Warnings {
			w.warn(warning)
		}
		if i > 0 {
			continue
		}
		total := reading.Amounts
		if *reading, systems = r.Reading(), []gdal.CRS{r.CRS}; total != nil && reading.Amounts != nil {
			reading.Amounts.Total = total.Total
		}
	}
	reading.Source, reading.Files = w.Layer.Source(), from.files
	box := w.Grid.Bounds()
	for _, system := range systems {
		lacks, err := gdal.LacksDatumShift(ctx, system, w.gridCRS, gdal.Point{X: (box.XMin + box.XMax) / 2, Y: (box.YMin + box.YMax) / 2})
		if err != nil {
			return err
		}
		if lacks {
			w.warn(fmt.Sprintf("GDAL knows no datum shift from its system, %.60s, to the grid's, so it may lie hundreds of metres off; "+
				"set crs to its EPSG code, or to a PROJ string with +towgs84", system.Name()))
		}
	}
	return nil
}

// noteRows sums up the features that a layer keeps.
func (w *load) noteRows(rows []featureRow) {
	reading, box := &w.summary.Reading, vector.NoBounds()
	amounts := coverage.Amounts{Low: math.Inf(1), High: math.Inf(-1)}
	for _, row := range rows {
		box = vector.Union(box, row.shape.Bounds())
		reading.LengthKM += row.shape.LengthM() / 1000
		if row.value != nil && w.Layer.Role != scenario.RoleRoads {
			amounts = coverage.Amounts{Low: min(amounts.Low, *row.value), High: max(amounts.High, *row.value), Total: amounts.Total + *row.value}
		}
	}
	if box.XMin <= box.XMax {
		reading.Extent, reading.ExtentIn = box, w.gridCRS.Name()
	}
	if !w.Layer.HoldsTotals() && w.Layer.Role != scenario.RoleConsumers {
		amounts.Total = 0
	}
	if amounts.Low <= amounts.High {
		reading.Amounts = &amounts
	}
}
