package page

import (
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/reports/internal/published"
)

func TestProofClaimsNoMoreThanWasProved(t *testing.T) {
	for _, c := range []struct {
		bound  *float64
		proved bool
		want   string
	}{
		{nil, false, "Not proved. The search found no upper limit"},
		{new(1e6), true, "Proved to be the best. On these assumptions, no plan among the 3 candidate sites has a higher NPV."},
		{new(1e6 + 10.2), true, "Proved within 0.002% of the best. On these assumptions, no plan among the 3 candidate sites can beat it by more than EUR\u00a011."},
		{new(1.1e6), false, "Proved only within 10.000% of the best."},
	} {
		r := report{Study: &published.Study{Currency: "EUR"}}
		r.Plants, r.Candidates = make([]plant, 1), 3
		r.Plan.NPV, r.Plan.Bound, r.Plan.Proved = 1e6, c.bound, c.proved
		if c.bound != nil {
			r.Plan.Gap = new(*c.bound/1e6 - 1)
		}
		if proof := r.Proof(); !strings.HasPrefix(proof.Lead+" "+proof.Detail, c.want) {
			t.Errorf("got %q, want %q", proof, c.want)
		}
	}
}
