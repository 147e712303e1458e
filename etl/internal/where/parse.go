package where

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

const maxNesting = 100

var reserved = []string{"and", "or", "not", "in", "is", "like", "ilike", "between", "select", "case"}

type expression func(*evaluation) value

// parser descends by precedence. After its first error it sees only the end of the text.
type parser struct {
	tokens []token
	fields []string
	depth  int
	err    error
}

func (p *parser) peek() token {
	if p.err != nil {
		return token{kind: endToken}
	}
	return p.tokens[0]
}

// accept takes the next token if it is one of these words or signs, and returns it in lower case.
func (p *parser) accept(options ...string) string {
	next := p.peek()
	if text := strings.ToLower(next.text); (next.kind == wordToken || next.kind == signToken) && slices.Contains(options, text) {
		p.tokens = p.tokens[1:]
		return text
	}
	return ""
}

func (p *parser) expect(text string) {
	if p.accept(text) == "" {
		p.unexpected()
	}
}

func (p *parser) fail(format, detail string) {
	if p.err == nil {
		p.err = syntaxFault(format, detail)
	}
}

func (p *parser) unexpected() {
	if next := p.peek(); next.kind == endToken {
		p.fail("where %s", "ends too soon")
	} else {
		p.fail("where cannot have %.30q at that place", next.text)
	}
}

// chain parses operands joined by operators of one precedence.
func (p *parser) chain(operand func() expression, operators ...string) expression {
	left := operand()
	for operator := p.accept(operators...); operator != ""; operator = p.accept(operators...) {
		left = binary(operator, left, operand())
	}
	return left
}

func (p *parser) nested(parse func() expression) expression {
	if p.depth++; p.depth > maxNesting {
		p.fail("where %s", "is nested too deeply")
	}
	defer func() { p.depth-- }()
	return parse()
}

func (p *parser) condition() expression {
	return p.chain(func() expression { return p.chain(p.negation, "and") }, "or")
}

func (p *parser) negation() expression {
	if p.accept("not") != "" {
		return not(p.nested(p.negation))
	}
	left := p.sum()
	if operator := p.accept("=", "==", "<>", "!=", "<", "<=", ">", ">="); operator != "" {
		return binary(operator, left, p.sum())
	}
	is := p.accept("is") != ""
	negated := p.accept("not") != ""
	test := left
	switch operator := p.accept("null", "true", "false", "in", "between", "like", "ilike"); {
	case operator == "" && !is && !negated:
	case operator == "" || is != slices.Contains([]string{"null", "true", "false"}, operator):
		p.fail("where %s", "has an IS, a NOT or a constant in the wrong place")
	case is:
		test = isConstant(left, constants[operator])
	case operator == "in":
		test = constant(no)
		for _, item := range p.list() {
			test = binary("or", test, binary("=", left, item))
		}
	case operator == "between":
		low := p.sum()
		p.expect("and")
		test = binary("and", binary(">=", left, low), binary("<=", left, p.sum()))
	default:
		test = binary(operator, left, p.sum())
	}
	if negated {
		return not(test)
	}
	return test
}

func (p *parser) list() []expression {
	p.expect("(")
	items := []expression{p.nested(p.condition)}
	for p.accept(",") != "" {
		items = append(items, p.nested(p.condition))
	}
	p.expect(")")
	return items
}

func (p *parser) sum() expression {
	return p.chain(func() expression { return p.chain(p.operand, "*", "/", "%") }, "+", "-", "||")
}

func (p *parser) operand() expression {
	if sign := p.accept("-", "+"); sign != "" {
		return binary(sign, constant(number(0)), p.nested(p.operand))
	}
	if p.accept("(") != "" {
		inner := p.nested(p.condition)
		p.expect(")")
		return inner
	}
	next := p.peek()
	word := strings.ToLower(next.text)
	if next.kind == endToken || next.kind == signToken || next.kind == wordToken && slices.Contains(reserved, word) {
		p.unexpected()
		return constant(null)
	}
	p.tokens = p.tokens[1:]
	fixed, isFixed := constants[word]
	switch {
	case next.kind == numberToken:
		parsed, _ := strconv.ParseFloat(next.text, 64)
		return constant(number(parsed))
	case next.kind == textToken:
		return constant(text(next.text))
	case next.kind == wordToken && isFixed:
		return constant(fixed)
	case next.kind == wordToken && p.peek() == token{signToken, "("}:
		return p.call(word)
	}
	return p.field(next.text)
}

func (p *parser) cast() expression {
	p.expect("(")
	inner := p.nested(p.condition)
	p.expect("as")
	convert := casts[p.accept(slices.Collect(maps.Keys(casts))...)]
	if convert == nil {
		p.unexpected()
	}
	p.expect(")")
	return func(e *evaluation) value {
		if v := inner(e); v != null {
			return convert(e, v)
		}
		return null
	}
}

func (p *parser) call(name string) expression {
	if name == "cast" {
		return p.cast()
	}
	function, known := functions[name]
	if !known {
		p.fail("where has no function %.30q, only "+functionNames(), name)
		return constant(null)
	}
	arguments := p.list()
	if len(arguments) < function.fewest || len(arguments) > function.most {
		p.fail("where gives %s the wrong number of arguments", name)
	}
	return func(e *evaluation) value {
		values := make([]value, len(arguments))
		for i, argument := range arguments {
			values[i] = argument(e)
		}
		if !function.takesNull && slices.Contains(values, null) {
			return null
		}
		return function.apply(e, values)
	}
}
