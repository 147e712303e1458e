package textfile

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// Lookup finds an encoding by any of its usual names: "UTF-8", "latin1", "cp1252", "850".
func Lookup(name string) (encoding.Encoding, error) {
	name = strings.TrimSpace(name)
	plain := strings.ToLower(strings.NewReplacer("-", "", "_", "", " ", "").Replace(name))
	switch plain {
	case "ansi":
		plain = "1252"
	case "macroman":
		plain = "macintosh"
	case "utf8sig", "utf8bom", "65001":
		plain = "utf8"
	case "utf16", "utf16le", "utf16be":
		plain = "utf-" + strings.TrimPrefix(plain, "utf")
	}
	for _, spelling := range []string{name, plain, "cp" + plain} {
		if found, err := htmlindex.Get(spelling); err == nil && found != encoding.Replacement {
			return found, nil
		}
		if found, err := ianaindex.IANA.Encoding(spelling); err == nil && found != nil {
			return found, nil
		}
	}
	return nil, &problem.Input{
		Cause:  fmt.Sprintf("%q is not a known encoding", name),
		Remedy: `use a name such as "UTF-8", "windows-1252", "ISO-8859-2" or "cp850"`,
	}
}

type codePage struct {
	name    string
	charmap *charmap.Charmap
}

// These are what Excel writes as "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)" in western languages.
var westernCodePages = []codePage{
	{"windows-1252", charmap.Windows1252},
	{"cp850", charmap.CodePage850},
	{"macintosh", charmap.Macintosh},
}

// likeliestCodePage prefers the page under which the most bytes read as accented letters
// that suit their place in a word. The first page wins a tie.
func likeliestCodePage(data []byte) codePage {
	best, bestScore := westernCodePages[0], plausibility(data, westernCodePages[0].charmap)
	for _, page := range westernCodePages[1:] {
		if score := plausibility(data, page.charmap); score > bestScore {
			best, bestScore = page, score
		}
	}
	return best
}

func plausibility(data []byte, page *charmap.Charmap) int {
	score := 0
	letterAt := func(i int) bool { return i >= 0 && i < len(data) && unicode.IsLetter(page.DecodeByte(data[i])) }
	for i, b := range data {
		if b < 0x80 {
			continue
		}
		switch r := page.DecodeByte(b); {
		case strings.ContainsRune("°ºª²³’\u00a0", r):
			score++
		case strings.ContainsRune("€£–—“”‘«»¿¡", r):
			if !letterAt(i-1) || !letterAt(i+1) {
				score++
			}
		case r < 'À' || r > 'ÿ' || !unicode.IsLetter(r):
		case unicode.IsUpper(r) && i > 0 && unicode.IsLower(page.DecodeByte(data[i-1])):
		default:
			score++
		}
	}
	return score
}
