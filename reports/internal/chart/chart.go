// Package chart lays out charts in percent of their plot, so that they stretch to any width while their text keeps its size.
package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
)

// Axis maps values to percent, from 0 at Low to 100 at High.
type Axis struct {
	Low, High float64
	Ticks     []Tick
}

// Tick is a label at a place along an axis.
type Tick struct {
	At    float64
	Label string
}

// NewAxis holds zero and every value, with ticks at round multiples of unit.
func NewAxis(unit float64, values ...float64) Axis {
	const steps = 5
	values = append([]float64{0}, values...)
	low, high := slices.Min(values)/unit, slices.Max(values)/unit
	step := figure.Step((high - low) / steps)
	first, last := math.Floor(low/step), math.Ceil(high/step)
	last = max(last, first+1)
	a := Axis{Low: first * step * unit, High: last * step * unit}
	for n := first; n <= last; n++ {
		a.Ticks = append(a.Ticks, Tick{a.At(n * step * unit), figure.Plain(n * step)})
	}
	return a
}

// At is where a value lies.
func (a Axis) At(value float64) float64 { return math.Round(1e4*(value-a.Low)/(a.High-a.Low)) / 100 }

// Span is a stretch of an axis.
type Span struct {
	Start, Length float64
}

// Span is the stretch between two values, in either order.
func (a Axis) Span(from, to float64) Span {
	start := a.At(min(from, to))
	return Span{start, math.Round(100*(a.At(max(from, to))-start)) / 100}
}

// Plot is bars and a line on two axes.
type Plot struct {
	// Description is for those who cannot see it.
	Description string
	X, Y        Axis
	XTitle      string
	Bars        []Bar
	// Line and Area are SVG paths in a box of 100 by 100.
	Line, Area string
	Rules      []Rule
}

// Bar is a rectangle with details on hover. Class names its colour.
type Bar struct {
	X, Y       Span
	Class, Tip string
}

// Rule is a labelled level across the plot.
type Rule struct {
	At    float64
	Label string
}

// Point is a pair of values.
type Point struct {
	X, Y float64
}

// Path joins points with straight lines.
func (p Plot) Path(points []Point) string {
	pairs := make([]string, len(points))
	for i, point := range points {
		pairs[i] = fmt.Sprintf("%.2f %.2f", p.X.At(point.X), 100-p.Y.At(point.Y))
	}
	return "M" + strings.Join(pairs, " ")
}
