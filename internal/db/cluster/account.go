//go:build unix

package cluster

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"runtime"
	"strconv"
	"syscall"
)

// account is whom the server runs as. It is nil for anyone but root, whom PostgreSQL refuses.
type account = *syscall.Credential

func serverAccount() (account, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	for _, name := range []string{"postgres", "nobody"} {
		found, err := user.Lookup(name)
		if err != nil {
			continue
		}
		uid, uidErr := strconv.ParseUint(found.Uid, 10, 32)
		gid, gidErr := strconv.ParseUint(found.Gid, 10, 32)
		if uidErr == nil && gidErr == nil {
			return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, nil
		}
	}
	return nil, errors.New(`PostgreSQL does not run as root, and there is no user "postgres" or "nobody"; run as an ordinary user`)
}

// checkOwner keeps root, as under sudo, from leaving files in a user's cluster that the user cannot read.
func (c Cluster) checkOwner() error {
	var file syscall.Stat_t
	if syscall.Stat(c.Passfile(), &file) == nil && int(file.Uid) != os.Geteuid() {
		return fmt.Errorf("the database in %s belongs to the user with id %d; start it as that user, or set another FUELSHED_HOME", c.Home, file.Uid)
	}
	return nil
}

func handOver(path string, to account) error {
	if to == nil {
		return nil
	}
	return os.Lchown(path, int(to.Uid), int(to.Gid))
}

// workspace is the folder that the server's programs work in.
type workspace struct {
	dir     *os.File
	account account
	// path is how those programs name the folder.
	path string
}

func openWorkspace(path string) (workspace, error) {
	owner, err := serverAccount()
	if err != nil {
		return workspace{}, err
	}
	dir, err := os.Open(path)
	if err != nil {
		return workspace{}, err
	}
	if owner != nil && runtime.GOOS == "linux" {
		// The account may be unable to pass through the folder's parents, such as /root.
		// It inherits the open folder instead, and nobody's permissions are loosened.
		path = "/proc/self/fd/3"
	}
	return workspace{dir: dir, account: owner, path: path}, nil
}

// prepare makes cmd run as the account, in a session that Ctrl-C does not reach,
// with none of the caller's environment, where PG variables or a missing locale would upset it.
func (w workspace) prepare(cmd *exec.Cmd) *exec.Cmd {
	cmd.Dir = "/"
	cmd.ExtraFiles = []*os.File{w.dir}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Credential: w.account}
	cmd.Env = []string{"LC_ALL=C", "PATH=/usr/bin:/bin"}
	for _, name := range []string{"LD_LIBRARY_PATH", "PROJ_DATA", "PROJ_LIB", "TZ"} {
		if value, set := os.LookupEnv(name); set {
			cmd.Env = append(cmd.Env, name+"="+value)
		}
	}
	return cmd
}
