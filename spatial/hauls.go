package spatial

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/wkb"

	"github.com/fuelshed/fuelshed/internal/base/outline"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/bulk"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/spatial/internal/roads"
)

// sitesAtOnce bounds the memory that hauls take on their way to the database.
const sitesAtOnce = 200

// roadOrigin is a candidate, as the place where hauls end.
type roadOrigin struct {
	Site   string
	CellID int32
	roads.Point
}

// hauler finds the cells within a haul of the radius.
type hauler struct {
	*Workspace
	roadMap
	router *roads.Router
	// hasFuel is by cell id.
	hasFuel []bool
}

// addHauls gives each new site its row of reach_sets, with the hauls from its cells, and its outline.
func (w *Workspace) addHauls(ctx context.Context) error {
	origins, err := script.Rows[roadOrigin](ctx, w.tx, "reach/road_origins", nil)
	if err != nil || len(origins) == 0 {
		return err
	}
	h := hauler{Workspace: w, hasFuel: make([]bool, w.grid.Cells())}
	if h.roadMap, err = w.readRoadMap(ctx); err != nil {
		return err
	}
	fuel, err := script.Value[[]int32](ctx, w.tx, "reach/fuel_cells", nil)
	if err != nil {
		return err
	}
	for _, cell := range fuel {
		h.hasFuel[cell] = true
	}
	h.router = roads.NewRouter(h.Edges, h.Cells)
	for first := 0; first < len(origins); first += sitesAtOnce {
		progress.Within(ctx, first, len(origins), "sites")
		if err := h.add(ctx, origins[first:min(first+sitesAtOnce, len(origins))]); err != nil {
			return fmt.Errorf("store the hauls: %w", err)
		}
	}
	return nil
}

func (h *hauler) add(ctx context.Context, origins []roadOrigin) error {
	rows, outlines := make([]bulk.Row, len(origins)), make([][]byte, len(origins))
	err := h.router.Hauls(ctx, column(origins, h.placeOf), h.sc.Supply.RadiusKM, func(i int, hauls roads.Hauls) (err error) {
		runs := h.runsOf(hauls)
		hauls = h.withFuel(hauls)
		rows[i] = bulk.Row{}.Text(origins[i].Site).NoRanges().NoRanges().Ranges(runs).Reals(hauls.HaulKM).Reals(hauls.ChargedKM)
		outlines[i], err = wkb.Marshal(outlineOf(h.grid, runs), wkb.NDR)
		return err
	})
	if err == nil {
		err = bulk.Copy(ctx, h.tx, "reach/copy_hauls", rows)
	}
	if err != nil {
		return err
	}
	return h.exec(ctx, script.Args{"sites": column(origins, func(o roadOrigin) string { return o.Site }), "outlines": outlines}, "reach/add_outlines")
}

func (h *hauler) placeOf(origin roadOrigin) roads.Place {
	if place, planned := h.Sites[origin.Point]; planned {
		return place
	}
	at, _ := slices.BinarySearch(h.CellIDs, origin.CellID)
	return h.Cells[at]
}

// runsOf gives the cells in reach as runs of ids within rows, each from its first to before its end.
func (h *hauler) runsOf(hauls roads.Hauls) (runs [][2]int32) {
	for _, index := range hauls.Cells {
		id := h.CellIDs[index]
		if last := len(runs) - 1; last >= 0 && runs[last][1] == id && int(id)%h.grid.Columns > 0 {
			runs[last][1]++
		} else {
			runs = append(runs, [2]int32{id, id + 1})
		}
	}
	return runs
}

// withFuel keeps, in place, the hauls from the cells that have fuel.
func (h *hauler) withFuel(hauls roads.Hauls) (kept roads.Hauls) {
	kept.HaulKM, kept.ChargedKM = hauls.HaulKM[:0], hauls.ChargedKM[:0]
	for n, index := range hauls.Cells {
		if h.hasFuel[h.CellIDs[index]] {
			kept.HaulKM, kept.ChargedKM = append(kept.HaulKM, hauls.HaulKM[n]), append(kept.ChargedKM, hauls.ChargedKM[n])
		}
	}
	return kept
}

// outlineOf draws runs for a map. It is many times faster than fuelshed.dissolve, which counts with an area for every site.
func outlineOf(g grid.Grid, runs [][2]int32) *geom.MultiPolygon {
	strips := column(runs, func(run [2]int32) image.Rectangle {
		row, col := g.RowCol(run[0])
		return image.Rect(col, row, col+int(run[1]-run[0]), row+1)
	})
	var flat []float64
	var endss [][]int
	for _, rings := range outline.OfStrips(strips) {
		var ends []int
		for _, ring := range rings {
			for _, corner := range ring {
				flat = append(flat, g.West+float64(corner.X)*g.CellSizeM, g.North-float64(corner.Y)*g.CellSizeM)
			}
			ends = append(ends, len(flat))
		}
		endss = append(endss, ends)
	}
	return geom.NewMultiPolygonFlat(geom.XY, flat, endss)
}
