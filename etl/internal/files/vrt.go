package files

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// IsRasterVRT goes by content, as GDAL does: a VRT may have any name.
func IsRasterVRT(head []byte) bool { return bytes.Contains(head, []byte("<VRTDataset")) }

// IsVectorVRT is IsRasterVRT for vectors.
func IsVectorVRT(head []byte) bool { return bytes.Contains(head, []byte("<OGRVRTDataSource")) }

var (
	sourceTags = []string{"sourcefilename", "sourcedataset", "srcdatasource"}
	// activeTags hold code or SQL, or open datasets that the source tags do not name.
	activeTags = []string{"srcsql", "pixelfunctioncode", "geoloctransformer", "rpctransformer", "verticalshiftgrids"}
)

func (w *walk) addVRTSources(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return inaccessible(err)
	}
	defer file.Close()
	decoder := xml.NewDecoder(file)
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return gdal.Unreadable(err.Error())
		}
		element, isElement := token.(xml.StartElement)
		if !isElement {
			continue
		}
		if err := checkPassive(element); err != nil {
			return err
		}
		if !slices.Contains(sourceTags, strings.ToLower(element.Name.Local)) {
			continue
		}
		var source string
		if err := decoder.DecodeElement(&source, &element); err != nil {
			return gdal.Unreadable(err.Error())
		}
		if err := w.addVRTSource(path, element, strings.TrimSpace(source)); err != nil {
			return err
		}
	}
}

// checkPassive also looks at attributes, which GDAL takes in place of child elements.
func checkPassive(element xml.StartElement) error {
	found := ""
	if slices.Contains(activeTags, strings.ToLower(element.Name.Local)) {
		found = element.Name.Local
	}
	for _, attribute := range element.Attr {
		if slices.Contains(slices.Concat(activeTags, sourceTags), strings.ToLower(attribute.Name.Local)) {
			found = attribute.Name.Local
		} else if strings.EqualFold(attribute.Name.Local, "key") && slices.Contains([]string{"PRELUDE_STATEMENTS", "ROOT_PATH"}, strings.ToUpper(attribute.Value)) {
			found = attribute.Value
		}
	}
	if found == "" {
		return nil
	}
	return &problem.Input{
		Cause:  "the VRT uses " + found + ", but a layer may only point to local files",
		Remedy: "filter with where, or save what the VRT gives as a GeoTIFF or a GeoPackage",
	}
}

func (w *walk) addVRTSource(vrt string, element xml.StartElement, source string) error {
	if strings.HasPrefix(source, "/vsi") || strings.Contains(source, "<") || strings.Contains(strings.Split(source, "/")[0], ":") {
		scheme, _, _ := strings.Cut(source, ":") // what follows may hold a password
		return &problem.Input{
			Cause:  fmt.Sprintf("the VRT has a source, %.40q, that is not a plain local file, and layers are never read from the network", scheme),
			Remedy: "copy the data to this machine, unzipped, and point the VRT at it",
		}
	}
	dir := w.startDir
	for _, attribute := range element.Attr {
		if strings.EqualFold(attribute.Name.Local, "relativeToVRT") && attribute.Value != "0" {
			if resolved, err := filepath.EvalSymlinks(vrt); err == nil {
				dir = filepath.Dir(resolved)
			}
		}
	}
	path := source
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, source)
	}
	err := w.add(path)
	if input, ok := errors.AsType[*problem.Input](err); ok {
		input.Cause = fmt.Sprintf("its source %q: %s", source, input.Cause)
	}
	return err
}
