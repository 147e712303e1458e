package spatial

import (
	"context"
	"fmt"
	"maps"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// keepCandidates thins the judged places, and publishes those that pass, those that fail, and the counts.
func (b *builder) keepCandidates(ctx context.Context, args script.Args) (warnings []string, err error) {
	thinned, err := script.Value[int](ctx, b.tx, "candidates/thin", args)
	if err != nil {
		return nil, err
	}
	failed, remaining := map[string]int{"spacing_km": thinned}, 0
	for code, places := range b.places.Summary.Counts {
		failed[code] = places
		remaining += places
	}

	funnel := []study.FunnelLine{{Filter: "cell centres in the region", Remaining: remaining}}
	if b.sc.Layers.Candidates != nil {
		funnel[0].Filter = "sites in layers.candidates"
	}
	for _, f := range b.filters() {
		if f.missingData && failed[f.code] == 0 {
			continue
		}
		if f.missingData {
			warnings = append(warnings, fmt.Sprintf("%s cannot hold a plant: %s", figure.Count(failed[f.code], "place"), f.reason))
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
	})
	return warnings, b.exec(ctx, args, "candidates/publish")
}
