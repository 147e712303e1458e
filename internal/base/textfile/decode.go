// Package textfile turns text, as editors and spreadsheets save it, into UTF-8.
package textfile

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	{"\xef\xbb\xbf", unicode.UTF8},
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Decode returns data as UTF-8 with "\n" for every kind of line end. A byte-order mark settles
// the encoding, else the name does, if given. When neither does and the text is not Unicode,
// guessed names the code page that was used, and the caller should say so.
// An error is a *problem.Input that lacks only its File.
func Decode(data []byte, name string) (text, guessed string, err error) {
	chosen, guessed, err := choose(data, name)
	if err != nil {
		return "", "", err
	}
	if chosen != unicode.UTF8 {
		if data, err = chosen.NewDecoder().Bytes(data); err != nil {
			return "", "", &problem.Input{Cause: "the text cannot be decoded: " + err.Error(), Remedy: "save it as UTF-8"}
		}
	}
	text = strings.TrimLeft(string(data), "\ufeff")
	text = strings.TrimRight(text, "\x1a") // the end-of-file mark of DOS
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", "", &problem.Input{Place: lineAt(text, at), Cause: "this is binary data, not text", Remedy: "save the file as plain text in UTF-8"}
	}
	if !utf8.ValidString(text) {
		return "", "", &problem.Input{
			Place: lineAt(text, firstInvalid(text)), Cause: "the text is not valid UTF-8",
			Remedy: `retype that line and save the file as UTF-8, or give a layer its real encoding, as in encoding = "windows-1252"`,
		}
	}
	return text, guessed, nil
}

func choose(data []byte, name string) (chosen encoding.Encoding, guessed string, err error) {
	if name != "" {
		if chosen, err = Lookup(name); err != nil {
			return nil, "", err
		}
	}
	for _, known := range byteOrderMarks {
		if bytes.HasPrefix(data, []byte(known.mark)) {
			return known.encoding, "", nil
		}
	}
	if wide := unmarkedUTF16(data); wide != nil {
		return wide, "", nil
	}
	switch {
	case chosen != nil:
		return chosen, "", nil
	case utf8.Valid(data) || mostlyUTF8(data):
		return unicode.UTF8, "", nil
	}
	page := likeliestCodePage(data)
	return page.charmap, page.name, nil
}

// unmarkedUTF16 relies on digits and separators, whose other byte is zero.
func unmarkedUTF16(data []byte) encoding.Encoding {
	sample := data[:min(len(data), 4096)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(sample)/8 && zeros[0] <= zeros[1]/16:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > len(sample)/8 && zeros[1] <= zeros[0]/16:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// mostlyUTF8 tells UTF-8 with a stray byte from a code page, whose letters seldom form valid sequences.
func mostlyUTF8(data []byte) bool {
	balance := 0
	for _, r := range string(data) {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance > 0
}

func firstInvalid(text string) int {
	for at, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[at:], "\ufffd") {
			return at
		}
	}
	return len(text)
}

func lineAt(text string, offset int) string {
	return fmt.Sprintf("line %d", 1+strings.Count(text[:offset], "\n"))
}
