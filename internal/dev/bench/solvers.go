package main

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/process"
	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/milp"
)

// peer is another solver on one statement of the model.
type peer struct {
	title, engine string
	solve         func(context.Context, *optimize.Instance, optimize.Settings, string) (optimize.Plan, error)
}

var peers = []peer{
	{"HiGHS, textbook", "highs", solveTextbook}, {"HiGHS, tightened", "highs", solveTightened},
	{"CBC, textbook", "cbc", solveTextbook}, {"CBC, tightened", "cbc", solveTightened},
}

// solveTightened gives the solver no starting plan, so that only the model differs from solveTextbook.
func solveTightened(ctx context.Context, in *optimize.Instance, settings optimize.Settings, engine string) (optimize.Plan, error) {
	return milp.Solve(ctx, in, settings, milp.Options{Engine: engine})
}

// contest is one row of the table of solvers.
type contest struct {
	name  string
	in    *optimize.Instance
	model optimize.Model
	exact optimize.Plan
}

func (b bench) solvers(ctx context.Context) (table, error) {
	t := table{head: []string{"Sites, plants, model", "`exact`", "`hybrid` (short by)"}}
	for _, p := range peers {
		t.head = append(t.head, p.title)
	}
	// Our methods go first and one at a time, as they use every core.
	var contests []contest
	for _, l := range b.publishedLayouts() {
		in := l.region(l.plants, 1).Instance()
		for _, model := range []optimize.Model{optimize.Mixed, optimize.Binary} {
			c := contest{name: fmt.Sprintf("%s, %s", l, model), in: in, model: model}
			var err error
			if c.exact, err = runMethod(ctx, in, b.options(model, "exact")); err != nil {
				return t, err
			}
			hybrid, err := runMethod(ctx, in, b.options(model, "hybrid"))
			if err != nil {
				return t, err
			}
			row := []string{c.name, proof(c.exact), fmt.Sprintf("%s (%s)", seconds(hybrid.Seconds), percent(shortfall(hybrid, c.exact)))}
			contests, t.rows = append(contests, c), append(t.rows, append(row, make([]string, len(peers))...))
		}
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for row, c := range contests {
		for column, p := range peers {
			group.Go(func() error {
				plan, err := b.runPeer(groupCtx, p, c)
				t.rows[row][len(t.head)-len(peers)+column] = proof(plan)
				return err
			})
		}
	}
	if err := group.Wait(); err != nil {
		return t, err
	}
	t.note = fmt.Sprintf("One run each, on seed 1. HiGHS %s and CBC %s had %s a run, and Fuelshed %s.",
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

func (b bench) large(ctx context.Context) (table, error) {
	t := table{
		head: []string{"Region", "Cells", "Sites", "Pairs", "Plants", "Gap asked", "Mixed", "Binary"},
		note: fmt.Sprintf("One run each, on seed 1, stopped at %s.", 3*b.cap),
	}
	for _, c := range []struct {
		name                  string
		sideKM, sites, plants int
		gap                   float64
	}{
		{"province", 300, 500, 25, 0.0001},
		{"province, scarce fuel", 300, 500, 45, 0.02},
		{"country", 1000, 5000, 100, 0.0005},
	} {
		if c.plants > b.mostPlants {
			continue
		}
		progress("%s", c.name)
		in := synth.Region{SideKM: c.sideKM, Sites: c.sites, SitesSideKM: c.sideKM, RadiusKM: 40, Types: 3, Plants: c.plants, Seed: 1}.Instance()
		pairs := 0
		for _, site := range in.Problem().Sites {
			pairs += len(site.Cells)
		}
		row := []string{
			c.name, figure.Whole(len(in.Problem().Cells.Biomass)), figure.Whole(c.sites), figure.Whole(pairs), figure.Whole(c.plants), percent(c.gap),
		}
		for _, model := range []optimize.Model{optimize.Mixed, optimize.Binary} {
			options := b.options(model, "exact")
			options.Gap, options.TimeLimit = c.gap, 3*options.TimeLimit
			plan, err := runMethod(ctx, in, options)
			if err != nil {
				return t, err
			}
			row = append(row, proof(plan))
		}
		t.rows = append(t.rows, row)
	}
	return t, nil
}
