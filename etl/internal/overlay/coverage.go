// Package overlay is the plane geometry of putting pixels and polygons on cells. Its unit is the cell's side.
package overlay

import (
	"image"
	"math"
)

// Point is a position in cells, east and south of the grid's north-west corner.
type Point struct{ X, Y float64 }

// Negligible is an area that can only be rounding.
const Negligible = 1e-12

// Coverage measures exactly how much of each cell a polygon covers. It reuses its memory between polygons.
//
// Each edge adds, to the cells that it crosses, the signed area that lies to its east.
// A running sum along each row then gives the area inside.
type Coverage struct {
	box   image.Rectangle
	steps []float64
}

// Each reports every cell within limit that the polygon covers. The first ring is the shell, and the rest are holes.
// Rings may wind either way, and may be open.
func (c *Coverage) Each(rings [][]Point, limit image.Rectangle, cover func(col, row int, area float64)) {
	c.box = boxOf(rings[0], limit)
	if c.box.Empty() {
		return
	}
	width := c.box.Dx() + 1
	if size := width * c.box.Dy(); size > cap(c.steps) {
		c.steps = make([]float64, size)
	} else {
		c.steps = c.steps[:size]
		clear(c.steps)
	}
	for i, ring := range rings {
		sign := -1.0
		if (signedArea(ring) < 0) == (i == 0) {
			sign = 1
		}
		for j, to := range ring {
			if j == 0 {
				j = len(ring)
			}
			c.addEdge(ring[j-1], to, sign)
		}
	}
	for row := range c.box.Dy() {
		area := 0.0
		for col, step := range c.steps[row*width : (row+1)*width-1] {
			if area += step; area > Negligible {
				cover(c.box.Min.X+col, c.box.Min.Y+row, area)
			}
		}
	}
}

// Area is that of a polygon: its shell less its holes.
func Area(rings [][]Point) float64 {
	area := math.Abs(signedArea(rings[0]))
	for _, hole := range rings[1:] {
		area -= math.Abs(signedArea(hole))
	}
	return area
}

func signedArea(ring []Point) float64 {
	twice := 0.0
	for i := 2; i < len(ring); i++ {
		origin, a, b := ring[0], ring[i-1], ring[i]
		twice += (a.X-origin.X)*(b.Y-origin.Y) - (b.X-origin.X)*(a.Y-origin.Y)
	}
	return twice / 2
}

func boxOf(ring []Point, limit image.Rectangle) image.Rectangle {
	low, high := Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	for _, p := range ring {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	low = Point{max(low.X, float64(limit.Min.X)), max(low.Y, float64(limit.Min.Y))}
	high = Point{min(high.X, float64(limit.Max.X)), min(high.Y, float64(limit.Max.Y))}
	if !(low.X < high.X && low.Y < high.Y) {
		return image.Rectangle{}
	}
	return image.Rect(int(math.Floor(low.X)), int(math.Floor(low.Y)), int(math.Ceil(high.X)), int(math.Ceil(high.Y)))
}

func (c *Coverage) addEdge(from, to Point, sign float64) {
	if from.Y > to.Y {
		from, to, sign = to, from, -sign
	}
	slope := (to.X - from.X) / (to.Y - from.Y)
	width, west := c.box.Dx()+1, from.X-float64(c.box.Min.X)
	end := min(to.Y, float64(c.box.Max.Y))
	for y := max(from.Y, float64(c.box.Min.Y)); y < end; {
		top := math.Floor(y)
		next := min(top+1, end)
		row := int(top) - c.box.Min.Y
		addSpan(c.steps[row*width:(row+1)*width], west+(y-from.Y)*slope, west+(next-from.Y)*slope, sign*(next-y))
		y = next
	}
}

// addSpan spreads the height of an edge's passage through one row over the columns from left to right.
func addSpan(steps []float64, left, right, height float64) {
	if left > right {
		left, right = right, left
	}
	columns := float64(len(steps) - 1)
	for x := left; x < columns; {
		next := min(right, max(0, math.Floor(x)+1))
		part := height
		if right > left {
			part *= (next - x) / (right - left)
		}
		if x < 0 {
			steps[0] += part
		} else {
			col := int(x)
			middle := (x+next)/2 - float64(col)
			steps[col] += part * (1 - middle)
			steps[col+1] += part * middle
		}
		if next >= right {
			return
		}
		x = next
	}
}
