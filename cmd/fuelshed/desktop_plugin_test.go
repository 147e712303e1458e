//go:build desktop

package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fuelshed/fuelshed/cmd/fuelshed/internal/demo"
	"github.com/fuelshed/fuelshed/internal/base/process"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

// The checks within QGIS are in testdata/plugin_in_qgis.py.
func TestDesktopPluginBuildsRunsAndOpensAStudy(t *testing.T) {
	home := filepath.Join(t.TempDir(), `año's "x" & $y; [1] #2 %s`)
	program, profiles, url := filepath.Join(home, "bin", "fuelshed"), t.TempDir(), testdb.URL(t)
	if _, err := demo.Write(filepath.Join(home, "demo")); err != nil {
		t.Fatal(err)
	}
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-ldflags=-s -w", "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	script, err := filepath.Abs("testdata/plugin_in_qgis.py")
	if err != nil {
		t.Fatal(err)
	}
	environment := []string{"HOME=" + t.TempDir(), "LC_ALL=C.UTF-8", "PATH=/usr/bin:/bin", "QGIS_CUSTOM_CONFIG_PATH=" + profiles}
	start := func(variables []string, command ...string) string {
		t.Helper()
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
		defer cancel()
		cmd := process.Command(ctx, command[0], command[1:]...)
		cmd.Dir, cmd.Env = home, slices.Concat(variables, environment)
		output, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", command[0], err, output)
		}
		return string(output)
	}

	start(nil, program, "qgis", "install", "--profile", filepath.Join(profiles, "profiles", "default"))
	output := start([]string{"TEST_DATABASE=" + url}, "xvfb-run", "--auto-servernum", "qgis", "--nologo", "--noversioncheck", "--code", script)
	if !strings.Contains(output, "all checks passed") {
		t.Fatal(output)
	}

	// Debian 12's qgis_process is a broken wrapper around qgis_process.bin.
	headless := "qgis_process"
	if _, err := os.Stat("/usr/bin/qgis_process.bin"); err == nil {
		headless += ".bin"
	}
	output = start([]string{"FUELSHED_DATABASE_URL=" + url, "QT_QPA_PLATFORM=offscreen"},
		headless, "run", "fuelshed:run", "--", "SCENARIO=study/-a 'b'.toml", "NAME=headless", "SET=optimize.max_plants=1")
	said{T: t}.has(output, "Solving", "is published in the schema headless", "NPV:")
	if plants := testdb.Value[int](t, testdb.Open(t, url), "select count(*) from headless.plants"); plants != 1 {
		t.Errorf("qgis_process published %d plants, want 1", plants)
	}
}
