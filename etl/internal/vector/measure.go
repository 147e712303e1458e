package vector

import (
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
)

// IsPlain is true for a shape that is surely valid. Others may be too.
func (s Shape) IsPlain(inspector *overlay.Inspector) bool {
	hasNoLength := func(line []float64) bool { return slices.Equal(line[2:], line[:len(line)-2]) }
	return !slices.ContainsFunc(s.Lines, hasNoLength) && inspector.IsPlain(s.Polygons)
}
