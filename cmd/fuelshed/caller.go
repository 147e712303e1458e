package main

import (
	"io"

	"github.com/spf13/pflag"
)

// callerFlags are for a program that runs this one, as the QGIS plugin does.
type callerFlags struct {
	jsonProgress, stopOnEOF bool
}

func (c *callerFlags) add(flags *pflag.FlagSet) {
	flags.BoolVar(&c.jsonProgress, "json-progress", false, "write progress, warnings and faults to standard error as lines of JSON")
	flags.BoolVar(&c.stopOnEOF, "stop-on-eof", false, "stop, as on Ctrl-C, when standard input is closed")
}

func (a *app) serveCaller(stdin io.Reader) {
	if a.caller.jsonProgress {
		a.terminal.UseJSON()
	}
	// Windows cannot send Ctrl-C to a program with no console. A pipe also closes if the caller crashes.
	if a.caller.stopOnEOF {
		go func() {
			_, _ = io.Copy(io.Discard, stdin)
			a.stop()
		}()
	}
}
