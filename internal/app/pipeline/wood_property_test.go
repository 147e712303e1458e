package pipeline_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

// blobs are random polygons in the valley, some with a hole, that overlap one another.
func blobs(random *rand.Rand, count int, radiusKM float64) (wkts []string) {
	for range count {
		x, y, radius := 3+14*random.Float64(), 3+4*random.Float64(), radiusKM*(0.2+random.Float64())
		ring := func(radius float64) string {
			var xy []float64
			for i, corners := 0, 6+random.IntN(60); i < corners; i++ {
				sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
				reach := radius * (0.6 + 0.4*random.Float64())
				xy = append(xy, x+reach*cos, y+reach*sin)
			}
			return ringKM(append(xy, xy[:2]...)...)
		}
		rings := []string{ring(radius), ring(radius / 3)}
		wkts = append(wkts, "POLYGON("+strings.Join(rings[:1+random.IntN(2)], ",")+")")
	}
	return wkts
}

func valued(wkts []string, value func() float64) (rows []string) {
	for _, wkt := range wkts {
		rows = append(rows, fmt.Sprint(wkt, ";", value()))
	}
	return rows
}

func (v valley) addRandomConstraints(random *rand.Rand) {
	v.shapes("parks.csv", valued(blobs(random, 8, 1.5), random.Float64)...)
	var streams []string
	for range 12 {
		x, y := 20*random.Float64(), 10*random.Float64()
		streams = append(streams, "LINESTRING"+ringKM(x, y, x+random.NormFloat64(), y+random.NormFloat64(), x+3*random.NormFloat64(), y)+";")
	}
	v.shapes("streams.csv", streams...)
	v.Add(closing("parks", "parks.csv", "") + closing("banks", "streams.csv", "buffer_m = 80"))
}

// PostGIS shares no code with the overlay.
func TestClosedTonnesEqualAnExactIntersection(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	random := rand.New(rand.NewPCG(13, 1))
	stands := valued(blobs(random, 60, 1), func() float64 { return float64(100 + random.IntN(900)) })
	v.shapes("stands.csv", stands...)
	v.Edit(valleyForest, "path = 'stands.csv'\nfield = 'value'\nunit = 't/yr'"+inUTM)
	v.addRandomConstraints(random)
	v.load()
	testdb.Exec(v, v.Pool, `create table stands as
		select ST_MakeValid(ST_GeomFromText(split_part(stand, ';', 1), 32718), 'method=structure') as geom, split_part(stand, ';', 2)::float8 as tonnes
		from unnest($1::text[]) as stand`, stands)
	under := func(land string) float64 {
		return testdb.Value[float64](v, v.Pool, `select sum(tonnes * ST_Area(ST_Intersection(geom, land)) / ST_Area(geom))
			from stands, (select ST_Union(geom) as land from valley.constraints where `+land+`) as closed`)
	}
	const line = "select tonnes_per_year from valley.load_balance where item = "
	v.WantNumber(under("name = 'parks'"), line+"'in parks'")
	v.WantNumber(under("true")-under("name = 'parks'"), line+"'in banks'")
	v.WantText("(0)", `with closed as materialized (select ST_Union(geom) as land from valley.constraints),
		open as materialized (select ST_Difference(geom, land) as geom, tonnes / ST_Area(geom) as density from stands, closed)
		select count(*) from valley.cells c where abs(harvestable_tonnes_per_year
			- (select coalesce(sum(density * ST_Area(ST_Intersection(c.geom, o.geom))), 0) from open o where c.geom && o.geom)) > 1e-5`)
}

// A load fails unless its balance adds up, so these check that too.
func TestHarvestableTonnesDoNotDependOnTheGrid(t *testing.T) {
	testdb.SkipIfShort(t)
	const types = "[layers.biomass_type]\npath = 'types.asc'" + inUTM
	for name, fuel := range map[string]string{
		"polygons": "[layers.biomass]\npath = 'stands.csv'\nfield = 'value'\nunit = 't/yr'" + inUTM + types + pineAndOak,
		"spread":   "[layers.biomass]\npath = 'stands.csv'\nfield = 'value'\nunit = 't/yr'\nspread = 'types'" + inUTM + types + withPineYield(3),
		"degrees":  "[layers.biomass]\npath = 'degrees.asc'\nunit = 't/ha/yr'\ncrs = 'EPSG:4326'\n" + types + pineAndOak,
		"yields":   types + withPineYield(3),
	} {
		t.Run(name, func(t *testing.T) {
			v := newValley(t)
			random := rand.New(rand.NewPCG(13, uint64(len(name))))
			v.shapes("stands.csv", valued(blobs(random, 30, 1), func() float64 { return float64(100 + random.IntN(900)) })...)
			v.pixels("types.asc", 250, func(_, _ float64) float64 { return float64(random.IntN(3)) })
			v.pixels("dem.asc", 200, func(_, _ float64) float64 { return 300 * random.Float64() })
			degrees := "ncols 40\nnrows 20\nxllcorner -72.65\nyllcorner -38.81\ncellsize 0.003\n"
			for range 40 * 20 {
				degrees += fmt.Sprint(random.IntN(4), " ")
			}
			v.Write("degrees.asc", degrees)
			v.Edit("[layers.biomass]\n"+valleyForest, fuel)
			v.addRandomConstraints(random)
			v.addRoads([4]float64{0, 4.1, 20, 5.83}, [4]float64{7, 2, 9, 8})
			v.Add("[layers.elevation]\npath = 'dem.asc'" + inUTM + strings.Replace(forwarderAndCable, "= 17", "= 17\nmax_road_km = 2", 1))
			v.load()
			const totals = `select array[sum(tonnes), sum(tonnes * heat_gj_per_t), sum(tonnes * collection_per_t)]
				from (select harvestable_tonnes_per_year as tonnes, * from valley.cells) as cells`
			want := testdb.Value[[]float64](v, v.Pool, totals)

			grid := "cell_size_m = 1000\nbounds = [700000, 5700000, 720000, 5710000]"
			for _, sizeM := range []int{370, 4300} {
				moved := fmt.Sprintf("cell_size_m = %d\nbounds = [%d, 5699000, 721000, %d]", sizeM, 700_000-random.IntN(999), 5_710_000+random.IntN(999))
				v.Edit(grid, moved)
				v.load()
				got := testdb.Value[[]float64](v, v.Pool, totals)
				// Wood on no listed type is like the rest of its cell, so its heat value does depend on the cell.
				if name == "polygons" || name == "degrees" {
					got[1] = want[1]
				}
				for i := range want {
					if grid = moved; !(math.Abs(got[i]/want[i]-1) < 1e-4) {
						t.Errorf("%s: got %v, want %v", moved, got, want)
					}
				}
			}
		})
	}
}
