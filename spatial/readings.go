package spatial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/coverage"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Readings says what was read of each layer, so that a planner can spot a wrong number before a run. It follows Survey.
func (w *Workspace) Readings(ctx context.Context) (lines []string, err error) {
	for _, layer := range w.sc.Layers.All() {
		loaded := w.store.Get(layer.Key())
		if !loaded.Present() {
			continue
		}
		covers, err := w.describeCover(ctx, *layer, loaded)
		if err != nil {
			return nil, err
		}
		lines = append(lines, layer.Key()+": "+layer.Source())
		for _, fact := range [][2]string{
			{"source", loaded.Summary.Description}, {"extent", describeExtent(loaded.Summary.Reading)}, {"covers", covers},
			{"values", describeValues(*layer, loaded.Summary.Reading)}, {"total", describeTotal(*layer, loaded.Summary)},
		} {
			if fact[1] != "" {
				lines = append(lines, fmt.Sprintf("  %-7s %s", fact[0], fact[1]))
			}
		}
	}
	return lines, nil
}

func (w *Workspace) describeCover(ctx context.Context, layer scenario.Layer, loaded store.Layer) (string, error) {
	reading := loaded.Summary.Reading
	if reading.ExtentIn == "" || layer.Role == scenario.RoleRegion {
		return "", nil
	}
	probes, err := w.probe(ctx, loaded)
	if err != nil {
		return "", err
	}
	extent := percent(shareWithin(reading.Extent, probes)) + " of the region with its extent"
	switch {
	case reading.Probes != "" && loaded.Summary.OnGrid:
		return percent(1-sharesOf(reading, probes).Empty) + " of the region with data", nil
	case reading.Probes != "":
		extent = percent(1-sharesOf(reading, probes).Uncovered) + " of the region with its pixels"
	case loaded.Summary.OnGrid:
		found, err := w.cellsCovered(ctx, loaded)
		return extent + ", and has something in " + percent(float64(found.CoveredCells)/float64(found.RegionCells)) + " of its cells", err
	}
	if layer.Role.Spec().Vector == scenario.KeepAreas || layer.Role == scenario.RoleConstraint {
		extent += ", and " + percent(shareUnderFeatures(probes)) + " with its areas"
	}
	return extent, nil
}

// percent never rounds a part to all or to nothing.
func percent(share float64) string {
	whole := math.Round(100 * share)
	switch {
	case whole == 0 && share > 0:
		return "under 1%"
	case whole == 100 && share < 1:
		return "over 99%"
	}
	return fmt.Sprintf("%.0f%%", whole)
}

// amount has five significant digits, or all those before the point.
func amount(value float64) string {
	if math.Abs(value) >= 1000 {
		return figure.Whole(value)
	}
	return strconv.FormatFloat(value, 'g', 5, 64)
}

func describeExtent(r coverage.Reading) string {
	if r.ExtentIn == "" {
		return ""
	}
	box := r.Extent
	return fmt.Sprintf("x %s to %s, y %s to %s, in %.60s", amount(box.XMin), amount(box.XMax), amount(box.YMin), amount(box.YMax), r.ExtentIn)
}

func describeValues(layer scenario.Layer, r coverage.Reading) string {
	if r.Amounts == nil {
		return ""
	}
	unit := cmp.Or(layer.Unit, layer.Role.Spec().UsualUnit)
	if layer.Role == scenario.RoleExistingPlants {
		unit = scenario.UnitTonnesPerYear
	}
	text := strings.TrimSpace(fmt.Sprintf("%s to %s %s", amount(r.Amounts.Low), amount(r.Amounts.High), unit))
	if layer.Factor != 0 {
		text += fmt.Sprintf(", after a factor of %g", layer.Factor)
	}
	if r.FileUnit != "" {
		text += fmt.Sprintf("; the file says %q", r.FileUnit)
	}
	return text
}

func describeTotal(layer scenario.Layer, summary store.Summary) string {
	switch r := summary.Reading; {
	case layer.Role == scenario.RoleBiomass:
		return fmt.Sprintf("%s t/yr, of which %s on the grid", amount(summary.SourceTonnes), amount(summary.SourceTonnes-summary.OutsideGridTonnes))
	case r.Amounts != nil && r.Amounts.Total != 0:
		return amount(r.Amounts.Total) + " " + layer.Role.Spec().UsualUnit
	case r.LengthKM > 0:
		return amount(r.LengthKM) + " km of lines"
	}
	return ""
}
