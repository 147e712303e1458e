package sitemap

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fuelshed/fuelshed/internal/db/script"
)

const (
	// mostMarkers is how many points of a kind are drawn with details; mostLabels, how many are named on the map.
	mostMarkers, mostLabels = 300, 16
	// dotSpacing is the distance in frame units within which dots would merge anyway.
	dotSpacing = 24
)

// Points are the map's small things. Candidates and Substations are paths of dots.
type Points struct {
	Candidates, Substations     string
	Consumers, Mills, RunnersUp []Marker
	Labels                      []Label
}

// Marker is a point with details. Its Amount is a consumer's demand, a mill's tonnes or a runner-up's number.
type Marker struct {
	Spot
	Name   string
	Amount *float64
}

// Label is a name, centred Below pixels under its spot, or above it where that is negative.
type Label struct {
	Spot
	Name  string
	Below float64
}

type point struct {
	Kind, Name string
	Amount     *float64
	X, Y       float64
	BuysHeat   bool
}

func (m *Map) drawPoints(ctx context.Context, db script.DB, f frame) error {
	points, err := script.Rows[point](ctx, db, "reports/map_points", f.args())
	if err != nil {
		return err
	}
	byKind := map[string][]point{}
	for _, p := range points {
		byKind[p.Kind] = append(byKind[p.Kind], p)
	}
	markers := func(kind string) (markers []Marker) {
		all := byKind[kind]
		m.Simplified = m.Simplified || len(all) > mostMarkers
		for _, p := range all[:min(len(all), mostMarkers)] {
			markers = append(markers, Marker{Spot: f.spot(p.X, p.Y), Name: p.Name, Amount: p.Amount})
		}
		return markers
	}
	m.Points = Points{
		Candidates: f.dots(byKind["candidate"]), Substations: f.dots(byKind["substation"]),
		Consumers: markers("consumer"), Mills: markers("mill"), RunnersUp: markers("runner-up"),
	}
	m.label(f, byKind["consumer"])
	return nil
}

func (f frame) dots(points []point) string {
	var path strings.Builder
	taken := map[corner]bool{}
	for _, p := range points {
		left, top := f.units(p.X, p.Y)
		if square := (corner{int(left / dotSpacing), int(top / dotSpacing)}); !taken[square] {
			taken[square] = true
			fmt.Fprintf(&path, "M%.0f %.0fh.1", left, top)
		}
	}
	return path.String()
}

// box is a rectangle by its centre and half its size, in percent of the map.
type box struct {
	Spot
	halfWidth, halfHeight float64
}

func (b box) touches(other box) bool {
	return math.Abs(b.Left-other.Left) < b.halfWidth+other.halfWidth && math.Abs(b.Top-other.Top) < b.halfHeight+other.halfHeight
}

// label names consumers where a name covers no plant, mill or runner-up and no other name.
// Among many, only those that buy heat or state a demand are named: any other choice would be arbitrary.
func (m *Map) label(f frame, consumers []point) {
	// Sizes are in pixels, on a map whose longer side is as short as it gets while it shows labels.
	const longerSide, letter, lineHeight, plantRadius, markerRadius = 560.0, 6, 13, 14, 6
	across, down := 100*frameUnits/longerSide/m.Width, 100*frameUnits/longerSide/m.Height
	var taken []box
	for _, plant := range m.Plants {
		taken = append(taken, box{plant, plantRadius * across, plantRadius * down})
	}
	for _, small := range slices.Concat(m.RunnersUp, m.Mills) {
		taken = append(taken, box{small.Spot, markerRadius * across, markerRadius * down})
	}
	for _, c := range consumers {
		if len(m.Labels) == mostLabels || len(consumers) > mostLabels && !c.BuysHeat && c.Amount == nil {
			return
		}
		at := f.spot(c.X, c.Y)
		for _, below := range []float64{11, -11, 23, -23, 41, -41} {
			name := box{Spot{at.Left, at.Top + below*down}, float64(utf8.RuneCountInString(c.Name)) * letter / 2 * across, lineHeight / 2.0 * down}
			fits := math.Abs(name.Left-50) < 50-name.halfWidth && math.Abs(name.Top-50) < 50-name.halfHeight
			if fits && !slices.ContainsFunc(taken, name.touches) {
				m.Labels, taken = append(m.Labels, Label{at, c.Name, below}), append(taken, name)
				break
			}
		}
	}
}
