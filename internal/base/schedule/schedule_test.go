package schedule

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func parse(t *testing.T, expression, zone string) Schedule {
	t.Helper()
	s, err := Parse(expression, zone)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestNext(t *testing.T) {
	const layout = "2006-01-02 15:04 -07"
	for _, c := range []struct {
		name, expression, after string
		want                    []string
	}{
		{"skipped time", "30 0 * * *", "2026-09-04 12:00 -04", []string{"2026-09-05 00:30 -04", "2026-09-06 01:00 -03", "2026-09-07 00:30 -03"}},
		{"skipped midnight on a set weekday", "0 0 * * 0", "2026-09-01 12:00 -04", []string{"2026-09-06 01:00 -03", "2026-09-13 00:00 -03"}},
		{"several skipped times", "0,30 0,1 * * *", "2026-09-05 12:00 -04", []string{"2026-09-06 01:00 -03", "2026-09-06 01:30 -03"}},
		{"repeated time", "30 23 * * *", "2026-04-04 12:00 -03", []string{"2026-04-04 23:30 -03", "2026-04-05 23:30 -04"}},
		{"from inside the repeat", "30 23 * * *", "2026-04-04 23:10 -04", []string{"2026-04-05 23:30 -04"}},
		{"midnight after the repeat", "@daily", "2026-04-04 12:00 -03", []string{"2026-04-05 00:00 -04", "2026-04-06 00:00 -04"}},
		{"hourly through the repeat", "30 * * * *", "2026-04-04 23:00 -03", []string{"2026-04-04 23:30 -03", "2026-04-04 23:30 -04", "2026-04-05 00:30 -04"}},
		{"hourly through the skip", "30 * * * *", "2026-09-05 23:00 -04", []string{"2026-09-05 23:30 -04", "2026-09-06 01:30 -03"}},
		{"interval", "@every 2h", "2026-09-05 23:00 -04", []string{"2026-09-06 02:00 -03"}},
		{"leap day", "0 3 29 2 *", "2026-01-01 00:00 -03", []string{"2028-02-29 03:00 -03", "2032-02-29 03:00 -03"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := parse(t, c.expression, "America/Santiago")
			at, err := time.Parse(layout, c.after)
			if err != nil {
				t.Fatal(err)
			}
			var got []string
			for range c.want {
				at = s.Next(at)
				got = append(got, at.Format(layout))
			}
			if !slices.Equal(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}

func TestNever(t *testing.T) {
	if due := parse(t, "0 0 30 2 *", "America/Santiago").Next(time.Now()); !due.IsZero() {
		t.Errorf("30 February is due on %v", due)
	}
}

func TestDailyRunsOnceOnEveryDay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, zone := range []string{"America/Santiago", "Europe/Madrid", "America/Havana", "Australia/Lord_Howe", "Africa/Cairo", "Asia/Kathmandu", "UTC"} {
		for _, hour := range []int{0, 1, 2, 3, 23} {
			// Zone files list changes until 2037 at most, and give a rule for the years after.
			for _, year := range []int{2026, 2039} {
				expression := fmt.Sprintf("%d %d * * *", random.IntN(60), hour)
				s := parse(t, expression, zone)
				at := time.Date(year, 1, 1, 0, 0, 0, 0, s.zone).Add(-time.Second)
				for day := range 3 * 365 {
					at = s.Next(at)
					if want := time.Date(year, 1, 1+day, 0, 0, 0, 0, time.UTC); at.Format(time.DateOnly) != want.Format(time.DateOnly) {
						t.Fatalf("%q in %s: due %v, want one on %v", expression, zone, at, want)
					}
				}
			}
		}
	}
}
