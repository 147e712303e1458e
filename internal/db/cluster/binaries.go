package cluster

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

const oldestVersion = 14

// Where Debian, Red Hat, Homebrew and Postgres.app keep servers, mostly off the PATH.
var installations = []string{
	"/usr/lib/postgresql/*/bin/postgres",
	"/usr/pgsql-*/bin/postgres",
	"/opt/homebrew/opt/postgresql*/bin/postgres",
	"/usr/local/opt/postgresql*/bin/postgres",
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin/postgres",
	"/Applications/Postgres.app/Contents/Versions/*/bin/postgres",
}

var versionNumber = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

type installation struct {
	binDir  string
	version int
	postGIS bool
}

func installed() []installation {
	var programs []string
	if dir := os.Getenv("FUELSHED_POSTGRES_BIN"); dir != "" {
		programs = append(programs, filepath.Join(dir, "postgres"))
	} else {
		if program, err := exec.LookPath("postgres"); err == nil {
			programs = append(programs, program)
		}
		for _, pattern := range installations {
			matches, _ := filepath.Glob(pattern)
			programs = append(programs, matches...)
		}
	}
	var found []installation
	for _, program := range programs {
		output, _ := exec.Command(program, "--version").Output()
		match := versionNumber.FindSubmatch(output)
		program, err := filepath.EvalSymlinks(program)
		if match == nil || err != nil {
			continue
		}
		version, _ := strconv.Atoi(string(match[1]))
		binDir, _ := filepath.Abs(filepath.Dir(program))
		found = append(found, installation{binDir: binDir, version: version, postGIS: hasPostGIS(binDir)})
	}
	return found
}

// Program returns how to call one of PostgreSQL's programs, such as psql: by name if it is on the PATH,
// and otherwise, as with Homebrew, by its full path.
func Program(name string) string {
	if _, err := exec.LookPath(name); err == nil {
		return name
	}
	if binDir, err := binariesForNew(installed()); err == nil {
		return filepath.Join(binDir, name)
	}
	return name
}

func hasPostGIS(binDir string) bool {
	shareDir, _ := exec.Command(filepath.Join(binDir, "pg_config"), "--sharedir").Output()
	_, err := os.Stat(filepath.Join(strings.TrimSpace(string(shareDir)), "extension", "postgis.control"))
	return err == nil
}

// binariesForNew picks the newest server that has PostGIS, or else the newest.
func binariesForNew(found []installation) (string, error) {
	var best installation
	for _, one := range found {
		if one.version < oldestVersion {
			continue
		}
		if one.postGIS && !best.postGIS || one.postGIS == best.postGIS && one.version > best.version {
			best = one
		}
	}
	if best.binDir == "" {
		return "", fmt.Errorf("no PostgreSQL server of version %d or later is installed; "+
			"install one with PostGIS (apt-get install postgresql postgresql-postgis), "+
			"name its folder in FUELSHED_POSTGRES_BIN, or give a server's URL in FUELSHED_DATABASE_URL", oldestVersion)
	}
	return best.binDir, nil
}

// binariesForData picks the server that can read the cluster's files: that of the same major version.
func (c Cluster) binariesForData() (string, error) {
	text, err := os.ReadFile(filepath.Join(c.dataDir(), "PG_VERSION"))
	if err != nil {
		return "", err
	}
	version := strings.TrimSpace(string(text))
	for _, one := range installed() {
		if strconv.Itoa(one.version) == version {
			return one.binDir, nil
		}
	}
	return "", fmt.Errorf("it was made by PostgreSQL %s, which is not installed; "+
		"install that version, or move %s away to start with an empty database", version, c.serverDir())
}
