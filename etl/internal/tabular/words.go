package tabular

import (
	"bufio"
	"context"
	"errors"
	"io"
)

// eachWord streams the words of a text from its start, each with its line. A word lasts only as long as its call.
func (o origin) eachWord(ctx context.Context, text io.ReadSeeker, each func(word []byte, line int) error) error {
	if _, err := text.Seek(0, io.SeekStart); err != nil {
		return err
	}
	line, previous := 1, byte(0)
	words := bufio.NewScanner(text)
	words.Split(func(data []byte, atEnd bool) (int, []byte, error) {
		start := 0
		for ; start < len(data) && isBlank(data[start]); start++ {
			if data[start] == '\r' || data[start] == '\n' && previous != '\r' {
				line++
			}
			previous = data[start]
		}
		end := start
		for end < len(data) && !isBlank(data[end]) {
			end++
		}
		if end == start || end == len(data) && !atEnd {
			return start, nil, ctx.Err()
		}
		previous = 0
		return end, data[start:end], nil
	})
	for words.Scan() {
		if err := each(words.Bytes(), line); err != nil {
			return err
		}
	}
	if errors.Is(words.Err(), bufio.ErrTooLong) {
		return o.fault(line, "there are no spaces between its values", "export it again")
	}
	return words.Err()
}

// isBlank includes DOS's end-of-file character.
func isBlank(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' || b == 0x1a }

// isPlain is a quick test for the commonest numbers: digits, with at most a minus and a point.
func isPlain(word []byte) (plain, hasPoint bool) {
	for i, b := range word {
		switch {
		case isDigit(b):
			plain = true
		case b == '.' && !hasPoint:
			hasPoint = true
		case b != '-' || i > 0:
			return false, false
		}
	}
	return plain, hasPoint
}
