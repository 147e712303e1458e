package tabular

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// mark is a decimal mark, or 0 for none.
type mark byte

func (m mark) other() mark {
	if m == '.' {
		return ','
	}
	return '.'
}

// numeral is a number as written, before it is known which mark is the decimal one.
type numeral struct {
	// digits holds the sign, the digits and the marks; exponent is empty or as in "e-3".
	digits, exponent string
	// proves is the decimal mark that this spelling requires, if any.
	proves mark
	// ambiguous is true of 1.234 and 1,234, which are a thousand times apart under the two marks.
	ambiguous bool
}

var (
	noValueWords = []string{
		"", "-", "--", "–", "—", ".", "?", "na", "n/a", "n.a.", "#n/a", "#n/d", "nan", "-nan", "null", "none", "nil", `\n`, "<null>", "<na>",
		"nd", "n/d", "n.d.", "s/i", "s/d", "sin dato", "sin datos", "no data", "nodata",
	}
	plainSigns = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")
)

func hasNoValue(text string) bool {
	if text != "" && isDigit(text[len(text)-1]) {
		return false
	}
	return slices.Contains(noValueWords, strings.ToLower(text))
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

func allDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return true
}

func cutSign(text string) (sign, rest string) {
	if strings.HasPrefix(text, "-") {
		return "-", text[1:]
	}
	return "", strings.TrimPrefix(text, "+")
}

func scanNumeral(text string) (n numeral, ok bool) {
	// Spreadsheets guard text with a leading apostrophe, or as ="0123".
	if inner, guarded := strings.CutPrefix(text, `="`); guarded {
		text = strings.TrimSuffix(inner, `"`)
	}
	sign, body := cutSign(plainSigns.Replace(strings.TrimPrefix(text, "'")))
	if at := strings.IndexAny(body, "eE"); at >= 0 {
		if _, power := cutSign(body[at+1:]); power == "" || !allDigits(power) {
			return n, false
		}
		body, n.exponent = body[:at], body[at:]
	}
	asPoint, asComma := wellFormed(body, '.'), wellFormed(body, ',')
	at := strings.IndexAny(body, ".,")
	n.digits = sign + body
	switch {
	case at < 0:
	case asPoint && asComma && n.exponent != "":
		n.proves = mark(body[at])
	case asPoint && asComma:
		n.ambiguous = true
	case asPoint:
		n.proves = '.'
	default:
		n.proves = ','
	}
	return n, asPoint || asComma
}

// wellFormed reports whether an unsigned number reads with the given decimal mark,
// and with either the other mark or spaces between groups of three digits.
func wellFormed(body string, decimal mark) bool {
	whole, fraction, _ := strings.Cut(body, string(rune(decimal)))
	if !allDigits(fraction) || whole == "" && fraction == "" {
		return false
	}
	if allDigits(whole) {
		return true
	}
	separator := string(rune(decimal.other()))
	if strings.Contains(whole, " ") {
		separator = " "
	}
	first, rest, _ := strings.Cut(whole, separator)
	if first == "" || len(first) > 3 || first[0] == '0' || !allDigits(first) {
		return false
	}
	for group := range strings.SplitSeq(rest, separator) {
		if len(group) != 3 || !allDigits(group) {
			return false
		}
	}
	return true
}

// value reads the number with its own mark, if it proves one, and else with the one given.
func (n numeral) value(decimal mark) (value float64, finite bool) {
	if n.proves != 0 {
		decimal = n.proves
	}
	plain := strings.Map(func(r rune) rune {
		switch r {
		case rune(decimal):
			return '.'
		case '.', ',', ' ':
			return -1
		}
		return r
	}, n.digits)
	value, err := strconv.ParseFloat(plain+n.exponent, 64)
	return value, err == nil && !math.IsInf(value, 0)
}

func spell(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
