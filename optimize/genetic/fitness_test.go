package genetic

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
)

// publishedAreas follows the published text step by step, with no shortcut. It returns nil if a plant cannot be fed.
func publishedAreas(p optimize.Problem, genes chromosome) map[int][]int32 {
	taken, kept := map[int32]bool{}, map[int][]int32{}
	for len(kept) < len(genes) {
		bestSite, bestNPV, bestArea := -1, math.Inf(-1), []int32(nil)
		for _, gene := range genes {
			if _, done := kept[gene.Site]; done {
				continue
			}
			site := p.Sites[gene.Site]
			var cells []int32
			fuel, npv := 0.0, -site.Cost[gene.Type]
			for half := int32(0); fuel < p.Types[gene.Type].Demand; half++ {
				if half > 100 {
					return nil
				}
				cells, fuel, npv = nil, 0, -site.Cost[gene.Type]
				for n, j := range site.Cells {
					row, col := p.Cells.Row[j], p.Cells.Col[j]
					if !taken[j] && row >= site.Row-half && row <= site.Row+half && col >= site.Col-half && col <= site.Col+half {
						cells, fuel, npv = append(cells, j), fuel+p.Cells.Biomass[j], npv+p.Cells.Biomass[j]*site.Gain[n]
					}
				}
			}
			if npv > bestNPV {
				bestSite, bestNPV, bestArea = gene.Site, npv, cells
			}
		}
		kept[bestSite] = bestArea
		for _, j := range bestArea {
			taken[j] = true
		}
	}
	return kept
}

func TestRingsAreThePublishedProcedure(t *testing.T) {
	fed, stranded := 0, 0
	for seed := range uint64(4) {
		region := synth.Region{SideKM: 56, Sites: 12, SitesSideKM: 56, RadiusKM: 22, Types: 2, Plants: 3, SurplusSold: seed%2 == 1, Seed: seed}
		p := region.Instance().Problem()
		pool, a := newGenePool(p, optimize.Settings{Model: optimize.Binary}), newAllocator(newLand(p, optimize.Binary, Rings))
		for range 25 {
			genes, _ := pool.random()
			want := publishedAreas(p, genes)
			plants, fit := a.finalPlants(t.Context(), genes)
			got := map[int][]int32{}
			for _, plant := range plants {
				got[plant.Site] = plant.Cells
			}
			switch {
			case want == nil && fit.missing > 0:
				stranded++
			case fit.missing == 0 && maps.EqualFunc(got, want, slices.Equal):
				fed++
			default:
				t.Fatalf("seed %d, %v: got %v with %g missing, want %v", seed, genes, got, fit.missing, want)
			}
		}
	}
	if fed < 10 || stranded < 3 {
		t.Errorf("only %d chromosomes were fed and %d stranded", fed, stranded)
	}
}

func TestTheAuctionFeedsAPlantThatTakingTurnsStrands(t *testing.T) {
	// The richer plant would take cell 0, which is all that the other can reach.
	p := optimize.Problem{
		Types: []optimize.PlantType{{Demand: 10, Max: 2}},
		Cells: optimize.Cells{Biomass: []float64{10, 10}},
		Sites: []optimize.Site{
			{Cost: []float64{-900}, Cells: []int32{0, 1}, Gain: []float64{-1, -5}},
			{Cost: []float64{-100}, Cells: []int32{0}, Gain: []float64{-2}},
		},
	}
	a, both := newAllocator(newLand(p, optimize.Binary, Cheapest)), chromosome{{Site: 0}, {Site: 1}}
	if got := a.inTurn(both); got.missing != 10 {
		t.Errorf("in turn: %+v", got)
	}
	if got, _ := a.evaluate(t.Context(), both, math.Inf(-1)); got != (fitness{npv: 900 - 50 + 100 - 20}) {
		t.Errorf("with the auction: %+v", got)
	}
}

func TestOperatorsKeepEveryRule(t *testing.T) {
	legal := 0
	for seed := range uint64(300) {
		// With no demand, the checker judges the rules alone.
		p := synth.Small(seed).Problem()
		for k := range p.Types {
			p.Types[k].Demand = 0
		}
		in, _ := optimize.NewInstance(p)
		pool, a := newGenePool(p, optimize.Settings{Model: optimize.Mixed, Seed: seed}), newAllocator(newLand(p, optimize.Mixed, Cheapest))
		var known []chromosome
		keep := func(genes chromosome, ok bool) {
			if !ok {
				return
			}
			legal++
			known = append(known, genes)
			plants, fit := a.finalPlants(t.Context(), genes)
			plan := optimize.Plan{Status: optimize.Feasible, Model: optimize.Mixed, NPV: fit.npv, Bound: math.Inf(1), Plants: plants}
			if err := optimize.Check(in, plan); err != nil {
				t.Fatalf("seed %d, %v: %v", seed, genes, err)
			}
		}
		for range 10 {
			if keep(pool.random()); len(known) > 0 {
				keep(pool.mutate(known[len(known)-1]))
				keep(pool.cross(known[0], known[len(known)-1]))
			}
		}
	}
	if legal < 5000 {
		t.Errorf("only %d chromosomes were made", legal)
	}
}
