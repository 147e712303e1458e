package spatial

import (
	"context"
	"slices"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// method is how a measure is computed from its source layer.
type method int

const (
	fromRaster method = iota
	bySlope
	byDistance
)

// measure writes a slope or a distance.
func (w *Workspace) measure(ctx context.Context, how method, args script.Args) error {
	if how == bySlope {
		return w.exec(ctx, args, "terrain/slope")
	}
	return w.measureDistance(ctx, args)
}

// sourceOf is the layer that gives a measure, which may be absent.
func (b *builder) sourceOf(m scenario.Measure) (store.Layer, method) {
	switch {
	case b.layer(m.Raster).Present():
		return b.layer(m.Raster), fromRaster
	case m.SlopeOf != "":
		return b.layer(m.SlopeOf), bySlope
	}
	return b.layer(m.DistanceTo), byDistance
}

// withFiltered adds to some measures those that the scenario's siting filters test.
func (b *builder) withFiltered(measures ...scenario.Measure) []scenario.Measure {
	for _, filter := range b.sc.Candidates.Filters() {
		if filter.Limit != nil && !slices.Contains(measures, filter.Measure) {
			measures = append(measures, filter.Measure)
		}
	}
	return measures
}

// measureCells computes the measures that the table of cells shows, and those that siting needs.
func (b *builder) measureCells(ctx context.Context) (err error) {
	wanted := []scenario.Measure{scenario.RoadKM, scenario.GridKM, scenario.Elevation, scenario.Slope}
	if b.sc.Candidates.SpacingKM > 0 {
		wanted = append(wanted, scenario.ConsumerKM)
	}
	b.measured = map[scenario.Measure]store.Layer{}
	for _, m := range b.withFiltered(wanted...) {
		source, how := b.sourceOf(m)
		if !source.Present() {
			continue
		}
		if how == fromRaster {
			b.measured[m] = source
			continue
		}
		work := step{key: "slope", args: script.Args{"source": source.ID}}
		work.find = func(args script.Args, _ *store.Summary) error { return b.measure(ctx, how, args) }
		if how == byDistance {
			work.key, work.args["inside"] = "distance."+string(m.DistanceTo), b.inside.ID
		}
		if b.measured[m], err = b.derive(ctx, work); err != nil {
			return err
		}
	}
	return nil
}

// terrainArgs names the layers that both the cells and the candidates use.
func (b *builder) terrainArgs() script.Args {
	return script.Args{
		"inside": b.inside.ID, "elevation": b.measured[scenario.Elevation].ID, "slope": b.measured[scenario.Slope].ID,
		"road": b.measured[scenario.RoadKM].ID, "grid": b.measured[scenario.GridKM].ID,
	}
}
