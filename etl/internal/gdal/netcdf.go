package gdal

import (
	"context"
	"encoding/json"
	"path"
	"strconv"
	"strings"
)

// Axis is a dimension of a netCDF variable.
type Axis struct {
	Name, Unit string
	// Hints are its name and what its attributes call it, in lower case.
	Hints []string
	// Ends holds its first two and its last two coordinates, or all if it has fewer. It is nil if it has none.
	Ends []float64
}

type netCDFGroup struct {
	Groups map[string]netCDFGroup
	Arrays map[string]struct {
		Dimensions []json.RawMessage
		Unit       string
		Attributes map[string]struct{ Value json.RawMessage }
		Values     json.RawMessage
	}
}

// NetCDFAxes lists the dimensions of a variable, slowest first.
func (d Dataset) NetCDFAxes(ctx context.Context, variable string) ([]Axis, error) {
	file := d.Name
	if _, quoted, isPart := strings.Cut(file, `NETCDF:"`); isPart {
		file = quoted[:strings.LastIndex(quoted, `":`)]
	}
	out, err := call{program: "gdalmdiminfo", args: []string{"-detailed", "-limit", "4", "-nopretty", file}, dir: d.Dir}.output(ctx)
	if err != nil {
		return nil, err
	}
	var root netCDFGroup
	if err := json.Unmarshal(out, &root); err != nil {
		return nil, Unreadable(err.Error())
	}
	return root.axesOf(root, variable), nil
}

func (g netCDFGroup) axesOf(root netCDFGroup, variable string) (axes []Axis) {
	for _, dimension := range g.Arrays[variable].Dimensions {
		var fullName string
		_ = json.Unmarshal(dimension, &fullName)
		axes = append(axes, root.axis(fullName))
	}
	for _, group := range g.Groups {
		if inner := group.axesOf(root, variable); inner != nil && axes == nil {
			axes = inner
		}
	}
	return axes
}

func (g netCDFGroup) axis(fullName string) Axis {
	groups, name := path.Split(fullName)
	for group := range strings.FieldsFuncSeq(groups, func(r rune) bool { return r == '/' }) {
		g = g.Groups[group]
	}
	array := g.Arrays[name]
	axis := Axis{Name: name, Unit: strings.ToLower(array.Unit), Hints: []string{strings.ToLower(name), strings.ToLower(array.Unit)}}
	for _, key := range []string{"standard_name", "axis"} {
		axis.Hints = append(axis.Hints, strings.ToLower(strings.Trim(string(array.Attributes[key].Value), `"`)))
	}
	var values []json.RawMessage
	_ = json.Unmarshal(array.Values, &values)
	for _, raw := range values {
		if value, err := strconv.ParseFloat(string(raw), 64); err == nil {
			axis.Ends = append(axis.Ends, value)
		}
	}
	return axis
}
