// Package figure writes numbers for people to read.
package figure

import (
	"math"
	"strconv"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

var english = message.NewPrinter(language.English)

// Whole rounds a number and groups its thousands, as in 1,587,600.
func Whole[N int | int64 | float64](n N) string {
	// Adding 0 turns -0 into 0.
	return english.Sprintf("%.0f", math.Round(float64(n))+0)
}

// Count writes a number with its noun, as in "1 site" and "1,200 sites".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Whole(n) + " " + noun + "s"
}

// Gap writes a proved gap as a percentage. It rounds up, so as never to claim more than was proved.
func Gap(gap float64) string {
	const steps, noise = 1e5, 1e-4
	return strconv.FormatFloat(math.Ceil(gap*steps-noise)*100/steps+0, 'f', 3, 64) + "%"
}

// UpToCents rounds up to two decimals, for a price that must be reached.
func UpToCents(value float64) float64 {
	const noise = 1e-6
	return math.Ceil(100*value-noise)/100 + 0
}
