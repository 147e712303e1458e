package plane

import (
	"math"
	"math/bits"
	"slices"
)

// Lines holds many lines in one slice. Segment s runs from point s to point s + 1, unless s ends a line.
type Lines struct {
	Points []Point
	// Ends has for each line the index after its last point.
	Ends []int32
}

// Add takes a line as pairs of x and y. A single point becomes a line with no length.
func (l *Lines) Add(flat []float64) {
	for i := 0; i < len(flat); i += 2 {
		l.Points = append(l.Points, Point{flat[i], flat[i+1]})
	}
	if len(flat) == 2 {
		l.Points = append(l.Points, Point{flat[0], flat[1]})
	}
	l.Ends = append(l.Ends, int32(len(l.Points)))
}

// Line is the points of one line.
func (l *Lines) Line(i int) []Point {
	if i == 0 {
		return l.Points[:l.Ends[0]]
	}
	return l.Points[l.Ends[i-1]:l.Ends[i]]
}

// Span is a segment's place.
func (l *Lines) Span(segment int32) Span { return Span{l.Points[segment], l.Points[segment+1]} }

// runSegments is the most that a leaf of the index holds.
const runSegments = 6

// run is the segments of one line from first to before end.
type run struct{ first, end int32 }

// Index is a binary tree of boxes over runs of segments, which are sorted along a Hilbert curve.
// Each branch halves its range of runs, so the tree needs no pointers. Many goroutines may use it at once.
type Index struct {
	Lines
	runs  []run
	boxes []Box
}

type branch struct{ id, first, end int }

func (b branch) isLeaf() bool { return b.end-b.first == 1 }

func (b branch) halves() (branch, branch) {
	middle := (b.first + b.end) / 2
	return branch{2 * b.id, b.first, middle}, branch{2*b.id + 1, middle, b.end}
}

func (x *Index) root() branch { return branch{1, 0, len(x.runs)} }

// NewIndex is nil if there are no lines.
func NewIndex(lines Lines) *Index {
	var runs []run
	start := int32(0)
	for _, end := range lines.Ends {
		for first := start; first < end-1; first += runSegments {
			runs = append(runs, run{first, min(first+runSegments, end-1)})
		}
		start = end
	}
	if runs == nil {
		return nil
	}
	extent := BoxAround(lines.Points...)
	scale := math.MaxUint16 / max(extent.High.X-extent.Low.X, extent.High.Y-extent.Low.Y, 1)
	keys := make([]uint64, len(runs))
	for i, r := range runs {
		centre := Span{lines.Points[r.first], lines.Points[r.end]}.At(0.5).Minus(extent.Low)
		keys[i] = uint64(hilbert(uint16(centre.X*scale), uint16(centre.Y*scale)))<<32 | uint64(i)
	}
	slices.Sort(keys)
	x := &Index{Lines: lines, runs: make([]run, len(runs)), boxes: make([]Box, 2<<bits.Len(uint(len(runs)-1)))}
	for i, key := range keys {
		x.runs[i] = runs[key&math.MaxUint32]
	}
	x.enclose(x.root())
	return x
}

func hilbert(x, y uint16) (position uint32) {
	for bit := 15; bit >= 0; bit-- {
		right, up := uint32(x>>bit&1), uint32(y>>bit&1)
		position = position<<2 | (3*right ^ up)
		if up == 0 {
			if right == 1 {
				x, y = ^x, ^y
			}
			x, y = y, x
		}
	}
	return position
}

func (x *Index) enclose(b branch) Box {
	if b.isLeaf() {
		r := x.runs[b.first]
		x.boxes[b.id] = BoxAround(x.Points[r.first : r.end+1]...)
	} else {
		left, right := b.halves()
		x.boxes[b.id] = x.enclose(left).union(x.enclose(right))
	}
	return x.boxes[b.id]
}
