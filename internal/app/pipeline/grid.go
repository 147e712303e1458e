package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// maxCells is sixteen times a country of a million square kilometres in 1 km cells.
const maxCells = 16_000_000

// errNoGrid means that the layer which gives the grid its extent has a fault, reported by itself.
var errNoGrid = errors.New("the grid has no extent")

// studyGrid lays the grid over grid.bounds, else the region, else the biomass.
func (s *session) studyGrid(ctx context.Context) (grid.Grid, error) {
	source := struct {
		Grid   scenario.Grid
		Extent reading
		// A region's extent is that of its mask, and another layer's is that of the whole file.
		Role scenario.Role
	}{Grid: s.sc.Grid}
	var outline *scenario.Layer
	if len(s.sc.Grid.Bounds) == 0 {
		outline = cmp.Or(s.sc.Layers.Region, s.sc.Layers.Biomass, s.sc.Layers.BiomassType)
		if outline == nil || s.contents[outline.Key()] == "" {
			return grid.Grid{}, errNoGrid
		}
		source.Extent, source.Role = s.reading(*outline, grid.Grid{}), outline.Role
	}
	fingerprint, err := store.Fingerprint(source)
	if err != nil {
		return grid.Grid{}, err
	}
	kept, stale, err := s.store.Share(ctx, "grid", fingerprint)
	if err != nil || !stale {
		return kept.Summary.Grid, err
	}
	if kept.Summary.Grid, err = s.layGrid(ctx, outline); err != nil {
		return grid.Grid{}, err
	}
	return kept.Summary.Grid, s.store.Describe(ctx, kept)
}

func (s *session) layGrid(ctx context.Context, outline *scenario.Layer) (grid.Grid, error) {
	srid, err := s.loader.SRID(ctx, s.sc.Grid.CRS)
	if err != nil {
		return grid.Grid{}, s.inScenario(err)
	}
	size := s.sc.Grid.CellSizeM
	var area grid.Bounds
	if outline == nil {
		stated := s.sc.Grid.Bounds
		area = grid.Bounds{XMin: stated[0], YMin: stated[1], XMax: stated[2], YMax: stated[3]}
	} else {
		if area, err = s.loader.Extent(ctx, *outline, srid); err != nil {
			return grid.Grid{}, err
		}
		area = area.RoundOut(size)
	}
	if err := s.limitCells(area); err != nil {
		return grid.Grid{}, err
	}
	return grid.Over(area, size, srid), s.inScenario(s.loader.CheckDistortion(ctx, srid, area))
}

func (s *session) limitCells(area grid.Bounds) error {
	cellsAt := func(sizeM float64) float64 {
		return math.Ceil((area.XMax-area.XMin)/sizeM) * math.Ceil((area.YMax-area.YMin)/sizeM)
	}
	size := s.sc.Grid.CellSizeM
	if cellsAt(size) <= maxCells {
		return nil
	}
	step := math.Pow(10, math.Floor(math.Log10(size*math.Sqrt(cellsAt(size)/maxCells))))
	fitting := step
	for cellsAt(fitting) > 0.99*maxCells {
		fitting += step
	}
	return &problem.Input{
		File: s.sc.File, Place: "grid.cell_size_m",
		Cause: fmt.Sprintf("cells of %g m over %s by %s km come to %s, and the limit is %s", size,
			figure.Whole((area.XMax-area.XMin)/1000), figure.Whole((area.YMax-area.YMin)/1000), figure.Whole(cellsAt(size)), figure.Whole(maxCells)),
		Remedy: fmt.Sprintf("set cell_size_m = %g or more, or narrow grid.bounds", fitting),
	}
}

// inScenario names the scenario's file in a fault that has none.
func (s *session) inScenario(err error) error {
	if fault, ok := errors.AsType[*problem.Input](err); ok && fault.File == "" {
		fault.File = s.sc.File
	}
	return err
}
