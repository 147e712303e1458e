package service

import (
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

// receiver is the far end of a webhook.
type receiver struct {
	place
	url      string
	mutex    sync.Mutex
	events   []event
	refusals int // how many calls it has yet to turn away
}

func (p place) receiver(refusals int) *receiver {
	r := &receiver{place: p, refusals: refusals}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		var e event
		if r.refusals--; r.refusals >= 0 || json.NewDecoder(request.Body).Decode(&e) != nil {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		r.events = append(r.events, e)
	}))
	p.Cleanup(server.Close)
	r.url = server.URL + "/s3cret"
	return r
}

// awaitEvent waits for an event whose JSON has every part.
func (r *receiver) awaitEvent(parts ...string) {
	r.Helper()
	r.eventually("the webhook gets "+strings.Join(parts, " and "), func() bool {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		for _, e := range r.events {
			text, _ := json.Marshal(e)
			matches := true
			for _, part := range parts {
				matches = matches && strings.Contains(string(text), part)
			}
			if matches {
				return true
			}
		}
		return false
	})
}

func TestUpdatedInventoryGivesANewPlanOnSchedule(t *testing.T) {
	testdb.SkipIfShort(t)
	p := newPlace(t)
	hook := p.receiver(1)
	server := p.serve(p.scenario("strip", everySecond), "--webhook", hook.url)
	p.awaitPlant("strip", "west")
	reader := p.pollAsReader("strip")
	p.await("select exists (select from fuelshed.runs where status = 'skipped')")

	p.moveForest()
	p.awaitPlant("strip", "east")
	hook.awaitEvent("plan_changed", `"site":"east"`)
	hook.awaitEvent("plan_changed", `"site":"west"`) // the call that was turned away
	server.awaitPage("/healthz", http.StatusOK, "ok")
	server.awaitPage("/metrics", http.StatusOK, `(?s)last_run_failed\{scenario="strip"\} 0.*plan_npv\{scenario="strip"\} \d.*`+
		`runs_total\{scenario="strip",status="succeeded"\} 2.*webhook_failures_total 1`)

	p.exec("delete from public.inventory where id > 1")
	hook.awaitEvent(`"event":"failed"`, "max_tonnes_change")
	server.awaitPage("/metrics", http.StatusOK, `last_run_failed\{scenario="strip"\} 1`)
	server.terminate()
	reader.expectWhole("west", "east")
	p.expect("east", "select site from strip.plants")
	p.expect("0", "select count(*) from fuelshed.river_job where state <> 'cancelled' and errors::text like '%max_tonnes_change%'")
	p.expect("0", "select count(*) from fuelshed.river_job j where j::text like '%s3cret%'")
	if strings.Contains(server.said(), "s3cret") {
		t.Error("the log has the webhook's URL")
	}
}

func TestEditsTakeEffectWithNoRestart(t *testing.T) {
	testdb.SkipIfShort(t)
	p := newPlace(t)
	hook, path := p.receiver(0), p.scenario("strip", leapDay)
	server := p.serve(path, "--webhook", hook.url)
	server.awaitLog(`next run.*-02-29T03:00`)
	p.edit(path, leapDay, everySecond)
	p.awaitPlant("strip", "west")

	p.edit(path, "radius_km", "radius_kn")
	hook.awaitEvent(`"event":"failed"`, `"run_id"`, "radius_kn")
	p.await("select exists (select from fuelshed.runs where status = 'failed' and error like '%radius_kn%')")
	server.awaitPage("/metrics", http.StatusOK, `scenario_valid\{scenario="strip"\} 0`)

	p.edit(path, "radius_kn = 8", "radius_km = 1.2")
	hook.awaitEvent(`"event":"infeasible"`)
	p.expect("west", "select site from strip.plants")

	p.edit(path, `"strip"`, `"renamed"`)
	p.edit(path, "radius_km = 1.2", "radius_km = 8")
	p.awaitPlant("renamed", "west")
	server.awaitPage("/metrics", http.StatusOK, `gauge\nfuelshed_next_run_timestamp_seconds\{scenario="renamed"\} \S+\n#`)
	server.terminate()
	p.expect("1", "select max(attempt) from fuelshed.river_job where kind = 'run'")
}

