package process

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestGDALOfQGISIsFound(t *testing.T) {
	drive := t.TempDir()
	env := map[string]string{"SystemDrive": drive, "ProgramFiles": filepath.Join(drive, "Program Files"), "PROJ_LIB": "of PostGIS"}
	install := func(root string, folders ...string) string {
		root = filepath.Join(drive, root)
		var err error
		for _, folder := range append(folders, "bin") {
			err = errors.Join(err, os.MkdirAll(filepath.Join(root, folder), 0o700))
		}
		if err = errors.Join(err, os.WriteFile(filepath.Join(root, "bin", "ogr2ogr.exe"), nil, 0o600)); err != nil {
			t.Fatal(err)
		}
		return root
	}
	want := func(name, value string) {
		t.Helper()
		if got := qgisEnvironment(func(name string) string { return env[name] })[name]; got != value {
			t.Errorf("%s is %q, want %q", name, got, value)
		}
	}
	want("PATH", "")

	old := install("Program Files/QGIS 3.4", "share/proj", "share/gdal")
	want("GDAL_DATA", filepath.Join(old, "share/gdal"))
	newest := install("Program Files/QGIS 3.34.2", "share/proj", "apps/gdal/share/gdal")
	want("GDAL_DATA", filepath.Join(newest, "apps/gdal/share/gdal"))
	want("PATH", filepath.Join(newest, "bin")+string(filepath.ListSeparator))
	want("PROJ_LIB", filepath.Join(newest, "share/proj"))
	want("PROJ_DATA", filepath.Join(install("OSGeo4W", "share/proj"), "share/proj"))

	env["PATH"] = filepath.Join(old, "bin")
	want("PROJ_DATA", filepath.Join(old, "share/proj"))
	env["PATH"] = filepath.Join(install("other"), "bin")
	want("PROJ_DATA", "")
}
