package etl

import (
	"fmt"
	"iter"

	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// tonnes adds up biomass by cell, in the layer's unit until it is read out.
type tonnes struct {
	byCell  []float64
	outside float64
	// perHectare and years come from the unit.
	perHectare bool
	years      float64
	reached    bool
}

func (w *load) isPerHectare() bool {
	return w.Layer.Unit == scenario.UnitTonnesPerHa || w.Layer.Unit == scenario.UnitTonnesPerHaYear
}

// warnOfHighRate warns of a rate that no forest reaches: a total in the wrong unit, or an undeclared nodata.
func (w *load) warnOfHighRate(highest float64) {
	limit := map[string]float64{scenario.UnitTonnesPerHa: 5000, scenario.UnitTonnesPerHaYear: 100}[w.Layer.Unit]
	if w.isPerHectare() && highest > limit {
		w.warn(fmt.Sprintf("it reaches %.6g %s, which is more than any forest yields; check unit and nodata", highest, w.Layer.Unit))
	}
}

// yearsOfStock is what the layer's numbers are divided by to be yearly, or 0 if its unit is not one of biomass.
func (w *load) yearsOfStock() float64 {
	switch w.Layer.Unit {
	case scenario.UnitTonnes, scenario.UnitTonnesPerHa:
		return float64(w.Years)
	case scenario.UnitTonnesPerYear, scenario.UnitTonnesPerHaYear:
		return 1
	}
	return 0
}

func (w *load) newTonnes() (*tonnes, error) {
	t := &tonnes{byCell: make([]float64, w.Grid.Cells()), perHectare: w.isPerHectare(), years: w.yearsOfStock()}
	if t.years < 1 {
		return nil, &problem.Input{
			Cause:  fmt.Sprintf("unit %q does not give tonnes a year", w.Layer.Unit),
			Remedy: `set unit to "t/yr" or "t/ha/yr", or to "t" or "t/ha" with finance.years`,
		}
	}
	return t, nil
}

func (t *tonnes) add(piece raster.Piece) {
	amount := piece.Value * piece.Share
	if t.perHectare {
		amount = piece.Value * piece.Hectares
	}
	if piece.Cell == raster.Outside {
		t.outside += amount
	} else {
		t.byCell[piece.Cell] += amount
		t.reached = true
	}
}

// rows gives tonnes a year, and puts the totals in the summary.
func (t *tonnes) rows(summary *Summary) iter.Seq[cellRow] {
	summary.OutsideGridTonnes = t.outside / t.years
	summary.SourceTonnes = summary.OutsideGridTonnes
	for _, amount := range t.byCell {
		summary.SourceTonnes += amount / t.years
	}
	return func(yield func(cellRow) bool) {
		for cell, amount := range t.byCell {
			if amount > 0 && !yield(cellRow{cell: int32(cell), value: amount / t.years}) {
				return
			}
		}
	}
}

// classAreas adds up hectares by cell and class. Each cell has a short linked list, as few classes meet in one.
type classAreas struct {
	names   []string
	outside []float64
	// first and next hold an index in shares plus 1, or 0 for none.
	first  []int32
	shares []classShare
}

type classShare struct {
	class, next int32
	hectares    float64
}

func (c *classAreas) newClass(name string) int32 {
	c.names, c.outside = append(c.names, name), append(c.outside, 0)
	return int32(len(c.names) - 1)
}

func (c *classAreas) add(cell, class int32, hectares float64) {
	if cell == raster.Outside {
		c.outside[class] += hectares
		return
	}
	for at := c.first[cell]; at != 0; at = c.shares[at-1].next {
		if c.shares[at-1].class == class {
			c.shares[at-1].hectares += hectares
			return
		}
	}
	c.shares = append(c.shares, classShare{class: class, next: c.first[cell], hectares: hectares})
	c.first[cell] = int32(len(c.shares))
}

// rows gives hectares, and puts those beyond the grid in the summary.
func (c *classAreas) rows(summary *Summary) iter.Seq[cellRow] {
	summary.OutsideGridHectares = map[string]float64{}
	for class, hectares := range c.outside {
		if hectares > 0 {
			summary.OutsideGridHectares[c.names[class]] += hectares
		}
	}
	return func(yield func(cellRow) bool) {
		for cell, at := range c.first {
			for ; at != 0; at = c.shares[at-1].next {
				if share := c.shares[at-1]; !yield(cellRow{int32(cell), c.names[share.class], share.hectares}) {
					return
				}
			}
		}
	}
}
