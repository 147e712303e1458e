// Package files finds the local files that make up a layer, and unpacks those that are archived.
package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

var (
	// sidecars replace the extension of the file that they belong to, and suffixes follow it.
	sidecars = []string{
		".shp", ".shx", ".dbf", ".prj", ".cpg", ".tfw", ".tifw", ".tiffw", ".wld", ".pgw", ".jgw", ".j2w", ".hdr", ".aux",
		".tab", ".map", ".dat", ".id", ".mid", ".xsd", ".ige", ".sgrd", ".rdc", ".gri",
	}
	suffixes = []string{".aux.xml", ".msk", ".hdr", "-wal"}
)

// Ext is a path's extension in lower case.
func Ext(path string) string { return strings.ToLower(filepath.Ext(path)) }

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// Members lists every file whose content decides what path holds: itself, its sidecars, the files of a folder,
// and the sources of a VRT. It refuses a VRT that leads anywhere but to local files.
func Members(path string) ([]string, error) {
	w := walk{startDir: filepath.Dir(path), seen: map[string]bool{}, folders: map[string]map[string][]string{}}
	err := w.add(path)
	return w.members, err
}

type walk struct {
	startDir string
	members  []string
	seen     map[string]bool
	// folders holds the names in each folder by their lower-case form, as a mosaic may have thousands of tiles in one.
	folders map[string]map[string][]string
}

func (w *walk) add(path string) error {
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		return inaccessible(err)
	}
	if w.seen[resolved] {
		return nil
	}
	w.seen[resolved] = true
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return inaccessible(err)
	case info.IsDir():
		return w.addFolder(path)
	case !info.Mode().IsRegular():
		return &problem.Input{Cause: "this is a device or a pipe, not a file", Remedy: "check the path"}
	}
	head, err := Head(path)
	if err != nil {
		return err
	}
	// SQLite makes an empty log whenever a reader such as QGIS opens the file.
	if len(head) == 0 && strings.HasSuffix(path, "-wal") {
		return nil
	}
	w.members = append(w.members, path)
	if IsRasterVRT(head) || IsVectorVRT(head) {
		if err := w.addVRTSources(path); err != nil {
			return err
		}
	}
	return w.addSidecars(path)
}

func (w *walk) addFolder(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return inaccessible(err)
	}
	for _, entry := range entries {
		// Of hidden files only Zarr's, such as .zarray, hold anything.
		name := entry.Name()
		if hidden := strings.HasPrefix(name, ".") && !strings.HasPrefix(name, ".z"); !hidden && Ext(name) != ".lock" {
			if err := w.add(filepath.Join(dir, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *walk) addSidecars(path string) error {
	if slices.Contains([]string{".zip", ".kmz", ".kml", ".csv", ".xlsx", ".geojson", ".json", ".fgb"}, Ext(path)) {
		return nil
	}
	dir := filepath.Dir(path)
	endings := slices.Concat(suffixes, sidecars)
	switch Ext(path) {
	case ".adf": // one part of an Esri binary grid, which is a folder
		return w.add(dir)
	case ".ers": // a header, whose pixels are in a file with no extension
		endings = append(endings, "")
	}
	if w.folders[dir] == nil {
		w.folders[dir] = map[string][]string{}
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			lower := strings.ToLower(entry.Name())
			w.folders[dir][lower] = append(w.folders[dir][lower], entry.Name())
		}
	}
	for i, ending := range endings {
		base := filepath.Base(path)
		if i >= len(suffixes) {
			base = stem(path)
		}
		for _, name := range w.folders[dir][strings.ToLower(base)+ending] {
			if err := w.add(filepath.Join(dir, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// Head is the start of a file, by which GDAL too tells its format. A folder has none.
func Head(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, inaccessible(err)
	}
	defer file.Close()
	if info, err := file.Stat(); err != nil || info.IsDir() {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(file, 4096))
}

// IsEsriASCII recognises the header of an Esri ASCII grid, with any byte-order mark.
func IsEsriASCII(head []byte) bool {
	plain := bytes.ToLower(bytes.ReplaceAll(head, []byte{0}, nil))
	return bytes.Contains(plain, []byte("ncols")) && bytes.Contains(plain, []byte("nrows")) && bytes.Contains(plain, []byte("xllc"))
}

func inaccessible(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return &problem.Input{Cause: "there is no such file", Remedy: "check the path, which starts from the scenario's folder"}
	}
	return &problem.Input{Cause: fmt.Sprintf("it cannot be opened (%v)", err), Remedy: "check the path and its permissions"}
}
