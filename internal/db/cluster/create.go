//go:build unix

package cluster

import (
	"context"
	"crypto/rand"
	_ "embed" // for the settings
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
)

//go:embed fuelshed.conf
var settings string

// create builds the cluster under another name first, so that an interrupted attempt is never taken for a cluster.
func (c Cluster) create(ctx context.Context) error {
	binDir, err := binariesForNew(installed())
	if err != nil {
		return err
	}
	abandoned, _ := os.ReadDir(c.Home)
	for _, entry := range abandoned {
		if strings.HasPrefix(entry.Name(), draftPrefix) {
			_ = os.RemoveAll(filepath.Join(c.Home, entry.Name()))
		}
	}
	draft, err := os.MkdirTemp(c.Home, draftPrefix)
	if err != nil {
		return err
	}
	defer os.RemoveAll(draft)

	password := rand.Text()
	if err := initialize(ctx, binDir, draft, password); err != nil {
		return err
	}
	if err := c.writeLogin(login{port: c.usualPort(), password: password}); err != nil {
		return err
	}
	return os.Rename(draft, c.serverDir())
}

const draftPrefix = "postgres-draft-"

func initialize(ctx context.Context, binDir, dir, password string) error {
	space, err := openWorkspace(dir)
	if err != nil {
		return err
	}
	defer space.dir.Close()
	passwordFile := filepath.Join(dir, "password")
	defer os.Remove(passwordFile)
	if err := os.WriteFile(passwordFile, []byte(password), 0o600); err != nil {
		return err
	}
	if err := errors.Join(handOver(passwordFile, space.account), handOver(dir, space.account)); err != nil {
		return err
	}
	run := func(input, program string, args ...string) error {
		cmd := space.prepare(exec.CommandContext(ctx, filepath.Join(binDir, program), args...))
		cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
		cmd.Stdin = strings.NewReader(input)
		if output, err := cmd.CombinedOutput(); err != nil {
			return errors.Join(ctx.Err(), fmt.Errorf("%s: %w: %s", program, err, lastLines(string(output))))
		}
		return nil
	}

	data := space.path + "/data"
	err = run("", "initdb", "--pgdata", data, "--username", role, "--pwfile", space.path+"/password",
		"--auth", "scram-sha-256", "--encoding", "UTF8", "--locale", characterLocale(), "--lc-collate", "C", "--lc-messages", "C")
	if err != nil {
		return err
	}
	if err := appendTo(filepath.Join(dir, "data", "postgresql.conf"), settings); err != nil {
		return err
	}
	return run("create database "+database+"\n", "postgres", "--single", "-D", data, "-c", "exit_on_error=on", "postgres")
}

// characterLocale finds a locale in which upper() and ILIKE know accented letters.
func characterLocale() string {
	available, _ := exec.Command("locale", "-a").Output()
	for _, wanted := range []string{"C.utf8", "C.UTF-8", "en_US.UTF-8"} {
		for name := range strings.FieldsSeq(string(available)) {
			if name == wanted {
				return name
			}
		}
	}
	return "C"
}

func appendTo(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|syscall.O_NOFOLLOW, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}

func lastLines(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return strings.Join(lines[max(len(lines)-4, 0):], "\n")
}
