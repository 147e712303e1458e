package sitemap

import (
	"context"
	"slices"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/reports/internal/palette"
	"github.com/fuelshed/fuelshed/reports/internal/published"
)

// Regret is the candidates, by the most NPV that a plant there gives up. It has no classes without a sensitivity analysis.
type Regret struct {
	Classes []RegretClass // from the least up
	Breaks  []float64
	// NoPlan is the dots of the sites for which no plan was found.
	NoPlan string
}

// RegretClass is a path of dots.
type RegretClass struct {
	Colour palette.Colour
	Dots   string
}

// Stacked lists the classes in the order of drawing, so that the best sites lie on top.
func (r Regret) Stacked() []RegretClass {
	classes := slices.Clone(r.Classes)
	slices.Reverse(classes)
	return classes
}

func (m *Map) drawRegret(ctx context.Context, study *published.Study) error {
	type site struct {
		AtMost *float64
		X, Y   float64
	}
	sites, err := script.Rows[site](ctx, study.Tx, "reports/map_regret", nil)
	if err != nil || len(sites) == 0 {
		return err
	}
	if m.Regret.Breaks, err = study.RegretBreaks(ctx); err != nil {
		return err
	}
	noPlan := len(palette.Regret)
	byClass := make([][]point, noPlan+1)
	for _, s := range sites {
		class := noPlan
		if s.AtMost != nil {
			class, _ = slices.BinarySearch(m.Regret.Breaks, *s.AtMost)
		}
		byClass[class] = append(byClass[class], point{X: s.X, Y: s.Y})
	}
	for class, colour := range palette.Regret {
		m.Regret.Classes = append(m.Regret.Classes, RegretClass{colour, m.frame.dots(byClass[class])})
	}
	m.Regret.NoPlan = m.frame.dots(byClass[noPlan])
	return nil
}
