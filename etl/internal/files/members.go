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

// Ext is a path's extension in lower case.
func Ext(path string) string { return strings.ToLower(filepath.Ext(path)) }

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// Members lists every file whose content decides what paths hold: themselves, their sidecars, the files of a folder,
// and the sources of a VRT. It refuses a VRT that leads anywhere but to local files.
func Members(paths ...string) ([]string, error) {
	w := walk{seen: map[string]bool{}, folders: map[string]map[string][]string{}}
	for _, path := range paths {
		w.startDir = filepath.Dir(path)
		if err := w.add(path); err != nil {
			return nil, err
		}
	}
	return w.members, nil
}

type walk struct {
	// startDir is where GDAL starts from to open the outermost VRT, and inVRT counts those that the walk is within.
	startDir string
	inVRT    int
	members  []string
	seen     map[string]bool
	// folders holds the names in each folder by their first word, in lower case, as a mosaic may have thousands of tiles in one.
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
		w.inVRT++
		if err := w.addVRTSources(path); err != nil {
			return err
		}
		w.inVRT--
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
			if w.inVRT == 0 {
				w.startDir = dir
			}
			if err := w.add(filepath.Join(dir, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *walk) addSidecars(path string) error {
	dir := filepath.Dir(path)
	switch {
	case Ext(path) == ".adf": // one part of an Esri binary grid, which is a folder
		return w.add(dir)
	case IsArchive(path) || slices.Contains([]string{".kml", ".xlsx", ".geojson", ".json", ".fgb"}, Ext(path)):
		return nil
	}
	firstWord := func(name string) string {
		word, _, _ := strings.Cut(strings.ToLower(name), ".")
		return word
	}
	if w.folders[dir] == nil {
		w.folders[dir] = map[string][]string{}
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			if !entry.IsDir() {
				w.folders[dir][firstWord(entry.Name())] = append(w.folders[dir][firstWord(entry.Name())], entry.Name())
			}
		}
	}
	for _, name := range w.folders[dir][firstWord(filepath.Base(path))] {
		if isCompanion(strings.ToLower(filepath.Base(path)), strings.ToLower(name)) {
			if err := w.add(filepath.Join(dir, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// isCompanion reports whether a file may change what another of its name holds. GDAL's formats have too many
// companions to list, so any counts that is not known for a layer of its own or for harmless.
func isCompanion(layer, other string) bool {
	ending, sameName := strings.CutPrefix(other, stem(layer))
	switch ext := Ext(other); {
	case !sameName || ending != "" && ending[0] != '.':
		return false
	case other == layer+"-wal":
		return true
	case Ext(layer) == ".csv":
		return ending == ".csvt" || ending == ".prj"
	case ending == "":
		return Ext(layer) == ".ers" // a header, whose pixels are in a file with no extension
	case ext == ".xml":
		return other == layer+".aux.xml"
	case ext == ".shp" || ext == ".tab":
		return ending == ext && (ext == ".tab" || Ext(layer) == ".dbf" || Ext(layer) == ".shx")
	case slices.Contains(companions, ext):
		return true
	}
	return rankOf(other, func(string) bool { return false }) == unknown && !slices.Contains([]string{".png", ".jpg", ".jpeg", ".svg"}, Ext(other))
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
