package milp_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
	"github.com/fuelshed/fuelshed/optimize/genetic"
	"github.com/fuelshed/fuelshed/optimize/milp"
)

var (
	seeds      = flag.Uint64("seeds", 120, "how many small instances are compared with brute force")
	highsEvery = flag.Uint64("highs-every", 7, "HiGHS, which under Node.js is slow to start, gets one seed in so many for each model")
	models     = []optimize.Model{optimize.Mixed, optimize.Binary}
)

// roughPlan is a plan that is seldom the best, or no plan.
func roughPlan(t *testing.T, in *optimize.Instance, model optimize.Model) optimize.Plan {
	t.Helper()
	plan, err := genetic.Solve(t.Context(), in, optimize.Settings{Model: model}, genetic.Options{Population: 2, Areas: genetic.Rings})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestExactAndBothEnginesAgreeWithBruteForce(t *testing.T) {
	for seed := range synth.Seeds(*seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			in := synth.SmallOfEitherKind(seed)
			for n, model := range models {
				agree := func(method string, plan optimize.Plan, err error) {
					if err == nil {
						err = synth.AgreesWithBruteForce(in, plan)
					}
					if err != nil {
						t.Errorf("%s, %s: %v", method, model, err)
					}
				}
				settings := optimize.Settings{Model: model, Seed: seed}
				plan, err := exact.Solve(t.Context(), in, settings)
				agree("exact", plan, err)

				engines := []string{"cbc"}
				if seed%*highsEvery == uint64(n)%*highsEvery {
					engines = append(engines, "highs")
				}
				var start optimize.Plan
				if seed%3 < 2 {
					start = roughPlan(t, in, model)
				}
				for _, engine := range engines {
					plan, err = milp.Solve(t.Context(), in, settings, milp.Options{Engine: engine, Start: start})
					agree(engine, plan, err)
				}
			}
		})
	}
}

