package pipeline_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
	"github.com/fuelshed/fuelshed/internal/model/study"
	"github.com/fuelshed/fuelshed/optimize"
)

// A river runs from south to north at 10 km, with a road on each bank and one bridge, at 9 km north.
// The forest is on the west bank. "Across" faces it over the water, and "Upstream" shares its bank.
func TestTrucksGoRoundByTheBridge(t *testing.T) {
	testdb.SkipIfShort(t)
	v := newValley(t)
	v.Forest(func(east, north int) float64 { return map[[2]int]float64{{8, 1}: 10_000}[[2]int{east, north}] })
	v.Write("sites.csv", "name,x,y\nAcross,"+testplace.Point(11.5, 1.5, ",")+"\nUpstream,"+testplace.Point(8.5, 7.5, ",")+"\n")
	// The bridge overshoots one road and stops 40 m short of the other, and a track in the east joins nothing.
	v.addRoads([4]float64{9, 0, 9, 10}, [4]float64{11, 0, 11, 10}, [4]float64{8.9, 9, 10.96, 9}, [4]float64{19, 0, 19, 2})
	v.Edit("radius_km = 8", "radius_km = 20")
	const haul = "select site, round(haul_km::numeric, 3) from valley.supply_cells"

	v.run(pipeline.Options{})
	v.WantText("(Across,3.000)", haul)

	v.Edit("radius_km = 20", "radius_km = 20\ndistance = 'road'")
	v.run(pipeline.Options{})
	v.WantText("(Upstream,7.000)", haul) // 0.5 to the road, 6 along it, 0.5 to the plant
	v.WantNumber(10*(750_000-10_000*27)-3_000_000, "select npv from valley.plants")
	v.WantNumber(0.5+7.5+2+7.5+0.5, "select haul_km[1]::float8 from valley.reach_sets where site = 'Across'")
	v.WantText("(Across,1,1) (Upstream,1,1)", "select site, reach_cells, contested_cells from valley.candidates order by site")
	v.WantNumber(2, "select length_km from valley.disconnected_roads")

	v.Edit("radius_km = 20", "radius_km = 17")
	v.run(pipeline.Options{})
	v.WantText("(Across,0,0) (Upstream,1,0)", "select site, reach_cells, contested_cells from valley.candidates order by site")
}

// bestBy tries every plan of at most two plants that a rule allows, whatever rules the instance has.
func bestBy(in *optimize.Instance, allowed func([]optimize.Choice) bool) float64 {
	plans := [][]optimize.Choice{nil}
	for site := range in.Problem().Sites {
		for _, plan := range plans {
			for kind := range 2 {
				if len(plan) < 2 {
					plans = append(plans, append(slices.Clone(plan), optimize.Choice{Site: site, Type: kind}))
				}
			}
		}
	}
	best := math.Inf(-1)
	for _, plan := range plans {
		if allowed(plan) {
			best = max(best, synth.BruteForceSupply(in, optimize.Mixed, plan))
		}
	}
	return best
}

func TestInvestorsTermsAndRunnersUpAgreeWithBruteForce(t *testing.T) {
	testdb.SkipIfShort(t)
	for seed := range uint64(4) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			v := newValley(t)
			random := rand.New(rand.NewPCG(seed, 4))
			v.Forest(func(east, north int) float64 {
				if east%4 != 1 || north%5 != 2 {
					return 0
				}
				return 3000 + 9000*random.Float64()
			})
			places, sites := map[string][2]float64{}, "name,x,y\n"
			for i := range 7 {
				name := fmt.Sprint("s", i)
				places[name] = [2]float64{float64(1 + 3*i), float64(1 + random.IntN(9))}
				sites += name + "," + testplace.Point(places[name][0], places[name][1], ",") + "\n"
			}
			v.Write("sites.csv", sites)
			v.Edit("[optimize]", "[optimize]\nbudget = 11e6\nrequire = ['s1']\nforbid = ['s4']\nalternatives = 2\nalternative_distance_km = 4")
			outcome := v.run(pipeline.Options{})

			p := outcome.Instance.Problem()
			has := func(plan []optimize.Choice, test func(name string) bool) bool {
				return slices.ContainsFunc(plan, func(c optimize.Choice) bool { return test(p.Sites[c.Site].Name) })
			}
			affordable := func(plan []optimize.Choice) bool { return len(plan) < 2 || plan[0].Type+plan[1].Type < 2 }
			onTerms := func(plan []optimize.Choice) bool {
				return affordable(plan) && has(plan, func(n string) bool { return n == "s1" }) && !has(plan, func(n string) bool { return n == "s4" })
			}
			v.WantNumber(bestBy(outcome.Instance, onTerms), "select npv from fuelshed.runs")
			v.WantNumber(bestBy(outcome.Instance, affordable), "select unrestricted_npv from fuelshed.runs")

			earlier := outcome.Plants
			for number := 1; number <= 2; number++ {
				want := bestBy(outcome.Instance, func(plan []optimize.Choice) bool {
					return onTerms(plan) && has(plan, func(name string) bool {
						return !slices.ContainsFunc(earlier, func(old study.Plant) bool {
							return math.Hypot(places[name][0]-places[old.Site][0], places[name][1]-places[old.Site][1]) < 4
						})
					})
				})
				if math.IsInf(want, -1) {
					v.WantNumber(float64(number-1), "select count(*) from fuelshed.run_alternatives")
					break
				}
				v.WantNumber(want, fmt.Sprint("select sum(npv) from valley.alternative_plants where alternative = ", number))
				earlier = slices.Concat(earlier, outcome.Alternatives[number-1].Plants)
			}
		})
	}
}

func TestNamedSitesMustExist(t *testing.T) {
	v := newValley(t)
	v.Write("sites.csv", "name,x,y\nVilcún,"+testplace.Point(5, 5, ",")+"\nSea,"+testplace.Point(-1, 5, ",")+"\n")
	v.Edit("[optimize]", "[optimize]\nrequire = ['Vilcun']")
	_, err := v.try(pipeline.Options{})
	v.wantError(err, problem.IsInput(err), "optimize.require", `"Vilcún"`)

	v.Edit("'Vilcun'", "'Sea'")
	_, err = v.try(pipeline.Options{})
	v.wantError(err, isInfeasible(err), "Sea", "outside the grid")
}
