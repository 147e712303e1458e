package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

func TestDecode(t *testing.T) {
	const spanish = "Ñielol;38°\nVilcún;Pucón;Río Toltén\n"
	for _, c := range []struct {
		text            string
		saved           encoding.Encoding
		stated, guessed string
	}{
		{spanish, unicode.UTF8, "", ""},
		{spanish, unicode.UTF8BOM, "latin1", ""},
		{spanish, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "", ""},
		{spanish, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16", ""},
		{spanish, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "", ""},
		{spanish, charmap.Windows1252, "", "windows-1252"},
		{spanish, charmap.CodePage850, "", "cp850"},
		{spanish, charmap.Macintosh, "", "macintosh"},
		{"O’Higgins – “sur” 5 €\n", charmap.Windows1252, "", "windows-1252"},
		{spanish, charmap.CodePage850, "850", ""},
		{"Łódź\n", charmap.Windows1250, "CP1250", ""},
		{"Łódź\n", charmap.ISO8859_2, "iso_8859-2", ""},
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			data, err := c.saved.NewEncoder().Bytes([]byte(strings.ReplaceAll(c.text, "\n", lineEnd)))
			if err != nil {
				t.Fatal(err)
			}
			if text, guessed, err := Decode(data, c.stated); text != c.text || guessed != c.guessed || err != nil {
				t.Errorf("%v: got %q, guessed %q, %v", c.saved, text, guessed, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ content, stated, want string }{
		{"a\nVilc\xfan", "utf8", "line 2: the text is not valid UTF-8"},
		{"Vilcún, Pucón\nTolt\xe9n", "", "line 2: the text is not valid UTF-8"},
		{"II*\x00\x08\x00\x00\x00", "", "binary"},
		{"a", "klingon", "not a known encoding"},
		{strings.Repeat("a", 101), "", "over the limit"},
	} {
		file := File{Path: filepath.Join(t.TempDir(), "f"), Label: "sites.csv", Encoding: c.stated, MaxBytes: 100}
		if err := os.WriteFile(file.Path, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		_, _, err := file.Text()
		if !problem.IsInput(err) || !strings.HasPrefix(err.Error(), "sites.csv: ") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.content, err, c.want)
		}
	}
}
