// Package plugin holds the QGIS plugin, which is the Python in the folder fuelshed, and installs it.
package plugin

import (
	"archive/zip"
	"embed"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"time"

	"github.com/fuelshed/fuelshed/internal/base/release"
)

// name is the plugin's folder, and its key in QGIS's settings.
const name = "fuelshed"

//go:embed fuelshed/*.py fuelshed/metadata.txt fuelshed/icon.svg
var source embed.FS

// files is the plugin's source, with this program's version and the questions of its dialog.
func files() (map[string][]byte, error) {
	entries, err := fs.ReadDir(source, name)
	if err != nil {
		return nil, err
	}
	all := map[string][]byte{}
	for _, entry := range entries {
		if all[entry.Name()], err = source.ReadFile(path.Join(name, entry.Name())); err != nil {
			return nil, err
		}
	}
	all["metadata.txt"] = fmt.Appendf(all["metadata.txt"], "version=%s\n", release.Version)
	all["form.json"], err = json.MarshalIndent(form(), "", " ")
	return all, err
}

// WriteZip writes the plugin as QGIS's "Install from ZIP" takes it.
func WriteZip(w io.Writer) error {
	all, err := files()
	if err != nil {
		return err
	}
	archive := zip.NewWriter(w)
	for _, file := range slices.Sorted(maps.Keys(all)) {
		header := &zip.FileHeader{Name: path.Join(name, file), Method: zip.Deflate, Modified: time.Now()}
		header.SetMode(0o644)
		member, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := member.Write(all[file]); err != nil {
			return err
		}
	}
	return archive.Close()
}
