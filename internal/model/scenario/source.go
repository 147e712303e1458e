package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// source is what is known of the files and flags behind a scenario. A scenario built in code has none.
type source struct {
	label string
	// origins has each key and table that is stated, as in "plant_types[0].min".
	origins map[string]origin
	// warnings are those that reading the files gave.
	warnings []finding
}

// origin is where a key is stated: a line of a file, or a --set flag.
type origin struct {
	label string
	line  int
	// rank rises from the first base to the last flag.
	rank int
	// folder is where the paths that are stated here start.
	folder string
	// typed is a flag's value before it was read as TOML.
	typed string
}

func (o origin) finding(cause, remedy string) finding {
	input := &problem.Input{File: o.label, Cause: cause, Remedy: remedy}
	if o.line > 0 {
		input.Place = fmt.Sprintf("line %d", o.line)
	}
	return finding{o, input}
}

func (o origin) compare(other origin) int {
	return cmp.Or(cmp.Compare(o.rank, other.rank), cmp.Compare(o.line, other.line))
}

// seenFrom names the place in a message about another.
func (o origin) seenFrom(other origin) string {
	switch {
	case o.line == 0:
		return "in " + o.label
	case o.label != other.label:
		return fmt.Sprintf("on line %d of %s", o.line, o.label)
	}
	return fmt.Sprintf("on line %d", o.line)
}

func (s source) states(key string) bool {
	_, stated := s.origins[key]
	return stated
}

// origin falls back on the enclosing table, for a key that is missing.
func (s source) origin(key string) origin {
	for ; key != ""; key = enclosing(key) {
		if at, stated := s.origins[key]; stated {
			return at
		}
	}
	return origin{label: s.label}
}

func enclosing(key string) string { return key[:max(strings.LastIndexAny(key, ".["), 0)] }

// Attribute makes faults that were found after reading name the base or the flag that states their key. It returns err.
func (s *Scenario) Attribute(err error) error {
	for _, one := range problem.Split(err) {
		if fault, ok := errors.AsType[*problem.Input](one); ok {
			s.attribute(fault)
		}
	}
	return err
}

func (s *Scenario) attribute(fault *problem.Input) {
	top := origin{label: s.source.label}
	if at := s.source.origin(fault.Place); fault.File == s.File && at.label != top.label {
		fault.File = at.label
	}
	for section, layer := range s.Layers.sections {
		if at := s.source.origin(section + ".path"); fault.File == layer.Source() && fault.Place == layer.Key() && at.label != top.label {
			fault.Place += ", named " + at.seenFrom(top)
		}
	}
}
