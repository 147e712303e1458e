package where

import (
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

func constant(v value) expression { return func(*evaluation) value { return v } }

func not(inner expression) expression {
	return func(e *evaluation) value {
		if v := e.holdsForAny(inner, e.values); v != null {
			return truth(v == no)
		}
		return null
	}
}

func isConstant(inner expression, wanted value) expression {
	return func(e *evaluation) value {
		v := inner(e)
		if wanted != null {
			v = e.truth(v)
		}
		return truth(v == wanted)
	}
}

// comparisons says whether each operator holds for less, equal and greater.
var comparisons = map[string][3]bool{
	"=": {false, true, false}, "==": {false, true, false}, "<>": {true, false, true}, "!=": {true, false, true},
	"<": {true, false, false}, "<=": {true, true, false}, ">": {false, false, true}, ">=": {false, true, true},
}

var arithmetic = map[string]func(a, b float64) float64{
	"+": func(a, b float64) float64 { return a + b },
	"-": func(a, b float64) float64 { return a - b },
	"*": func(a, b float64) float64 { return a * b },
	"/": func(a, b float64) float64 { return a / b },
	"%": math.Mod,
}

var onText = map[string]func(a, b string) value{
	"||":    func(a, b string) value { return text(a + b) },
	"like":  func(a, b string) value { return truth(like([]rune(a), []rune(b))) },
	"ilike": func(a, b string) value { return truth(like([]rune(strings.ToLower(a)), []rune(strings.ToLower(b)))) },
}

func binary(operator string, left, right expression) expression {
	if operator == "and" || operator == "or" {
		return logical(truth(operator == "or"), left, right)
	}
	holds, compares := comparisons[operator]
	compute, join := arithmetic[operator], onText[operator]
	return func(e *evaluation) value {
		a, b := left(e), right(e)
		switch {
		case a == null || b == null:
		case compares:
			if order, known := e.compare(a, b, holds[0] != holds[2]); known {
				return truth(holds[order+1])
			}
		case join != nil:
			return join(a.text, b.text)
		default:
			a, b = e.numeric(a), e.numeric(b)
			if result := compute(a.number, b.number); a != null && b != null && !math.IsInf(result, 0) {
				return number(result)
			}
		}
		return null
	}
}

// logical is AND or OR, by the value that decides it. It skips the right side once the left has,
// so that one test can shield another from a value such as "n/a".
func logical(settling value, left, right expression) expression {
	return func(e *evaluation) value {
		a := e.truth(left(e))
		if a == settling {
			return a
		}
		if b := e.truth(right(e)); b == settling || a != null {
			return b
		}
		return null
	}
}

// like matches SQL's patterns: % is any run of characters, and _ is any one.
func like(subject, pattern []rune) bool {
	s, p, retryS, retryP := 0, 0, 0, -1
	for s < len(subject) {
		switch {
		case p < len(pattern) && pattern[p] == '%':
			p++
			retryS, retryP = s, p
		case p < len(pattern) && (pattern[p] == '_' || pattern[p] == subject[s]):
			s, p = s+1, p+1
		case retryP >= 0:
			retryS++
			s, p = retryS, retryP
		default:
			return false
		}
	}
	return strings.Trim(string(pattern[p:]), "%") == ""
}

type function struct {
	fewest, most int
	takesNull    bool
	apply        func(*evaluation, []value) value
}

func ofText(change func(string) string) function {
	return function{fewest: 1, most: 1, apply: func(_ *evaluation, v []value) value { return text(change(v[0].text)) }}
}

var functions = map[string]function{
	"lower": ofText(strings.ToLower),
	"upper": ofText(strings.ToUpper),
	"trim": {fewest: 1, most: 1, apply: func(_ *evaluation, v []value) value {
		v[0].text = strings.TrimSpace(v[0].text)
		return v[0]
	}},
	"length": {fewest: 1, most: 1, apply: func(_ *evaluation, v []value) value {
		return number(float64(utf8.RuneCountInString(v[0].text)))
	}},
	"abs": {fewest: 1, most: 1, apply: func(e *evaluation, v []value) value {
		if n := e.numeric(v[0]); n != null {
			return number(math.Abs(n.number))
		}
		return null
	}},
	"substr": {fewest: 2, most: 3, apply: substring},
	"coalesce": {fewest: 1, most: math.MaxInt, takesNull: true, apply: func(_ *evaluation, v []value) value {
		if i := slices.IndexFunc(v, func(v value) bool { return v != null }); i >= 0 {
			return v[i]
		}
		return null
	}},
}

var casts = map[string]func(*evaluation, value) value{
	"integer": toInteger, "int": toInteger, "bigint": toInteger,
	"float": (*evaluation).numeric, "real": (*evaluation).numeric, "numeric": (*evaluation).numeric,
	"text": toText, "character": toText, "varchar": toText,
}

func toInteger(e *evaluation, v value) value {
	if v = e.numeric(v); v == null {
		return null
	}
	return number(math.Trunc(v.number))
}

func toText(_ *evaluation, v value) value { return text(v.text) }

func substring(e *evaluation, v []value) value {
	letters := []rune(v[0].text)
	clamp := func(position float64) int { return max(0, int(min(position, float64(len(letters))))) }
	start := e.numeric(v[1]).number - 1
	end := math.Inf(1)
	if len(v) == 3 {
		end = start + max(e.numeric(v[2]).number, 0)
	}
	from := min(clamp(start), len(letters))
	return text(string(letters[from:min(max(from, clamp(end)), len(letters))]))
}

func functionNames() string { return strings.Join(slices.Sorted(maps.Keys(functions)), ", ") }
