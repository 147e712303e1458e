package raster

import (
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// extremes are those of the stored values that were read.
type extremes struct{ lowest, nextHighest, highest float64 }

func noExtremes() extremes {
	return extremes{lowest: math.Inf(1), nextHighest: math.Inf(-1), highest: math.Inf(-1)}
}

func (e *extremes) add(value float64) {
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
	seen := r.stored
	if seen.lowest > seen.highest {
		return "", nil
	}
	for _, stored := range []float64{seen.lowest, seen.highest} {
		if value := stored*r.Scale + r.Offset; !(value >= allowed.Low && value <= allowed.High) {
			return "", &problem.Input{
				Cause:  fmt.Sprintf("a pixel holds %.10g, which cannot be %s", value, allowed.Quantity),
				Remedy: fmt.Sprintf("if that stands for no data, set nodata = %.10g for this layer", stored),
			}
		}
	}
	suspect, found := r.likelySentinel()
	if !found {
		return "", nil
	}
	if r.NoDataStated {
		return fmt.Sprintf("%.0f often stands for no data, but is not this layer's nodata, and was taken for a true value", suspect), nil
	}
	return "", &problem.Input{
		Cause: fmt.Sprintf("it holds %.0f, which often stands for no data, and does not declare it so", suspect),
		Remedy: fmt.Sprintf("set nodata = %.0f for this layer, or, if that is a true value, set nodata to one that the raster does not hold",
			suspect),
	}
}

// likelySentinel looks for an outlier: a true value has others near it, while a sentinel is far from the rest.
func (r *Raster) likelySentinel() (value float64, found bool) {
	seen := r.stored
	if seen.lowest < 0 && slices.Contains(sentinels, seen.lowest) {
		return seen.lowest, true
	}
	// 255 is an ordinary number in a wider type, and beside only 0 it is a mask's "yes".
	if seen.highest == math.MaxUint8 && (!r.Bytes || len(r.NoData) > 0 || seen.nextHighest <= 0) {
		return 0, false
	}
	return seen.highest, slices.Contains(sentinels, seen.highest) && seen.nextHighest < 0.8*seen.highest
}

// Highest is the largest value last read.
func (r *Raster) Highest() float64 { return r.stored.highest*r.Scale + r.Offset }
