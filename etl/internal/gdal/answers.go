package gdal

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"sync"
)

// maxAnswerBytes caps all that is remembered.
const maxAnswerBytes = 16 << 20

// answers is a cache that avoids starting a tool again: the layers of one grid ask many of the same questions about its system.
var answers = struct {
	sync.Mutex
	known map[[sha256.Size]byte]string
	// asking has a lock for each question, which several share, so that layers that ask at once start the tool once.
	asking [256]sync.Mutex
	bytes  int
}{known: map[[sha256.Size]byte]string{}}

// answer is output for a call that reads no file of the user's, so that the same input always gives the same.
func (c call) answer(ctx context.Context, input []byte) (string, error) {
	question := sha256.Sum256(fmt.Appendf(nil, "%s %q %s", c.program, c.args, input))
	answers.asking[question[0]].Lock()
	defer answers.asking[question[0]].Unlock()
	answers.Lock()
	text, known := answers.known[question]
	answers.Unlock()
	if known {
		return text, nil
	}
	c.stdin = bytes.NewReader(input)
	out, err := c.output(ctx)
	if text = string(out); err != nil || len(text) > maxAnswerBytes {
		return text, err
	}
	answers.Lock()
	defer answers.Unlock()
	if answers.bytes += len(text); answers.bytes > maxAnswerBytes {
		clear(answers.known)
		answers.bytes = len(text)
	}
	answers.known[question] = text
	return text, nil
}
