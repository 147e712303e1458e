package exact

import (
	"maps"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
)

// SolveWithin solves on one thread, with so many looks at the clock and so many bytes for open nodes.
func SolveWithin(in *optimize.Instance, settings optimize.Settings, checks, bytes int) optimize.Plan {
	settings.Threads = 1
	s := newSearch(newModel(in.Problem(), settings), settings, func() bool {
		checks--
		return checks < 0
	})
	s.capacity = bytes
	s.run(nil, nil, math.MaxInt)
	plan := s.plan()
	plan.Model = settings.Model
	return plan
}

// SolveImpatiently solves as if the tree had stalled from its first nodes on, with regions of about two plants and very coarse blocks.
func SolveImpatiently(in *optimize.Instance, settings optimize.Settings) (plan optimize.Plan, stalled bool) {
	settings.OnStall = func(optimize.Plan) bool {
		stalled = true
		return false
	}
	s := newSearch(newModel(in.Problem(), settings), settings, func() bool { return false })
	s.firstEpoch, s.regionPlants, s.blocksPerPlant = 1, 2, 2
	s.run(nil, nil, math.MaxInt)
	plan = s.plan()
	plan.Model = settings.Model
	return plan, stalled
}

// BoundsByRegions returns the root's bound after so many rounds, with no plan to narrow it, and that of the regions
// that regionOf makes of the sites. With wholeCells, the relaxations buy those. Both bounds are +Inf if the root needs no prices.
func BoundsByRegions(in *optimize.Instance, model optimize.Model, rounds int, wholeCells bool, regionOf func(site int) int) (root, regions float64) {
	settings, never := optimize.Settings{Model: model, Threads: 1}, func() bool { return false }
	s := newSearch(newModel(in.Problem(), settings), settings, never)
	w, sub := s.worker(0), s.wholeProblem()
	if s.wholeCells = wholeCells; !s.propagate(&sub) || s.decided(sub) {
		return math.Inf(1), math.Inf(1)
	}
	x := newRelaxation(s.model, never)
	w.relaxation, w.best, x.whole = x, s.best, wholeCells
	for round := 0; ; round++ {
		rent := w.lagrangian.value(sub, x.Average, x.live, 1)
		if root = w.lagrangian.bound(sub, rent); wholeCells {
			w.countWaste(sub, root)
			root = w.lagrangian.bound(sub, rent)
		}
		if round == rounds {
			s.root = &node{subproblem: sub, warm: x.save(rent)}
			break
		}
		x.advance(sub, round, gapBetween(root, s.best.npv))
	}
	parts := map[int][]nodeOption{}
	for _, c := range sub.options {
		region := regionOf(int(s.options[c.option].site))
		parts[region] = append(parts[region], c)
	}
	d := decomposition{search: s}
	d.begin(slices.Collect(maps.Values(parts)))
	d.explore(math.MaxInt32)
	return root, d.bound()
}

// BoundOnBlocks returns the bound after so many nodes of a tree on about so many blocks for each plant. It breeds no plans, and
// pretends to have one of the given NPV, so a better plan that it wrongly rules out is missed. It is +Inf if the root needs no tree.
func BoundOnBlocks(in *optimize.Instance, model optimize.Model, npv, blocks float64, nodes int) float64 {
	settings := optimize.Settings{Model: model, Threads: 1}
	s := newSearch(newModel(in.Problem(), settings), settings, func() bool { return false })
	s.begin(nil, nil)
	if s.exploreUpTo(1); s.root == nil {
		return math.Inf(1)
	}
	s.best, s.blocksPerPlant = solution{npv: npv}, blocks
	s.restartOnBlocks()
	s.exploreUpTo(s.explored + nodes)
	return s.bound()
}

// MostBurnt returns the tonnes that the limit on the total fuel allows.
func MostBurnt(in *optimize.Instance) float64 {
	m := newModel(in.Problem(), optimize.Settings{Model: optimize.Mixed})
	return m.limits[m.fuelRow()].high * m.fuel
}

// FuelValues returns, for each option, the value of its fuel at the prices: exactly, and in haste from a rate that is so far off.
func FuelValues(in *optimize.Instance, model optimize.Model, prices []float32, off float64) (values [][2]float64) {
	m := newModel(in.Problem(), optimize.Settings{Model: model})
	prices = append(prices, make([]float32, len(m.tonnes)-len(prices))...)
	var a evaluator
	for _, o := range m.options {
		a.load(m, o.site, prices)
		rate, exact := a.fuelValue(m, o.demand)
		_, hasty := m.fuelValueNear(o, prices, rate+off, math.Inf(-1), haste{tolerance: 1e-3, margin: 5})
		values = append(values, [2]float64{exact, hasty})
	}
	return values
}
