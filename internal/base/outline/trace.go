// Package outline turns sets of pixels or cells into polygons.
package outline

import "image"

// vertexEvery keeps a vertex this often on a straight run, so that the run can bend when it is reprojected.
const vertexEvery = 16

// headings turn clockwise as seen with rows running down: east, south, west, north.
var headings = [4]image.Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}

// rightOf is, for each heading, the pixel on the right of the edge that leaves a corner.
var rightOf = [4]image.Point{{0, 0}, {-1, 0}, {-1, -1}, {0, -1}}

// Trace outlines each patch of picked pixels in box as a valid polygon: its shell, then its holes.
// Pixels that touch only at a corner are not joined. Outlines keep every corner along the box's edge,
// so that those of neighbouring boxes still meet after reprojection.
func Trace(box image.Rectangle, picked func(image.Point) bool) [][][]image.Point {
	t := tracer{box: box, patches: make([]int32, box.Dx()*box.Dy()), traced: make([]bool, box.Dx()*box.Dy())}
	var polygons [][][]image.Point
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			pixel := image.Pt(x, y)
			if t.patch(pixel) == 0 && picked(pixel) {
				polygons = append(polygons, nil)
				t.flood(pixel, int32(len(polygons)), picked)
			}
			// A patch's first pixel lies on its shell, so the shell is always traced first.
			if patch := t.patch(pixel); patch != 0 && t.patch(image.Pt(x, y-1)) != patch && !t.traced[t.index(pixel)] {
				polygons[patch-1] = append(polygons[patch-1], t.ring(pixel, patch))
			}
		}
	}
	return polygons
}

// OfStrips is Trace for pixels that are given as rectangles.
func OfStrips(strips []image.Rectangle) [][][]image.Point {
	var box image.Rectangle
	for _, strip := range strips {
		box = box.Union(strip)
	}
	picked := make([]bool, box.Dx()*box.Dy())
	for _, strip := range strips {
		strip = strip.Sub(box.Min)
		for y := strip.Min.Y; y < strip.Max.Y; y++ {
			for x := strip.Min.X; x < strip.Max.X; x++ {
				picked[y*box.Dx()+x] = true
			}
		}
	}
	return Trace(box, func(pixel image.Point) bool { return picked[(pixel.Y-box.Min.Y)*box.Dx()+pixel.X-box.Min.X] })
}

type tracer struct {
	box     image.Rectangle
	patches []int32
	// traced marks the pixels whose top edge is in a ring.
	traced []bool
}

func (t *tracer) index(p image.Point) int { return (p.Y-t.box.Min.Y)*t.box.Dx() + p.X - t.box.Min.X }

func (t *tracer) patch(p image.Point) int32 {
	if !p.In(t.box) {
		return 0
	}
	return t.patches[t.index(p)]
}

// flood fills a row at a time, and looks for more in the rows above and below.
func (t *tracer) flood(seed image.Point, patch int32, picked func(image.Point) bool) {
	isFree := func(x, y int) bool {
		p := image.Pt(x, y)
		return p.In(t.box) && t.patches[t.index(p)] == 0 && picked(p)
	}
	for waiting := []image.Point{seed}; len(waiting) > 0; {
		x, y := waiting[len(waiting)-1].X, waiting[len(waiting)-1].Y
		if waiting = waiting[:len(waiting)-1]; !isFree(x, y) {
			continue
		}
		for isFree(x-1, y) {
			x--
		}
		for above, below := false, false; isFree(x, y); x++ {
			t.patches[t.index(image.Pt(x, y))] = patch
			wasAbove, wasBelow := above, below
			if above = isFree(x, y-1); above && !wasAbove {
				waiting = append(waiting, image.Pt(x, y-1))
			}
			if below = isFree(x, y+1); below && !wasBelow {
				waiting = append(waiting, image.Pt(x, y+1))
			}
		}
	}
}

// ring walks east from a pixel's top left corner with the patch on its right. Turning left wherever it can
// keeps the ring from touching itself.
func (t *tracer) ring(start image.Point, patch int32) []image.Point {
	var ring []image.Point
	for corner, heading := start, 0; ; {
		if heading == 0 {
			t.traced[t.index(corner)] = true
		}
		corner = corner.Add(headings[heading])
		next := (heading + 3) % 4
		for t.patch(corner.Add(rightOf[next])) != patch {
			next = (next + 1) % 4
		}
		onEdge := corner.X == t.box.Min.X || corner.X == t.box.Max.X || corner.Y == t.box.Min.Y || corner.Y == t.box.Max.Y
		if next != heading || onEdge || (corner.X+corner.Y)%vertexEvery == 0 {
			ring = append(ring, corner)
		}
		if heading = next; corner == start && heading == 0 {
			return append(ring, ring[0])
		}
	}
}
