package files

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fuelshed/fuelshed/internal/base/textfile"
)

// maxRecodedBytes is the largest text that is scanned for another encoding. GDAL gets larger ones as they are.
const maxRecodedBytes = 256 << 20

var xmlDeclaration = regexp.MustCompile(`^\s*<\?xml[^>]*?(?:encoding=["']([^"']+)["'][^>]*)?\?>`)

// AsUTF8 returns a GeoJSON, KML or Esri ASCII file as GDAL needs it: itself, or a copy in dir if it is in another
// encoding or has a byte-order mark. Any other file is returned as it is.
func AsUTF8(path, encoding, dir string) (readable, guessed string, err error) {
	head, err := Head(path)
	if err != nil {
		return "", "", err
	}
	info, err := os.Stat(path)
	if err != nil {
		return "", "", inaccessible(err)
	}
	isGrid := IsEsriASCII(head)
	isJSON := slices.Contains([]string{".geojson", ".json", ".geojsonl", ".geojsons"}, Ext(path))
	// GDAL passes a code page in JSON through, to be decoded value by value, which copes better with mixed encodings.
	passes := !bytes.HasPrefix(head, []byte("\ufeff")) && bytes.IndexByte(head, 0) < 0 && (isGrid || isJSON && encoding == "")
	if !isGrid && !isJSON && Ext(path) != ".kml" || info.IsDir() || info.Size() > maxRecodedBytes || passes {
		return path, "", nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", "", inaccessible(err)
	}
	if encoding == "" && bytes.HasPrefix(data, []byte("<")) && utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 {
		return path, "", nil
	}
	if declared := xmlDeclaration.FindSubmatch(head); encoding == "" && declared != nil && !bytes.EqualFold(declared[1], []byte("UTF-8")) {
		encoding = string(declared[1])
	}
	text, guessed, err := textfile.Decode(data, encoding)
	if err != nil {
		return "", "", err
	}
	readable = filepath.Join(dir, filepath.Base(path))
	if err := os.WriteFile(readable, []byte(strings.TrimPrefix(text, xmlDeclaration.FindString(text))), 0o600); err != nil {
		return "", "", fmt.Errorf("write to the scratch folder: %w", err)
	}
	return readable, guessed, LinkSidecars(path, dir)
}

// LinkSidecars lets a copy of path that is in dir find the files that belong beside it.
func LinkSidecars(path, dir string) error {
	members, err := Members(path)
	if err != nil || filepath.Dir(path) == dir {
		return err
	}
	for _, sidecar := range members[1:] {
		if err := linkOrCopy(sidecar, filepath.Join(dir, filepath.Base(sidecar))); err != nil {
			return err
		}
	}
	return nil
}

// linkOrCopy is for Windows, where few users may make links.
func linkOrCopy(from, to string) error {
	if os.Symlink(from, to) == nil {
		return nil
	}
	content, err := os.ReadFile(from)
	if err != nil {
		return inaccessible(err)
	}
	file, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Close())
}
