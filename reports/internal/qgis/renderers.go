package qgis

import (
	"strconv"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/reports/internal/palette"
)

// class is one entry of a legend. What match holds depends on the renderer.
type class struct {
	match  string
	label  string
	symbol symbol
}

func single(s symbol) element {
	return tag("renderer-v2", attrs{"type": "singleSymbol"}, tag("symbols", nil, s.named("0")))
}

// categorized draws by the value of a field or an expression. An empty match takes all other values.
func categorized(field string, classes []class) element {
	categories := tag("categories", nil)
	for i, c := range classes {
		categories.children = append(categories.children,
			tag("category", attrs{"value": c.match, "label": c.label, "symbol": strconv.Itoa(i), "render": "true"}))
	}
	return tag("renderer-v2", attrs{"type": "categorizedSymbol", "attr": field}, categories, symbolsOf(classes))
}

// ramp is the classes of a graduated renderer, with breaks between them.
type ramp struct {
	field   string
	breaks  []float64
	symbols []symbol
	// floor, where it is not empty, labels a first class that ends at the first break.
	floor  string
	unit   string
	format func(float64) string
}

// graduated leaves both ends open, so that a project made today still draws every feature of a later run.
func graduated(r ramp) element {
	const open = "1e+300"
	if r.format == nil {
		r.format = figure.Plain
	}
	ranges := tag("ranges", nil)
	classes := make([]class, len(r.symbols))
	for i, s := range r.symbols {
		lower, upper := "-"+open, open
		var label string
		switch {
		case i == 0 && r.floor != "":
			upper, label = number(r.breaks[i]), r.floor
		case i == 0:
			upper, label = number(r.breaks[i]), "up to "+r.format(r.breaks[i])+" "+r.unit
		case i == len(r.breaks):
			lower, label = number(r.breaks[i-1]), "over "+r.format(r.breaks[i-1])+" "+r.unit
		default:
			lower, upper = number(r.breaks[i-1]), number(r.breaks[i])
			label = r.format(r.breaks[i-1]) + " to " + r.format(r.breaks[i]) + " " + r.unit
		}
		classes[i].symbol = s
		ranges.children = append(ranges.children,
			tag("range", attrs{"lower": lower, "upper": upper, "label": label, "symbol": strconv.Itoa(i), "render": "true"}))
	}
	return tag("renderer-v2", attrs{"type": "graduatedSymbol", "attr": r.field, "graduatedMethod": "GraduatedColor"},
		ranges, symbolsOf(classes))
}

func symbolsOf(classes []class) element {
	symbols := tag("symbols", nil)
	for i, c := range classes {
		symbols.children = append(symbols.children, c.symbol.named(strconv.Itoa(i)))
	}
	return symbols
}

// label is text beside each feature. Where labels collide, the higher priority, from 0 to 10, stays.
type label struct {
	expression string
	points     float64
	bold       bool
	colour     palette.Colour
	priority   int
	// withinScale hides the label when the map is zoomed out past 1 to this number. Zero never does.
	withinScale float64
	// ofArea puts the label beside a point of a polygon, where QGIS would turn it to fit the shape.
	ofArea bool
}

func (l label) element() element {
	const aroundPoint, fromPoint, fromSymbolEdge = "6", "0", "1"
	// QGIS passes fontWeight straight to Qt, where normal is 50 in Qt 5 (QGIS 3) and 400 in Qt 6 (QGIS 4).
	// Both take -1 as normal, and the Bold property needs no number.
	const normalWeight = "-1"
	overrides := tag("dd_properties", nil)
	if l.bold {
		overrides.children = append(overrides.children, expressionProperty("Bold", "1"))
	}
	from, clearanceMM := fromSymbolEdge, "0.5"
	if l.ofArea {
		from, clearanceMM = fromPoint, "3.5" // outside the ring of a heat network
	}
	return tag("labeling", attrs{"type": "simple"}, tag("settings", nil,
		tag("text-style", attrs{
			"fieldName": l.expression, "isExpression": "1", "allowHtml": "0", "fontFamily": "Sans Serif",
			"fontSize": number(l.points), "fontSizeUnit": "Point", "fontWeight": normalWeight,
			"textColor": rgba(l.colour, 1), "textOpacity": "1", "multilineHeight": "1",
		}, tag("text-buffer", attrs{
			"bufferDraw": "1", "bufferSize": "0.8", "bufferSizeUnits": "MM",
			"bufferColor": rgba(palette.White, 1), "bufferOpacity": "0.9", "bufferJoinStyle": "128",
		})),
		tag("text-format", attrs{"multilineAlign": "3"}),
		tag("placement", attrs{
			"placement": aroundPoint, "offsetType": from, "dist": clearanceMM, "distUnits": "MM",
			"priority":                 strconv.Itoa(l.priority),
			"geometryGeneratorEnabled": flag(l.ofArea), "geometryGeneratorType": "PointGeometry", "geometryGenerator": "point_on_surface($geometry)",
		}),
		tag("rendering", attrs{
			"drawLabels": "1", "obstacle": "1", "obstacleFactor": "1",
			"scaleVisibility": flag(l.withinScale > 0), "scaleMin": "0", "scaleMax": number(l.withinScale),
		}),
		overrides,
	))
}
