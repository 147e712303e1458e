package page

import (
	"html/template"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fuelshed/fuelshed/internal/base/figure"
)

// wording is the templates' functions. Those that take a pointer also take a field, and write "none" for nil.
func (r *report) wording() template.FuncMap {
	unit := r.Unit()
	return template.FuncMap{
		"money":   orNone(r.money),
		"scaled":  orNone(func(v float64) string { return scaled(v, unit) }),
		"signed":  orNone(func(v float64) string { return signed(scaled(v, unit)) }),
		"unit":    r.Study.Label,
		"large":   figure.Large,
		"whole":   orNone(func(v float64) string { return figure.Fixed(v, 0) }),
		"tenths":  orNone(func(v float64) string { return figure.Fixed(v, 1) }),
		"price":   orNone(price),
		"plain":   orNone(figure.Plain),
		"percent": orNone(percent),
		"rate":    rate,
		"gap":     orNone(figure.Gap),
		"count":   figure.Count,
		"capital": capital,
		"join":    strings.Join,
		"share":   share,
		"abs":     func(v float64) *float64 { return new(math.Abs(v)) },
		"width":   func(part, whole float64) string { return figure.Fixed(100*min(max(*share(part, whole), 0), 1), 1) },
	}
}

func orNone(write func(float64) string) func(*float64) string {
	return func(value *float64) string {
		if value == nil {
			return "none"
		}
		return write(*value)
	}
}

func (r *report) money(amount float64) string {
	return r.Study.Label("¤\u00a0") + figure.Large(amount)
}

// Unit is what the sums of money in tables and charts are counted in.
func (r *report) Unit() figure.Unit {
	if len(r.NearMisses) > 0 {
		return figure.UnitFor(r.NearMisses[0].Investment)
	}
	plants := float64(max(len(r.Plants), 1))
	return figure.UnitFor(max(r.Plan.Investment, math.Abs(r.Plan.NPV)) / plants)
}

// UnitName is as in "USD million".
func (r *report) UnitName() string { return strings.TrimSpace(r.Study.Label("¤ ") + r.Unit().Word) }

func scaled(amount float64, unit figure.Unit) string {
	if unit.Word == "" {
		return figure.Fixed(amount, 0)
	}
	return figure.Fixed(amount/unit.Size, 2)
}

func signed(number string) string {
	if first, _ := utf8.DecodeRuneInString(number); unicode.IsDigit(first) && strings.Trim(number, "0.") != "" {
		return "+" + number
	}
	return number
}

// price drops the cents of currencies in which they mean nothing.
func price(value float64) string {
	if math.Abs(value) >= 1000 {
		return figure.Fixed(value, 0)
	}
	return figure.Fixed(value, 2)
}

func percent(fraction float64) string { return figure.Fixed(100*fraction, 1) + "%" }

// rate is a percentage that the user stated, so it keeps every digit.
func rate(fraction float64) string { return figure.Plain(100*fraction) + "%" }

func share(part, whole float64) *float64 {
	if whole == 0 {
		return new(0.0)
	}
	return new(part / whole)
}

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// Title is the layer's key in words: "layers.power_grid" is "Power grid", and a constraint goes by its name.
func (s source) Title() string {
	key := strings.TrimPrefix(s.Layer, "layers.")
	if name, isConstraint := strings.CutPrefix(key, "constraints["); isConstraint {
		return "Constraint: " + strings.TrimSuffix(name, "]")
	}
	return capital(strings.ReplaceAll(key, "_", " "))
}
