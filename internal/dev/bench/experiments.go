package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

// sample is the regions of one layout, each with the exact method's answer in the binary model.
type sample struct {
	instances []*optimize.Instance
	exact     []optimize.Plan
}

func (b bench) sample(ctx context.Context, l layout) (sample, error) {
	progress("%s", l)
	var s sample
	for seed := range b.seeds {
		in := l.region(l.plants, seed+1).Instance()
		plan, err := runMethod(ctx, in, b.options(optimize.Binary, "exact"))
		if err != nil {
			return s, err
		}
		if !plan.Found() {
			return s, fmt.Errorf("%s, seed %d: the exact method ends as %s, so there is nothing to compare with", l, seed+1, plan.Status)
		}
		s.instances, s.exact = append(s.instances, in), append(s.exact, plan)
	}
	return s, nil
}

// summary gives the mean shortfall and the mean time of a plan for each region.
func (s sample) summary(plans []optimize.Plan) string {
	var short, time float64
	for n, plan := range plans {
		if !plan.Found() {
			return fmt.Sprintf("*no plan on seed %d*", n+1)
		}
		short += shortfall(plan, s.exact[n])
		time += plan.Seconds
	}
	return fmt.Sprintf("%s in %s", percent(short/float64(len(plans))), seconds(time/float64(len(plans))))
}

// try runs a method on each region, and sums it up.
func (s sample) try(ctx context.Context, options scenario.Optimize) (string, error) {
	var plans []optimize.Plan
	for _, in := range s.instances {
		plan, err := runMethod(ctx, in, options)
		if err != nil {
			return "", err
		}
		plans = append(plans, plan)
	}
	return s.summary(plans), nil
}

var areaKinds = []string{"rings", "cheapest"}

func (b bench) experimentNote() string {
	return fmt.Sprintf("Each figure is the mean of %s, with runs stopped at %s.", figure.Count(int(b.seeds), "region"), b.cap)
}

func (b bench) genetic(ctx context.Context) (table, error) {
	t := table{
		head: []string{"Sites, plants", "`exact`", "`ga`, rings", "`hybrid`, rings", "`ga`, cheapest", "`hybrid`, cheapest"},
		note: b.experimentNote(),
	}
	for _, l := range b.publishedLayouts() {
		s, err := b.sample(ctx, l)
		if err != nil {
			return t, err
		}
		row := []string{l.String(), s.summary(s.exact)}
		for _, areas := range areaKinds {
			for _, method := range []string{"ga", "hybrid"} {
				options := b.options(optimize.Binary, method)
				options.Areas = areas
				cell, err := s.try(ctx, options)
				if err != nil {
					return t, err
				}
				row = append(row, cell)
			}
		}
		t.rows = append(t.rows, row)
	}
	return t, nil
}

func (b bench) generations(ctx context.Context) (table, error) {
	return b.sweep(ctx, "Generations", []int{0, 5, 15, 30, 60, 120, 240}, func(o *scenario.Optimize, n int) { o.Generations = n })
}

func (b bench) population(ctx context.Context) (table, error) {
	return b.sweep(ctx, "Population", []int{2, 5, 10, 20, 60, 120}, func(o *scenario.Optimize, n int) { o.Population = n })
}

// sweep varies one setting of the genetic method, on a layout of each kind.
func (b bench) sweep(ctx context.Context, setting string, values []int, set func(*scenario.Optimize, int)) (table, error) {
	t := table{head: []string{setting}, note: b.experimentNote()}
	for _, value := range values {
		t.rows = append(t.rows, []string{figure.Whole(value)})
	}
	for _, l := range b.publishedLayouts() {
		if !slices.Contains([]string{"clustered, 5", "spread, 10"}, l.String()) {
			continue
		}
		s, err := b.sample(ctx, l)
		if err != nil {
			return t, err
		}
		for _, areas := range areaKinds {
			t.head = append(t.head, fmt.Sprintf("%s, %s", l, areas))
			for n, value := range values {
				options := b.options(optimize.Binary, "ga")
				options.Areas = areas
				set(&options, value)
				cell, err := s.try(ctx, options)
				if err != nil {
					return t, err
				}
				t.rows[n] = append(t.rows[n], cell)
			}
		}
	}
	return t, nil
}
