package vector

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/etl/internal/dbtable"
	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// tableMarginM is how far beyond the grid a table is read. A layer with nothing nearer is refused.
const tableMarginM = 100_000

// marginM is +Inf for a layer that must be read whole.
func (s *Set) marginM() float64 {
	area := s.target.Area
	switch role := s.layer.Role; {
	// A joined total may be shared with a feature anywhere, and rejected sites are listed wherever they are.
	case area == nil || s.layer.Join != nil || s.layer.AreaKM2Field != "" || role == scenario.RoleCandidates || role == scenario.RoleExistingPlants:
		return math.Inf(1)
	// One feature is within the margin of the grid, so none beyond this is the nearest to any cell.
	case role == scenario.RoleRoads || role == scenario.RolePowerGrid || role == scenario.RoleConsumers:
		return tableMarginM + math.Hypot(area.XMax-area.XMin, area.YMax-area.YMin)
	}
	return tableMarginM + s.layer.BufferM
}

// nearGrid is an SQL condition that picks the rows near the grid. If there are none it picks all, so that the fault can be named.
func (s *Set) nearGrid(ctx context.Context, table *dbtable.Table, geometry string, inDegrees bool) (string, error) {
	const everyRow = "true"
	window, err := s.windowAround(ctx, s.marginM())
	if err != nil || !(window.XMax-window.XMin < math.Inf(1)) || inDegrees && window.XMax-window.XMin > reachDegrees {
		return everyRow, err
	}
	meeting := func(box grid.Bounds) string {
		meets := func(turn float64) string {
			return fmt.Sprintf("%s && st_makeenvelope(%f, %f, %f, %f)", geometry, box.XMin+turn, box.YMin, box.XMax+turn, box.YMax)
		}
		if inDegrees {
			return meets(0) + " or " + meets(360)
		}
		return meets(0)
	}
	var found grid.Bounds
	var leavesSome bool
	err = table.Tx.QueryRow(ctx, table.Query("table_near", "{geometry}", geometry, "{near}", meeting(window))).
		Scan(&found.XMin, &found.YMin, &found.XMax, &found.YMax, &leavesSome)
	if errors.Is(err, pgx.ErrNoRows) || err == nil && !leavesSome {
		return everyRow, nil
	}
	if role := s.layer.Role; role == scenario.RoleBiomass || role == scenario.RoleBiomassType {
		s.warn(fmt.Sprintf("rows more than %d km from the grid were not read, and the balance starts from the rest", tableMarginM/1000))
	}
	// A total may hold those of the areas within it, so all of these are needed.
	if s.layer.HoldsTotals() && found.XMax-found.XMin < math.Inf(1) {
		window = Union(window, found)
	}
	return meeting(window) + " or " + geometry + " is null", err
}

// windowAround is the box, in the layer's system, of the grid with a margin. It is not finite where there is none.
func (s *Set) windowAround(ctx context.Context, marginM float64) (grid.Bounds, error) {
	if math.IsInf(marginM, 1) {
		return grid.Bounds{XMax: marginM}, nil
	}
	area := s.target.Area
	mesh := overlay.Lattice{
		Min: overlay.Point{X: area.XMin - marginM, Y: area.YMin - marginM}, Max: overlay.Point{X: area.XMax + marginM, Y: area.YMax + marginM},
		Across: 16, Down: 16,
	}
	var nodes []gdal.Point
	for _, node := range mesh.Nodes() {
		nodes = append(nodes, gdal.Point(node))
	}
	moved, err := gdal.Transform(ctx, s.target.CRS, s.CRS, nodes)
	window := NoBounds()
	for _, p := range moved {
		window = Union(window, grid.Bounds{XMin: p.X, YMin: p.Y, XMax: p.X, YMax: p.Y})
	}
	return window, err
}
