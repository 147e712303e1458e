package scenario

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

type finding struct {
	at    origin
	fault error
}

// findings gathers the faults of a scenario, at most one for each key.
type findings struct {
	source
	list []finding
	// settled holds keys whose fault has been reported, so that its consequences are not reported too.
	settled map[string]bool
}

// add records a fault. Its message is the key followed by the predicate, as in "grid.crs is missing".
func (f *findings) add(key, predicate, remedy string) {
	f.addCause(key, display(key)+" "+predicate, remedy)
}

func (f *findings) addCause(key, cause, remedy string) {
	if f.isSettled(key) {
		return
	}
	f.settle(key)
	f.addAt(f.origin(key), cause, remedy)
}

func (f *findings) addAt(at origin, cause, remedy string) {
	f.list = append(f.list, at.finding(cause, remedy))
}

func (f *findings) settle(key string) {
	if f.settled == nil {
		f.settled = map[string]bool{}
	}
	f.settled[key] = true
}

func (f *findings) isSettled(key string) bool {
	for ; key != ""; key = enclosing(key) {
		if f.settled[key] {
			return true
		}
	}
	return false
}

// touches reports whether a fault lies in the table or beneath it.
func (f *findings) touches(table string) bool {
	for key := range f.settled {
		if strings.HasPrefix(key, table+".") {
			return true
		}
	}
	return f.isSettled(table)
}

func (f *findings) inFileOrder() []error {
	slices.SortStableFunc(f.list, func(a, b finding) int { return a.at.compare(b.at) })
	inputs := make([]error, len(f.list))
	for i, found := range f.list {
		inputs[i] = found.fault
	}
	return inputs
}

func (f *findings) err() error { return errors.Join(f.inFileOrder()...) }

func (f *findings) missing(key, remedy string) { f.add(key, "is missing", remedy) }

func (f *findings) wrong(key string, value float64, remedy string) {
	f.add(key, "is "+number(value), remedy)
}

// The comparisons below are written so that NaN fails them.

func (f *findings) within(key string, value, low, high float64) {
	if inRange := value >= low && value <= high; !inRange {
		f.wrong(key, value, fmt.Sprintf("it must be from %s to %s", number(low), number(high)))
	}
}

func (f *findings) notNegative(key string, value float64) {
	if inRange := value >= 0; !inRange {
		f.wrong(key, value, "it must be 0 or more")
	}
}

func (f *findings) positive(key string, value float64) {
	if inRange := value > 0; !inRange {
		f.wrong(key, value, "it must be above 0")
	}
}

// share accepts 0 to 1, and gives a hint for what looks like a percentage.
func (f *findings) share(key string, value float64) {
	if value > 1 && value <= 100 {
		f.percentage(key, value)
	}
	f.within(key, value, 0, 1)
}

// rate is a share that must be below 1.
func (f *findings) rate(key string, value float64) {
	if value == 1 {
		f.percentage(key, value)
	}
	f.share(key, value)
}

func (f *findings) percentage(key string, value float64) {
	f.wrong(key, value, fmt.Sprintf("it is a fraction, so write %s for %s%%", number(value/100), number(value)))
}

// oneOf checks a choice, and gives it the letter case that the program expects.
func (f *findings) oneOf(key string, value *string, choices ...string) {
	for _, choice := range choices {
		if strings.EqualFold(strings.TrimSpace(*value), choice) {
			*value = choice
			return
		}
	}
	f.add(key, fmt.Sprintf("is %q", *value), "use "+alternatives(choices))
}

func alternatives(choices []string) string {
	quoted := make([]string, len(choices))
	for i, choice := range choices {
		quoted[i] = strconv.Quote(choice)
	}
	last := len(quoted) - 1
	if last == 0 {
		return quoted[0]
	}
	return strings.Join(quoted[:last], ", ") + " or " + quoted[last]
}

func number(value float64) string {
	if size := math.Abs(value); size != 0 && size < 1e-6 {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', 12, 64)
}

var listIndex = regexp.MustCompile(`\[\d+\]`)

// display drops list indexes from a key, as the line already tells the entries apart.
func display(key string) string { return listIndex.ReplaceAllString(key, "") }

func join(table, key string) string {
	if table == "" {
		return key
	}
	return table + "." + key
}

func entry(list string, index int) string { return fmt.Sprintf("%s[%d]", list, index) }
