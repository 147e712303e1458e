package gdal

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// CRS is a coordinate system as GDAL takes it: a code, a PROJ string or WKT. X is always east, or longitude.
type CRS string

const (
	// WGS84 is longitude and latitude.
	WGS84 CRS = "EPSG:4326"
	// Ellipsoid is longitude and latitude with no datum, so that no shift is applied on the way to it.
	Ellipsoid CRS = "+proj=longlat +ellps=WGS84"
)

var (
	codePattern       = regexp.MustCompile(`(?i)^(?:(EPSG|ESRI|OGC|IGNF)\s*:*\s*(\w+)|(\d+))$`)
	definitionPattern = regexp.MustCompile(`^(\+proj=|(PROJ|GEOG|GEOD|COMPD_|COMPOUND|BOUND)CR?S\[)`)
	identityPattern   = regexp.MustCompile(`(?:ID|AUTHORITY)\["(\w+)","?(\w+)"?\]\]$`)
	namePattern       = regexp.MustCompile(`^\w+\["([^"]*)"`)
)

// ParseCRS checks a scenario's crs. GDAL would also take a file's name or a URL there.
func ParseCRS(text string) (CRS, error) {
	text = strings.TrimSpace(text)
	switch code := codePattern.FindStringSubmatch(text); {
	case code != nil && code[3] != "":
		return CRS("EPSG:" + code[3]), nil
	case code != nil:
		return CRS(strings.ToUpper(code[1]) + ":" + code[2]), nil
	case definitionPattern.MatchString(text):
		return CRS(text), nil
	}
	return "", UnknownCRS(text)
}

// UnknownCRS is the fault of a crs that names no coordinate system.
func UnknownCRS(text string) error {
	return &problem.Input{
		Cause:  fmt.Sprintf("crs %.80q is not a known coordinate system", text),
		Remedy: `give a code, as in crs = "EPSG:32718"`,
	}
}

// ChooseCRS is the scenario's crs for a layer, or else the one that the layer declares.
func ChooseCRS(stated string, declared CRS) (CRS, error) {
	if stated != "" {
		return ParseCRS(stated)
	}
	// Formats that must hold some system hold one of these in place of none.
	if !definitionPattern.MatchString(string(declared)) && !codePattern.MatchString(string(declared)) ||
		strings.HasPrefix(strings.ToLower(declared.Name()), "undefined") {
		return "", &problem.Input{
			Cause:  "it does not say which coordinate system it is in",
			Remedy: `set crs for this layer, as in crs = "EPSG:32718"`,
		}
	}
	return declared, nil
}

// Name is the system's code, or failing that its title.
func (c CRS) Name() string {
	if id := identityPattern.FindStringSubmatch(string(c)); id != nil {
		return id[1] + ":" + id[2]
	}
	if name := namePattern.FindStringSubmatch(string(c)); name != nil {
		return name[1]
	}
	return string(c)
}

// HasCode reports whether Name is an authority's code, which no other system has.
func (c CRS) HasCode() bool { return codePattern.MatchString(c.Name()) }

// InDegrees reports whether the system's coordinates are longitude and latitude.
func (c CRS) InDegrees(ctx context.Context) (bool, error) {
	if c == WGS84 {
		return true, nil
	}
	text, err := c.definition(ctx)
	if err != nil {
		return false, err
	}
	if strings.HasPrefix(text, "+") {
		return strings.Contains(text, "=longlat") || strings.Contains(text, "=latlong"), nil
	}
	return !strings.Contains(text, "PROJCRS[") && !strings.Contains(text, "PROJCS["), nil
}

// definition is the system as WKT or a PROJ string.
func (c CRS) definition(ctx context.Context) (string, error) {
	if !codePattern.MatchString(string(c)) {
		return string(c), nil
	}
	wkt, err := call{program: "gdalsrsinfo", args: []string{"-o", "wkt2", string(c)}}.answer(ctx, nil)
	if problem.IsInput(err) {
		return "", UnknownCRS(string(c))
	}
	return wkt, err
}

var northingFirstPattern = regexp.MustCompile(`(?i)AXIS\["northing \(X\)"`)

// CallsNorthingX reports whether the system's own surveyors write the northing as X, as in Poland.
func (c CRS) CallsNorthingX(ctx context.Context) (bool, error) {
	text, err := c.definition(ctx)
	return northingFirstPattern.MatchString(text), err
}

// Point is a position in some coordinate system.
type Point struct{ X, Y float64 }

// Transform reprojects points. Those that have no place in the other system become NaN.
func Transform(ctx context.Context, from, to CRS, points []Point) ([]Point, error) {
	if from.Name() == to.Name() && to.HasCode() || len(points) == 0 {
		return append([]Point(nil), points...), nil
	}
	var input bytes.Buffer
	for _, p := range points {
		fmt.Fprintf(&input, "%g %g\n", p.X, p.Y)
	}
	out, err := call{
		program: "gdaltransform", args: []string{"-s_srs", string(from), "-t_srs", string(to), "-output_xy"},
		tolerate: func(string) bool { return true },
	}.answer(ctx, input.Bytes())
	lines := strings.Split(strings.TrimSpace(out), "\n")
	if problem.IsInput(err) || err == nil && (out == "" || len(lines) != len(points)) {
		return nil, &problem.Input{
			Cause:  fmt.Sprintf("GDAL cannot convert from %s to %s", from.Name(), to.Name()),
			Remedy: `set crs to the layer's true system, as in crs = "EPSG:32718"`,
		}
	} else if err != nil {
		return nil, err
	}
	moved := make([]Point, len(points))
	for i, line := range lines {
		first, second, _ := strings.Cut(line, " ")
		x, errX := strconv.ParseFloat(first, 64)
		y, errY := strconv.ParseFloat(second, 64)
		if errX != nil || errY != nil || math.IsInf(x+y, 0) {
			x, y = math.NaN(), math.NaN()
		}
		moved[i] = Point{x, y}
	}
	return moved, nil
}
