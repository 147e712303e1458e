package qgis

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fuelshed/fuelshed/reports/internal/palette"
)

// symbol is how one feature is drawn: a "marker", a "line" or a "fill", in strokes from the bottom up.
// Sizes are in millimetres and opacities from 0 to 1.
type symbol struct {
	kind    string
	strokes []element
}

func (s symbol) named(name string) element {
	return tag("symbol", attrs{"type": s.kind, "name": name, "alpha": "1", "clip_to_extent": "1"}, s.strokes...)
}

func (s symbol) under(top symbol) symbol {
	return symbol{s.kind, slices.Concat(s.strokes, top.strokes)}
}

func stroke(kind, class string, settings attrs, extras ...element) symbol {
	children := append([]element{options("", settings)}, extras...)
	return symbol{kind, []element{tag("layer", attrs{"class": class, "enabled": "1"}, children...)}}
}

func options(name string, settings attrs, nested ...element) element {
	group := tag("Option", attrs{"type": "Map"}, nested...)
	if name != "" {
		group.attrs["name"] = name
	}
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		group.children = append(group.children, tag("Option", attrs{"type": "QString", "name": key, "value": settings[key]}))
	}
	return group
}

// computed sets one property of a stroke from an expression.
func computed(property, expression string) element {
	return tag("data_defined_properties", nil, expressionProperty(property, expression))
}

func expressionProperty(property, expression string) element {
	const byExpression = "3"
	setting := options(property, attrs{"active": "true", "type": byExpression, "expression": expression})
	return options("", attrs{"type": "collection"}, options("properties", nil, setting))
}

func rgba(colour palette.Colour, opacity float64) string {
	c := colour.NRGBA()
	return fmt.Sprintf("%d,%d,%d,%.0f", c.R, c.G, c.B, 255*opacity)
}

// marker has a white outline, which separates it from whatever lies under it.
func marker(shape string, colour palette.Colour, size float64, extras ...element) symbol {
	return stroke("marker", "SimpleMarker", attrs{
		"name": shape, "color": rgba(colour, 1), "size": number(size),
		"outline_color": rgba(palette.White, 1), "outline_width": number(min(size/10, 0.5)),
	}, extras...)
}

func hollowMarker(shape string, colour palette.Colour, size float64) symbol {
	return stroke("marker", "SimpleMarker", attrs{
		"name": shape, "color": rgba(colour, 0), "size": number(size),
		"outline_color": rgba(colour, 1), "outline_width": number(min(size/6, 0.7)),
	})
}

// line takes a pattern of "solid", "dash" or "dot".
func line(colour palette.Colour, width float64, pattern string) symbol {
	return stroke("line", "SimpleLine", attrs{
		"line_color": rgba(colour, 1), "line_width": number(width), "line_style": pattern, "joinstyle": "round",
	})
}

func outline(colour palette.Colour, width float64, pattern string) symbol {
	return symbol{"fill", line(colour, width, pattern).strokes}
}

func translucentFill(colour palette.Colour, opacity float64) symbol {
	return stroke("fill", "SimpleFill", attrs{"color": rgba(colour, opacity), "style": "solid", "outline_style": "no"})
}

// tile has a hairline of its own colour, without which pale seams show between cells.
func tile(colour palette.Colour) symbol {
	return stroke("fill", "SimpleFill", attrs{
		"color": rgba(colour, 1), "style": "solid", "outline_color": rgba(colour, 1), "outline_width": "0",
	})
}

// hatch takes a pattern of "b_diagonal", "f_diagonal" or "diagonal_x".
func hatch(colour palette.Colour, pattern string) symbol {
	return stroke("fill", "SimpleFill", attrs{"color": rgba(colour, 0.8), "style": pattern, "outline_style": "no"})
}
