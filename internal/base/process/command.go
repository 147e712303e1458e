// Package process runs other programs so that neither they nor their files outlive a run.
package process

import (
	"context"
	"os/exec"
	"time"
)

// Command is exec.CommandContext for a child that must not outlive ctx or, on Linux and Windows, this process.
func Command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := command(ctx, program, args)
	cmd.WaitDelay = time.Second
	return cmd
}
