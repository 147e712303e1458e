package spatial

import (
	"context"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// addSensitivity records the plan's limits, and how firm its choices are. The plan must already be shown.
func (w *Workspace) addSensitivity(ctx context.Context, runID int64, result study.Result) error {
	for _, r := range result.Replacements {
		args := script.Args{
			"run": runID, "site": r.Site, "at_least": finite(r.AtLeast), "at_most": finite(r.AtMost),
			"verdict": string(r.Verdict), "new_sites": r.NewSites,
		}
		if err := w.exec(ctx, args, "plan/add_replacement"); err != nil {
			return err
		}
	}
	limits, regrets, prices := result.Limits, result.Regrets, result.PriceLimits
	worth := func(end func(study.Range) float64) []*float64 {
		return column(limits, func(l study.Limit) *float64 {
			if l.Worth == nil {
				return nil
			}
			return finite(end(*l.Worth))
		})
	}
	return w.exec(ctx, script.Args{
		"run":            runID,
		"keys":           column(limits, func(l study.Limit) string { return l.Key }),
		"kinds":          column(limits, func(l study.Limit) string { return string(l.Kind) }),
		"descriptions":   column(limits, func(l study.Limit) string { return l.Description }),
		"values":         column(limits, func(l study.Limit) float64 { return l.Value }),
		"used":           column(limits, func(l study.Limit) float64 { return l.Used }),
		"binding":        column(limits, func(l study.Limit) bool { return l.Binding }),
		"next_values":    column(limits, func(l study.Limit) float64 { return l.Next }),
		"worth_at_least": worth(func(r study.Range) float64 { return r.AtLeast }),
		"worth_at_most":  worth(func(r study.Range) float64 { return r.AtMost }),

		"sites":       column(regrets, func(r study.Regret) string { return r.Site }),
		"at_least":    column(regrets, func(r study.Regret) *float64 { return finite(r.AtLeast) }),
		"at_most":     column(regrets, func(r study.Regret) *float64 { return finite(r.AtMost) }),
		"plant_types": column(regrets, func(r study.Regret) *string { return r.Type }),

		"cells":           column(prices, func(p study.PriceLimit) int32 { return p.CellID }),
		"purchases_per_t": column(prices, func(p study.PriceLimit) float64 { return p.PurchasePerT }),
		"premiums_per_t":  column(prices, func(p study.PriceLimit) float64 { return p.PremiumPerT }),
	}, "plan/add_limits", "plan/add_regrets", "plan/add_price_limits")
}
