package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/internal/app/solve"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

func (a *app) solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve INSTANCE.json",
		Short: "Run the optimizer alone, with no database, and print the plan as JSON",
		Long: `Solve an instance file, such as "fuelshed export" writes, and print the plan as JSON.
Give - to read the instance from standard input. The time limit includes reading it.`,
		Example: `  fuelshed solve instance.json > plan.json
  fuelshed solve instance.json --model binary --gap 0.001 --time-limit 30s
  fuelshed solve instance.json --model binary --method ga --areas rings --seed 7`,
		Args: cobra.ExactArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return []string{"json"}, cobra.ShellCompDirectiveFilterFileExt
		},
	}
	flags := addOptimizeFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		options := scenario.DefaultOptimize()
		flags.apply(&options)
		if err := options.Validate(); err != nil {
			return err
		}
		began := time.Now()
		in, err := readInstance(args[0], cmd.InOrStdin())
		if err != nil {
			return err
		}
		if limit := time.Duration(options.TimeLimit); limit > 0 {
			// Where reading took all the time, a moment more may still give a first plan.
			const moment = 500 * time.Millisecond
			options.TimeLimit = scenario.Duration(max(limit-time.Since(began), min(limit, moment)))
		}

		a.terminal.Stage("Solving")
		plan, err := solve.Run(cmd.Context(), in, solve.Request{Options: options, Reporter: a.terminal})
		if err != nil {
			return err
		}
		a.terminal.Finish()
		if err := optimize.WritePlan(a.stdout, in, plan); err != nil {
			return err
		}
		switch plan.Status {
		case optimize.Infeasible:
			return &problem.Infeasible{Reason: solve.Explain(in, plan.Model)}
		case optimize.NoSolution:
			return problem.ErrNoPlan
		default:
			return nil
		}
	}
	return cmd
}

func readInstance(path string, stdin io.Reader) (*optimize.Instance, error) {
	source, name := stdin, "standard input"
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, instanceError(path, err)
		}
		defer file.Close()
		source, name = file, path
	}
	in, err := optimize.ReadInstance(source)
	return in, instanceError(name, err)
}

// instanceError names the file in what went wrong with it.
func instanceError(name string, err error) error {
	var input *problem.Input
	var unreadable *fs.PathError
	switch {
	case errors.As(err, &input):
		input.File = name
	case errors.As(err, &unreadable):
		return &problem.Input{File: name, Cause: unreadable.Err.Error(), Remedy: "give the path of an instance file that you may read"}
	}
	return err
}
