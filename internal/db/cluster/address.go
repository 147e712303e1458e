//go:build unix

package cluster

import (
	"errors"
	"fmt"
	"hash/crc32"
	"net"
	"net/url"
	"os"
	"strconv"
	"strings"
)

// Ports are taken from below the range that systems hand to outgoing connections.
const firstPort, portCount = 15432, 10000

// login is the one line of the password file.
type login struct {
	port     int
	password string
}

func address(port int) string { return net.JoinHostPort(loopback, strconv.Itoa(port)) }

func (c Cluster) url(port int) string {
	// libpq does not read "+" as a space.
	passfile := strings.ReplaceAll(url.QueryEscape(c.Passfile()), "+", "%20")
	return fmt.Sprintf("postgresql://%s@%s/%s?passfile=%s", role, address(port), database, passfile)
}

// usualPort differs from one Home to another, so that a stopped cluster seldom finds its port taken.
func (c Cluster) usualPort() int {
	return firstPort + int(crc32.ChecksumIEEE([]byte(c.Home))%portCount)
}

func freePort(wanted int) (int, error) {
	port := wanted
	for range 200 {
		if listener, err := net.Listen("tcp", address(port)); err == nil {
			return port, listener.Close()
		}
		port = firstPort + (max(port-firstPort, 0)+1)%portCount
	}
	return 0, fmt.Errorf("no port of %s is free from %d on", loopback, wanted)
}

func (c Cluster) readLogin() (login, error) {
	text, err := os.ReadFile(c.Passfile())
	if err != nil {
		return login{}, err
	}
	fields := strings.Split(strings.TrimSpace(string(text)), ":")
	if len(fields) != 5 {
		return login{}, errors.New(c.Passfile() + " is not one line of host:port:database:user:password")
	}
	port, err := strconv.Atoi(fields[1])
	return login{port: port, password: fields[4]}, err
}

func (c Cluster) writeLogin(l login) error {
	file, err := os.CreateTemp(c.Home, "pgpass-") // readable by its owner alone
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = fmt.Fprintf(file, "%s:%d:*:%s:%s\n", loopback, l.port, role, l.password)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), c.Passfile())
}
