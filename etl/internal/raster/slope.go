package raster

import (
	"context"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/overlay"
)

// slopeTolerance lets a slope that equals a limit pass despite heights in single precision.
const slopeTolerance = 1e-5

// SlopeClasses keeps for each pixel of an elevation model the number of limits that its slope exceeds.
// The slope is Horn's, as in GDAL and QGIS, from one side where a neighbour has no data.
func (l *Lookups) SlopeClasses(ctx context.Context, p *Placement, gridCRS gdal.CRS, metresPerUnit float64, limitsDeg []float64) (*overlay.Pixels, error) {
	var limits []float64
	for _, degrees := range limitsDeg {
		limits = append(limits, math.Pow((math.Tan(degrees*math.Pi/180)+slopeTolerance)*p.grid.CellSizeM/metresPerUnit, 2))
	}
	return l.keep(ctx, p, gridCRS, func(w window, put func([]float64) error) error {
		// Heights come from one pixel more on each side, so that the window's edge has no effect.
		wide := w.Inset(-1)
		area := wide.Intersect(p.bounds())
		none := slices.Repeat([]float64{math.NaN()}, wide.Dx())
		rows, classes := [3][]float64{slices.Clone(none), slices.Clone(none), slices.Clone(none)}, make([]float64, w.Dx())
		advance := func(y int, heights []float64) error {
			rows = [3][]float64{rows[1], rows[2], rows[0]}
			copy(rows[2][area.Min.X-wide.Min.X:], heights)
			if y <= w.Min.Y {
				return nil
			}
			w.classify(y-1, rows, limits, classes)
			return put(classes)
		}
		if err := p.read(ctx, area, advance); err != nil || area.Max.Y == wide.Max.Y {
			return err
		}
		return advance(area.Max.Y, none)
	})
}

// classify compares limits with the square of the rise over one cell.
func (w window) classify(y int, rows [3][]float64, limits, classes []float64) {
	const samePixels = 32 // in a row, have nearly the same size and direction
	var colStep, rowStep overlay.Point
	for x := range classes {
		if x%samePixels == 0 {
			at := overlay.Point{X: float64(w.Min.X + x), Y: float64(y)}
			step := func(to overlay.Point) overlay.Point {
				return overlay.Point{X: w.col.At(to) - w.col.At(at), Y: w.row.At(to) - w.row.At(at)}
			}
			colStep, rowStep = step(overlay.Point{X: at.X + 1, Y: at.Y}), step(overlay.Point{X: at.X, Y: at.Y + 1})
		}
		a, b, c := rows[0][x:x+3], rows[1][x:x+3], rows[2][x:x+3]
		perCol := horn(rise(a[0], a[1], a[2]), rise(b[0], b[1], b[2]), rise(c[0], c[1], c[2]))
		perRow := horn(rise(a[0], b[0], c[0]), rise(a[1], b[1], c[1]), rise(a[2], b[2], c[2]))
		if classes[x] = math.NaN(); math.IsNaN(b[1]) || math.IsNaN(perCol) && math.IsNaN(perRow) {
			continue
		}
		perCol, perRow = orLevel(perCol), orLevel(perRow)
		area := colStep.X*rowStep.Y - colStep.Y*rowStep.X
		east, south := (perCol*rowStep.Y-perRow*colStep.Y)/area, (perRow*colStep.X-perCol*rowStep.X)/area
		class := 0
		for class < len(limits) && east*east+south*south > limits[class] {
			class++
		}
		classes[x] = float64(class)
	}
}

// rise is that over one pixel, or NaN.
func rise(before, here, after float64) float64 {
	switch {
	case math.IsNaN(before):
		return after - here
	case math.IsNaN(after):
		return here - before
	}
	return (after - before) / 2
}

// horn is the mean of the rises that are known, with twice the weight on the middle one.
func horn(side, middle, otherSide float64) float64 {
	if all := side + 2*middle + otherSide; !math.IsNaN(all) {
		return all / 4
	}
	var sum, weights float64
	for _, known := range [4]float64{side, middle, middle, otherSide} {
		if !math.IsNaN(known) {
			sum, weights = sum+known, weights+1
		}
	}
	return sum / weights
}

func orLevel(rise float64) float64 {
	if math.IsNaN(rise) {
		return 0
	}
	return rise
}
