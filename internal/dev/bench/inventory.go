package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/cluster"
	"github.com/fuelshed/fuelshed/internal/db/database"
)

// cost is what some commands took. The peak is that of the largest process, without the database server.
type cost struct{ seconds, peakMB float64 }

func execute(ctx context.Context, dir string, env []string, command ...string) (cost, error) {
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	began := time.Now()
	if output, err := cmd.CombinedOutput(); err != nil {
		return cost{}, fmt.Errorf("%s: %w\n%s", command[0], err, output)
	}
	return cost{time.Since(began).Seconds(), peakMB(cmd.ProcessState)}, nil
}

// work is a row of the table: some commands that are timed, after some that are not.
type work struct {
	name          string
	before, timed [][]string
}

// inventory times whole runs on a synthetic country, beside a plain copy of its vector layers into the same database.
func (b bench) inventory(ctx context.Context) (table, error) {
	t := table{
		head: []string{"Work", "Time", "Copies", "Memory"},
		note: fmt.Sprintf("The country is %d km a side. The last column is the peak of the program or one of its GDAL tools.", b.sideKM),
	}
	dir, err := os.MkdirTemp("", "fuelshed-bench-")
	if err != nil {
		return t, err
	}
	defer os.RemoveAll(dir)
	program := filepath.Join(dir, "fuelshed")
	if _, err := execute(ctx, "", nil, "go", "build", "-o", program, "github.com/fuelshed/fuelshed/cmd/fuelshed"); err != nil {
		return t, err
	}
	run := func(options ...string) [][]string {
		return [][]string{append([]string{program, "run", "scenario.toml"}, options...)}
	}
	copying := work{name: "Copy the vector layers with `ogr2ogr`"}
	for _, layer := range []string{"stands", "roads", "power", "streams", "reserves", "towns"} {
		copying.timed = append(copying.timed, []string{"ogr2ogr", "-f", "PostgreSQL", "PG:", layer + ".gpkg"})
	}
	thinning := [][]string{{"ogrinfo", "stands.gpkg", "-sql", "update stands set value = 0.8 * value where fid % 100 = 0"}}
	works := []work{
		copying,
		{name: "First run", timed: run()},
		{name: "1% of the stands changed", before: thinning, timed: run("--if-changed")},
		{name: "The heat price changed", timed: run("--set", "finance.heat_per_mwh=35")},
		{name: "A second scenario on the same layers", timed: run("--set", "name=second", "--set", "finance.electricity_per_mwh=120")},
		{name: "First run on ten times the area", timed: run()},
	}
	last := len(works) - 1
	costs, err := inCountry(ctx, dir, b.sideKM, works[:last])
	if err != nil {
		return t, err
	}
	large, err := inCountry(ctx, dir, int(float64(b.sideKM)*math.Sqrt(10)), works[last:])
	for i, c := range append(costs, large...) {
		t.rows = append(t.rows, []string{works[i].name, fmt.Sprintf("%.1f s", c.seconds), fmt.Sprintf("%.1f", c.seconds/costs[0].seconds), figure.Whole(c.peakMB) + " MB"})
	}
	return t, err
}

// inCountry does works in turn, on a new country and in a new database.
func inCountry(ctx context.Context, parent string, sideKM int, works []work) (costs []cost, err error) {
	dir, err := os.MkdirTemp(parent, "country")
	if err != nil {
		return nil, err
	}
	progress("a country of %d km", sideKM)
	if err := writeCountry(ctx, dir, sideKM); err != nil {
		return nil, err
	}
	server := cluster.Cluster{Home: filepath.Join(dir, "home")}
	env, err := startDatabase(ctx, server)
	defer func() { _, _ = server.Stop(context.WithoutCancel(ctx)) }()
	if err != nil {
		return nil, err
	}
	for _, w := range works {
		progress("%s", w.name)
		var total cost
		for i, command := range append(w.before, w.timed...) {
			one, err := execute(ctx, dir, env, command...)
			if err != nil {
				return nil, err
			}
			if i >= len(w.before) {
				total = cost{total.seconds + one.seconds, max(total.peakMB, one.peakMB)}
			}
		}
		costs = append(costs, total)
	}
	return costs, nil
}

// startDatabase gives the environment in which both the program and GDAL reach a migrated database.
func startDatabase(ctx context.Context, server cluster.Cluster) ([]string, error) {
	url, err := server.Start(ctx)
	if err != nil {
		return nil, err
	}
	pool, err := database.Open(ctx, url)
	if err != nil {
		return nil, err
	}
	defer pool.Close()
	c := pool.Config().ConnConfig
	return []string{
		"FUELSHED_DATABASE_URL=" + url,
		"PGHOST=" + c.Host, fmt.Sprint("PGPORT=", c.Port), "PGDATABASE=" + c.Database, "PGUSER=" + c.User, "PGPASSWORD=" + c.Password,
	}, nil
}
