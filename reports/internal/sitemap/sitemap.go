// Package sitemap draws the page's map. However large the study, each layer keeps to a budget of bytes.
package sitemap

import (
	"context"
	"math"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/reports/internal/published"
)

const (
	// frameUnits is the length of the map's longer side in the units of its paths.
	frameUnits = 4000
	// pathBudget is the most bytes that the shapes, or the supply areas, may take.
	pathBudget = 1_000_000
)

// Map is ready for a template. Paths are in units of the frame, from its top left corner.
type Map struct {
	Width, Height float64
	Biomass       Biomass
	Supply        Supply
	Shapes        []Shape
	Regret        Regret
	// Plants are in the order of the study's.
	Plants []Spot
	Points
	ScaleKM, ScalePercent float64
	// Simplified is true where detail was dropped to keep the file small.
	Simplified bool

	frame frame
	heat  heatShapes
}

// Shape is all the lines or areas of one kind and name.
type Shape struct {
	Kind, Name, Path string
}

// heatShapes are the heat networks and pipes: the kind of each, and its geometry as EWKB.
type heatShapes struct {
	Kinds  []string
	Shapes [][]byte
}

// Spot is a place, in percent of the map's width and height.
type Spot struct {
	Left, Top float64
}

// Has reports whether any shape is of that kind.
func (m Map) Has(kind string) bool {
	for _, shape := range m.Shapes {
		if shape.Kind == kind {
			return true
		}
	}
	return false
}

// At is where a point of the grid's system lies.
func (m Map) At(x, y float64) Spot { return m.frame.spot(x, y) }

// Aspect is the width over the height.
func (m Map) Aspect() float64 { return m.Width / m.Height }

// frame is the ground that the map shows.
type frame struct {
	grid.Bounds
	grid grid.Grid
	// scale is frame units a metre.
	scale float64
}

// newFrame adds a margin, and widens a thin study to a shape that a page can hold.
func newFrame(study *published.Study) frame {
	const margin, narrowest, widest = 1.05, 0.7, 2
	box := study.Extent
	width, height := margin*(box.XMax-box.XMin), margin*(box.YMax-box.YMin)
	width, height = max(width, narrowest*height), max(height, width/widest)
	x, y := (box.XMin+box.XMax)/2, (box.YMin+box.YMax)/2
	return frame{
		Bounds: grid.Bounds{XMin: x - width/2, YMin: y - height/2, XMax: x + width/2, YMax: y + height/2},
		grid:   study.Grid, scale: frameUnits / max(width, height),
	}
}

func (f frame) units(x, y float64) (left, top float64) {
	return (x - f.XMin) * f.scale, (f.YMax - y) * f.scale
}

func (f frame) spot(x, y float64) Spot {
	percent := func(share float64) float64 { return math.Round(share*1e4) / 100 }
	return Spot{percent((x - f.XMin) / (f.XMax - f.XMin)), percent((f.YMax - y) / (f.YMax - f.YMin))}
}

func (f frame) args() script.Args {
	return script.Args{"west": f.XMin, "south": f.YMin, "east": f.XMax, "north": f.YMax, "srid": f.grid.SRID, "scale": f.scale}
}

// Draw reads the study's layers and draws them.
func Draw(ctx context.Context, study *published.Study) (Map, error) {
	f := newFrame(study)
	m := Map{frame: f}
	m.Width, m.Height = f.units(f.XMax, f.YMin)
	widthKM := (f.XMax - f.XMin) / 1000
	m.ScaleKM = figure.Step(widthKM / 10)
	m.ScalePercent = 100 * m.ScaleKM / widthKM
	for _, plant := range study.Plants {
		m.Plants = append(m.Plants, f.spot(plant.X, plant.Y))
	}
	if study.HasNewerTables {
		var err error
		if m.heat, err = script.Row[heatShapes](ctx, study.Tx, "reports/map_heat", nil); err != nil {
			return Map{}, err
		}
		if err := m.drawRegret(ctx, study); err != nil {
			return Map{}, err
		}
	}
	for _, draw := range []func(context.Context, script.DB, frame) error{m.drawBiomass, m.drawSupply, m.drawShapes, m.drawPoints} {
		if err := draw(ctx, study.Tx, f); err != nil {
			return Map{}, err
		}
	}
	return m, nil
}

func (m *Map) drawShapes(ctx context.Context, db script.DB, f frame) error {
	args := f.args()
	args["heat_kinds"], args["heat_shapes"] = m.heat.Kinds, m.heat.Shapes
	for tolerance := 2.0; ; {
		args["tolerance"] = tolerance
		shapes, err := script.Rows[Shape](ctx, db, "reports/map_shapes", args)
		if err != nil {
			return err
		}
		bytes := 0
		for _, shape := range shapes {
			bytes += len(shape.Path)
		}
		if bytes <= pathBudget {
			m.Shapes = shapes
			return nil
		}
		m.Simplified = true
		tolerance *= max(2, math.Ceil(math.Sqrt(float64(bytes)/pathBudget)))
	}
}
