package spatial_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

// BenchmarkReach builds J_i and Γ_i for a million cells, 5,000 sites and 40 km, as runs and as a row for each pair.
func BenchmarkReach(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 6))
	var sites []string
	for range 5000 {
		sites = append(sites, fmt.Sprintf("POINT(%g %g)", 1000*random.Float64(), 1000*random.Float64()))
	}
	p := newPlace(b, testdb.New(b), 1000, 1000, withSites(40))
	p.raster("biomass", "", func(x, y float64) float64 { return max(math.Sin(x/5+y/17)+math.Sin(y/7-x/23)+0.9, 0) }).
		vector("candidates", shapes(sites...)).build()
	exec := func(statements string) {
		_, err := p.tx.Exec(b.Context(), statements)
		must(b, err)
	}

	b.Run("runs", func(b *testing.B) {
		for b.Loop() {
			exec("drop table fuel_rows")
			for _, query := range []string{"reach/forget", "reach/fuel_rows", "reach/new_sites", "reach/discs", "reach/claims", "reach/sets"} {
				must(b, script.Exec(b.Context(), p.tx, query, script.Args{"radius_m": 40_000, "every": 1}))
			}
		}
	})
	// The pair table is given its indexed centres for nothing.
	exec(`create temp table centres as select cell_id, ST_Centroid(geom) as geom from cells where harvestable_tonnes_per_year > 0;
		create index on centres using gist (geom); analyze centres`)
	b.Run("pairs", func(b *testing.B) {
		for b.Loop() {
			exec(`drop table if exists pairs, shared;
				create temp table pairs as select s.fid, c.cell_id from candidates s join centres c on ST_DWithin(s.geom, c.geom, 40000);
				create temp table shared as select * from pairs where cell_id in (select cell_id from pairs group by cell_id having count(*) > 1)`)
		}
		p.wantNumber(0, "select (select count(*) from pairs) - sum(reach_cells) from candidates")
		p.wantNumber(0, "select (select count(*) from shared) - sum(contested_cells) from candidates")
	})
}
