// Package published reads what a scenario's schema shows.
package published

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/reports/internal/palette"
	"github.com/fuelshed/fuelshed/sql"
)

// Study is a scenario's schema, as one transaction sees it.
type Study struct {
	// Tx has the schema first on its search path.
	Tx       pgx.Tx
	Name     string
	Currency string
	// HasPlan is false after a load alone.
	HasPlan bool
	// HasNewerTables is false for a schema of release 0.1.0, which gets heat_networks, heat_pipes and site_regret at its next run.
	HasNewerTables bool
	Grid           grid.Grid
	CRS            CRS
	// Extent holds every cell and every plant.
	Extent grid.Bounds
	// Plants are in the order of their rank.
	Plants []Plant
}

// CRS is the grid's coordinate system. Code is as in "EPSG:32718", or empty.
type CRS struct {
	Code, WKT, Proj string
}

// Plant is where a plant stands, and the colour that every map gives it.
type Plant struct {
	Site   string
	X, Y   float64
	Colour palette.Colour
}

// Open reads the outline of a scenario, and leaves its schema on the search path of tx.
func Open(ctx context.Context, tx pgx.Tx, name string) (*Study, error) {
	unpublished := &problem.Input{
		Cause:  fmt.Sprintf("scenario %q has published nothing in this database", name),
		Remedy: "run `fuelshed run` on it first",
	}
	var exists bool
	if err := tx.QueryRow(ctx, sql.Text("reports/is_published"), name).Scan(&exists); err != nil {
		return nil, err
	}
	if !exists {
		return nil, unpublished
	}
	if err := database.UseScenario(ctx, tx, name); err != nil {
		return nil, err
	}
	s := &Study{Tx: tx}
	g := &s.Grid
	err := tx.QueryRow(ctx, sql.Text("reports/publication")).Scan(&s.Name, &s.HasPlan, &s.HasNewerTables, &s.Currency,
		&g.SRID, &g.West, &g.North, &g.CellSizeM, &g.Columns, &g.Rows, &s.CRS.Code, &s.CRS.WKT, &s.CRS.Proj)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, unpublished
	}
	if err != nil {
		return nil, err
	}
	box := &s.Extent
	if err := tx.QueryRow(ctx, sql.Text("reports/extent")).Scan(&box.XMin, &box.YMin, &box.XMax, &box.YMax); err != nil {
		return nil, err
	}
	return s, s.readPlants(ctx)
}

// Use puts the schema on the search path again, after another study was opened in the same transaction.
func (s *Study) Use(ctx context.Context) error { return database.UseScenario(ctx, s.Tx, s.Name) }

// Label puts the currency in the place of ¤, as in "NPV (¤)" or "¤/MWh". It also reads well where the scenario names none.
func (s *Study) Label(text string) string {
	if s.Currency != "" {
		return strings.ReplaceAll(text, "¤", s.Currency)
	}
	return strings.NewReplacer(" (¤)", "", "¤/", "per ", "¤, ", "", "¤ ", "", "¤\u00a0", "", "¤", "").Replace(text)
}

func (s *Study) readPlants(ctx context.Context) error {
	type place struct {
		Site string
		X, Y float64
	}
	places, err := script.Rows[place](ctx, s.Tx, "reports/plant_places", nil)
	if err != nil {
		return err
	}
	points := make([]palette.Point, len(places))
	for i, p := range places {
		points[i] = palette.Point{X: p.X, Y: p.Y}
	}
	for i, colour := range palette.ForPlants(points) {
		s.Plants = append(s.Plants, Plant{Site: places[i].Site, X: places[i].X, Y: places[i].Y, Colour: colour})
	}
	return nil
}
