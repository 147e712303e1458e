package sitemap

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"image/color"
	"image/png"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/reports/internal/palette"
)

// mostPixels is the longest side of the biomass image.
const mostPixels = 1000

// Biomass is an image with a pixel for each block of cells.
type Biomass struct {
	Image         template.URL
	Columns, Rows int
	Transform     string
	// Breaks, in tonnes a hectare a year, lie between the Colours.
	Breaks  []float64
	Colours []palette.Colour
}

// finestBlock is the side, in cells, of the smallest block that the map draws.
func (f frame) finestBlock() int { return ceilDiv(max(f.grid.Columns, f.grid.Rows), mostPixels) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// blockTransform turns the columns and rows of blocks into units of the frame.
func (f frame) blockTransform(block int) string {
	left, top := f.units(f.grid.West, f.grid.North)
	return fmt.Sprintf("translate(%.2f %.2f) scale(%.6f)", left, top, float64(block)*f.grid.CellSizeM*f.scale)
}

func (m *Map) drawBiomass(ctx context.Context, db script.DB, f frame) error {
	type pixel struct {
		Row, Column   int
		TonnesPerCell float64
	}
	block := f.finestBlock()
	pixels, err := script.Rows[pixel](ctx, db, "reports/map_biomass", script.Args{"block": block})
	if err != nil {
		return err
	}
	hectares := f.grid.CellSizeM * f.grid.CellSizeM / 1e4
	var yields []float64
	for _, p := range pixels {
		if p.TonnesPerCell > 0 {
			yields = append(yields, p.TonnesPerCell/hectares)
		}
	}
	b := Biomass{
		Columns: ceilDiv(f.grid.Columns, block), Rows: ceilDiv(f.grid.Rows, block), Transform: f.blockTransform(block),
		Breaks: figure.Breaks(0, nearlyHighest(yields), len(palette.Biomass)), Colours: palette.Biomass,
	}
	const bare, firstClass = 1, 2
	colours := color.Palette{color.Transparent, palette.Land.NRGBA()}
	for _, colour := range b.Colours {
		colours = append(colours, colour.NRGBA())
	}
	picture := image.NewPaletted(image.Rect(0, 0, b.Columns, b.Rows), colours)
	for _, p := range pixels {
		index := bare
		if p.TonnesPerCell > 0 {
			class, _ := slices.BinarySearch(b.Breaks, p.TonnesPerCell/hectares)
			index = firstClass + class
		}
		picture.SetColorIndex(p.Column, p.Row, uint8(index))
	}
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		return err
	}
	b.Image = template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes()))
	m.Biomass = b
	return nil
}

// nearlyHighest is the 98th percentile, so that a few odd cells do not stretch the colour ramp.
func nearlyHighest(values []float64) float64 {
	if len(values) == 0 {
		return 1
	}
	slices.Sort(values)
	return values[len(values)*98/100]
}
