//go:build unix

package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const maxLogBytes = 10 << 20

var errPortTaken = errors.New("another program took the port")

// launch starts a server that is not running, and waits until it accepts connections.
func (c Cluster) launch(ctx context.Context) error {
	binDir, err := c.binariesForData()
	if err != nil {
		return err
	}
	login, err := c.readLogin()
	if err != nil {
		return fmt.Errorf("read its password: %w", err)
	}
	// The port can be lost between finding it free and the server's taking it.
	for range 5 {
		if login.port, err = freePort(login.port); err != nil {
			return err
		}
		if err = c.writeLogin(login); err != nil {
			return err
		}
		if err = c.launchOn(ctx, binDir, login.port); !errors.Is(err, errPortTaken) {
			break
		}
	}
	return err
}

func (c Cluster) launchOn(ctx context.Context, binDir string, port int) error {
	if info, err := os.Stat(c.logFile()); err == nil && info.Size() > maxLogBytes {
		_ = os.Rename(c.logFile(), c.logFile()+".old")
	}
	earlierLog, _ := os.ReadFile(c.logFile())
	cmd, err := c.spawn(binDir, port)
	if err != nil {
		return err
	}
	exited := make(chan error, 1)
	go func() { exited <- cmd.Wait() }()

	for !c.inspect().accepts() {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pollInterval):
		case err := <-exited:
			log, _ := os.ReadFile(c.logFile())
			said := strings.TrimPrefix(string(log), string(earlierLog))
			if strings.Contains(said, "could not bind") {
				return errPortTaken
			}
			return errors.Join(fmt.Errorf("the server stopped: %s", lastLines(said)), err)
		}
	}
	return nil
}

func (c Cluster) spawn(binDir string, port int) (*exec.Cmd, error) {
	// PostgreSQL would refuse to start if the dead server's process id now belonged to another program.
	if server := c.inspect(); !server.alive && c.launched(server.pid) {
		if err := os.Remove(c.pidFile()); err != nil {
			return nil, err
		}
	}
	space, err := openWorkspace(c.serverDir())
	if err != nil {
		return nil, err
	}
	defer space.dir.Close()
	log, err := os.OpenFile(c.logFile(), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	life, err := os.OpenFile(c.lifeFile(), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return nil, err
	}
	defer life.Close()
	if err := syscall.Flock(int(life.Fd()), syscall.LOCK_EX); err != nil {
		return nil, err
	}

	args := []string{"-D", space.path + "/data", "-h", loopback, "-p", strconv.Itoa(port), "-k", ""}
	for _, setting := range c.Settings {
		args = append(args, "-c", setting)
	}
	cmd := space.prepare(exec.Command(filepath.Join(binDir, "postgres"), args...))
	cmd.Stdout, cmd.Stderr = log, log
	cmd.ExtraFiles = append(cmd.ExtraFiles, life)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	_, err = life.WriteString(strconv.Itoa(cmd.Process.Pid))
	return cmd, errors.Join(err, life.Sync())
}
