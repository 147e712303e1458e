package published

import (
	"context"

	"github.com/fuelshed/fuelshed/internal/db/script"
)

// Year is the money of all plants in one year.
type Year struct {
	Year                                       int
	Investment, Revenue, Expenses, Tax         float64
	CashFlow, Discounted, CumulativeDiscounted float64
}

// Years reads the plan's years, from 0.
func (s *Study) Years(ctx context.Context) ([]Year, error) {
	return script.Rows[Year](ctx, s.Tx, "reports/plan_years", nil)
}
