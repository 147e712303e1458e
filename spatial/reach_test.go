package spatial_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/spatial"
)

func withSites(radiusKM float64) string {
	return forest + fmt.Sprintf("[layers.candidates]\npath = 's'\n[supply]\nradius_km = %g\n", radiusKM)
}

func TestReachIncludesItsBound(t *testing.T) {
	t.Parallel()
	p := newPlace(t, testdb.New(t), 21, 11, withSites(5))
	p.raster("biomass", "", everywhere(2)).
		vector("candidates", []feature{{wkt: "POINT(5.5 5.5)", name: "A"}, {wkt: "POINT(15.5 5.5)", name: "B"}}).build()

	// 81 lattice points lie within 5 of the origin, and the two discs touch in one.
	p.wantRows("A 81 1 162 | B 81 1 162", "select concat_ws(' ', site, reach_cells, contested_cells, reach_tonnes_per_year) from candidates order by site")
	p.wantNumber(float64(p.at(10, 5)), "select cell_id from reach where site = 'A' and contested")
	p.wantRows("2 2 1", "select concat_ws(' ', min_sites, max_sites, ST_Area(geom) / 1e6) from supply_overlaps")
}

const pairTable = `select site, c.cell_id, count(*) over (partition by c.cell_id) > 1 as contested
	from candidates s join cells c on ST_DWithin(s.geom, ST_Centroid(c.geom), $1::float8) where harvestable_tonnes_per_year > 0`

func TestSetsEqualAPairTable(t *testing.T) {
	testdb.SkipIfShort(t)
	t.Parallel()
	pool := testdb.New(t)
	for seed := range uint64(8) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 2))
			columns, rows, radiusKM := 3+random.IntN(25), 3+random.IntN(25), 0.3+random.Float64()*float64(2*seed)
			var sites []string
			for range 1 + random.IntN(12) {
				sites = append(sites, fmt.Sprintf("POINT(%g %g)", random.Float64()*float64(columns), random.Float64()*float64(rows)))
			}
			p := newPlace(t, pool, columns, rows, withSites(radiusKM))
			p.raster("biomass", "", func(_, _ float64) float64 { return max(random.NormFloat64()+0.5, 0) }).vector("candidates", shapes(sites...)).build()

			p.wantNumber(0, "select count(*) from ((table reach except all "+pairTable+") union all ("+pairTable+" except all table reach)) as odd", radiusKM*1000)
			p.wantNumber(0, `select count(*) from cells c
				cross join lateral (select count(*) as sites from candidates s where ST_DWithin(s.geom, ST_Centroid(c.geom), $1::float8)) as reach
				left join supply_overlaps o on ST_Contains(o.geom, ST_Centroid(c.geom))
				where sites not between coalesce(min_sites, 0) and coalesce(max_sites, 1)`, radiusKM*1000)
			geography, err := spatial.ReadStudy(t.Context(), p.tx)
			must(t, err)
			for _, site := range geography.Sites {
				var tonnes float64
				for _, j := range site.Cells {
					cell := geography.Cells[j]
					tonnes += cell.Fuel.TonnesPerYear
					if math.Hypot(cell.X-site.X, cell.Y-site.Y) > radiusKM*1000 {
						t.Errorf("%s was streamed with cell %d, out of its reach", site.Name, cell.ID)
					}
				}
				p.wantNumber(tonnes, "select reach_tonnes_per_year from candidates where site = $1 and reach_cells = $2", site.Name, len(site.Cells))
			}
		})
	}
}
