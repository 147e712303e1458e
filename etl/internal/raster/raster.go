// Package raster streams a raster of any system, pixel size and orientation onto the study grid.
package raster

import (
	"context"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/overlay"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// Raster is one band, and its place on the earth.
type Raster struct {
	Format string
	Size   image.Point
	Affine Affine
	CRS    gdal.CRS
	// Unit is what the file says its values are in, if it does.
	Unit string
	// VerticalUnit is that of its system of heights.
	VerticalUnit string
	// NoData lists the stored values that stand for none.
	NoData []float64
	// NoDataStated is true once the scenario has said what stands for none, so that a likely sentinel gets only a warning.
	NoDataStated  bool
	Scale, Offset float64
	// Bytes says that values are stored in one byte, where 255 is a likely nodata sentinel.
	Bytes bool
	// ReadStored streams the rows of a window, top first. It may reuse row.
	ReadStored func(ctx context.Context, window image.Rectangle, each func(y int, row []float64) error) error

	// Covered lists the pixels that a mosaic's tiles cover. It is nil for a raster with no gaps.
	Covered []image.Rectangle
	// Masked says that the file hides pixels with a mask or an alpha band.
	Masked bool
	// Classes is set where pixels stand for the texts of an attribute table.
	Classes *Classes
	// Warnings do not name the source. Reading may add to them.
	Warnings []string

	// validRange is that of the stored values, if the file declares one.
	validRange *Range

	stored extremes
	probes probes
	// tileNoData lists the values that ReadStored has already taken for no data.
	tileNoData []float64
}

// Affine places pixel corners in a coordinate system, in the order of GDAL's geotransform.
type Affine [6]float64

// GridAffine takes the cells of a grid for pixels.
func GridAffine(g grid.Grid) Affine { return Affine{g.West, g.CellSizeM, 0, g.North, 0, -g.CellSizeM} }

// ToWorld places a column and row.
func (a Affine) ToWorld(p overlay.Point) gdal.Point {
	return gdal.Point{X: a[0] + p.X*a[1] + p.Y*a[2], Y: a[3] + p.X*a[4] + p.Y*a[5]}
}

// ToPixel undoes ToWorld.
func (a Affine) ToPixel(p gdal.Point) overlay.Point {
	x, y, area := p.X-a[0], p.Y-a[3], a.determinant()
	return overlay.Point{X: (x*a[5] - y*a[2]) / area, Y: (y*a[1] - x*a[4]) / area}
}

func (a Affine) determinant() float64 { return a[1]*a[5] - a[2]*a[4] }

func (a Affine) allToWorld(pixels []overlay.Point) []gdal.Point {
	points := make([]gdal.Point, len(pixels))
	for i, pixel := range pixels {
		points[i] = a.ToWorld(pixel)
	}
	return points
}

// FromMatrix is the raster whose pixels are the grid's own cells, north row first.
func FromMatrix(values []float64, g grid.Grid, crs gdal.CRS) *Raster {
	read := func(_ context.Context, window image.Rectangle, each func(int, []float64) error) error {
		row := make([]float64, window.Dx())
		for y := window.Min.Y; y < window.Max.Y; y++ {
			copy(row, values[y*g.Columns+window.Min.X:])
			if err := each(y, row); err != nil {
				return err
			}
		}
		return nil
	}
	return &Raster{Format: "text matrix", Size: image.Pt(g.Columns, g.Rows), Affine: GridAffine(g), CRS: crs, Scale: 1, ReadStored: read}
}

func (r *Raster) bounds() image.Rectangle { return image.Rectangle{Max: r.Size} }

// read streams rows of true values: scaled, and NaN where there is no data.
func (r *Raster) read(ctx context.Context, window image.Rectangle, each func(y int, row []float64) error) error {
	r.stored = r.noExtremes()
	return r.ReadStored(ctx, window, func(y int, row []float64) error {
		for x, value := range row {
			if r.isNoData(value) || math.IsInf(value, 0) {
				value = math.NaN()
			}
			if value < r.stored.lowest || value > r.stored.nextHighest {
				r.stored.add(value)
			}
			row[x] = value*r.Scale + r.Offset
		}
		r.noteProbes(y, window.Min.X, row)
		progress.Within(ctx, y-window.Min.Y, window.Dy(), "rows")
		if err := ctx.Err(); err != nil {
			return err
		}
		return each(y, row)
	})
}

func (r *Raster) isNoData(stored float64) bool {
	for _, none := range r.NoData {
		if Same(stored, none) {
			return true
		}
	}
	return false
}

// Warn adds to Warnings.
func (r *Raster) Warn(text string) {
	if text != "" && !slices.Contains(r.Warnings, text) {
		r.Warnings = append(r.Warnings, text)
	}
}

// Same reports whether a pixel holds a stated value, which single precision may have rounded.
func Same(pixel, stated float64) bool {
	if pixel == stated {
		return true
	}
	// People and programs write the extreme floats with anything from 2 digits to 17.
	const huge = 1e30
	if math.Abs(stated) > huge {
		return math.Abs(pixel/stated-1) < 1e-2
	}
	return pixel == float64(float32(stated))
}

// Describe says what the raster is, given the side of a pixel on the ground.
func (r *Raster) Describe(pixelM float64) string {
	return fmt.Sprintf("%s, %d x %d pixels of %.4g m, %s", r.Format, r.Size.X, r.Size.Y, pixelM, r.CRS.Name())
}
