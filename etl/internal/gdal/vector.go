package gdal

import (
	"bufio"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// Query says which features of a file to read, and in which system.
type Query struct {
	// Layer may be empty if the file has only one.
	Layer    string
	From, To CRS
	// MaxEdge, in From's units, splits longer edges before they are reprojected.
	MaxEdge float64
	// Window, if given, is the lowest and highest corner of what to read, in From.
	Window []Point
	// RawText leaves a Shapefile's text undecoded.
	RawText bool
	// MayCurve and IDName are those of the LayerInfo.
	MayCurve bool
	IDName   string
}

// Field is a column of a layer, with its SQL type.
type Field struct{ Name, Type string }

// Feature is a row of a layer.
type Feature struct {
	Fields []Field
	Values []*string
	// EWKB is flat and straight-edged, or empty.
	EWKB []byte
}

const geometryColumn, idColumn = "fuelshed_geometry", "fuelshed_id"

var (
	columnPattern = regexp.MustCompile(`^ALTER TABLE \S+ ADD COLUMN "((?:[^"]|"")*)" (\w+)`)
	quotedPattern = regexp.MustCompile(`"((?:[^"]|"")*)"`)
	copyEscapes   = strings.NewReplacer("\\\\", "\\", "\\\t", "\t", "\\\n", "\n", "\\\r", "\r", `\t`, "\t", `\n`, "\n", `\r`, "\r")
)

// ReadFeatures streams a layer, and counts the features that had no place in q.To and so lost their geometry.
// The transfer format is PostgreSQL's COPY text, the one format that ogr2ogr streams with exact coordinates and NULLs.
func (d Dataset) ReadFeatures(ctx context.Context, q Query, each func(Feature) error) (unplaced int, err error) {
	args := strings.Fields("-f PGDump -dsco LINEFORMAT=LF -skipfailures -nomd -unsetFieldWidth -unsetDefault -preserve_fid -nln features " +
		"-forceNullable -dim XY -lco LAUNDER=NO -lco SRID=0 -lco SPATIAL_INDEX=NONE " +
		"-lco CREATE_SCHEMA=OFF -lco FID=" + idColumn + " -lco GEOMETRY_NAME=" + geometryColumn)
	// Before GDAL 3.8 these two exclude each other. Either lets a layer of polygons hold multipolygons.
	if q.MayCurve {
		args = append(args, "-nlt", "CONVERT_TO_LINEAR", "-nlt", "PROMOTE_TO_MULTI")
	} else {
		args = append(args, "-nlt", "GEOMETRY")
	}
	if q.To != "" {
		args = append(args, "-s_srs", string(q.From), "-t_srs", string(q.To), "-segmentize", fmt.Sprint(q.MaxEdge))
	}
	if q.Window != nil {
		args = append(args, "-spat")
		for _, corner := range q.Window {
			args = append(args, fmt.Sprintf("%f", corner.X), fmt.Sprintf("%f", corner.Y))
		}
	}
	if q.RawText {
		args = append(args, "--config", "SHAPE_ENCODING", "")
	}
	args = append(args, "/vsistdout/", d.Name)
	if strings.HasPrefix(q.Layer, "-") {
		quoted := strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(q.Layer)
		args = append(args, "-dialect", "OGRSQL", "-sql", `select * from "`+quoted+`"`)
	} else if q.Layer != "" {
		args = append(args, q.Layer)
	}
	tolerate := func(message string) bool {
		if strings.HasPrefix(message, "Failed to reproject feature") {
			unplaced++
		}
		return isReprojection(message)
	}
	err = call{program: "ogr2ogr", args: args, dir: d.Dir, tolerate: tolerate}.stream(ctx, func(r *bufio.Reader) error {
		return parseDump(r, q.IDName, each)
	})
	return unplaced, err
}

// isReprojection recognises the errors about a point's position, which do not mean that the file is damaged.
func isReprojection(message string) bool {
	for _, sign := range []string{"PROJ: ", "eproject", "projection domain", "Invalid coordinate", "exceeded limits", "tolerance condition"} {
		if strings.Contains(message, sign) {
			return true
		}
	}
	return false
}

func parseDump(r *bufio.Reader, idName string, each func(Feature) error) error {
	types := map[string]string{}
	var columns []string
	var fields []Field
	for {
		line, err := readDumpLine(r, columns != nil)
		if errors.Is(err, io.EOF) && columns == nil {
			return nil
		} else if err != nil {
			return err
		}
		switch {
		case line == `\.`:
			columns = nil
		case columns != nil:
			feature, err := parseRow(line, columns, fields)
			if err == nil {
				err = each(feature)
			}
			if err != nil {
				return err
			}
		case strings.HasPrefix(line, "COPY "):
			columns, fields = parseCopy(line, types, idName)
		default:
			if column := columnPattern.FindStringSubmatch(line); column != nil {
				types[column[1]] = column[2]
			}
		}
	}
}

// parseCopy lists the columns of a COPY, with "" for those of no interest, and the fields among them.
// A feature's number is one more field, unless a true one has its name.
func parseCopy(line string, types map[string]string, idName string) (columns []string, fields []Field) {
	for name := range types {
		if strings.EqualFold(name, idName) {
			idName = ""
		}
	}
	columns = []string{}
	_, list, _ := strings.Cut(line, "(")
	for _, quoted := range quotedPattern.FindAllStringSubmatch(list, -1) {
		column := quoted[1]
		switch kind, declared := types[column]; {
		case column == geometryColumn:
		case column == idColumn && idName != "":
			fields = append(fields, Field{Name: idName, Type: "BIGINT"})
		case column != idColumn && column != "" && declared:
			fields = append(fields, Field{Name: strings.ReplaceAll(column, `""`, `"`), Type: kind})
		default:
			column = ""
		}
		columns = append(columns, column)
	}
	return columns, fields
}

// readDumpLine joins lines where a value holds an escaped line break, or a column's name a bare one.
func readDumpLine(r *bufio.Reader, inRows bool) (string, error) {
	var line string
	for {
		more, err := r.ReadString('\n')
		if err != nil {
			return "", err
		}
		line += more
		body := line[:len(line)-1]
		escaped := endsInEscape(body)
		namesColumns := strings.HasPrefix(body, "ALTER ") || strings.HasPrefix(body, "COPY ")
		if inRows && !escaped || !inRows && (!namesColumns || strings.Count(body, `"`)%2 == 0) {
			return body, nil
		}
	}
}

// parseRow reads the values of columns, of which those with no name are of no interest.
func parseRow(line string, columns []string, fields []Field) (Feature, error) {
	feature := Feature{Fields: fields, Values: make([]*string, 0, len(fields))}
	for _, column := range columns {
		end := valueEnd(line)
		text := line[:end]
		line = line[min(end+1, len(line)):]
		switch {
		case column == "" || column == geometryColumn && text == `\N`:
		case column == geometryColumn:
			var err error
			if feature.EWKB, err = hex.DecodeString(text); err != nil {
				return feature, fmt.Errorf("read ogr2ogr's geometry: %w", err)
			}
		case text == `\N`:
			feature.Values = append(feature.Values, nil)
		default:
			// A copy, so that a name that is kept does not keep the whole line.
			value := strings.Clone(copyEscapes.Replace(text))
			feature.Values = append(feature.Values, &value)
		}
	}
	return feature, nil
}

// valueEnd is the index of the first tab that no backslash escapes, or the line's length.
func valueEnd(line string) (end int) {
	for {
		tab := strings.IndexByte(line[end:], '\t')
		if tab < 0 {
			return len(line)
		}
		if end += tab; !endsInEscape(line[:end]) {
			return end
		}
		end++
	}
}

func endsInEscape(text string) bool { return (len(text)-len(strings.TrimRight(text, `\`)))%2 == 1 }
