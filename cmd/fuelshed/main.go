// Command fuelshed sites forest-biomass cogeneration plants for the highest net present value.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/fuelshed/fuelshed/cmd/fuelshed/internal/terminal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
)

const (
	exitDone       = 0
	exitFailure    = 1
	exitBadInput   = 2
	exitInfeasible = 3
	exitNoPlan     = 4
)

func main() {
	limitSpareHeap()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// Once told to stop, a second Ctrl-C kills at once.
	context.AfterFunc(ctx, stop)
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{stdout: stdout, stderr: stderr, terminal: terminal.New(stderr)}
	ctx, a.stop = context.WithCancel(ctx)
	defer a.stop()
	root := a.rootCommand()
	root.SetArgs(args)
	err := problem.Guard(func() error { return root.ExecuteContext(ctx) })
	a.close()

	switch {
	case err == nil:
		return exitDone
	case !a.started:
		fmt.Fprintf(stderr, "fuelshed: %v\nSee \"fuelshed --help\".\n", err)
		return exitBadInput
	case ctx.Err() != nil:
		a.terminal.Fail("interrupted; earlier results are as they were")
		return exitFailure
	}
	for _, one := range problem.Split(err) {
		a.terminal.Fail(one.Error())
	}
	return exitStatus(err)
}

func exitStatus(err error) int {
	var infeasible *problem.Infeasible
	switch {
	case problem.IsInput(err):
		return exitBadInput
	case errors.As(err, &infeasible):
		return exitInfeasible
	case errors.Is(err, problem.ErrNoPlan):
		return exitNoPlan
	default:
		return exitFailure
	}
}
