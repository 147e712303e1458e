package gdal

import (
	"context"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	ellipsoidPattern = regexp.MustCompile(`(?:ELLIPSOID|SPHEROID)\["[^"]*",\s*([\d.]+),\s*([\d.]+)`)
	ellipsoidName    = regexp.MustCompile(`\+ellps=(\w+)`)
	verticalPattern  = regexp.MustCompile(`(?s)VERT(?:CRS|_CS)\[.*?UNIT\["([^"]+)"`)
)

// VerticalUnit is that of the heights of a compound system, or empty.
func (c CRS) VerticalUnit() string {
	if unit := verticalPattern.FindStringSubmatch(string(c)); unit != nil {
		return unit[1]
	}
	return ""
}

// localEllipsoid names the ellipsoid of a datum from before satellites, which may lie hundreds of metres from WGS 84.
// It is empty for the others, for a sphere, and for a system that states its own shift.
func (c CRS) localEllipsoid(ctx context.Context) (string, error) {
	if c == WGS84 {
		return "", nil
	}
	text, err := c.definition(ctx)
	if lower := strings.ToLower(text); strings.Contains(lower, "boundcrs") || strings.Contains(lower, "towgs84") || strings.Contains(lower, "nadgrids") {
		return "", err
	}
	if name := ellipsoidName.FindStringSubmatch(text); name != nil && name[1] != "WGS84" && name[1] != "GRS80" && name[1] != "sphere" {
		return name[1], err
	}
	if size := ellipsoidPattern.FindStringSubmatch(text); size != nil {
		radius, _ := strconv.ParseFloat(size[1], 64)
		if flattening, _ := strconv.ParseFloat(size[2], 64); flattening != 0 && math.Abs(radius-6378137) > 3 {
			return strconv.Itoa(int(radius)), err
		}
	}
	return "", err
}

// LacksDatumShift reports whether PROJ keeps latitude and longitude as they are between two datums that differ,
// as it silently does when it knows no shift. at is a point of the system to.
func LacksDatumShift(ctx context.Context, from, to CRS, at Point) (bool, error) {
	if from.Name() == to.Name() {
		return false, nil
	}
	source, err := from.localEllipsoid(ctx)
	if err != nil {
		return false, err
	}
	target, err := to.localEllipsoid(ctx)
	if err != nil || source == target {
		return false, err
	}
	there, err := Transform(ctx, to, from, []Point{at})
	if err != nil || math.IsNaN(there[0].X) {
		return false, err
	}
	before, err := Transform(ctx, from, Ellipsoid, there)
	if err != nil {
		return false, err
	}
	after, err := Transform(ctx, to, Ellipsoid, []Point{at})
	const oneCentimetre = 1e-7
	return err == nil && math.Hypot(before[0].X-after[0].X, before[0].Y-after[0].Y) < oneCentimetre, err
}
