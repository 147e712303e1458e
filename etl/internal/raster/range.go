package raster

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// flagReach is how far from a nodata its family goes, as MODIS's 32761 to 32767 do.
const flagReach = 10

// extremes are those of the stored values that were read.
type extremes struct {
	lowest, nextHighest, highest float64
	// flags are the values just beside one of marks, which are kept apart from the rest.
	marks, flags []float64
}

func (r *Raster) noExtremes() extremes {
	e := extremes{lowest: math.Inf(1), nextHighest: math.Inf(-1), highest: math.Inf(-1)}
	// Packed values are stretched over the whole of their type, right up to its nodata.
	if r.Offset == 0 {
		e.marks = slices.DeleteFunc(slices.Concat(r.NoData, r.tileNoData, []float64{math.MaxInt16, math.MaxUint16}), func(mark float64) bool {
			return math.Abs(mark) < 999 && (mark < math.MaxUint8-flagReach || !r.Bytes)
		})
	}
	return e
}

// span is the lowest and the highest of all values.
func (e *extremes) span() (lowest, highest float64) {
	return slices.Min(append([]float64{e.lowest}, e.flags...)), slices.Max(append([]float64{e.highest}, e.flags...))
}

func (e *extremes) add(value float64) {
	for _, mark := range e.marks {
		// 10000 beside a nodata of 9999 is a round amount.
		if gap := math.Abs(mark - value); gap > 0 && gap <= flagReach && value == math.Trunc(value) && math.Mod(value, 1000) != 0 {
			if !slices.Contains(e.flags, value) {
				e.flags = append(e.flags, value)
			}
			return
		}
	}
	e.lowest = min(e.lowest, value)
	if value > e.highest {
		e.nextHighest, e.highest = e.highest, value
	} else if value < e.highest {
		e.nextHighest = max(e.nextHighest, value)
	}
}

// sentinels are the values that programs write for no data, and then often fail to declare.
var sentinels = []float64{
	-99999, -32768, -32767, -9999, -999,
	255, 9999, 32767, 65535, 99999, 999999, math.MaxInt32, math.MaxUint32,
}

// Range is what a quantity can truly be.
type Range struct {
	Quantity  string
	Low, High float64
}

// CheckRange refuses the values last read if they leave the range, or hold what looks like an undeclared nodata.
// Once the scenario has stated a nodata, that gives only a warning.
func (r *Raster) CheckRange(allowed Range) (warning string, err error) {
	lowest, highest := r.stored.span()
	if lowest > highest {
		return "", nil
	}
	suspects := r.likelyNoData()
	for _, stored := range []float64{lowest, highest} {
		if value := stored*r.Scale + r.Offset; !(value >= allowed.Low && value <= allowed.High) {
			if !slices.Contains(suspects, stored) {
				suspects = []float64{stored}
			}
			return "", &problem.Input{
				Cause:  fmt.Sprintf("a pixel holds %.10g, which cannot be %s", value, allowed.Quantity),
				Remedy: fmt.Sprintf("if that stands for no data, set nodata = %s for this layer", asTOML(suspects)),
			}
		}
	}
	if suspects == nil {
		return r.beyondValidRange(lowest, highest), nil
	}
	if r.NoDataStated {
		return asTOML(suspects) + " often stands for no data, but is not this layer's nodata, and was taken for a true value", nil
	}
	return "", &problem.Input{
		Cause: fmt.Sprintf("it holds %s, which often stands for no data, and does not declare it so", asTOML(suspects)),
		Remedy: fmt.Sprintf("set nodata = %s for this layer, or, if that is a true value, set nodata to one that the raster does not hold",
			asTOML(suspects)),
	}
}

// beyondValidRange only warns, since tools copy the range to files whose values they have changed.
func (r *Raster) beyondValidRange(stored ...float64) (warning string) {
	for _, value := range stored {
		if valid := r.validRange; valid != nil && (value < valid.Low || value > valid.High) {
			return fmt.Sprintf("it holds %.10g, outside the valid_range that it declares, %.10g to %.10g; if such values are flags, as for water, list them in nodata",
				value, valid.Low, valid.High)
		}
	}
	return ""
}

func asTOML(values []float64) string {
	var texts []string
	for _, value := range values {
		texts = append(texts, fmt.Sprintf("%.10g", value))
	}
	if len(texts) == 1 {
		return texts[0]
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

// likelyNoData lists a sentinel, and the flags for water, towns and the like that lie beside a nodata and far from all else.
func (r *Raster) likelyNoData() (suspects []float64) {
	low, high := r.stored.lowest, r.stored.highest
	if sentinel, found := r.likelySentinel(); found {
		if suspects = append(suspects, sentinel); sentinel == high {
			high = r.stored.nextHighest
		} else {
			low = 0
		}
	}
	for _, flag := range r.stored.flags {
		// In a byte, such a value beside only 0 is a mask's "yes", or a true amount.
		if flag > 0 && high < 0.8*flag && (!r.Bytes || high > 0) || flag < 0 && low > 0.8*flag {
			suspects = append(suspects, flag)
		}
	}
	slices.Sort(suspects)
	return suspects
}

// likelySentinel looks for an outlier: a true value has others near it, while a sentinel is far from the rest.
func (r *Raster) likelySentinel() (value float64, found bool) {
	seen := r.stored
	if seen.lowest < 0 && slices.Contains(sentinels, seen.lowest) {
		return seen.lowest, true
	}
	// 255 is an ordinary number in a wider type, and beside only 0 it is a mask's "yes".
	if seen.highest == math.MaxUint8 && (!r.Bytes || len(r.NoData)+len(r.tileNoData) > 0 || seen.nextHighest <= 0) {
		return 0, false
	}
	return seen.highest, slices.Contains(sentinels, seen.highest) && seen.nextHighest < 0.8*seen.highest
}

// Highest is the largest value last read.
func (r *Raster) Highest() float64 {
	_, highest := r.stored.span()
	return highest*r.Scale + r.Offset
}
