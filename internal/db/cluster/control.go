//go:build unix

package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

const (
	role     = "fuelshed"
	database = "fuelshed"
	loopback = "127.0.0.1"

	pollInterval = 20 * time.Millisecond
	// Recovery after a crash in the middle of a large load can take minutes.
	patience = 5 * time.Minute
)

// Start creates and starts the server as needed, and returns a URL that names the Passfile.
// The server outlives this process. Any number of processes may call Start at once.
func (c Cluster) Start(ctx context.Context) (string, error) {
	if server := c.inspect(); server.accepts() {
		return c.url(server.port), nil
	}
	if err := c.checkOwner(); err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	unlock, err := c.lock(ctx)
	if err != nil {
		return "", err
	}
	defer unlock()

	if _, err := os.Stat(c.serverDir()); errors.Is(err, os.ErrNotExist) {
		if err := c.create(ctx); err != nil {
			return "", fmt.Errorf("create the database in %s: %w", c.Home, err)
		}
	}
	for {
		server := c.inspect()
		switch {
		case server.accepts():
			return c.url(server.port), nil
		case !server.alive:
			err = c.launch(ctx)
		default: // starting, stopping, or the last processes of one that crashed
			err = pause(ctx)
		}
		if err != nil {
			return "", fmt.Errorf("start the database (its log is %s): %w", c.logFile(), err)
		}
	}
}

// Crashed reports whether the server is gone without having been stopped.
func (c Cluster) Crashed() bool {
	server := c.inspect()
	return server.pid > 0 && !server.alive
}

// Stop shuts the server down, rolling back what is under way, and reports whether it was running.
func (c Cluster) Stop(ctx context.Context) (bool, error) {
	if !c.inspect().alive {
		return false, nil
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	unlock, err := c.lock(ctx)
	if err != nil {
		return false, err
	}
	defer unlock()

	if server := c.inspect(); server.alive && server.pid > 0 {
		if err := syscall.Kill(server.pid, syscall.SIGINT); err != nil && !errors.Is(err, syscall.ESRCH) {
			return true, fmt.Errorf("stop the database: %w", err)
		}
	}
	for c.inspect().alive {
		if err := pause(ctx); err != nil {
			return true, fmt.Errorf("stop the database (its log is %s): %w", c.logFile(), err)
		}
	}
	return true, nil
}

// lock keeps other processes from creating, starting or stopping the server.
func (c Cluster) lock(ctx context.Context) (unlock func(), err error) {
	if err := os.MkdirAll(c.Home, 0o700); err != nil {
		return nil, fmt.Errorf("make a folder for the database (FUELSHED_HOME says where): %w", err)
	}
	lock := flock.New(filepath.Join(c.Home, "control.lock"))
	if _, err := lock.TryLockContext(ctx, pollInterval); err != nil {
		return nil, fmt.Errorf("lock the database's folder (FUELSHED_HOME says where): %w", err)
	}
	return func() { _ = lock.Close() }, nil
}

func pause(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(pollInterval):
		return nil
	}
}
