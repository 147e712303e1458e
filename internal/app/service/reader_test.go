package service

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// wholeResult gives the plant's site, and whether every table speaks of that same run.
// The site is the one nearer to the forest, which ties the inputs to the results.
const wholeResult = `
select coalesce((select string_agg(site, ',') from SCHEMA.plants), 'none'), coalesce((
	select r.status = 'succeeded' and abs(r.npv - p.npv) < 0.01
		and p.run_id = (select run_id from SCHEMA.publication)
		and p.site = (select string_agg(site, ',') from SCHEMA.supply_areas)
		and abs(p.npv - (select npv from SCHEMA.report_portfolio)) < 0.01
		and abs(p.tonnes_per_year - (select sum(s.share * c.tonnes_per_year)
			from SCHEMA.supply_cells s join SCHEMA.cells c using (cell_id) where s.site = p.site)) < 0.01
	from SCHEMA.plants p join fuelshed.runs r using (run_id)), false)`

// reader polls a published scenario, as a dashboard would.
type reader struct {
	place
	stop  func()
	sites []string // in the order seen, without repeats
	torn  []string
}

func (p place) pollAsReader(scenario string) *reader {
	r := &reader{place: p}
	query := strings.ReplaceAll(wholeResult, "SCHEMA", scenario)
	look := func() {
		var site string
		var whole bool
		err := p.pool.QueryRow(context.Background(), query).Scan(&site, &whole)
		var refusal *pgconn.PgError
		switch {
		case errors.As(err, &refusal) && refusal.Severity == "ERROR", err == nil && !whole:
			r.torn = append(r.torn, fmt.Sprint(site, " ", err))
		case err == nil: // Any other error is the server's being down, which some tests arrange.
			r.sites = slices.Compact(append(r.sites, site))
		}
	}
	look()
	done := make(chan struct{})
	var polling sync.WaitGroup
	polling.Go(func() {
		for {
			select {
			case <-done:
				look()
				return
			case <-time.After(15 * time.Millisecond):
				look()
			}
		}
	})
	r.stop = sync.OnceFunc(func() { close(done); polling.Wait() })
	p.Cleanup(r.stop)
	return r
}

func (r *reader) expectWhole(sites ...string) {
	r.Helper()
	r.stop()
	if len(r.torn) > 0 {
		r.Errorf("the reader saw %d torn results, first: %s", len(r.torn), r.torn[0])
	}
	if !slices.Equal(r.sites, sites) {
		r.Errorf("the reader saw the plans %v, want %v", r.sites, sites)
	}
}
