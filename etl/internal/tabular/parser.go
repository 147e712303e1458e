package tabular

import (
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// NumberParser reads numbers that a layer of any format keeps as text. The decimal mark is the
// one stated, if any, or else the one that the samples prove. The function returns NaN for an
// empty value or a word such as "NA". Its errors are *problem.Input that lack File and Place.
func NumberParser(samples []string, decimal string) func(text string) (float64, error) {
	var seen evidence
	for _, sample := range samples {
		if n, ok := scanNumeral(trim(sample)); ok {
			seen.note(n.proves, sighting{text: sample})
		}
	}
	reader := numberReader{origin: origin{Layer: scenario.Layer{Decimal: decimal}}, what: "the field", decimal: seen.provenMark()}
	if decimal != "" {
		reader.decimal = mark(decimal[0])
	}
	return func(text string) (float64, error) { return reader.read(0, cell{text: trim(text)}) }
}
