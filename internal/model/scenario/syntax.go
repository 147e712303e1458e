package scenario

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// table is a TOML table before its keys and their types are known to be right.
type table = map[string]any

const (
	// unreadable stands in for a value whose syntax error has been reported.
	unreadable      = "\x00"
	maxSyntaxErrors = 20
)

var (
	assignment   = regexp.MustCompile(`^\s*([\w.-]+)\s*=\s*(.*?)\s*$`)
	numberish    = regexp.MustCompile(`^[-+$€£]?\s*[\d.,]*\d[\d.,_ ']*\s*$`)
	trailingNote = regexp.MustCompile(`\s*#.*$`)
)

// parseTOML goes on past a fault that is confined to one line, so that one reading finds them all.
// It gives nil if it cannot. The origin is that of the whole file.
func (f *findings) parseTOML(text string, whole origin) *node {
	at := func(line int) origin {
		whole.line = line
		return whole
	}
	lines := strings.Split(text, "\n")
	for range maxSyntaxErrors {
		data := []byte(strings.Join(lines, "\n"))
		document := table{}
		err := toml.Unmarshal(data, &document)
		if err == nil {
			keyLines := locateKeys(data)
			return newNode("", document, func(key string) origin { return at(keyLines[key]) })
		}
		cause := strings.TrimPrefix(err.Error(), "toml: ")
		located, ok := errors.AsType[*toml.DecodeError](err)
		if !ok {
			f.addAt(at(0), cause, "the file must be valid TOML")
			break
		}
		row, _ := located.Position()
		row = min(max(row, 1), len(lines))
		line := lines[row-1]
		f.addAt(at(row), fmt.Sprintf("cannot read %s (%s)", excerpt(line), cause), syntaxRemedy(line, cause))
		parts := assignment.FindStringSubmatch(line)
		if parts == nil || opensMoreLines(parts[2]) {
			break
		}
		lines[row-1] = parts[1] + ` = "\u0000"`
		if isRepeat(cause) {
			lines[row-1] = ""
		}
	}
	return nil
}

func opensMoreLines(value string) bool {
	return strings.Count(value, "[") != strings.Count(value, "]") || strings.Count(value, "{") != strings.Count(value, "}") ||
		strings.Contains(value, `"""`) || strings.Contains(value, "'''")
}

func isRepeat(cause string) bool { return strings.Contains(cause, "already") }

func excerpt(line string) string {
	letters := []rune(strings.TrimSpace(line))
	if len(letters) > 60 {
		letters = append(letters[:57], []rune("...")...)
	}
	return "`" + strings.Map(printable, string(letters)) + "`"
}

func printable(r rune) rune {
	if r < ' ' || r == 0x7f {
		return ' '
	}
	return r
}

func syntaxRemedy(line, cause string) string {
	header := strings.HasPrefix(strings.TrimSpace(line), "[")
	var value string
	if parts := assignment.FindStringSubmatch(line); parts != nil {
		value = trailingNote.ReplaceAllString(parts[2], "")
	}
	switch {
	case isRepeat(cause) && header:
		return "state a section once, or give each entry of a list double brackets, as in [[plant_types]]"
	case isRepeat(cause):
		return "state each key once in its section"
	case strings.ContainsAny(line, "\u00a0\u202f\u200b\ufeff\u3000"):
		return "the line holds a no-break or invisible space; type it again"
	case strings.ContainsAny(trailingNote.ReplaceAllString(line, ""), "“”„‘’«»"):
		return `use straight quotes (") in place of curly ones`
	case strings.Contains(value, `\`):
		return `write a path with forward slashes, or within single quotes, as in 'data\roads.shp'`
	case strings.HasSuffix(value, "%"):
		return "write a fraction, as in 0.08 for 8%"
	case numberish.MatchString(value):
		return "write a number plainly, with a decimal point, as in 0.08 or 14_500_000"
	case value != "" && !strings.ContainsAny(value[:1], `"'[{`):
		return `put text within double quotes, as in "2m", and leave units out of numbers`
	case header:
		return "a section begins with a line such as [grid] or [[plant_types]]"
	}
	return "write key = value, close every quote and bracket, and begin a comment with #"
}

// locateKeys finds the line of every key in a valid document.
func locateKeys(data []byte) map[string]int {
	l := locator{lines: map[string]int{}, entries: map[string]int{}, data: data, line: 1}
	var parser unstable.Parser
	parser.Reset(data)
	section := ""
	for parser.NextExpression() {
		switch node := parser.Expression(); node.Kind {
		case unstable.Table, unstable.ArrayTable:
			section = l.key("", node)
		case unstable.KeyValue:
			l.value(l.key(section, node), node.Value())
		}
	}
	return l.lines
}

type locator struct {
	lines map[string]int
	// entries counts the [[tables]] seen so far under each key.
	entries map[string]int
	data    []byte
	// line is the line at offset, which only moves forward.
	offset, line int
}

func (l *locator) key(path string, node *unstable.Node) string {
	for parts := node.Key(); parts.Next(); {
		path = join(path, string(parts.Node().Data))
		l.mark(path, parts.Node())
		if node.Kind == unstable.ArrayTable && parts.IsLast() {
			l.entries[path]++
		}
		if count := l.entries[path]; count > 0 {
			path = entry(path, count-1)
			l.mark(path, parts.Node())
		}
	}
	return path
}

func (l *locator) value(path string, node *unstable.Node) {
	if node.Kind != unstable.InlineTable && node.Kind != unstable.Array {
		return
	}
	index := 0
	for children := node.Children(); children.Next(); index++ {
		child := children.Node()
		if child.Kind == unstable.KeyValue {
			l.value(l.key(path, child), child.Value())
			continue
		}
		l.mark(entry(path, index), child)
		l.value(entry(path, index), child)
	}
}

func (l *locator) mark(path string, node *unstable.Node) {
	for ; l.offset < int(node.Raw.Offset); l.offset++ {
		if l.data[l.offset] == '\n' {
			l.line++
		}
	}
	if l.lines[path] == 0 {
		l.lines[path] = l.line
	}
}
