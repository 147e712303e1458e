package process

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// qgisEnvironment gives the variables with which GDAL's tools run from an installation of QGIS on Windows.
// It is empty if there is none, or if the PATH leads to another GDAL first.
func qgisEnvironment(getenv func(string) string) map[string]string {
	for _, bin := range slices.Concat(filepath.SplitList(getenv("PATH")), qgisBins(getenv)) {
		if !filepath.IsAbs(bin) || firstThatExists(bin, "ogr2ogr.exe") == "" {
			continue
		}
		root := filepath.Dir(filepath.Clean(bin))
		proj := firstThatExists(root, "share/proj")
		if proj == "" {
			return nil
		}
		// These replace what is set: the installer of PostGIS points them at its own data, which may be of another version.
		return map[string]string{
			"PATH":             bin + string(filepath.ListSeparator) + getenv("PATH"),
			"PROJ_DATA":        proj,
			"PROJ_LIB":         proj,
			"GDAL_DATA":        firstThatExists(root, "apps/gdal/share/gdal", "share/gdal"),
			"GDAL_DRIVER_PATH": firstThatExists(root, "apps/gdal/lib/gdalplugins", "bin/gdalplugins"),
		}
	}
	return nil
}

// qgisBins lists where OSGeo4W puts its programs, and then where the standalone installer does, newest first.
func qgisBins(getenv func(string) string) []string {
	drive := getenv("SystemDrive") + string(filepath.Separator)
	roots := []string{
		getenv("OSGEO4W_ROOT"), filepath.Join(drive, "OSGeo4W"), filepath.Join(drive, "OSGeo4W64"),
		filepath.Join(getenv("LOCALAPPDATA"), "Programs", "OSGeo4W"),
	}
	standalone, _ := filepath.Glob(filepath.Join(getenv("ProgramFiles"), "QGIS*"))
	slices.SortFunc(standalone, func(a, b string) int { return slices.Compare(version(b), version(a)) })
	var bins []string
	for _, root := range append(roots, standalone...) {
		bins = append(bins, filepath.Join(root, "bin"))
	}
	return bins
}

var dottedNumber = regexp.MustCompile(`(\d+)\.(\d+)(?:\.(\d+))?`)

func version(folder string) (parts []int) {
	if match := dottedNumber.FindStringSubmatch(filepath.Base(folder)); match != nil {
		for _, digits := range match[1:] {
			part, _ := strconv.Atoi(digits)
			parts = append(parts, part)
		}
	}
	return parts
}

func firstThatExists(folder string, names ...string) string {
	for _, name := range names {
		path := filepath.Join(folder, name)
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return ""
}
