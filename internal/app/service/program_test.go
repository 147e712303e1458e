package service

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"sync"
	"syscall"
	"testing"
	"time"
)

var binary string

func TestMain(m *testing.M) {
	// These tests mostly wait for polls and retries, so more can run at once than there are cores.
	if err := flag.Set("test.parallel", "8"); err != nil {
		panic(err)
	}
	if flag.Parse(); testing.Short() {
		os.Exit(m.Run()) // No short test starts the program.
	}
	dir, err := os.MkdirTemp("", "fuelshed-binary-")
	if err != nil {
		panic(err)
	}
	binary = filepath.Join(dir, "fuelshed")
	output, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", binary, "../../../cmd/fuelshed").CombinedOutput()
	status := 1
	if err == nil {
		status = m.Run()
	} else {
		fmt.Printf("%v\n%s", err, output)
	}
	_ = os.RemoveAll(dir)
	os.Exit(status)
}

// program is a running fuelshed.
type program struct {
	place
	cmd    *exec.Cmd
	exited chan struct{}

	mutex  sync.Mutex
	output bytes.Buffer
	// killAtLine, if not zero, is the line of output that brings SIGKILL.
	killAtLine int
}

func (p place) prepare(args ...string) *program {
	run := &program{place: p, cmd: exec.Command(binary, args...), exited: make(chan struct{})}
	run.cmd.Env = append(os.Environ(), "FUELSHED_DATABASE_URL="+p.url, "FUELSHED_LISTEN=127.0.0.1:0", "FUELSHED_WEBHOOK_URL=")
	run.cmd.Stderr = run
	return run
}

func (r *program) with(variables ...string) *program {
	r.cmd.Env = append(r.cmd.Env, variables...)
	return r
}

func (r *program) start() *program {
	r.must(r.cmd.Start())
	go func() { _ = r.cmd.Wait(); close(r.exited) }()
	r.Cleanup(func() {
		r.kill()
		if r.Failed() {
			r.Logf("%v:\n%s", r.cmd.Args[1:], r.said())
		}
	})
	return r
}

func (p place) serve(args ...string) *program {
	return p.prepare(append([]string{"serve"}, args...)...).start()
}

func (r *program) Write(text []byte) (int, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.output.Write(text)
	if r.killAtLine > 0 && bytes.Count(r.output.Bytes(), []byte("\n")) >= r.killAtLine {
		_ = r.cmd.Process.Kill()
	}
	return len(text), nil
}

func (r *program) said() string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.output.String()
}

func (r *program) kill() {
	_ = r.cmd.Process.Kill()
	<-r.exited
}

func (r *program) hasExited() bool {
	select {
	case <-r.exited:
		return true
	default:
		return false
	}
}

func (r *program) expectExit(want int) *program {
	r.Helper()
	r.eventually("the program exits", r.hasExited)
	if got := r.cmd.ProcessState.ExitCode(); got != want {
		r.Fatalf("exit status %d, want %d", got, want)
	}
	return r
}

func (r *program) terminate() {
	r.Helper()
	r.must(r.cmd.Process.Signal(syscall.SIGTERM))
	r.expectExit(0)
}

// awaitLog returns the last group of the pattern.
func (r *program) awaitLog(pattern string) string {
	r.Helper()
	var match []string
	r.eventually("the log has "+pattern, func() bool {
		match = regexp.MustCompile(pattern).FindStringSubmatch(r.said())
		return match != nil
	})
	return match[len(match)-1]
}

// awaitPage waits for the status and for a body that matches the pattern.
func (r *program) awaitPage(path string, status int, pattern string) {
	r.Helper()
	url := "http://" + r.awaitLog(`metrics" address=(\S+)`) + path
	r.eventually(path+" has "+pattern, func() bool {
		response, err := http.Get(url)
		r.must(err)
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body)
		return response.StatusCode == status && regexp.MustCompile(pattern).Match(body)
	})
}

// eventually has a limit only to keep a broken test from hanging.
func (p place) eventually(what string, holds func() bool) {
	p.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.Fatalf("never true: %s", what)
		}
	}
}
