package risk

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/db/script"
)

// Summary is a finished study, as its views show it.
type Summary struct {
	RunID        int64
	Currency     string
	PublishedNPV float64
	Figures
	Tornado []Swing
}

// Figures is the row of report_risk.
type Figures struct {
	Draws                           int
	P10, P50, P90                   float64
	ChanceOfLoss, ChanceOfShortfall float64
	RegretMean, RegretP90           *float64
	InfeasibleDraws, UnprovedDraws  int
	WorstGap, ChanceBelowCovenant   *float64
}

// Swing is a bar of the tornado chart.
type Swing struct {
	Factor              string
	Low, High           float64
	NPVAtLow, NPVAtHigh float64
}

func (s runner) swings(ctx context.Context) ([]Swing, error) {
	var swings []Swing
	for factor, span := range s.Design.Ranges.Ranges() {
		if len(span) == 0 {
			continue
		}
		var npvs [2]float64
		ends := [2]float64{span[0], span[len(span)-1]}
		for end, value := range ends {
			f := unchanged()
			f[factor] = value
			result, err := s.baseline.evaluate(ctx, f, s.baseline.sample(f, s.Design))
			if err != nil {
				return nil, err
			}
			npvs[end] = result.npv
		}
		swings = append(swings, Swing{Factor: string(factor), Low: ends[0], High: ends[1], NPVAtLow: npvs[0], NPVAtHigh: npvs[1]})
	}
	return swings, nil
}

// publish shows the whole study at once, under the scenario's lock, if its run is still the published one.
func (s runner) publish(ctx context.Context) (Summary, error) {
	summary := Summary{RunID: s.baseline.ID, Currency: s.baseline.Assumptions.Currency, PublishedNPV: s.baseline.NPV}
	swings, err := s.swings(ctx)
	if err != nil {
		return summary, err
	}
	args := script.Args{
		"scenario": s.Scenario.Name, "study": s.studyID, "draws": s.Design.Draws,
		"nearby_m": 1000 * s.baseline.Assumptions.Optimize.AlternativeDistanceKM,
	}
	err = pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, func(tx pgx.Tx) error {
		for _, query := range []string{"schema/begin", "runs/lock"} {
			if err := script.Exec(ctx, tx, query, args); err != nil {
				return err
			}
		}
		if now, err := readPublishedRun(ctx, tx, s.Scenario.Name); err != nil {
			return err
		} else if now.ID != s.baseline.ID {
			return superseded(s.Scenario.Name)
		}
		for _, swing := range swings {
			err := script.Exec(ctx, tx, "risk/add_swing", script.Args{
				"study": s.studyID, "factor": swing.Factor, "low": swing.Low, "high": swing.High,
				"npv_at_low": swing.NPVAtLow, "npv_at_high": swing.NPVAtHigh,
			})
			if err != nil {
				return err
			}
		}
		if err := script.Exec(ctx, tx, "risk/finish", args); err != nil {
			return err
		}
		if summary.Figures, err = script.Row[Figures](ctx, tx, "risk/summary", nil); err != nil {
			return err
		}
		summary.Tornado, err = script.Rows[Swing](ctx, tx, "risk/tornado", nil)
		return err
	})
	return summary, err
}
