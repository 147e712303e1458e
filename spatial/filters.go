package spatial

import (
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// filter is a line of the funnel.
type filter struct {
	// code is what candidates/judge and candidates/thin call it.
	code string
	// kept describes the places that pass, and reason those that fail.
	kept, reason string
	// missingData marks a filter that nobody asked for: it is shown, with a warning, only if it removes a place.
	missingData bool
}

// rangeTest is a filter that a place passes if it has a value from low to high in a layer.
type rangeTest struct {
	filter
	layerID   int64
	low, high float64
}

// limitTolerance lets a value that equals its limit pass despite rounding.
const limitTolerance = 1e-9

// rangeTests turns the table of siting filters into tests: first for missing data, then for each limit.
// A filter with no layer to measure it from is left out.
func (b *builder) rangeTests() []rangeTest {
	var forData, forLimits []rangeTest
	for _, f := range b.sc.Candidates.Filters() {
		m, layer := f.Measure, b.measured[f.Measure]
		if !layer.Present() {
			continue
		}
		// The bounds are finite, as a step's arguments are fingerprinted as JSON.
		test := rangeTest{layerID: layer.ID, low: -math.MaxFloat64, high: math.MaxFloat64}
		if m.Unknown != "" && (m.Required || f.Limit != nil) {
			test.filter = filter{code: m.Unknown, kept: m.Known, reason: m.Unknown, missingData: true}
			forData = append(forData, test)
		}
		if f.Limit == nil {
			continue
		}
		test.filter = limitFilter(f.Key, *f.Limit, f.Passes, f.Fails)
		if f.IsMinimum {
			test.low = *f.Limit - limitTolerance
		} else {
			test.high = *f.Limit + limitTolerance
		}
		forLimits = append(forLimits, test)
	}
	return append(forData, forLimits...)
}

func limitFilter(key string, limit float64, kept, reason string) filter {
	return filter{code: key, kept: fmt.Sprintf(kept+" (%s)", limit, key), reason: fmt.Sprintf(reason+" (%s)", limit, key)}
}

// rangeTestArgs binds the tests, and lists every layer that is read at a place.
func (b *builder) rangeTestArgs() script.Args {
	tests := b.rangeTests()
	var layers []int64
	for _, layer := range b.measured {
		layers = append(layers, layer.ID)
	}
	return script.Args{
		"measured":    slices.Sorted(slices.Values(append(layers, b.inside.ID))),
		"test_codes":  column(tests, func(t rangeTest) string { return t.code }),
		"test_layers": column(tests, func(t rangeTest) int64 { return t.layerID }),
		"test_lows":   column(tests, func(t rangeTest) float64 { return t.low }),
		"test_highs":  column(tests, func(t rangeTest) float64 { return t.high }),
	}
}

// filters lists those in force, in the order in which they are applied.
func (b *builder) filters() []filter {
	var all []filter
	layers := b.sc.Layers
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
	for _, test := range b.rangeTests() {
		if !slices.Contains(all, test.filter) {
			all = append(all, test.filter)
		}
	}
	if spacingKM := b.sc.Candidates.SpacingKM; spacingKM > 0 {
		all = append(all, limitFilter("spacing_km", spacingKM, "the best of each %g km block", "a plant costs less at another site in its %g km block"))
	}
	return all
}
