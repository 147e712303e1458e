package optimize

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/fuelshed/fuelshed/optimize/internal/jsonscan"
)

// The versions of the instance file. The second adds heat networks, whose keys the first ignores.
const fuelFormat, heatFormat = 1, 2

// ReadInstance reads and validates an instance file. It streams, so it needs little more memory than
// the instance itself. Unknown keys are ignored, and null is as good as absent.
// Keys may come in any order, except that a "format" of 2 must come before "types", "networks" and "sites".
func ReadInstance(r io.Reader) (*Instance, error) {
	text := transform.NewReader(r, unicode.BOMOverride(transform.Nop))
	reader := instanceReader{scan: jsonscan.New(text)}
	reader.document()
	var syntax *jsonscan.Error
	if err := reader.scan.Err(); errors.As(err, &syntax) {
		place := fmt.Sprintf("line %d, column %d", syntax.Line, syntax.Column)
		if len(reader.path) > 0 {
			place = strings.TrimPrefix(strings.Join(reader.path, ""), ".") + " (" + place + ")"
		}
		return nil, invalid(place, syntax.Cause, "an instance is a JSON file like the one that `fuelshed export` writes")
	} else if err != nil {
		return nil, fmt.Errorf("read the instance: %w", err)
	}
	if err := reader.resolve(); err != nil {
		return nil, err
	}
	return NewInstance(reader.problem)
}

type instanceReader struct {
	scan    *jsonscan.Scanner
	path    []string // the keys and indexes that lead to the present value; left as it is at an error
	problem Problem

	format          int32
	skippedHeat     bool // a key of heat networks was ignored
	requireOneOf    []string
	typesWithoutMax []int
	siteOffGrid     bool // some site has no row or no col

	// Lists are gathered here and then copied, so that none keeps spare capacity.
	floatBuffer []float64
	intBuffer   []int32
}

// members maps the keys of an object to the functions that read their values.
type members map[string]func()

func (r *instanceReader) document() {
	p := &r.problem
	r.object(members{
		"format":         r.formatNumber,
		"networks":       r.ifHeat(func() { r.list(r.network) }),
		"min_plants":     func() { p.MinPlants = int(r.scan.Int32()) },
		"max_plants":     func() { p.MaxPlants = new(int(r.scan.Int32())) },
		"budget":         func() { p.Budget = new(r.scan.Float()) },
		"require_one_of": func() { r.list(func() { r.requireOneOf = append(r.requireOneOf, r.scan.Text()) }) },
		"types":          func() { r.list(r.plantType) },
		"cells":          r.cells,
		"sites":          func() { r.list(r.site) },
	}, "types", "cells", "sites")
	r.scan.End()
}

func (r *instanceReader) plantType() {
	var kind PlantType
	var heatMWh float64
	required := []string{"name", "demand"}
	if r.format == heatFormat {
		required = append(required, "heat_mwh")
	}
	found := r.object(members{
		"name":     func() { kind.Name = r.scan.Text() },
		"demand":   func() { kind.Demand = r.scan.Float() },
		"min":      func() { kind.Min = int(r.scan.Int32()) },
		"max":      func() { kind.Max = int(r.scan.Int32()) },
		"heat_mwh": r.ifHeat(func() { heatMWh = r.scan.Float() }),
	}, required...)
	if !found["max"] {
		r.typesWithoutMax = append(r.typesWithoutMax, len(r.problem.Types))
	}
	r.problem.Types = append(r.problem.Types, kind)
	if r.format == heatFormat {
		r.problem.HeatMWh = append(r.problem.HeatMWh, heatMWh)
	}
}

func (r *instanceReader) cells() {
	cells := &r.problem.Cells
	r.object(members{
		"biomass": func() { cells.Biomass = r.floats() },
		"row":     func() { cells.Row = r.ints() },
		"col":     func() { cells.Col = r.ints() },
	}, "biomass")
}

