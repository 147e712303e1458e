package published

import (
	"context"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/reports/internal/palette"
)

// RegretBreaks divide the NPV given up at a site into the classes of palette.Regret.
func (s *Study) RegretBreaks(ctx context.Context) (_ []float64, err error) {
	high := 1.0
	if s.HasNewerTables {
		high, err = script.Value[float64](ctx, s.Tx, "reports/high_regret", nil)
	}
	// Each class is about half as wide as the next, since the best sites matter most.
	const fall = 2.6
	breaks := make([]float64, len(palette.Regret)-1)
	for n := range slices.Backward(breaks) {
		breaks[n] = figure.Step(high / fall)
		high = breaks[n]
	}
	return breaks, err
}
