package standalone_test

import (
	"math"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/internal/model/standalone"
	"github.com/fuelshed/fuelshed/optimize"
)

func TestTableIsExactWhenMixedAndAnUpperLimitWhenBinary(t *testing.T) {
	for seed := range uint64(300) {
		in := synth.Small(seed)
		p := in.Problem()
		for _, model := range []optimize.Model{optimize.Mixed, optimize.Binary} {
			for i, values := range standalone.Table(p, model) {
				for k, got := range values {
					want := synth.BruteForceSupply(in, model, []optimize.Choice{{Site: i, Type: k}})
					if p.Sites[i].Forbidden || p.Types[k].Max == 0 {
						want = math.Inf(-1)
					}
					above := 1e-6
					if model == optimize.Binary {
						for n, j := range p.Sites[i].Cells {
							above = max(above, 1e-6-p.Sites[i].Gain[n]*p.Cells.Biomass[j])
						}
					}
					if math.IsNaN(got) || got < want-1e-6 || got > want+above {
						t.Fatalf("seed %d, %s, site %d, type %d: got %g, want %g", seed, model, i, k, got, want)
					}
				}
			}
		}
	}
}