func (r *instanceReader) site() {
	var site Site
	found := r.object(members{
		"name":       func() { site.Name = r.scan.Text() },
		"row":        func() { site.Row = r.scan.Int32() },
		"col":        func() { site.Col = r.scan.Int32() },
		"cost":       func() { site.Cost = r.byType() },
		"investment": func() { site.Investment = r.byType() },
		"cells":      func() { site.Cells = r.ints() },
		"gain":       func() { site.Gain = r.floats() },
		"required":   func() { site.Required = r.scan.Bool() },
		"forbidden":  func() { site.Forbidden = r.scan.Bool() },
		"pipes":      r.ifHeat(func() { r.list(func() { site.Pipes = append(site.Pipes, r.pipe()) }) }),
	}, "name", "cost", "cells", "gain")
	for k, investment := range site.Investment {
		if math.IsInf(investment, 1) && k < len(site.Cost) && math.IsInf(site.Cost[k], 1) {
			site.Investment[k] = 0 // a type that is not allowed needs none
		}
	}
	r.siteOffGrid = r.siteOffGrid || !found["row"] || !found["col"]
	r.problem.Sites = append(r.problem.Sites, site)
}

// resolve settles what depends on keys that may have come later in the file.
func (r *instanceReader) resolve() error {
	p := &r.problem
	for _, k := range r.typesWithoutMax {
		p.Types[k].Max = max(len(p.Sites), p.Types[k].Min)
	}
	if r.siteOffGrid {
		p.Cells.Row, p.Cells.Col = nil, nil // or square areas would grow around row 0, col 0
	}
	indexes := make(map[string]int, len(p.Sites))
	for i, site := range p.Sites {
		indexes[site.Name] = i
	}
	for n, name := range r.requireOneOf {
		i, known := indexes[name]
		if !known {
			return invalid(fmt.Sprintf("require_one_of[%d]", n), fmt.Sprintf("no site is named %q", name), "list only sites of the instance")
		}
		p.RequireOneOf = append(p.RequireOneOf, i)
	}
	return nil
}

func (r *instanceReader) within(step string, read func()) {
	r.path = append(r.path, step)
	if read(); r.scan.Err() == nil {
		r.path = r.path[:len(r.path)-1]
	}
}

// object reads an object, and returns which of the known keys had a value.
func (r *instanceReader) object(known members, required ...string) map[string]bool {
	found := make(map[string]bool, len(known))
	r.scan.Object(func(key string) {
		read := known[key]
		_, repeated := found[key]
		switch {
		case read == nil:
			r.scan.Skip()
		case repeated:
			r.scan.Fail(fmt.Sprintf("the key %q comes twice", key))
		case r.scan.Null():
			found[key] = false
		default:
			found[key] = true
			r.within("."+key, read)
		}
	})
	for _, key := range required {
		if !found[key] {
			r.scan.Fail(fmt.Sprintf("the key %q is missing", key))
		}
	}
	return found
}

func (r *instanceReader) list(element func()) {
	index := 0
	r.scan.Array(func() {
		r.within(fmt.Sprintf("[%d]", index), element)
		index++
	})
}

func (r *instanceReader) floats() []float64 {
	values := r.floatBuffer[:0]
	r.scan.Array(func() { values = append(values, r.scan.Float()) })
	r.floatBuffer = values
	return slices.Clone(values)
}

func (r *instanceReader) ints() []int32 {
	values := r.intBuffer[:0]
	r.scan.Array(func() { values = append(values, r.scan.Int32()) })
	r.intBuffer = values
	return slices.Clone(values)
}

// byType reads a number for each type, taking null for +Inf.
func (r *instanceReader) byType() []float64 {
	var values []float64
	r.list(func() {
		value := math.Inf(1)
		if !r.scan.Null() {
			value = r.scan.Float()
		}
		values = append(values, value)
	})
	return values
}
