package gdal

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

const maxCacheMB = 512

// Dataset is a local file as GDAL should open it.
type Dataset struct {
	// Name is an absolute path, or a subdataset as gdalinfo lists it, so it is never taken for an option.
	Name string
	// Dir is where the relative paths inside the file start from.
	Dir string
	// RowsAsStored keeps GDAL from turning a netCDF variable upside down, as it does when it takes the first row for the south.
	RowsAsStored bool
}

// RasterInfo is what gdalinfo says of a raster.
type RasterInfo struct {
	Driver           string            `json:"driverLongName"`
	Size             [2]int            `json:"size"`
	GeoTransform     []float64         `json:"geoTransform"`
	CoordinateSystem struct{ WKT CRS } `json:"coordinateSystem"`
	Bands            []BandInfo        `json:"bands"`
	Metadata         Metadata          `json:"metadata"`
	// Table is where older versions put a band's attribute table.
	Table *listedTable `json:"rat"`
}

// BandInfo is what gdalinfo says of a band.
type BandInfo struct {
	Number      int                      `json:"band"`
	Block       [2]int                   `json:"block"`
	Type        string                   `json:"type"`
	Colour      string                   `json:"colorInterpretation"`
	NoData      *Number                  `json:"noDataValue"`
	Scale       *Number                  `json:"scale"`
	Offset      Number                   `json:"offset"`
	Unit        string                   `json:"unit"`
	Mask        struct{ Flags []string } `json:"mask"`
	Metadata    Metadata                 `json:"metadata"`
	Description string                   `json:"description"`
	Table       *listedTable             `json:"rat"`
}

// Metadata holds keys and values by domain. The default domain is "".
type Metadata map[string]map[string]string

// UnmarshalJSON passes over the domains that hold a document in place of keys.
func (m *Metadata) UnmarshalJSON(text []byte) error {
	var domains map[string]json.RawMessage
	err := json.Unmarshal(text, &domains)
	*m = Metadata{}
	for name, domain := range domains {
		var values map[string]string
		if json.Unmarshal(domain, &values) == nil {
			(*m)[name] = values
		}
	}
	return err
}

// Get is the value of the first of some keys that the default domain has.
func (m Metadata) Get(keys ...string) string {
	for _, key := range keys {
		if value := m[""][key]; value != "" {
			return value
		}
	}
	return ""
}

// Masks lists what hides a band's pixels besides its nodata, as bands of a VRT's source.
// GDAL itself heeds an alpha band only if it is Byte or UInt16, and the band has no nodata.
func Masks(bands []BandInfo, number int) (masks []string) {
	flags := bands[number-1].Mask.Flags
	if flags != nil && !slices.Contains(flags, "ALPHA") && (len(flags) == 0 || slices.Contains(flags, "PER_DATASET")) {
		masks = append(masks, "mask,"+strconv.Itoa(number))
	}
	for _, band := range bands {
		if band.Colour == "Alpha" && bands[number-1].Colour != "Alpha" {
			masks = append(masks, strconv.Itoa(band.Number))
		}
	}
	return masks
}

// Number is a JSON number, or one that GDAL had to quote, such as "NaN".
type Number float64

// UnmarshalJSON implements json.Unmarshaler.
func (n *Number) UnmarshalJSON(text []byte) error {
	value, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
	*n = Number(value)
	if errors.Is(err, strconv.ErrRange) {
		return nil
	}
	return err
}

// DescribeRaster opens a raster without reading its pixels.
func (d Dataset) DescribeRaster(ctx context.Context) (*RasterInfo, error) {
	out, err := call{
		program: "gdalinfo", args: []string{"-json", "-noct", "-nofl", d.Name}, dir: d.Dir,
		tolerate: isReprojection,
	}.output(ctx)
	if err != nil {
		return nil, err
	}
	info := new(RasterInfo)
	if err := json.Unmarshal(out, info); err != nil {
		return nil, Unreadable(err.Error())
	}
	return info, nil
}

// ReadRows streams a window of a band, top row first. Values are as stored, and NaN where a mask hides them.
func (d Dataset) ReadRows(ctx context.Context, bands []BandInfo, number int, window image.Rectangle, each func(y int, row []float64) error) error {
	band := bands[number-1]
	sample, sampleBytes := "Float64", 8
	if slices.Contains([]string{"Byte", "Int8", "Int16", "UInt16", "Float32"}, band.Type) {
		sample, sampleBytes = "Float32", 4
	}
	sources := append([]string{strconv.Itoa(number)}, Masks(bands, number)...)
	stride, signed := sampleBytes*len(sources), band.Metadata["IMAGE_STRUCTURE"]["PIXELTYPE"] == "SIGNEDBYTE"
	// The cache must hold one row of tiles of every band, or each is decoded again for each of its lines.
	tileRowMB := (window.Dx() + 2*min(band.Block[0], 2048)) * max(band.Block[1], 512) * sampleBytes * len(bands) >> 20
	args := strings.Fields("-q -of GTiff -co STREAMABLE_OUTPUT=YES -co BIGTIFF=YES -co ENDIANNESS=LITTLE -co INTERLEAVE=PIXEL " +
		"--config GDAL_CACHEMAX " + strconv.Itoa(min(32+tileRowMB*5/4, maxCacheMB)))
	if d.RowsAsStored {
		args = append(args, "--config", "GDAL_NETCDF_BOTTOMUP", "NO")
	}
	translate := call{
		program: "gdal_translate", args: append(args, d.bareView(sources, sample, window), "/vsistdout/"), dir: d.Dir,
		// GDAL tries to read its output back, which a stream does not allow.
		tolerate: func(message string) bool { return strings.Contains(message, "/vsistdout") },
	}
	return translate.stream(ctx, func(r *bufio.Reader) error {
		if err := skipTIFFHeader(r); err != nil {
			return err
		}
		raw, row := make([]byte, window.Dx()*stride), make([]float64, window.Dx())
		for y := window.Min.Y; y < window.Max.Y; y++ {
			if _, err := io.ReadFull(r, raw); err != nil {
				return err
			}
			for x := range row {
				value := decodeSample(raw[x*stride:], sampleBytes)
				if signed && value > math.MaxInt8 {
					value -= 256
				}
				for mask := sampleBytes; mask < stride; mask += sampleBytes {
					if !(decodeSample(raw[x*stride+mask:], sampleBytes) > 0) {
						value = math.NaN()
					}
				}
				row[x] = value
			}
			if err := each(y, row); err != nil {
				return err
			}
		}
		return checkTIFFEnd(r)
	})
}

// bareView is a VRT of a window's pixels alone. Any metadata would make GDAL rewrite the header of a streamed TIFF,
// which it then gets wrong.
func (d Dataset) bareView(sourceBands []string, sample string, window image.Rectangle) string {
	name := strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(d.Name)
	size := fmt.Sprintf(`xSize="%d" ySize="%d"`, window.Dx(), window.Dy())
	view := fmt.Sprintf(`<VRTDataset rasterXSize="%d" rasterYSize="%d">`, window.Dx(), window.Dy())
	for i, band := range sourceBands {
		view += fmt.Sprintf(`<VRTRasterBand dataType="%s" band="%d"><SimpleSource>`+
			`<SourceFilename relativeToVRT="0">%s</SourceFilename><SourceBand>%s</SourceBand>`+
			`<SrcRect xOff="%d" yOff="%d" %s/><DstRect xOff="0" yOff="0" %[7]s/></SimpleSource></VRTRasterBand>`,
			sample, i+1, name, band, window.Min.X, window.Min.Y, size)
	}
	return view + "</VRTDataset>"
}
