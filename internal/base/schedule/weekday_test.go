package schedule

import (
	"testing"
	"time"
)

func TestWeekdaySevenIsSunday(t *testing.T) {
	monday := time.Date(2026, time.June, 1, 0, 0, 0, 0, time.UTC)
	for field, want := range map[string]string{
		"7": "Sun", "0,7": "Sun", "7-7": "Sun", "3,7": "WedSun", "5-7": "FriSatSun", "SAT-7": "SatSun",
		"1-7/2": "MonWedFriSun", "2-7/2": "TueThuSat", "0-7": "MonTueWedThuFriSatSun", "*/7": "Sun", "1-2": "MonTue",
	} {
		s, got := parse(t, "7 7 * * "+field, "UTC"), ""
		for at := s.Next(monday); at.Before(monday.AddDate(0, 0, 7)); at = s.Next(at) {
			got += at.Format("Mon")
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", field, got, want)
		}
	}
	for _, field := range []string{"8", "17", "8-7", "x-7", "1-7/0", "7-1"} {
		if _, err := Parse("0 0 * * "+field, "UTC"); err == nil {
			t.Errorf("%s was accepted", field)
		}
	}
}
