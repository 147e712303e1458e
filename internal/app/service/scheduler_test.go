package service

import (
	"log/slog"
	"sync"
	"testing"
	"time"
)

// schedulers returns those of several processes, each with its own copy of the file. No job is worked.
func (p place) schedulers(count int, expression string) []*scheduler {
	var all []*scheduler
	for range count {
		catalog, err := ReadCatalog([]string{p.scenario("strip", expression)})
		p.must(err)
		s, err := newService(p.pool, Config{Scenarios: catalog, Workers: 1, Logger: slog.New(slog.DiscardHandler)})
		p.must(err)
		all = append(all, &scheduler{service: s, nextRun: map[string]time.Time{}})
	}
	return all
}

// tick has them all look at once, as if it were now.
func (p place) tick(schedulers []*scheduler, now time.Time) {
	var looks sync.WaitGroup
	for _, s := range schedulers {
		looks.Go(func() {
			if err := s.enqueueIfDue(p.Context(), s.Scenarios.all()[0], now); err != nil {
				p.Error(err)
			}
		})
	}
	looks.Wait()
}

const (
	finishJobs = "update fuelshed.river_job set state = 'completed', finalized_at = now() where finalized_at is null"
	dueTimes   = "select string_agg(args ->> 'due', ' ' order by id) from fuelshed.river_job"
)

func noon(month time.Month, day int) time.Time {
	return time.Date(2026, month, day, 16, 0, 0, 0, time.UTC)
}

func TestEachNightOfAClockChangeGetsOneJob(t *testing.T) {
	p := newPlace(t)
	for _, c := range []struct {
		expression string
		from       time.Time
		want       string
	}{
		{"30 23 * * *", noon(time.April, 4), "2026-04-04T23:30:00-03:00 2026-04-05T23:30:00-04:00"},
		{"30 0 * * *", noon(time.September, 5), "2026-09-06T01:00:00-03:00 2026-09-07T00:30:00-03:00"},
	} {
		p.exec("delete from fuelshed.river_job; delete from fuelshed.schedules")
		schedulers := p.schedulers(3, c.expression)
		for now := c.from; now.Before(c.from.Add(48 * time.Hour)); now = now.Add(20 * time.Minute) {
			p.tick(schedulers, now)
			p.exec(finishJobs)
		}
		p.expect(c.want, dueTimes)
	}
}

func TestScenarioMayNameSundayAsSeven(t *testing.T) {
	p := newPlace(t)
	schedulers := p.schedulers(1, "0 2 * * 7")
	p.tick(schedulers, noon(time.June, 1))
	p.tick(schedulers, noon(time.June, 8))
	p.expect("2026-06-07", "select left(args ->> 'due', 10) from fuelshed.river_job")
}

func TestMissedTimesAreMadeUpOnce(t *testing.T) {
	p := newPlace(t)
	p.tick(p.schedulers(1, "0 2 * * *"), noon(time.June, 1))
	p.expect("NULL", dueTimes)
	restarted := p.schedulers(2, "0 2 * * *")
	for minutes := range 3 {
		p.tick(restarted, noon(time.June, 9).Add(time.Duration(minutes)*time.Minute))
		p.exec(finishJobs)
	}
	p.expect("2026-06-02T02:00:00-04:00", dueTimes)
}

func TestWaitingJobCoversLaterTimesButRunningOneDoesNot(t *testing.T) {
	p := newPlace(t)
	schedulers := p.schedulers(2, "0 2 * * *")
	for day := 1; day <= 3; day++ {
		p.tick(schedulers, noon(time.June, day))
	}
	p.exec("update fuelshed.river_job set state = 'running'")
	p.tick(schedulers, noon(time.June, 4))
	p.expect("2026-06-02T02:00:00-04:00", dueTimes)
	p.exec(finishJobs)
	p.tick(schedulers, noon(time.June, 4).Add(time.Minute))
	p.expect("2026-06-02T02:00:00-04:00 2026-06-04T02:00:00-04:00", dueTimes)
}
