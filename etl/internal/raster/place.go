package raster

import (
	"context"
	"fmt"
	"image"
	"math"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

const (
	// meshStepM apart, nodes place a pixel to a few centimetres. maxMeshNodes stretches that on a vast grid.
	meshStepM    = 2000
	maxMeshNodes = 20_000
	maxPixelM    = 300_000
	// MaxSide and maxPixels limit what is read: the first bounds a row's memory, and the second the wait.
	MaxSide   = 1_000_000
	maxPixels = 2e10
)

// Placement is a raster laid over a grid.
type Placement struct {
	*Raster
	// PixelM is the side of a pixel in the grid's system, and PixelCells its area in cells.
	PixelM, PixelCells float64

	grid grid.Grid
	// windows is empty if the raster misses the grid, and has two if the grid lies across a world map's seam.
	windows []window
}

// window is the pixels near the grid, with the cell position and ground area at each place among them.
type window struct {
	image.Rectangle
	col, row, hectares *overlay.Lattice
}

// Place finds the pixels that lie on the grid, or within marginM of it.
func (r *Raster) Place(ctx context.Context, g grid.Grid, gridCRS gdal.CRS, marginM float64) (*Placement, error) {
	margin := marginM / g.CellSizeM
	area := overlay.Lattice{
		Min: overlay.Point{X: -margin, Y: -margin}, Max: overlay.Point{X: float64(g.Columns) + margin, Y: float64(g.Rows) + margin},
		Across: 32, Down: 32,
	}
	nodes := GridAffine(g).allToWorld(area.Nodes())
	middle := nodes[len(nodes)/2]
	const probeM = 100
	points, err := gdal.Transform(ctx, gridCRS, r.CRS,
		append([]gdal.Point{middle, {X: middle.X + probeM, Y: middle.Y}, {X: middle.X, Y: middle.Y + probeM}}, nodes...))
	if err != nil {
		return nil, err
	}
	inDegrees, err := r.CRS.InDegrees(ctx)
	if err != nil {
		return nil, err
	}
	turns := []float64{0}
	if inDegrees {
		if corner := r.Affine.ToWorld(overlay.Point{}); math.Abs(corner.X) > 400 || math.Abs(corner.Y) > 400 {
			return nil, &problem.Input{
				Cause:  fmt.Sprintf("its corner, %.0f %.0f, is not in the degrees of %s, so it cannot overlap the grid", corner.X, corner.Y, r.CRS.Name()),
				Remedy: "set crs to the layer's true system",
			}
		}
		turns = []float64{-360, 0, 360}
		for i := range points {
			points[i].X = points[0].X + math.Remainder(points[i].X-points[0].X, 360)
		}
	}
	probe := []overlay.Point{r.Affine.ToPixel(points[0]), r.Affine.ToPixel(points[1]), r.Affine.ToPixel(points[2])}
	p := &Placement{Raster: r, grid: g, PixelM: probeM / math.Sqrt(2*overlay.Area([][]overlay.Point{probe}))}
	p.PixelCells = p.PixelM * p.PixelM / (g.CellSizeM * g.CellSizeM)
	r.setProbes(g, area, points[3:], turns)
	for _, turn := range turns {
		if box := r.pixelsAround(points[3:], turn); !box.Empty() {
			if err := p.addWindow(ctx, box, gridCRS); err != nil {
				return nil, err
			}
		}
	}
	return p, nil
}

func (r *Raster) pixelsAround(points []gdal.Point, shiftX float64) image.Rectangle {
	low, high := overlay.Point{X: math.Inf(1), Y: math.Inf(1)}, overlay.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, point := range points {
		if p := r.Affine.ToPixel(gdal.Point{X: point.X + shiftX, Y: point.Y}); !math.IsNaN(p.X + p.Y) {
			low, high = overlay.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, overlay.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
		}
	}
	// The grid's edge may bulge between the points.
	bulge := (high.X - low.X + high.Y - low.Y) / 1000
	left, top := max(low.X-bulge, 0), max(low.Y-bulge, 0)
	right, bottom := min(high.X+bulge, float64(r.Size.X)), min(high.Y+bulge, float64(r.Size.Y))
	if !(left < right && top < bottom) {
		return image.Rectangle{}
	}
	return image.Rect(int(left), int(top), int(math.Ceil(right)), int(math.Ceil(bottom)))
}

func (p *Placement) addWindow(ctx context.Context, box image.Rectangle, gridCRS gdal.CRS) error {
	if !(p.PixelM <= maxPixelM) {
		return &problem.Input{
			Cause:  fmt.Sprintf("read as %s, its pixels are %.0f km wide", p.CRS.Name(), p.PixelM/1000),
			Remedy: "set crs to the layer's true system",
		}
	}
	width, height := float64(box.Dx()), float64(box.Dy())
	if excess := max(width/MaxSide, height/MaxSide, math.Sqrt(width*height/maxPixels)); excess > 1 {
		return &problem.Input{
			Cause:  fmt.Sprintf("%d x %d of its pixels lie on the grid, over the limit of %.0f billion, or %d a side", box.Dx(), box.Dy(), maxPixels/1e9, MaxSide),
			Remedy: fmt.Sprintf("resample it to pixels of %.0f m or more", math.Ceil(p.PixelM*excess)),
		}
	}
	step := max(meshStepM/p.PixelM, math.Sqrt(width*height/maxMeshNodes))
	low, high := corners(box)
	col := overlay.Lattice{Min: low, Max: high, Across: int(math.Ceil(width / step)), Down: int(math.Ceil(height / step))}
	row := col
	points, err := gdal.Transform(ctx, p.CRS, gridCRS, p.Affine.allToWorld(col.Nodes()))
	if err != nil {
		return err
	}
	for _, point := range points {
		cell := GridAffine(p.grid).ToPixel(point)
		col.Values, row.Values = append(col.Values, cell.X), append(row.Values, cell.Y)
	}
	hectares, err := GroundHectares(ctx, p.CRS, p.Affine, low, high)
	p.windows = append(p.windows, window{Rectangle: box, col: &col, row: &row, hectares: hectares})
	return err
}

func corners(box image.Rectangle) (low, high overlay.Point) {
	return overlay.Point{X: float64(box.Min.X), Y: float64(box.Min.Y)}, overlay.Point{X: float64(box.Max.X), Y: float64(box.Max.Y)}
}

// Misses reports whether no pixel is near the grid.
func (p *Placement) Misses() bool { return len(p.windows) == 0 }

// Extent is the raster's box in another system: that of the pixels picked, or of all of them if picked is nil.
// It is NaN if there are none.
func (r *Raster) Extent(ctx context.Context, to gdal.CRS, picked func(float64) bool) (grid.Bounds, error) {
	low, high := corners(r.bounds())
	outline := (&overlay.Lattice{Min: low, Max: high, Across: 32, Down: 32}).Nodes()
	if picked != nil {
		outline = nil
		err := r.read(ctx, r.bounds(), func(y int, row []float64) error {
			first, last := -1, -1
			for x, value := range row {
				if picked(value) {
					if last = x; first < 0 {
						first = x
					}
				}
			}
			if first >= 0 {
				a, b := corners(image.Rect(first, y, last+1, y+1))
				outline = append(outline, a, b, overlay.Point{X: a.X, Y: b.Y}, overlay.Point{X: b.X, Y: a.Y})
			}
			return nil
		})
		if err != nil {
			return grid.Bounds{}, err
		}
	}
	points, err := gdal.Transform(ctx, r.CRS, to, r.Affine.allToWorld(outline))
	box := grid.Bounds{XMin: math.NaN(), YMin: math.NaN(), XMax: math.NaN(), YMax: math.NaN()}
	for i, p := range points {
		if i == 0 {
			box = grid.Bounds{XMin: p.X, YMin: p.Y, XMax: p.X, YMax: p.Y}
		}
		box = grid.Bounds{XMin: min(box.XMin, p.X), YMin: min(box.YMin, p.Y), XMax: max(box.XMax, p.X), YMax: max(box.YMax, p.Y)}
	}
	return box, err
}
