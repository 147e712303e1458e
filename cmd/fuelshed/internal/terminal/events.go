package terminal

import (
	"encoding/json"
	"fmt"
)

// event is a line of --json-progress.
type event struct {
	Kind  string `json:"event"`
	Text  string `json:"text"`
	Done  int    `json:"done,omitempty"`
	Total int    `json:"total,omitempty"`
}

// UseJSON makes every later line a JSON object. Call it before any work starts.
func (t *Terminal) UseJSON() { t.screen, t.asJSON = nil, true }

// write prints the event for a program, or the line for a person.
func (t *Terminal) write(e event, line string) {
	if t.asJSON {
		_ = json.NewEncoder(t.out).Encode(e)
	} else {
		fmt.Fprintln(t.out, line)
	}
}
