package plugin

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/atomicfile"
	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// Each major version of QGIS has profiles and a settings file of its own.
var majorVersions = []string{"QGIS3", "QGIS4"}

var defaultProfileLine = regexp.MustCompile(`(?m)^defaultProfile=(.*?)\r?$`)

// DefaultProfiles lists the default profile of each version of QGIS that this user has started, or else that of QGIS 3.
func DefaultProfiles() ([]string, error) {
	data, err := dataFolder()
	if err != nil {
		return nil, &problem.Input{Cause: "QGIS's profiles cannot be found: " + err.Error(), Remedy: "name a profile's folder with --profile"}
	}
	var profiles []string
	for _, version := range majorVersions {
		folder := filepath.Join(data, "QGIS", version, "profiles")
		profile := filepath.Join(folder, "default")
		index, _ := os.ReadFile(filepath.Join(folder, "profiles.ini"))
		if line := defaultProfileLine.FindSubmatch(index); line != nil && exists(filepath.Join(folder, string(line[1]))) {
			profile = filepath.Join(folder, string(line[1]))
		}
		if exists(profile) {
			profiles = append(profiles, profile)
		}
	}
	if profiles == nil {
		profiles = []string{filepath.Join(data, "QGIS", majorVersions[0], "profiles", "default")}
	}
	return profiles, nil
}

// dataFolder is where Qt keeps the data of applications.
func dataFolder() (string, error) {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return os.UserConfigDir()
	}
	home, err := os.UserHomeDir()
	return cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share")), err
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// Install replaces the plugin in a profile, tells it where the program is, and enables it. It returns the plugin's folder.
func Install(profile, program string) (string, error) {
	all, err := files()
	if err != nil {
		return "", err
	}
	all["program.txt"] = []byte(program)
	folder := filepath.Join(profile, "python", "plugins", name)
	if err = replaceFolder(folder, all); err == nil {
		err = enable(profile)
	}
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		return "", &problem.Input{
			File: fault.Path, Cause: fault.Err.Error(),
			Remedy: "give --profile the folder that QGIS shows under Settings > User Profiles > Open Active Profile Folder",
		}
	}
	return folder, err
}

func replaceFolder(folder string, files map[string][]byte) error {
	if err := os.RemoveAll(folder); err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for file, content := range files {
		if err := os.WriteFile(filepath.Join(folder, file), content, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func enable(profile string) error {
	for _, path := range settingsFiles(profile) {
		settings, err := os.ReadFile(path)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		err = atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, enabledIn(string(settings)))
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// settingsFiles lists those that the profile has, or else the one that QGIS will make.
func settingsFiles(profile string) []string {
	organisation := "QGIS"
	if runtime.GOOS == "darwin" {
		organisation = "qgis.org"
	}
	var found []string
	expected := majorVersions[0]
	for _, version := range majorVersions {
		if path := filepath.Join(profile, organisation, version+".ini"); exists(path) {
			found = append(found, path)
		}
		if slices.Contains(strings.Split(filepath.ToSlash(profile), "/"), version) {
			expected = version
		}
	}
	if found == nil {
		return []string{filepath.Join(profile, organisation, expected+".ini")}
	}
	return found
}

// enabledIn changes or adds one line of a settings file. Qt's INI has escapes of its own, which a parser would rewrite.
func enabledIn(settings string) string {
	const section, key = "[PythonPlugins]", name + "="
	newline := "\n"
	if strings.Contains(settings, "\r\n") {
		newline = "\r\n"
	}
	if settings != "" && !strings.HasSuffix(settings, "\n") {
		settings += newline
	}
	enabled := key + "true" + newline
	lines := slices.Collect(strings.Lines(settings))
	header := slices.IndexFunc(lines, func(line string) bool { return strings.TrimSpace(line) == section })
	if header < 0 {
		return settings + section + newline + enabled
	}
	for i := header + 1; i < len(lines) && !strings.HasPrefix(lines[i], "["); i++ {
		if strings.HasPrefix(lines[i], key) {
			lines[i] = enabled
			return strings.Join(lines, "")
		}
	}
	return strings.Join(slices.Insert(lines, header+1, enabled), "")
}
