// Package coverage holds what reading a layer showed of it: where it has data, and how large its numbers are.
package coverage

import (
	"math"

	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// Reading is kept with a loaded layer, for check to show and for the next load to compare with.
type Reading struct {
	// Source is the scenario's path, and Files names those that it stood for.
	Source string   `json:"source,omitempty"`
	Files  []string `json:"files,omitempty"`
	// Extent is in the system that ExtentIn names.
	Extent   grid.Bounds `json:"extent,omitzero"`
	ExtentIn string      `json:"extent_in,omitempty"`
	// FileUnit is the unit that the source declares.
	FileUnit string `json:"file_unit,omitempty"`
	// Amounts are in the layer's unit. They are nil for a layer with no numbers.
	Amounts *Amounts `json:"amounts,omitempty"`
	// LengthKM is that of its lines.
	LengthKM float64 `json:"length_km,omitempty"`
	// Probes has a raster's state at each of Points.
	Probes string `json:"probes,omitempty"`
}

// Amounts sums up a layer's numbers.
type Amounts struct {
	Low, High float64
	// Total is 0 for numbers that do not add up, such as rates.
	Total float64
}

// The states of a probe.
const (
	Beyond = 'b' // outside the raster's edge
	Gap    = 'g' // between its tiles, or hidden by a mask
	NoData = 'n'
	Data   = 'd'
)

// side gives a share to about 1%, at any cell size.
const side = 100

// Point is a place on the grid, in cells from its north-west corner.
type Point struct{ Column, Row float64 }

// Points are where every layer is probed: an even lattice over the grid, row by row.
func Points(g grid.Grid) []Point {
	points := make([]Point, side*side)
	for i := range points {
		points[i] = Point{(float64(i%side) + 0.5) * float64(g.Columns) / side, (float64(i/side) + 0.5) * float64(g.Rows) / side}
	}
	return points
}

// Shares are parts of the region.
type Shares struct {
	// Uncovered is beyond the raster or in its gaps, and Empty is that and the pixels with no data.
	Uncovered, Empty float64
	// HasVoid is true if a square a fifth as wide as the grid has no data, which is unlike the gaps between forests.
	HasVoid bool
}

// SharesOf counts the probes that are in the region, which are given by their positions.
func SharesOf(probes string, inRegion []int) (shares Shares) {
	const blocks, blockSide = 5, side / 5
	var emptyIn [blocks * blocks]int
	uncovered, empty := 0, 0
	for _, i := range inRegion {
		if probes[i] == Data {
			continue
		}
		if empty++; probes[i] != NoData {
			uncovered++
		}
		block := i/side/blockSide*blocks + i%side/blockSide
		emptyIn[block]++
		shares.HasVoid = shares.HasVoid || emptyIn[block] == blockSide*blockSide
	}
	all := math.Max(float64(len(inRegion)), 1)
	shares.Uncovered, shares.Empty = float64(uncovered)/all, float64(empty)/all
	return shares
}
