package main

import (
	"context"
	"fmt"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
)

var models = []optimize.Model{optimize.Mixed, optimize.Binary}

// question is a region, and how closely its best plan is to be proved.
type question struct {
	name   string
	region synth.Region
	gap    float64
}

// province returns the region of that name after a change.
func province(change func(*synth.Region)) synth.Region {
	region := synth.Region{SideKM: 300, Sites: 500, SitesSideKM: 300, RadiusKM: 40, Types: 3, Seed: 1}
	change(&region)
	return region
}

func (b bench) large(ctx context.Context) (table, error) {
	t := table{
		head: []string{"Region", "Cells", "Sites", "Pairs", "Plants", "Gap asked", "Mixed", "Binary"},
		note: fmt.Sprintf("One run each, on seed 1, stopped at %s.", 3*b.cap),
	}
	for _, q := range []question{
		{"province", province(func(r *synth.Region) { r.Plants = 25 }), 0.0001},
		{"province, 400 towns share the heat", province(func(r *synth.Region) { r.Plants, r.Towns = 25, 400 }), 0.001},
		{"province, scarce fuel", province(func(r *synth.Region) { r.Plants = 45 }), 0.02},
		{"country", synth.Region{SideKM: 1000, Sites: 5000, SitesSideKM: 1000, RadiusKM: 40, Types: 3, Plants: 100, Seed: 1}, 0.0005},
	} {
		if q.region.Plants > b.mostPlants {
			continue
		}
		in := q.region.Instance()
		row := []string{
			q.name, figure.Whole(len(in.Problem().Cells.Biomass)), figure.Whole(q.region.Sites), figure.Whole(pairs(in)),
			figure.Whole(q.region.Plants), percent(q.gap),
		}
		for _, model := range models {
			plan, err := b.answer(ctx, q, in, model)
			if err != nil {
				return t, err
			}
			row = append(row, proof(plan))
		}
		t.rows = append(t.rows, row)
	}
	return t, nil
}

func (b bench) hard(ctx context.Context) (table, error) {
	t := table{
		head: []string{"Question", "Model", "Plants built", "Gap asked", "Time, or gap at the limit"},
		note: fmt.Sprintf("One run each, on seed 1, stopped at %s.", 3*b.cap),
	}
	coarse := synth.Spread(0, 1)
	coarse.CellKM = 10
	for _, q := range []question{
		{"province, a budget of 470 million", province(func(r *synth.Region) { r.Budget = 470e6 }), 0.0001},
		{"province, 45 plants", province(func(r *synth.Region) { r.Plants = 45 }), 0.001},
		{"province, whatever pays", province(func(*synth.Region) {}), 0.001},
		{"the same with eight sizes", province(func(r *synth.Region) { r.Types = 8 }), 0.003},
		{"spread, whatever pays, 10 km cells", coarse, 0.01},
	} {
		model := optimize.Mixed
		if q.region.CellKM > 1 {
			model = optimize.Binary
		}
		plan, err := b.answer(ctx, q, q.region.Instance(), model)
		if err != nil {
			return t, err
		}
		t.rows = append(t.rows, []string{q.name, string(model), figure.Whole(len(plan.Plants)), percent(q.gap), proof(plan)})
	}
	return t, nil
}

func (b bench) answer(ctx context.Context, q question, in *optimize.Instance, model optimize.Model) (optimize.Plan, error) {
	progress("%s, %s", q.name, model)
	options := b.options(model, "exact")
	options.Gap, options.TimeLimit = q.gap, 3*options.TimeLimit
	return runMethod(ctx, in, options)
}

func pairs(in *optimize.Instance) (total int) {
	for _, site := range in.Problem().Sites {
		total += len(site.Cells)
	}
	return total
}
