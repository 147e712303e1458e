package spatial

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/wkb"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/spatial/internal/roads"
)

// roadEnd is a cell of the region, as a place where a haul may start.
type roadEnd struct {
	CellID  int32
	HasFuel bool
}

// roadOrigin is a candidate, as the place where hauls end.
type roadOrigin struct {
	FID  int32
	X, Y float64
}

// reachByRoad finds the cells within a haul of the radius, and then builds the sets as it would from discs.
func (b *builder) reachByRoad(ctx context.Context, args script.Args) ([]string, error) {
	lines, warnings, err := b.roadLines(ctx, args)
	if err != nil {
		return nil, err
	}
	ends, err := script.Rows[roadEnd](ctx, b.tx, "reach/road_ends", nil)
	if err != nil {
		return nil, err
	}
	origins, err := script.Rows[roadOrigin](ctx, b.tx, "reach/road_origins", nil)
	if err != nil {
		return nil, err
	}
	network := roads.Build(lines, b.sc.Supply.RoadSnapM)
	hauls, err := network.Hauls(ctx,
		column(origins, func(o roadOrigin) roads.Point { return roads.Point{X: o.X, Y: o.Y} }),
		column(ends, func(end roadEnd) roads.Point {
			x, y := b.grid.Centre(end.CellID)
			return roads.Point{X: x, Y: y}
		}),
		b.sc.Supply.RadiusKM)
	if err != nil {
		return nil, err
	}
	if err := b.copyHauls(ctx, origins, ends, hauls); err != nil {
		return nil, err
	}
	if err := b.exec(ctx, args, "reach/road_discs", "reach/claims", "reach/sets", "reach/road_hauls"); err != nil {
		return nil, err
	}
	cutOff, err := b.publishIslands(ctx, network.Islands())
	return append(warnings, cutOff...), err
}

func (b *builder) roadLines(ctx context.Context, args script.Args) (lines []roads.Line, warnings []string, err error) {
	factors := b.sc.Supply.RoadFactors
	unused := maps.Clone(factors)
	err = script.Each(ctx, b.tx, "reach/road_lines", args, func(row pgx.CollectableRow) error {
		var class string
		var level float64
		var shape wkb.LineString
		if err := row.Scan(&class, &level, &shape); err != nil {
			return err
		}
		line := roads.Line{Factor: 1, Level: level, Points: column(shape.Coords(), func(c geom.Coord) roads.Point { return roads.Point{X: c.X(), Y: c.Y()} })}
		if factor, listed := factors[class]; listed {
			line.Factor = factor
			delete(unused, class)
		}
		lines = append(lines, line)
		return nil
	})
	if err == nil && len(lines) == 0 {
		err = layerFault(*b.sc.Layers.Roads, "it has no lines for trucks to follow", `give the roads as lines, or set distance = "straight" under [supply]`)
	}
	for _, class := range slices.Sorted(maps.Keys(unused)) {
		warnings = append(warnings, layerWarning(*b.sc.Layers.Roads, fmt.Sprintf("no road has the class %q, which supply.road_factors lists", class)))
	}
	return lines, warnings, err
}

// copyHauls stores each site's cells as runs of ids within rows, and the hauls from those that have fuel.
func (b *builder) copyHauls(ctx context.Context, origins []roadOrigin, ends []roadEnd, hauls []roads.Hauls) error {
	columns := []string{"fid", "run_starts", "run_ends", "haul_km", "charged_km"}
	_, err := b.tx.CopyFrom(ctx, pgx.Identifier{"hauls"}, columns, pgx.CopyFromSlice(len(origins), func(i int) ([]any, error) {
		var starts, stops []int32
		haulKM, chargedKM := []float32{}, []float32{}
		for n, index := range hauls[i].Cells {
			end := ends[index]
			if last := len(stops) - 1; last >= 0 && stops[last] == end.CellID && int(end.CellID)%b.grid.Columns > 0 {
				stops[last]++
			} else {
				starts, stops = append(starts, end.CellID), append(stops, end.CellID+1)
			}
			if end.HasFuel {
				haulKM, chargedKM = append(haulKM, hauls[i].HaulKM[n]), append(chargedKM, hauls[i].ChargedKM[n])
			}
		}
		return []any{origins[i].FID, starts, stops, haulKM, chargedKM}, nil
	}))
	if err != nil {
		return fmt.Errorf("store the hauls: %w", err)
	}
	return nil
}

func (b *builder) publishIslands(ctx context.Context, islands []roads.Island) ([]string, error) {
	shapes := make([][]byte, len(islands))
	for i, island := range islands {
		coords := column(island.Lines, func(line []roads.Point) []geom.Coord {
			return column(line, func(p roads.Point) geom.Coord { return geom.Coord{p.X, p.Y} })
		})
		var err error
		if shapes[i], err = wkb.Marshal(geom.NewMultiLineString(geom.XY).MustSetCoords(coords), wkb.NDR); err != nil {
			return nil, err
		}
	}
	type cutOff struct {
		Networks int
		LengthKM float64
	}
	found, err := script.Row[cutOff](ctx, b.tx, "reach/islands", script.Args{
		"lengths_km": column(islands, func(island roads.Island) float64 { return island.LengthKM }), "lines": shapes,
	})
	if err != nil || found.Networks == 0 {
		return nil, err
	}
	return []string{layerWarning(*b.sc.Layers.Roads, fmt.Sprintf(
		"%.1f km of road in %s cannot be reached from the main network, and fuel beside it serves only plants on the same piece; see disconnected_roads, or raise supply.road_snap_m",
		found.LengthKM, figure.Count(found.Networks, "piece")))}, nil
}
