package figure

import (
	"math"
	"strconv"
	"strings"
)

const minus = "−"

// Fixed has commas between thousands, and that many decimals; -1 gives as many as the value needs.
func Fixed(value float64, decimals int) string {
	digits := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)
	whole, fraction, _ := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	if fraction != "" {
		whole += "." + fraction
	}
	if value < 0 && strings.Trim(digits, "0.") != "" {
		return minus + whole
	}
	return whole
}

// Plain keeps ten significant digits, which drops the noise of sums, and no trailing zeros.
func Plain(value float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 10, 64), 64)
	return Fixed(rounded, -1)
}

// Unit is a power of a thousand, such as a million. The Word of 1 is empty.
type Unit struct {
	Size float64
	Word string
}

// UnitFor is the unit in which a sum of that size is easiest to read.
func UnitFor(size float64) Unit {
	for _, unit := range []Unit{{1e12, "trillion"}, {1e9, "billion"}, {1e6, "million"}} {
		if math.Abs(size) >= unit.Size {
			return unit
		}
	}
	return Unit{Size: 1}
}

// Large writes a sum in words, as in "121.5 million".
func Large(value float64) string {
	unit := UnitFor(value)
	scaled := value / unit.Size
	switch {
	case unit.Word == "":
		return Fixed(value, 0)
	case math.Abs(scaled) < 10:
		return Fixed(scaled, 2) + "\u00a0" + unit.Word
	default:
		return Fixed(scaled, 1) + "\u00a0" + unit.Word
	}
}

// Step is the smallest of 1, 2, 2.5 and 5 times a power of ten that is at least the size given.
func Step(size float64) float64 {
	if size <= 0 || math.IsInf(size, 0) || math.IsNaN(size) {
		return 1
	}
	power := math.Pow(10, math.Floor(math.Log10(size)))
	for _, factor := range []float64{1, 2, 2.5, 5} {
		if factor*power >= size {
			return factor * power
		}
	}
	return 10 * power
}

// Breaks are the round limits between classes that split low to high evenly, one fewer than the classes.
func Breaks(low, high float64, classes int) []float64 {
	spread := high - low
	if spread <= 1e-9*math.Abs(high) {
		spread = math.Abs(high)
	}
	// A step a little short of even leaves the open top class a share, not nothing.
	step := Step(0.75 * spread / float64(classes))
	first := math.Floor(low/step) + 1
	breaks := make([]float64, classes-1)
	for i := range breaks {
		breaks[i] = (first + float64(i)) * step
	}
	return breaks
}
