// Package cluster creates, starts and stops a private PostgreSQL server from the installed binaries.
package cluster

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// Cluster is a server whose files are all under Home.
type Cluster struct {
	Home string
	// Settings override the server's configuration, each as "name=value".
	Settings []string
}

// Default returns the cluster under FUELSHED_HOME, or else under the user's data directory.
func Default() (Cluster, error) {
	if home := os.Getenv("FUELSHED_HOME"); home != "" {
		home, err := filepath.Abs(home)
		return Cluster{Home: home}, err
	}
	if data := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(data) {
		return Cluster{Home: filepath.Join(data, "fuelshed")}, nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return Cluster{}, fmt.Errorf("find a folder for the database: %w; set FUELSHED_HOME", err)
	}
	if runtime.GOOS == "darwin" {
		return Cluster{Home: filepath.Join(home, "Library", "Application Support", "fuelshed")}, nil
	}
	return Cluster{Home: filepath.Join(home, ".local", "share", "fuelshed")}, nil
}

// Passfile is the path of the file, in libpq's format, that holds the password.
func (c Cluster) Passfile() string { return filepath.Join(c.Home, "pgpass") }

func (c Cluster) serverDir() string { return filepath.Join(c.Home, "postgres") }
func (c Cluster) dataDir() string   { return filepath.Join(c.serverDir(), "data") }
func (c Cluster) logFile() string   { return filepath.Join(c.Home, "postgres.log") }
