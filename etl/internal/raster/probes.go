package raster

import (
	"image"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/internal/model/coverage"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// probes notes, as rows go by, whether the raster has data at each of coverage.Points.
type probes struct {
	states []byte
	byRow  map[int][]probe
}

type probe struct{ position, x int }

// setProbes takes the places of a lattice's nodes in the raster's system, which may be whole turns of longitude off.
func (r *Raster) setProbes(g grid.Grid, area overlay.Lattice, nodes []gdal.Point, turns []float64) {
	east, north := area, area
	for _, node := range nodes {
		east.Values, north.Values = append(east.Values, node.X), append(north.Values, node.Y)
	}
	points := coverage.Points(g)
	r.probes = probes{states: slices.Repeat([]byte{coverage.Beyond}, len(points)), byRow: map[int][]probe{}}
	for i, point := range points {
		cell := overlay.Point{X: point.Column, Y: point.Row}
		for _, turn := range turns {
			at := r.Affine.ToPixel(gdal.Point{X: east.At(cell) + turn, Y: north.At(cell)})
			if !(at.X >= 0 && at.Y >= 0 && at.X < float64(r.Size.X) && at.Y < float64(r.Size.Y)) {
				continue
			}
			pixel := image.Pt(int(at.X), int(at.Y))
			if r.probes.states[i] = coverage.Gap; r.Covered == nil || slices.ContainsFunc(r.Covered, pixel.In) {
				r.probes.states[i] = coverage.NoData
				r.probes.byRow[pixel.Y] = append(r.probes.byRow[pixel.Y], probe{i, pixel.X})
			}
		}
	}
}

// noteProbes looks at a row of true values that starts at column left.
func (r *Raster) noteProbes(y, left int, row []float64) {
	for _, p := range r.probes.byRow[y] {
		switch x := p.x - left; {
		case x < 0 || x >= len(row):
		case !math.IsNaN(row[x]):
			r.probes.states[p.position] = coverage.Data
		case r.Masked:
			r.probes.states[p.position] = coverage.Gap
		}
	}
}

// Reading is what the raster has shown of itself since it was placed.
func (r *Raster) Reading() coverage.Reading {
	reading := coverage.Reading{ExtentIn: r.CRS.Name(), FileUnit: r.Unit, Probes: string(r.probes.states)}
	low, high := corners(r.bounds())
	for i, p := range r.Affine.allToWorld([]overlay.Point{low, high, {X: low.X, Y: high.Y}, {X: high.X, Y: low.Y}}) {
		box := &reading.Extent
		if i == 0 {
			*box = grid.Bounds{XMin: p.X, YMin: p.Y, XMax: p.X, YMax: p.Y}
		}
		*box = grid.Bounds{XMin: min(box.XMin, p.X), YMin: min(box.YMin, p.Y), XMax: max(box.XMax, p.X), YMax: max(box.YMax, p.Y)}
	}
	if lowest, highest := r.stored.span(); lowest <= highest && r.Classes == nil {
		a, b := lowest*r.Scale+r.Offset, highest*r.Scale+r.Offset
		reading.Amounts = &coverage.Amounts{Low: min(a, b), High: max(a, b)}
	}
	return reading
}