func instance(t *testing.T, p optimize.Problem) *optimize.Instance {
	t.Helper()
	in, err := optimize.NewInstance(p)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// twoSites has two plants worth 88 and 76 that do not compete.
func twoSites() optimize.Problem {
	return optimize.Problem{
		Types: []optimize.PlantType{{Demand: 12, Max: 2}},
		Cells: optimize.Cells{Biomass: []float64{12, 3, 12}},
		Sites: []optimize.Site{
			{Cost: []float64{-100}, Investment: []float64{3e7}, Cells: []int32{0, 1}, Gain: []float64{-1, -2}},
			{Cost: []float64{-100}, Investment: []float64{3e7}, Cells: []int32{2}, Gain: []float64{-2}},
		},
	}
}

func TestEdgeCases(t *testing.T) {
	cases := map[string]func(*optimize.Problem){
		"no sites":             func(p *optimize.Problem) { p.Sites = nil },
		"no sites, one wanted": func(p *optimize.Problem) { p.Sites, p.MinPlants = nil, 1 },
		"a budget missed by 1": func(p *optimize.Problem) { p.Budget = new(6e7 - 1) },
		"a pipe over the budget by 1": func(p *optimize.Problem) {
			p.Networks, p.HeatMWh, p.Budget = []optimize.Network{{DemandMWh: 5, Gain: 1}}, []float64{4}, new(7e7-1)
			p.Sites[0].Pipes = []optimize.Pipe{{Cost: 1, Investment: 1e7}}
		},
		"a demand just missed": func(p *optimize.Problem) {
			p.Types[0].Demand, p.Cells.Biomass = 1e5, []float64{1e5, 1e5 - 0.05, 0}
			p.Sites[0].Gain, p.Sites[1].Cells, p.Sites[1].Gain = []float64{0, 0}, []int32{0, 1}, []float64{0, 0}
		},
	}
	for name, change := range cases {
		for _, engine := range []string{"highs", "cbc"} {
			if engine == "highs" && testing.Short() {
				continue
			}
			p := twoSites()
			change(&p)
			in := instance(t, p)
			plan, err := milp.Solve(t.Context(), in, optimize.Settings{Model: optimize.Mixed}, milp.Options{Engine: engine})
			if err == nil {
				err = synth.AgreesWithBruteForce(in, plan)
			}
			if err != nil {
				t.Errorf("%s, %s: %v", name, engine, err)
			}
		}
	}
}

// standIn puts a script named cbc first on the PATH. It writes the given solution, and then runs the given command.
func standIn(t *testing.T, solution, then string) {
	t.Helper()
	dir := t.TempDir()
	script := "#!/bin/sh\ncat > solution.txt <<END\n" + solution + "\nEND\n" + then + "\n"
	if err := os.WriteFile(filepath.Join(dir, "cbc"), []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func TestASolverIsNotTrusted(t *testing.T) {
	start := optimize.Plan{Status: optimize.Feasible, NPV: 76, Plants: []optimize.Plant{
		{Choice: optimize.Choice{Site: 1}, NPV: 76, Cells: []int32{2}, Shares: []float64{1}},
	}}
	const both = "Optimal - objective value -164\n0 y0_0 0.9999996 0\n1 y1_0 1 0\n"
	for name, c := range map[string]struct {
		solution, then string
		status         optimize.Status
		npv            float64
		err            string
	}{
		"noise":               {solution: both + "2 x0_0 0.9999996 0\n3 x0_1 -1e-7 0\n** 4 x1_2 1.0000004 0", status: optimize.Optimal, npv: 164},
		"too much fuel":       {solution: both + "2 x0_0 1 0\n3 x0_1 1e-5 0\n4 x1_2 1 0", status: optimize.Optimal, npv: 164},
		"a false infeasible":  {solution: "Infeasible - objective value 0", status: optimize.Feasible, npv: 76},
		"a false bound":       {solution: "Optimal - objective value 0", status: optimize.Feasible, npv: 76},
		"a false objective":   {solution: "Optimal - objective value -500\n0 y0_0 1 0\n2 x0_0 1 0", status: optimize.Feasible, npv: 88},
		"no integer solution": {solution: "Stopped on time (no integer solution - continuous used) - objective value -164", status: optimize.Feasible, npv: 76},
		"optimal, yet stopped": {
			solution: "Optimal - objective value -88\n0 y0_0 1 0\n2 x0_0 1 0", then: "echo Result - Stopped on time limit",
			status: optimize.Feasible, npv: 88,
		},
		"optimal, at the time limit": {
			solution: "Optimal (within gap tolerance) - objective value -76\n1 y1_0 1 0\n4 x1_2 1 0", then: "sleep 0.3",
			status: optimize.Feasible, npv: 76,
		},
		"it never stops": {then: "sleep 600", status: optimize.Feasible, npv: 76},
		"another model":  {solution: "Optimal - objective value -1\n0 z 1 0", err: `has the line "0 z 1 0"`},
		"a crash":        {then: "echo out of memory; rm solution.txt; exit 7", err: "exit status 7; its log ends: out of memory"},
	} {
		t.Run(name, func(t *testing.T) {
			standIn(t, c.solution, c.then)
			settings := optimize.Settings{Model: optimize.Mixed}
			if strings.HasPrefix(c.then, "sleep") {
				settings.TimeLimit = 300 * time.Millisecond
			}
			in := instance(t, twoSites())
			plan, err := milp.Solve(t.Context(), in, settings, milp.Options{Engine: "cbc", Start: start})
			if c.err != "" {
				if err == nil || !strings.Contains(err.Error(), c.err) {
					t.Errorf("got %v, want %q", err, c.err)
				}
				return
			}
			if err != nil || optimize.Check(in, plan) != nil || plan.Status != c.status || plan.NPV < c.npv-1e-9 || plan.NPV > c.npv+1e-9 {
				t.Errorf("got %+v, %v", plan, err)
			}
		})
	}
}

func TestInfeasibilityClaimedAtTheTimeLimitIsNoProof(t *testing.T) {
	standIn(t, "Integer infeasible - objective value 0", "sleep 0.5")
	settings := optimize.Settings{Model: optimize.Mixed, TimeLimit: 500 * time.Millisecond}
	plan, err := milp.Solve(t.Context(), instance(t, twoSites()), settings, milp.Options{Engine: "cbc"})
	if err != nil || plan.Status != optimize.NoSolution {
		t.Errorf("got %s, %v", plan.Status, err)
	}
}

func TestAMissingEngineIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := milp.Solve(t.Context(), instance(t, twoSites()), optimize.Settings{Model: optimize.Mixed}, milp.Options{})
	if err == nil || !strings.Contains(err.Error(), "highs or cbc") {
		t.Errorf("got %v", err)
	}
}

func TestBothSolversReadBothExportsWhateverTheNames(t *testing.T) {
	p := twoSites()
	p.Types[0].Name = "x\r\nEnd\nENDATA\n"
	p.Sites[0].Name = "Ñuble 'A' \\ : <= 0\n" + strings.Repeat("木", 2000)
	p.Sites[1].Name, p.Budget = "* e1 -3", new(4e7)
	p.Networks, p.HeatMWh = []optimize.Network{{Name: "End\nENDATA", DemandMWh: 5, Gain: 2}, {DemandMWh: 3, Gain: 9}}, []float64{4}
	// The second pipe would gain more, but does not fit in the budget.
	p.Sites[0].Pipes = []optimize.Pipe{{Cost: 1}, {Network: 1, Investment: 2e7}}
	p.Sites[1].Pipes = p.Sites[0].Pipes
	in := instance(t, p)
	for n, extension := range []string{".mps", ".lp"} {
		var text strings.Builder
		write := milp.WriteMPS
		if extension == ".lp" {
			write = milp.WriteLP
		}
		if err := write(&text, in, models[n]); err != nil {
			t.Fatal(err)
		}
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "model"+extension), []byte(text.String()), 0o600); err != nil {
			t.Fatal(err)
		}
		for want, command := range map[string][]string{
			"Primal bound -95 ":              {"highs", "model" + extension},
			"Objective value: -95.00000000 ": {"cbc", "model" + extension, "solve"},
		} {
			cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
			cmd.Dir = dir
			log, err := cmd.CombinedOutput()
			if err != nil || !strings.Contains(strings.Join(strings.Fields(string(log)), " "), want) {
				t.Errorf("%v: %v\n%s", command, err, log)
			}
		}
	}
}
