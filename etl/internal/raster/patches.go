package raster

import (
	"context"
	"image"

	"github.com/twpayne/go-geom"

	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/internal/base/outline"
)

// Patch is a group of pixels that touch at a side or a corner.
type Patch struct {
	// Polygons are in the grid's system.
	Polygons []*geom.Polygon
	Amount   float64
}

// run is the picked pixels from left to right-1 of row y. Runs of one patch lead, by parent, to its first run.
type run struct {
	y, left, right, parent int
	amount                 float64
}

// Patches groups the pixels near the grid to which amount, given a pixel's value and area, gives more than 0.
func (p *Placement) Patches(ctx context.Context, amount func(value, hectares float64) float64) ([]Patch, error) {
	var patches []Patch
	vertices := 0
	for _, w := range p.windows {
		runs, err := p.readRuns(ctx, w, amount)
		if err != nil {
			return nil, err
		}
		for _, members := range joinRuns(runs) {
			patch := p.tracePatch(w, members)
			for _, polygon := range patch.Polygons {
				vertices += polygon.NumCoords()
			}
			if vertices > maxOutlineVertices {
				return nil, tooManyCorners()
			}
			patches = append(patches, patch)
		}
	}
	return patches, nil
}

func (p *Placement) readRuns(ctx context.Context, w window, amount func(value, hectares float64) float64) (runs []run, err error) {
	hectares := make([]float64, w.Dx())
	err = p.read(ctx, w.Rectangle, func(y int, row []float64) error {
		w.hectares.Along(overlay.Point{X: float64(w.Min.X) + 0.5, Y: float64(y) + 0.5}, 1, hectares)
		inRun := false
		for i, value := range row {
			pixel, x := amount(value, hectares[i]), w.Min.X+i
			if pixel > 0 && !inRun {
				runs = append(runs, run{y: y, left: x, parent: len(runs)})
			}
			if inRun = pixel > 0; inRun {
				last := &runs[len(runs)-1]
				last.right, last.amount = x+1, last.amount+pixel
			}
		}
		if len(runs) > maxOutlineVertices {
			return tooManyCorners()
		}
		return nil
	})
	return runs, err
}

// joinRuns finds the connected components of runs that are in reading order, by union-find.
func joinRuns(runs []run) (patches [][]run) {
	first := func(i int) int {
		for runs[i].parent != i {
			runs[i].parent = runs[runs[i].parent].parent
			i = runs[i].parent
		}
		return i
	}
	above := 0
	for i := range runs {
		y, left, right := runs[i].y, runs[i].left, runs[i].right
		for runs[above].y < y-1 || runs[above].y == y-1 && runs[above].right < left {
			above++
		}
		for j := above; runs[j].y == y-1 && runs[j].left <= right; j++ {
			a, b := first(i), first(j)
			runs[max(a, b)].parent = min(a, b)
		}
	}
	patchOf := make([]int, len(runs))
	for i := range runs {
		root := first(i)
		if root == i {
			patchOf[i], patches = len(patches), append(patches, nil)
		}
		patches[patchOf[root]] = append(patches[patchOf[root]], runs[i])
	}
	return patches
}

func (p *Placement) tracePatch(w window, runs []run) (patch Patch) {
	strips := make([]image.Rectangle, len(runs))
	for i, r := range runs {
		strips[i] = image.Rect(r.left, r.y, r.right, r.y+1)
		patch.Amount += r.amount
	}
	for _, rings := range outline.OfStrips(strips) {
		patch.Polygons = append(patch.Polygons, p.toGridSystem(w, rings))
	}
	return patch
}
