package service

import (
	"context"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/base/process"
	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

// bouncer starts PgBouncer in front of the database, and returns the URL that goes through it.
func bouncer(t *testing.T, direct, mode string) string {
	p := place{T: t}
	target, err := pgx.ParseConfig(direct)
	p.must(err)
	free, err := net.Listen("tcp", "127.0.0.1:0")
	p.must(err)
	address := free.Addr().(*net.TCPAddr)
	p.must(free.Close())

	config := filepath.Join(t.TempDir(), "pgbouncer.ini")
	p.write(config+".users", fmt.Sprintf("%q %q\n", target.User, target.Password))
	// The reset after each transaction makes any reliance on a session fail at once.
	p.write(config, fmt.Sprintf(`[databases]
pooled = host=%s port=%d dbname=%s
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = scram-sha-256
auth_file = %s.users
pool_mode = %s
default_pool_size = 4
server_reset_query_always = 1
`, target.Host, target.Port, target.Database, address.Port, config, mode))
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		program = "/usr/sbin/pgbouncer"
	}
	args := []string{config}
	if os.Geteuid() == 0 {
		args = []string{"--user=nobody", config}
	}
	cmd := process.Command(t.Context(), program, args...)
	var log strings.Builder
	cmd.Stderr = &log
	p.must(cmd.Start())
	t.Cleanup(func() {
		if _ = cmd.Wait(); t.Failed() {
			t.Log(log.String())
		}
	})
	p.eventually("PgBouncer listens", func() bool {
		conn, err := net.Dial("tcp", address.String())
		return err == nil && conn.Close() == nil
	})
	pooled := url.URL{Scheme: "postgresql", User: url.UserPassword(target.User, target.Password), Host: address.String(), Path: "pooled"}
	return pooled.String()
}

func TestOrdinaryOwnerBehindPgBouncerWithAReader(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	adminURL, role, name := testdb.BareURL(t), testdb.UniqueName(), testdb.UniqueName()
	ownerURL, readerURL := testdb.As(t, adminURL, role), testdb.As(t, adminURL, database.ReaderRole(name))
	admin, err := pgx.Connect(t.Context(), adminURL)
	if err != nil {
		t.Fatal(err)
	}
	defer admin.Close(t.Context())
	_, err = admin.Exec(t.Context(), fmt.Sprintf("create extension postgis; grant create on database %s to %s; grant create on schema public to %[2]s", admin.Config().Database, role))
	if err != nil {
		t.Fatal(err)
	}

	p := placeAt(t, bouncer(t, ownerURL, "transaction"))
	server := p.serve(p.scenario(name, everySecond), p.scenario("other", everySecond), "--workers", "1")
	p.awaitPlant(name, "west")
	p.awaitPlant("other", "west")
	p.moveForest()
	p.awaitPlant(name, "east")
	server.terminate()
	p.expect("NULL", "select string_agg(error, '; ') from fuelshed.runs where error !~ 'interrupted|changed while'")

	reader, err := pgx.Connect(t.Context(), readerURL)
	p.must(err)
	defer reader.Close(t.Context())
	relations := testdb.Value[[]string](t, p.pool, "select array_agg(table_name::text) from information_schema.tables where table_schema = $1", name)
	for _, relation := range relations {
		if _, err := reader.Exec(t.Context(), "select * from "+name+"."+relation); err != nil {
			t.Errorf("the reader cannot read %s: %v", relation, err)
		}
	}
	for _, relation := range []string{"other.plants", "fuelshed.runs", "public.inventory"} {
		if _, err := reader.Exec(t.Context(), "select * from "+relation); err == nil {
			t.Errorf("the reader can read %s", relation)
		}
	}
}

func TestCancelledQueriesLeavePgBouncerUp(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.Open(t, bouncer(t, testdb.URL(t), "transaction"))
	var clients sync.WaitGroup
	for range 3 {
		clients.Go(func() {
			// Some end by themselves just as they are cancelled.
			for ms := 90; ms < 160; ms += 10 {
				ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
				_, _ = pool.Exec(ctx, "select pg_sleep($1 / 1000.0)", ms)
				cancel()
			}
		})
	}
	clients.Wait()
	testdb.Exec(t, pool, "select")
}

func TestStatementPoolingIsRefusedPlainly(t *testing.T) {
	testdb.SkipIfShort(t)
	p := newPlace(t)
	refused := p.prepare("serve", p.scenario("strip", leapDay)).with("FUELSHED_DATABASE_URL=" + bouncer(t, p.url, "statement"))
	if said := refused.start().expectExit(1).said(); !strings.Contains(said, "pool_mode") {
		t.Error(said)
	}
}
