//go:build unix

package cluster

import (
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// state is what can be learned about the server without logging in.
type state struct {
	alive bool // some process of it exists
	ready bool
	pid   int
	port  int
}

func (c Cluster) pidFile() string { return filepath.Join(c.dataDir(), "postmaster.pid") }

// lifeFile holds the process id of the last server launched here. Every process of that server inherits
// a lock on it, so the lock tells whether any is left, even after a reboot has given the id to another program.
func (c Cluster) lifeFile() string { return filepath.Join(c.Home, "server.lock") }

func (c Cluster) inspect() state {
	const pidLine, portLine, statusLine = 0, 3, 7
	var server state
	text, _ := os.ReadFile(c.pidFile())
	if lines := strings.Split(string(text), "\n"); len(lines) > statusLine {
		server.pid, _ = strconv.Atoi(lines[pidLine])
		server.port, _ = strconv.Atoi(lines[portLine])
		server.ready = strings.TrimSpace(lines[statusLine]) == "ready"
	}
	server.alive = isLocked(c.lifeFile())
	if !server.alive && server.pid > 0 && !c.launched(server.pid) {
		// Someone started it by hand, with pg_ctl.
		server.alive = syscall.Kill(server.pid, 0) == nil
	}
	return server
}

func (c Cluster) launched(pid int) bool {
	text, _ := os.ReadFile(c.lifeFile())
	return string(text) == strconv.Itoa(pid)
}

func (s state) accepts() bool {
	if !s.alive || !s.ready {
		return false
	}
	conn, err := net.DialTimeout("tcp", address(s.port), time.Second)
	if err != nil {
		return false
	}
	_ = conn.Close()
	return true
}

func isLocked(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return syscall.Flock(int(file.Fd()), syscall.LOCK_SH|syscall.LOCK_NB) != nil
}
