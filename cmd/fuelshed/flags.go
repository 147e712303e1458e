package main

import (
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// optimizeFlags are the flags that override a scenario's [optimize].
type optimizeFlags struct {
	set    *pflag.FlagSet
	values scenario.Optimize
}

func addOptimizeFlags(cmd *cobra.Command) *optimizeFlags {
	f := &optimizeFlags{set: cmd.Flags(), values: scenario.DefaultOptimize()}
	v := &f.values
	choice := func(target *string, name, usage string, choices ...string) {
		f.set.StringVar(target, name, *target, usage)
		_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
	}
	choice(&v.Model, "model", "mixed (plants may share a cell) or binary (a cell has one buyer)", "mixed", "binary")
	choice(&v.Method, "method", "auto, exact, milp, ga or hybrid", "auto", "exact", "milp", "ga", "hybrid")
	choice(&v.Engine, "engine", "solver for milp: auto, highs or cbc", "auto", "highs", "cbc")
	f.set.Float64Var(&v.Gap, "gap", v.Gap, "stop once the plan is proved within this share of the best")
	f.set.DurationVar((*time.Duration)(&v.TimeLimit), "time-limit", time.Duration(v.TimeLimit), "stop the search after this long, with the best plan so far")
	f.set.Uint64Var(&v.Seed, "seed", v.Seed, "seed of every random choice")
	f.set.IntVar(&v.Threads, "threads", v.Threads, "cores to use (default: all)")
	choice(&v.Areas, "areas", "ga and hybrid: grow supply areas by cheapest fuel, or in square rings", "cheapest", "rings")
	f.set.IntVar(&v.Population, "population", v.Population, "ga and hybrid: plans in each generation")
	f.set.IntVar(&v.Generations, "generations", v.Generations, "ga and hybrid: generations to breed")
	f.set.Float64Var(&v.Crossover, "crossover", v.Crossover, "ga and hybrid: chance that two parents cross")
	f.set.Float64Var(&v.Mutation, "mutation", v.Mutation, "ga and hybrid: chance that a child mutates")
	return f
}

// apply overwrites the options for which a flag was given.
func (f *optimizeFlags) apply(options *scenario.Optimize) {
	override(f, "model", &options.Model, f.values.Model)
	override(f, "method", &options.Method, f.values.Method)
	override(f, "engine", &options.Engine, f.values.Engine)
	override(f, "gap", &options.Gap, f.values.Gap)
	override(f, "time-limit", &options.TimeLimit, f.values.TimeLimit)
	override(f, "seed", &options.Seed, f.values.Seed)
	override(f, "threads", &options.Threads, f.values.Threads)
	override(f, "areas", &options.Areas, f.values.Areas)
	override(f, "population", &options.Population, f.values.Population)
	override(f, "generations", &options.Generations, f.values.Generations)
	override(f, "crossover", &options.Crossover, f.values.Crossover)
	override(f, "mutation", &options.Mutation, f.values.Mutation)
}

func override[T string | int | uint64 | float64 | scenario.Duration](f *optimizeFlags, name string, option *T, value T) {
	if f.set.Changed(name) {
		*option = value
	}
}
