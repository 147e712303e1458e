// Package schedule says when a cron expression is due, across changes of the clocks.
package schedule

import (
	"time"
	_ "time/tzdata" // for machines and images that have no zone files

	"github.com/robfig/cron/v3"
)

const everyHour = 1<<24 - 1

// Schedule is a cron expression in a time zone.
type Schedule struct {
	parsed cron.Schedule
	zone   *time.Location
}

// Parse reads a five-field expression, or a descriptor such as "@daily" or "@every 6h", and an IANA zone.
func Parse(expression, timezone string) (Schedule, error) {
	parsed, err := cron.ParseStandard(sundayAsZero(expression))
	if err != nil {
		return Schedule{}, err
	}
	zone, err := time.LoadLocation(timezone)
	return Schedule{parsed: parsed, zone: zone}, err
}

// Next returns the first time due after the one given, or zero if there is none.
//
// A time that the clocks skip is due at the moment they jump, and one that they repeat is due the first time only.
// An expression that runs in every hour simply follows the clock, so its runs stay evenly spaced.
func (s Schedule) Next(after time.Time) time.Time {
	spec, isSpec := s.parsed.(*cron.SpecSchedule)
	if !isSpec {
		return s.parsed.Next(after).In(s.zone)
	}
	atSetHours := spec.Hour&everyHour != everyHour

	// The library is only ever asked about a fixed offset: one stretch between clock changes at a time.
	for stretch := after.In(s.zone); ; {
		start, end := stretch.ZoneBounds()
		if repeated := -jumpAt(start); atSetHours && repeated > 0 && after.Before(start.Add(repeated)) {
			after = start.Add(repeated - time.Second)
		}
		fixed := *spec
		fixed.Location = time.FixedZone(stretch.Zone())
		due := fixed.Next(after)
		switch {
		case due.IsZero():
			return due
		case end.IsZero() || due.Before(end):
			return due.In(s.zone)
		case atSetHours && due.Before(end.Add(jumpAt(end))):
			return end
		}
		if !end.After(stretch) {
			// ZoneBounds ends a leap year a day early where it works from a zone's rule.
			end = stretch.Add(time.Hour).Truncate(time.Hour)
			if due.Before(end) {
				return due.In(s.zone)
			}
		}
		stretch, after = end, end.Add(-time.Second)
	}
}

// jumpAt is how far the clocks go forward at t.
func jumpAt(t time.Time) time.Duration {
	_, before := t.Add(-time.Second).Zone()
	_, after := t.Zone()
	return time.Duration(after-before) * time.Second
}
