// Package proposal drafts a scenario from what a folder's layers hold. It never guesses a unit.
package proposal

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// Shape is the form of a layer's data.
type Shape string

// The shapes. That of a layer that cannot be read is empty.
const (
	Raster   Shape = "raster"
	Points   Shape = "point"
	Lines    Shape = "line"
	Polygons Shape = "polygon"
)

// Layer is what a look at one file, or one layer within it, shows.
type Layer struct {
	// Path and Inner are the scenario's keys path and layer.
	Path, Inner string
	Shape       Shape
	// Features counts those read, and Size is a raster's columns and rows.
	Features int
	Size     [2]int
	// CRS is empty if the layer states none. Degrees is its extent in longitude and latitude, if that is known.
	CRS     string
	Degrees *grid.Bounds
	// Fields has one entry for a raster.
	Fields []Field
	// Sampled is true if the layer was too large to read whole.
	Sampled bool
	// Fault says why it could not be read.
	Fault string
}

// Field sums up the values of a column or a band.
type Field struct {
	Name string
	// Low and High are those of the Numbers among its values.
	Low, High      float64
	Numbers, Texts int
	// Distinct has the first values that differ, up to one more than maxClasses.
	Distinct []string
}

const maxClasses = 20

// AddNumber takes in a value. NaN stands for none.
func (f *Field) AddNumber(value float64) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return
	}
	if f.Numbers++; f.Numbers == 1 {
		f.Low, f.High = value, value
	}
	f.Low, f.High = min(f.Low, value), max(f.High, value)
	if len(f.Distinct) <= maxClasses {
		f.note(strconv.FormatFloat(value, 'f', -1, 64))
	}
}

// AddText takes in a value. A blank stands for none.
func (f *Field) AddText(value string) {
	if value = strings.TrimSpace(value); value != "" {
		f.Texts++
		f.note(value)
	}
}

func (f *Field) note(value string) {
	if len(f.Distinct) <= maxClasses && !slices.Contains(f.Distinct, value) {
		f.Distinct = append(f.Distinct, value)
	}
}

func (f Field) isNumeric() bool { return f.Numbers > 0 && f.Texts == 0 }

func (f Field) holdsClasses() bool {
	return len(f.Distinct) > 0 && len(f.Distinct) <= maxClasses && (!f.isNumeric() || !strings.Contains(strings.Join(f.Distinct, ""), "."))
}

// Range is the field's values in a few words.
func (f Field) Range() string {
	const shown, longest = 3, 26
	switch {
	case len(f.Distinct) == 0:
		return "no values"
	case f.isNumeric() && f.Low == f.High:
		return short(f.Low)
	case f.isNumeric():
		return short(f.Low) + " to " + short(f.High)
	}
	var examples []string
	for _, value := range f.Distinct[:min(len(f.Distinct), shown)] {
		if utf8.RuneCountInString(value) > longest {
			value = fmt.Sprintf("%.*s...", longest-3, value)
		}
		examples = append(examples, strconv.Quote(value))
	}
	if len(f.Distinct) > shown {
		examples = append(examples, "and more")
	}
	return strings.Join(examples, " ")
}

func short(value float64) string {
	if size := math.Abs(value); size >= 9999.5 && size < 1e15 {
		return figure.Whole(value)
	}
	return strconv.FormatFloat(value, 'g', 4, 64)
}

// Describe says what the layer is, as in "12 polygons, EPSG:32719".
func (l Layer) Describe() string {
	if l.Fault != "" {
		return "not read: " + l.Fault
	}
	text := figure.Count(l.Features, string(l.Shape))
	if l.Shape == Raster {
		text = fmt.Sprintf("raster of %d x %d pixels", l.Size[0], l.Size[1])
	}
	if l.Sampled {
		text += " (a sample)"
	}
	if l.CRS == "" {
		return text + ", no coordinate system"
	}
	return text + ", " + l.CRS
}
