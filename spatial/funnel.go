package spatial

import (
	"context"
	"fmt"
	"maps"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// filter puts one verdict of candidates/judge and candidates/thin into the planner's words.
type filter struct {
	code string
	// kept describes the places that pass, and reason those that fail.
	kept, reason string
	// gapInData marks a filter that nobody asked for: it is shown, with a warning, only if it removes a place.
	gapInData bool
}

// filters lists those in force, in the order in which they are applied.
func (b *builder) filters() []filter {
	var all []filter
	layers, rules := b.sc.Layers, b.sitingRules()
	if layers.Candidates != nil {
		all = append(all, filter{code: "grid", kept: "on the grid", reason: "outside the grid"})
		if layers.Region != nil {
			all = append(all, filter{code: "region", kept: "in the region", reason: "outside the region"})
		}
	}
	if layers.CandidateZone != nil {
		all = append(all, filter{code: "zone", kept: "in the candidate zone (layers.candidate_zone)", reason: "outside the candidate zone"})
	}
	for i, name := range b.constraintNames(scenario.ForbidsSiting) {
		all = append(all, filter{code: fmt.Sprint("constraint ", i+1), kept: "outside " + name, reason: "in " + name})
	}
	all = append(all,
		filter{code: "no elevation", kept: "with an elevation", reason: "not covered by layers.elevation", gapInData: true},
		filter{code: "no distance", kept: "with a distance to road and grid", reason: "not covered by a distance raster", gapInData: true})
	limit := func(key string, value *float64, kept, reason string) {
		if value != nil {
			all = append(all, filter{code: key, kept: fmt.Sprintf(kept+" (%s)", *value, key), reason: fmt.Sprintf(reason+" (%s)", *value, key)})
		}
	}
	limit("max_elevation_m", rules.MaxElevationM, "no higher than %g m", "elevation above %g m")
	limit("max_slope_deg", rules.MaxSlopeDeg, "no steeper than %g°", "slope above %g°")
	limit("max_road_km", rules.MaxRoadKM, "within %g km of a road", "more than %g km from a road")
	limit("max_grid_km", rules.MaxGridKM, "within %g km of the power grid", "more than %g km from the power grid")
	limit("max_consumer_km", rules.MaxConsumerKM, "within %g km of a consumer", "more than %g km from a consumer")
	if rules.SpacingKM > 0 {
		limit("spacing_km", &rules.SpacingKM, "the best of each %g km block", "a plant costs less at another site in its %g km block")
	}
	return all
}

// keepCandidates thins the judged places, and publishes those that pass, those that fail, and the counts.
func (b *builder) keepCandidates(ctx context.Context, args script.Args) (warnings []string, err error) {
	type tally struct {
		Code   string
		Places int
	}
	tallies, err := script.Rows[tally](ctx, b.tx, "candidates/thin", args)
	if err != nil {
		return nil, err
	}
	failed, remaining := map[string]int{}, 0
	for _, t := range tallies {
		failed[t.Code] = t.Places
		remaining += t.Places
	}

	funnel := []study.FunnelLine{{Filter: "cell centres in the region", Remaining: remaining}}
	if b.sc.Layers.Candidates != nil {
		funnel[0].Filter = "sites in layers.candidates"
	}
	filters := b.filters()
	for _, f := range filters {
		if f.gapInData && failed[f.code] == 0 {
			continue
		}
		if f.gapInData {
			warnings = append(warnings, fmt.Sprintf("%s cannot hold a plant, being %s", figure.Count(failed[f.code], "place"), f.reason))
		}
		remaining -= failed[f.code]
		funnel = append(funnel, study.FunnelLine{Filter: f.kept, Remaining: remaining})
	}
	if err := b.limitSites(remaining); err != nil {
		return nil, err
	}

	maps.Copy(args, script.Args{
		"filters":   column(funnel, func(l study.FunnelLine) string { return l.Filter }),
		"remaining": column(funnel, func(l study.FunnelLine) int { return l.Remaining }),
		"codes":     column(filters, func(f filter) string { return f.code }),
		"reasons":   column(filters, func(f filter) string { return f.reason }),
	})
	return warnings, b.exec(ctx, args, "candidates/publish")
}
