package spatial

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/wkb"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/spatial/internal/roads"
)

// roadMap is all that hauls need of the roads. It is stored, since no price and no inventory changes it.
type roadMap struct {
	Edges []roads.Edge
	// CellIDs are those of the region, ascending, and Cells are their places.
	CellIDs []int32
	Cells   []roads.Place
	// Sites has the places of the planner's own points.
	Sites map[roads.Point]roads.Place
}

// mapRoads joins the roads into a network, if hauls go by road, and publishes the pieces that are cut off.
func (b *builder) mapRoads(ctx context.Context) (err error) {
	if supply := b.sc.Supply; supply.Distance == scenario.DistanceRoad {
		b.roadMap, err = b.derive(ctx, step{
			key: "road_map", about: b.sc.Layers.Roads, then: func(args script.Args) ([]string, error) { return b.storeRoadMap(ctx, args) },
			args: script.Args{
				"roads": b.layer(scenario.RoleRoads).ID, "snap_m": supply.RoadSnapM, "factors": supply.RoadFactors,
				"inside": b.inside.ID, "planned": b.layer(scenario.RoleCandidates).ID,
			},
		})
		if err != nil {
			return err
		}
	}
	_, err = b.publish(ctx, step{key: "disconnected_roads", args: script.Args{"road_map": b.roadMap.ID}, queries: []string{"reach/disconnected_roads"}})
	return err
}

func (b *builder) storeRoadMap(ctx context.Context, args script.Args) ([]string, error) {
	drawing, warnings, err := b.drawRoads(ctx, args)
	if err != nil {
		return nil, err
	}
	m := roadMap{Sites: map[roads.Point]roads.Place{}}
	if m.CellIDs, err = script.Value[[]int32](ctx, b.tx, "terrain/unmeasured", args); err != nil {
		return nil, err
	}
	sites, err := script.Rows[roads.Point](ctx, b.tx, "reach/planned_points", args)
	if err != nil {
		return nil, err
	}
	network := drawing.Join(b.sc.Supply.RoadSnapM)
	places, err := network.Locate(ctx, append(b.centres(m.CellIDs), sites...))
	if err != nil {
		return nil, err
	}
	m.Edges, m.Cells = network.Edges, places[:len(m.CellIDs)]
	for i, site := range sites {
		m.Sites[site] = places[len(m.CellIDs)+i]
	}
	var content bytes.Buffer
	if err := gob.NewEncoder(&content).Encode(m); err != nil {
		return nil, err
	}
	if err := b.exec(ctx, script.Args{"layer": args["layer"], "content": content.Bytes()}, "store/keep_content"); err != nil {
		return nil, err
	}
	cutOff, err := b.storeIslands(ctx, args, network.Islands)
	return append(warnings, cutOff...), err
}

func (w *Workspace) readRoadMap(ctx context.Context) (m roadMap, err error) {
	content, err := script.Value[[]byte](ctx, w.tx, "store/content", script.Args{"layer": w.roadMap.ID})
	if err != nil {
		return m, err
	}
	return m, gob.NewDecoder(bytes.NewReader(content)).Decode(&m)
}

func (b *builder) drawRoads(ctx context.Context, args script.Args) (drawing *roads.Drawing, warnings []string, err error) {
	points, err := script.Value[int](ctx, b.tx, "reach/road_points", args)
	if err != nil {
		return nil, nil, err
	}
	drawing = new(roads.Drawing)
	drawing.Grow(points)
	factors := b.sc.Supply.RoadFactors
	unused := maps.Clone(factors)
	var class string
	var line roads.Line
	err = script.Each(ctx, b.tx, "reach/road_lines", args, func(row pgx.CollectableRow) error {
		if err := row.Scan(&class, &line.Level, nil); err != nil {
			return err
		}
		shape, err := wkb.Unmarshal(row.RawValues()[2])
		if err != nil {
			return err
		}
		line.Factor = factors[class]
		delete(unused, class)
		eachRun(shape, func(flat []float64) {
			line.Points = line.Points[:0]
			for xy := range slices.Chunk(flat, 2) {
				line.Points = append(line.Points, roads.Point{X: xy[0], Y: xy[1]})
			}
			drawing.Add(line)
		})
		return nil
	})
	if err == nil && drawing.Empty() {
		err = layerFault(*b.sc.Layers.Roads, "it has no lines for trucks to follow", `give the roads as lines, or set distance = "straight" under [supply]`)
	}
	for _, class := range slices.Sorted(maps.Keys(unused)) {
		warnings = append(warnings, fmt.Sprintf("no road has the class %q, which supply.road_factors lists", class))
	}
	return drawing, warnings, err
}

func (b *builder) storeIslands(ctx context.Context, args script.Args, islands []roads.Island) ([]string, error) {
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
		"layer": args["layer"], "lengths_km": column(islands, func(island roads.Island) float64 { return island.LengthKM }), "lines": shapes,
	})
	if err != nil || found.Networks == 0 {
		return nil, err
	}
	return []string{fmt.Sprintf(
		"%.1f km of road in %s cannot be reached from the main network, and fuel beside it serves only plants on the same piece; see disconnected_roads, or raise supply.road_snap_m",
		found.LengthKM, figure.Count(found.Networks, "piece"))}, nil
}
