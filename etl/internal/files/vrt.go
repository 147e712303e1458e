package files

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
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

// vrtName is an element that names a source.
type vrtName struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Text       string     `xml:",chardata"`
}

// subdatasetPattern matches one variable or table of a file, as in NETCDF:"b.nc":agb.
var subdatasetPattern = regexp.MustCompile(
	`^((?:NETCDF|HDF5|HDF4_SDS:\w+|HDF4_EOS:EOS_GRID):")([^"]+)(":[\w /:.-]+)$|^((?:NETCDF|GPKG):)([^":]+)(:[\w /.-]+)$`)

// split takes the name of a file out of that of a subdataset.
func (n vrtName) split() (prefix, file, suffix string) {
	name := strings.TrimSpace(n.Text)
	if parts := subdatasetPattern.FindStringSubmatch(name); parts != nil {
		return parts[1] + parts[4], parts[2] + parts[5], parts[3] + parts[6]
	}
	return "", name, ""
}

// locate is split, with the file's path made absolute.
func (n vrtName) locate(vrt, startDir string) (prefix, file, suffix string) {
	prefix, file, suffix = n.split()
	for _, attribute := range n.Attributes {
		if strings.EqualFold(attribute.Name.Local, "relativeToVRT") && attribute.Value != "0" {
			if resolved, err := filepath.EvalSymlinks(vrt); err == nil {
				startDir = filepath.Dir(resolved)
			}
		}
	}
	if !filepath.IsAbs(file) {
		file = filepath.Join(startDir, file)
	}
	return prefix, file, suffix
}

func (n vrtName) blame(err error) error {
	if input, ok := errors.AsType[*problem.Input](err); ok {
		input.Cause = fmt.Sprintf("its source %q: %s", strings.TrimSpace(n.Text), input.Cause)
	}
	return err
}

func newVRTDecoder(text []byte) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	return decoder
}

// eachVRTSource gives each name of a source with the bytes that its element spans. It refuses a VRT that is not passive.
func eachVRTSource(text []byte, each func(name vrtName, from, to int64) error) error {
	decoder := newVRTDecoder(text)
	for {
		from := decoder.InputOffset()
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
		var name vrtName
		if err := decoder.DecodeElement(&name, &element); err != nil {
			return gdal.Unreadable(err.Error())
		}
		if err := each(name, from, decoder.InputOffset()); err != nil {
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

func (w *walk) addVRTSources(vrt string) error {
	text, err := os.ReadFile(vrt)
	if err != nil {
		return inaccessible(err)
	}
	return eachVRTSource(text, func(name vrtName, _, _ int64) error {
		_, named, _ := name.split()
		onDrive := len(filepath.VolumeName(named)) == len("C:")
		if strings.HasPrefix(named, "/vsi") || strings.Contains(named, "<") || strings.Contains(strings.Split(named, "/")[0], ":") && !onDrive {
			scheme, _, _ := strings.Cut(named, ":") // what follows may hold a password
			return &problem.Input{
				Cause:  fmt.Sprintf("the VRT has a source, %.40q, that is not a plain local file, and layers are never read from the network", scheme),
				Remedy: "copy the data to this machine, unzipped, and point the VRT at it",
			}
		}
		_, file, _ := name.locate(vrt, w.startDir)
		return name.blame(w.add(file))
	})
}
