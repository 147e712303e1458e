package service

import (
	"context"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/db/cluster"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

// stored sums up what a killed run must leave as it was.
const stored = `select concat_ws(' ',
	(select string_agg(layer_id || fingerprint, ',' order by layer_id) from fuelshed.layers),
	(select count(*) from fuelshed.layer_cells), (select count(*) from fuelshed.layer_features),
	(select count(*) from fuelshed.layer_wood), (select count(*) from fuelshed.layer_places), (select sum(layer_id) from fuelshed.layer_uses),
	(select count(*) from fuelshed.run_plants), (select count(*) from pg_class), (select run_id from strip.publication))`

// awaitDisconnected waits for the server to notice that the killed client is gone.
func (p place) awaitDisconnected() {
	p.Helper()
	p.await("select not exists (select from pg_stat_activity where datname = current_database() and application_name = 'doomed')")
}

func (p place) awaitReaped() {
	p.Helper()
	p.awaitDisconnected()
	p.eventually("no run is left running", func() bool {
		p.must(pipeline.Reap(p.Context(), p.pool))
		return testdb.Value[bool](p, p.pool, "select not exists (select from fuelshed.runs where status = 'running')")
	})
}

// scratchData lists what is in the scratch folders, apart from their locks.
func scratchData(tempDir string) []string {
	files, _ := filepath.Glob(filepath.Join(tempDir, "*", "[^.]*"))
	return files
}

var stageOrStep = regexp.MustCompile(`^(\S| +\d+/\d+ )`)

func TestKillAtEveryStage(t *testing.T) {
	testdb.SkipIfShort(t)
	p := newPlace(t)
	path, scratch := p.scenario("strip", leapDay), t.TempDir()
	// A constraint and hauls by road bring in every step.
	p.exec("create table public.roads as select 'SRID=32718;LINESTRING(700000 5702400, 730000 5702400)'::geometry as geom")
	p.edit(path, "[supply]", "[layers.roads]\ntable = 'public.roads'\n"+
		"[[layers.constraints]]\nname = 'verge'\ntable = 'public.roads'\nbuffer_m = 5\nforbids = ['harvest']\n[supply]\ndistance = 'road'")
	run := func() *program { return p.prepare("run", path).with("TMPDIR="+scratch, "PGAPPNAME=doomed") }
	run().start().expectExit(0)
	p.exec("create view public.mine as select site from strip.plants")
	p.moveForest()
	release, reader := p.holdCommits(), p.pollAsReader("strip")
	p.awaitReaped()
	before := testdb.Value[string](p, p.pool, stored)

	// The first victim gets as far as its COMMIT, and so shows the stages and steps to kill the others at.
	first := run().start()
	p.await(commitIsHeld)
	first.kill()
	p.awaitReaped()
	kills := 1
	for i, line := range strings.Split(first.said(), "\n") {
		if !stageOrStep.MatchString(line) {
			continue
		}
		victim := run()
		victim.killAtLine = i + 1
		victim.start()
		// Progress is thinned by time, so this victim may have fewer lines.
		p.eventually("the run is killed", func() bool { return victim.hasExited() || testdb.Value[bool](p, p.pool, commitIsHeld) })
		victim.kill()
		victim.expectExit(-1)
		p.awaitReaped()
		p.expect(before, stored)
		kills++
	}
	if kills < 15 {
		t.Fatalf("only %d points to kill at", kills)
	}
	p.expect("1", "select count(*) from fuelshed.runs where status <> 'failed'")
	p.expect(strconv.Itoa(kills), "select count(*) from fuelshed.runs where status = 'failed' and error <> '' and finished_at is not null")

	release()
	run().start().expectExit(0)
	reader.expectWhole("west", "east")
	p.expect("east", "select site from public.mine")
	if left := scratchData(scratch); len(left) > 0 {
		t.Errorf("scratch is left: %v", left)
	}
}

func TestKillLeavesNoSolverAndItsScratchIsSwept(t *testing.T) {
	testdb.SkipIfShort(t)
	p := newPlace(t)
	path, scratch, tools := p.scenario("strip", leapDay), t.TempDir(), t.TempDir()
	pidFile := filepath.Join(tools, "pid")
	p.write(filepath.Join(tools, "cbc"), "#!/bin/sh\necho $$ > \"$PID_FILE\"\nexec sleep 200\n")
	victim := p.prepare("run", path, "--method", "milp", "--engine", "cbc").
		with("TMPDIR="+scratch, "PID_FILE="+pidFile, "PATH="+tools+":"+os.Getenv("PATH")).start()
	var pid int
	p.eventually("the solver starts", func() bool {
		text, _ := os.ReadFile(pidFile)
		pid, _ = strconv.Atoi(strings.TrimSpace(string(text)))
		return pid > 0
	})
	victim.kill()
	if runtime.GOOS != "linux" { // which alone can tie a child's life to its parent's
		p.must(syscall.Kill(pid, syscall.SIGKILL))
	}
	p.eventually("the solver dies", func() bool {
		command, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/cmdline")
		return len(command) == 0
	})
	if len(scratchData(scratch)) == 0 {
		t.Fatal("the solver had no scratch to sweep")
	}
	p.prepare("run", path).with("TMPDIR=" + scratch).start().expectExit(0)
	if left := scratchData(scratch); len(left) > 0 {
		t.Errorf("scratch is left: %v", left)
	}
}

// oneRunDue backdates the scenario, so that its rare schedule has exactly one run to make up.
func (p place) oneRunDue() {
	p.exec("insert into fuelshed.schedules values ('strip', now() - interval '10 years')")
}

const runHistory = "select string_agg(status, ' ' order by run_id) from fuelshed.runs"

func TestJobOutlivesAStopAndAKill(t *testing.T) {
	testdb.SkipIfShort(t)
	p := newPlace(t)
	path, release := p.scenario("strip", leapDay), p.holdCommits()
	p.oneRunDue()
	stopped := p.serve(path)
	p.await(commitIsHeld)
	stopped.terminate()
	p.expect("failed", runHistory)
	p.expect("available 0", "select state || ' ' || attempt from fuelshed.river_job")

	killed := p.prepare("serve", path).with("PGAPPNAME=doomed").start()
	p.await("select count(*) = 2 from fuelshed.runs")
	p.await(commitIsHeld)
	killed.kill()
	p.awaitDisconnected()
	// As if its silence had lasted already.
	p.exec("update fuelshed.river_job set attempted_at = attempted_at - interval '1 minute', metadata = metadata - 'seen_at'")
	heir := p.serve(p.scenario("strip", leapDay))
	p.await("select (" + runHistory + ") like 'failed failed%'")
	release()
	p.await("select state = 'completed' and attempt = 2 from fuelshed.river_job")
	heir.terminate()
	p.expect("failed failed succeeded", runHistory)
}

func TestServerRestartsMidRun(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	own := cluster.Cluster{Home: t.TempDir()}
	url, err := own.Start(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = own.Stop(context.Background()) })
	p := placeAt(t, url)
	path := p.scenario("strip", leapDay)
	p.prepare("run", path).start().expectExit(0)
	reader := p.pollAsReader("strip")
	p.moveForest()
	p.oneRunDue()
	release := p.holdCommits()
	server := p.prepare("serve", path).with("FUELSHED_DATABASE_URL=", "FUELSHED_HOME="+own.Home).start()
	p.await(commitIsHeld)

	pidText, err := os.ReadFile(filepath.Join(own.Home, "server.lock"))
	p.must(err)
	pid, err := strconv.Atoi(string(pidText))
	p.must(err)
	p.must(syscall.Kill(pid, syscall.SIGKILL))
	server.awaitLog("run failed.*will_retry=true")
	release()
	server.awaitLog("had crashed.*started_again=true")
	p.awaitPlant("strip", "east")
	p.await("select (" + runHistory + ") ~ '^succeeded (failed )+succeeded$'")
	reader.expectWhole("west", "east")

	_, err = own.Stop(t.Context())
	p.must(err)
	server.awaitPage("/healthz", http.StatusServiceUnavailable, "database")
	server.awaitPage("/metrics", http.StatusOK, "fuelshed_database_up 0")
	server.terminate()
}
