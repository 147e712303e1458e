// Package grid describes the study grid: square cells, numbered from 0, row by row from the north-west.
package grid

import (
	"iter"
	"math"
)

// Grid is the study grid in a projected system whose unit is the metre.
type Grid struct {
	SRID          int
	West, North   float64
	CellSizeM     float64
	Columns, Rows int
}

// Bounds is a box in the grid's system.
type Bounds struct {
	XMin, YMin, XMax, YMax float64
}

// slack is the share of a cell that is treated as rounding error, so that it adds no row or column.
const slack = 1e-6

// RoundOut widens a box to whole multiples of the cell size, and to at least one cell.
func (b Bounds) RoundOut(cellSizeM float64) Bounds {
	widen := func(low, high float64) (float64, float64) {
		first := math.Floor(low/cellSizeM + slack)
		return first * cellSizeM, max(math.Ceil(high/cellSizeM-slack), first+1) * cellSizeM
	}
	b.XMin, b.XMax = widen(b.XMin, b.XMax)
	b.YMin, b.YMax = widen(b.YMin, b.YMax)
	return b
}

// Over covers a box from its north-western corner. The last column and row may reach beyond it.
func Over(b Bounds, cellSizeM float64, srid int) Grid {
	count := func(lengthM float64) int { return max(int(math.Ceil(lengthM/cellSizeM-slack)), 1) }
	return Grid{SRID: srid, West: b.XMin, North: b.YMax, CellSizeM: cellSizeM, Columns: count(b.XMax - b.XMin), Rows: count(b.YMax - b.YMin)}
}

// Cells is the number of cells, inside the region or not.
func (g Grid) Cells() int { return g.Columns * g.Rows }

// CellID numbers the cell at a row and column.
func (g Grid) CellID(row, col int) int32 { return int32(row*g.Columns + col) }

// RowCol undoes CellID.
func (g Grid) RowCol(cellID int32) (row, col int) {
	return int(cellID) / g.Columns, int(cellID) % g.Columns
}

// Centre is the middle of a cell.
func (g Grid) Centre(cellID int32) (x, y float64) {
	row, col := g.RowCol(cellID)
	return g.West + (float64(col)+0.5)*g.CellSizeM, g.North - (float64(row)+0.5)*g.CellSizeM
}

// Bounds is the grid's outer edge.
func (g Grid) Bounds() Bounds {
	return Bounds{
		XMin: g.West, YMin: g.North - float64(g.Rows)*g.CellSizeM,
		XMax: g.West + float64(g.Columns)*g.CellSizeM, YMax: g.North,
	}
}

// CellsAround yields the cells that touch the square of the given half side around a point.
func (g Grid) CellsAround(x, y, halfSideM float64) iter.Seq[int32] {
	span := func(offsetM float64, count int) (first, end int) {
		clamp := func(metres float64) int { return int(min(max(math.Floor(metres/g.CellSizeM), 0), float64(count))) }
		return clamp(offsetM - halfSideM), clamp(offsetM + halfSideM + g.CellSizeM)
	}
	firstRow, endRow := span(g.North-y, g.Rows)
	firstCol, endCol := span(x-g.West, g.Columns)
	return func(yield func(int32) bool) {
		for row := firstRow; row < endRow; row++ {
			for col := firstCol; col < endCol; col++ {
				if !yield(g.CellID(row, col)) {
					return
				}
			}
		}
	}
}
