package main

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/process"
	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

// peer is another way to solve an instance.
type peer struct {
	title, engine string
	solve         func(context.Context, *optimize.Instance, optimize.Settings, string) (optimize.Plan, error)
}

var peers = []peer{
	{"`milp`, HiGHS", "highs", solveByMILP}, {"`milp`, CBC", "cbc", solveByMILP},
	{"HiGHS, textbook", "highs", solveTextbook}, {"CBC, textbook", "cbc", solveTextbook},
}

func solveByMILP(ctx context.Context, in *optimize.Instance, settings optimize.Settings, engine string) (optimize.Plan, error) {
	options := bench{cap: settings.TimeLimit}.options(settings.Model, "milp")
	options.Engine, options.Threads = engine, 1
	return runMethod(ctx, in, options)
}

// contest is one row of the table of solvers.
type contest struct {
	name  string
	in    *optimize.Instance
	model optimize.Model
	exact optimize.Plan
}

// solvers solves one region with ever smaller cells. A peer that cannot finish one size is spared the next.
func (b bench) solvers(ctx context.Context) (table, error) {
	t := table{head: []string{"Model, cells", "Pairs", "`exact`"}}
	for _, p := range peers {
		t.head = append(t.head, p.title)
	}
	// The exact method goes first and alone, as it uses every core.
	var contests []contest
	for _, model := range models {
		for _, cellKM := range []int{10, 5, 2, 1} {
			region := synth.Clustered(3, 1)
			region.CellKM = cellKM
			c := contest{name: fmt.Sprintf("%s, %d km", model, cellKM), in: region.Instance(), model: model}
			var err error
			if c.exact, err = runMethod(ctx, c.in, b.options(model, "exact")); err != nil {
				return t, err
			}
			row := append([]string{c.name, figure.Whole(pairs(c.in)), proof(c.exact)}, slices.Repeat([]string{"–"}, len(peers))...)
			contests, t.rows = append(contests, c), append(t.rows, row)
		}
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for column, p := range peers {
		group.Go(func() error {
			beaten := map[optimize.Model]bool{}
			for row, c := range contests {
				if beaten[c.model] {
					continue
				}
				plan, err := b.runPeer(groupCtx, p, c)
				if err != nil {
					return err
				}
				t.rows[row][len(t.head)-len(peers)+column], beaten[c.model] = proof(plan), plan.Status != optimize.Optimal
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return t, err
	}
	t.note = fmt.Sprintf("One run each, on seed 1. HiGHS %s and CBC %s had %s a run, and `exact` %s.",
		version(ctx, "highs", "--version"), version(ctx, "cbc", "-quit"), b.peerCap, b.cap)
	return t, nil
}

// runPeer also makes the peer a check on the exact method: neither's plan may beat the other's bound.
func (b bench) runPeer(ctx context.Context, p peer, c contest) (optimize.Plan, error) {
	settings := optimize.Settings{Model: c.model, Gap: scenario.DefaultOptimize().Gap, TimeLimit: b.peerCap, Seed: 1}
	plan, err := p.solve(ctx, c.in, settings, p.engine)
	if err != nil {
		return plan, fmt.Errorf("%s; %s: %w", c.name, p.title, err)
	}
	progress("%s; %s: %s", c.name, p.title, proof(plan))
	slack := 1e-6 * math.Abs(c.exact.NPV)
	if plan.Found() && plan.NPV > c.exact.Bound+slack || c.exact.Found() && plan.Bound < c.exact.NPV-slack {
		return plan, fmt.Errorf("%s: %s has the NPV %.2f and the bound %.2f, against %.2f and %.2f of the exact method",
			c.name, p.title, plan.NPV, plan.Bound, c.exact.NPV, c.exact.Bound)
	}
	return plan, nil
}

func version(ctx context.Context, program, argument string) string {
	text, _ := process.Command(ctx, program, argument).Output()
	number := regexp.MustCompile(`\d+\.\d+\.\d+`).FindString(string(text))
	if strings.Contains(string(text), "WebAssembly") {
		return number + " (WebAssembly)"
	}
	return number + " (native)"
}
