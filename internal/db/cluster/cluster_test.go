//go:build unix

package cluster

import (
	"context"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"
)

func start(t *testing.T, c Cluster) string {
	t.Helper()
	url, err := c.Start(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return url
}

func stop(t *testing.T, c Cluster) {
	t.Helper()
	if _, err := c.Stop(context.Background()); err != nil {
		t.Fatal(err)
	}
}

func ask(t *testing.T, url, query string) string {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(t.Context())
	results, err := conn.PgConn().Exec(t.Context(), query).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return string(results[len(results)-1].Rows[0][0])
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// The steps share one cluster, since making it is the slow part.
func TestLifeOfACluster(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	closed := t.TempDir()
	must(t, os.Chmod(closed, 0o700))
	c := Cluster{Home: filepath.Join(closed, "año 1 & [co]'s")}
	t.Cleanup(func() { stop(t, c) })
	t.Setenv("PGPORT", "1")
	t.Setenv("LC_ALL", "xx_XX.UTF-8")
	must(t, os.MkdirAll(filepath.Join(c.Home, draftPrefix+"1", "data"), 0o700))

	urls := make([]string, 4)
	var starts errgroup.Group
	for i := range urls {
		starts.Go(func() (err error) { urls[i], err = c.Start(t.Context()); return err })
	}
	must(t, starts.Wait())
	url := urls[0]
	for _, other := range urls {
		if other != url {
			t.Fatalf("concurrent starts gave %v", urls)
		}
	}
	ask(t, url, "create table public.kept as select 'kept' as word; select 1")

	t.Run("is private", func(t *testing.T) {
		got := ask(t, url, "select current_setting('listen_addresses') || '|' || current_setting('unix_socket_directories') || '|' || current_setting('jit')")
		if got != "127.0.0.1||off" {
			t.Errorf("addresses, sockets and jit are %s", got)
		}
		if _, err := pgx.Connect(t.Context(), strings.Replace(url, "@", ":wrong@", 1)); err == nil {
			t.Error("a wrong password was accepted")
		}
		for path, want := range map[string]os.FileMode{c.Passfile(): 0o600, closed: 0o700} {
			if info, err := os.Stat(path); err != nil || info.Mode().Perm() != want {
				t.Errorf("%s: %v, %v", path, info, err)
			}
		}
	})
	t.Run("knows accents", func(t *testing.T) {
		if got := ask(t, url, "select upper('ñuble')"); got != "ÑUBLE" {
			t.Errorf("got %s", got)
		}
	})
	t.Run("keeps its port and data after a crash", func(t *testing.T) {
		must(t, syscall.Kill(c.inspect().pid, syscall.SIGKILL))
		for !c.Crashed() {
			must(t, pause(t.Context()))
		}
		if again := start(t, c); again != url {
			t.Errorf("moved from %s to %s", url, again)
		}
		if got := ask(t, url, "select word from kept"); got != "kept" {
			t.Errorf("got %s", got)
		}
	})
	t.Run("does not take another program for its dead server", func(t *testing.T) {
		pidFile, err := os.ReadFile(c.pidFile())
		must(t, err)
		stop(t, c)
		_, rest, _ := strings.Cut(string(pidFile), "\n")
		reused := strconv.Itoa(os.Getpid())
		must(t, os.WriteFile(c.pidFile(), []byte(reused+"\n"+rest), 0o600))
		must(t, os.WriteFile(c.lifeFile(), []byte(reused), 0o600))
		if running, err := c.Stop(t.Context()); running || err != nil {
			t.Errorf("Stop = %v, %v", running, err)
		}
		ask(t, start(t, c), "select 1")
	})
	t.Run("moves when its port is taken", func(t *testing.T) {
		port := c.inspect().port
		stop(t, c)
		squatter, err := net.Listen("tcp", address(port))
		must(t, err)
		defer squatter.Close()
		moved := start(t, c)
		if moved == url || ask(t, moved, "select word from kept") != "kept" {
			t.Errorf("from %s to %s", url, moved)
		}
	})
	t.Run("says why it cannot start", func(t *testing.T) {
		stop(t, c)
		if c.Crashed() {
			t.Error("a stop was taken for a crash")
		}
		broken := Cluster{Home: c.Home, Settings: []string{"work_mem=plenty"}}
		if _, err := broken.Start(t.Context()); err == nil || !strings.Contains(err.Error(), "work_mem") {
			t.Errorf("got %v", err)
		}
		t.Setenv("FUELSHED_POSTGRES_BIN", t.TempDir())
		if _, err := c.Start(t.Context()); err == nil || !strings.Contains(err.Error(), "is not installed") {
			t.Errorf("got %v", err)
		}
	})
}

func TestNewClusterPrefersPostGISThenTheNewest(t *testing.T) {
	found := []installation{{"13", 13, true}, {"15", 15, true}, {"16", 16, true}, {"17", 17, false}}
	if got, _ := binariesForNew(found); got != "16" {
		t.Errorf("picked %s", got)
	}
	if _, err := binariesForNew(found[:1]); err == nil {
		t.Error("version 13 was accepted")
	}
}

func TestProgramIsFoundOffThePath(t *testing.T) {
	binDir, err := binariesForNew(installed())
	must(t, err)
	t.Setenv("FUELSHED_POSTGRES_BIN", binDir)
	t.Setenv("PATH", t.TempDir())
	if got := Program("psql"); got != filepath.Join(binDir, "psql") {
		t.Errorf("off the PATH: got %s", got)
	}
	t.Setenv("PATH", binDir)
	if got := Program("psql"); got != "psql" {
		t.Errorf("on the PATH: got %s", got)
	}
}