func TestTwoProcessesRunEachJobOnce(t *testing.T) {
	testdb.SkipIfShort(t)
	p := newPlace(t)
	paths := []string{p.scenario("shared", everySecond), p.scenario("own", everySecond), p.scenario("shared", everySecond)}
	both, one := p.serve(paths[0], paths[1], "--workers", "1"), p.serve(paths[2])
	p.await("select count(*) filter (where scenario = 'shared') >= 5 and bool_or(scenario = 'own') from fuelshed.runs where status = 'skipped'")
	one.awaitLog(`run started" scenario=shared`)

	// With the schedules taken away first, the stops interrupt nothing.
	for _, path := range paths {
		p.edit(path, everySecond, "")
	}
	both.awaitLog("(?s)paused.*paused")
	one.awaitLog("paused")
	p.await("select bool_and(state = 'completed') from fuelshed.river_job")
	both.terminate()
	one.terminate()
	p.expect("0", "select count(*) from fuelshed.runs where status not in ('succeeded', 'skipped')")
	p.expect("2", "select count(*) from fuelshed.runs where status = 'succeeded'")
	p.expect("true", `select count(*) = (select count(*) from fuelshed.runs)
		and count(*) = count(distinct args) and max(attempt) = 1 from fuelshed.river_job`)
	if strings.Contains(one.said(), "scenario=own") {
		t.Error("a process took a job whose scenario it lacks")
	}
}

func TestLongOutageIsToldOnce(t *testing.T) {
	p := newPlace(t)
	hook, s := p.receiver(0), p.schedulers(1, leapDay)[0]
	s.Webhook = &Webhook{url: hook.url}
	for _, step := range []struct {
		away time.Duration
		told int
	}{{time.Minute, 0}, {6 * time.Minute, 1}, {time.Hour, 1}} {
		s.lastRound.Store(time.Now().Add(-step.away).UnixNano())
		s.lastAlarm = time.Time{}
		s.noteOutcome(t.Context(), errors.New("connection refused"))
		if len(hook.events) != step.told {
			t.Errorf("after %v the webhook had %v", step.away, hook.events)
		}
	}
}

func TestRunThatKillsItsProcessEveryTimeIsTold(t *testing.T) {
	testdb.SkipIfShort(t)
	p := newPlace(t)
	p.oneRunDue()
	p.tick(p.schedulers(1, leapDay), time.Now())
	p.exec("update fuelshed.river_job set state = 'running', attempt = max_attempts, attempted_at = now() - interval '1 minute'")
	hook := p.receiver(0)
	p.serve(p.scenario("strip", leapDay), "--webhook", hook.url)
	hook.awaitEvent(`"event":"failed"`, `"scenario":"strip"`, "died")
}

func TestServeRefusesWhatItCannotServe(t *testing.T) {
	testdb.SkipIfShort(t)
	p := newPlace(t)
	path := p.scenario("strip", leapDay)
	for want, args := range map[string][]string{
		"schedule: is missing": {p.scenario("strip", "")},
		"a name of its own":    {path, p.scenario("strip", leapDay)},
		"absent.toml":          {path, "absent.toml"},
		"not a web address":    {path, "--webhook", "s3cret"},
		"--workers":            {path, "--workers", "0"},
		"--listen":             {path, "--listen", "9747"},
		"--log-format":         {path, "--log-format", "xml"},
	} {
		if said := p.serve(args...).expectExit(2).said(); !strings.Contains(said, want) || strings.Contains(said, "s3cret") {
			t.Errorf("%v: %s", args, said)
		}
	}
}
