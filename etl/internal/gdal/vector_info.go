package gdal

import (
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// LayerInfo is what ogrinfo says of a vector layer.
type LayerInfo struct {
	Driver  string
	Name    string
	Spatial bool
	// MayCurve is true unless the layer declares points, lines or polygons.
	MayCurve   bool
	OnlyPoints bool
	Features   int
	Extent     grid.Bounds
	// IDName is what the layer calls the number of a feature.
	IDName string
	Fields []string
	CRS    CRS
	// Encoding is the one that GDAL would decode a Shapefile from, and EncodingStated whether a .cpg says so.
	Encoding       string
	EncodingStated bool
}

var (
	// From GDAL 3.8 a date or time has no width. Its time zone, constraints, default, alias and comment may follow.
	fieldPattern     = regexp.MustCompile(`^(.*?): (?:[\w()]+ \(\d+\.\d+\)|(?:Date|Time|DateTime)(?:$|, | \(| UNIQUE| NOT NULL| DEFAULT ))`)
	plainTypePattern = regexp.MustCompile(`^(3D )?(Measured )?(Multi )?(Point|Line String|Polygon)$`)
)

// DescribeLayers lists the layers of a vector file. It reads the text form, as GDAL before 3.7 has no other.
func (d Dataset) DescribeLayers(ctx context.Context) ([]LayerInfo, error) {
	out, err := call{
		program: "ogrinfo", args: []string{"-ro", "-so", "-al", "-mdd", "SHAPEFILE", d.Name}, dir: d.Dir, tolerate: isReprojection,
	}.output(ctx)
	if err != nil {
		return nil, err
	}
	return parseLayers(string(out)), nil
}

func parseLayers(report string) []LayerInfo {
	var layers []LayerInfo
	var driver string
	layer := new(LayerInfo)
	lines := strings.Split(report, "\n")
	for i, line := range lines {
		key, value, _ := strings.Cut(line, ": ")
		switch {
		case key == "Layer name" && i > 0 && lines[i-1] == "":
			layers = append(layers, LayerInfo{Driver: driver, Name: value, Features: -1, IDName: "fid"})
			layer = &layers[len(layers)-1]
		case strings.HasPrefix(line, "      using driver `") && driver == "":
			driver, _, _ = strings.Cut(line[strings.IndexByte(line, '`')+1:], "'")
		case strings.HasPrefix(line, "FID Column = "):
			_, layer.IDName, _ = strings.Cut(line, " = ")
		case layer.CRS != "": // The fields follow, and may have any name.
			if field := fieldPattern.FindStringSubmatch(line); field != nil {
				layer.Fields = append(layer.Fields, field[1])
			}
		case key == "Geometry" || strings.HasPrefix(key, "Geometry ("):
			layer.Spatial = value != "None"
			layer.OnlyPoints = strings.HasSuffix(value, "Point")
			layer.MayCurve = !plainTypePattern.MatchString(value)
		case key == "Feature Count":
			layer.Features, _ = strconv.Atoi(value)
		case key == "Extent" || strings.HasPrefix(key, "Extent ("):
			_, _ = fmt.Sscanf(value, "(%f, %f) - (%f, %f)", &layer.Extent.XMin, &layer.Extent.YMin, &layer.Extent.XMax, &layer.Extent.YMax)
		case line == "Layer SRS WKT:" || strings.HasPrefix(line, "SRS WKT ("):
			layer.CRS = joinIndented(lines[i+1:])
		case strings.HasPrefix(line, "  SOURCE_ENCODING="):
			_, layer.Encoding, _ = strings.Cut(line, "=")
		case strings.HasPrefix(line, "  ENCODING_FROM_CPG="):
			layer.EncodingStated = true
		}
	}
	return layers
}

func joinIndented(lines []string) CRS {
	var wkt strings.Builder
	for i, line := range lines {
		if i > 0 && !strings.HasPrefix(line, " ") {
			break
		}
		wkt.WriteString(strings.TrimSpace(line))
	}
	return CRS(wkt.String())
}
