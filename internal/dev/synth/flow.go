package synth

import (
	"math"

	"github.com/fuelshed/fuelshed/optimize"
)

// arc is one direction of an edge. The other direction has the index with the last bit flipped.
type arc struct {
	from, to       int
	capacity, gain float64
}

// bestFlow solves the mixed model's supply as a textbook flow, by successive best paths.
// It returns -Inf if the demands cannot be met.
func bestFlow(p optimize.Problem, plants []optimize.Choice) float64 {
	const source, sink, firstCell = 0, 1, 2
	firstPlant := firstCell + len(p.Cells.Biomass)
	var arcs []arc
	connect := func(from, to int, capacity, gain float64) {
		arcs = append(arcs, arc{from, to, capacity, gain}, arc{to, from, 0, -gain})
	}
	for j, biomass := range p.Cells.Biomass {
		connect(source, firstCell+j, biomass, 0)
	}
	demand := 0.0
	for n, plant := range plants {
		site := p.Sites[plant.Site]
		for m, j := range site.Cells {
			connect(firstCell+int(j), firstPlant+n, math.Inf(1), site.Gain[m])
		}
		connect(firstPlant+n, sink, p.Types[plant.Type].Demand, 0)
		demand += p.Types[plant.Type].Demand
	}

	gained := 0.0
	for unmet := demand; unmet > demand*rounding; {
		lastArc, gain := bestPaths(arcs, firstPlant+len(plants), source)
		if math.IsInf(gain[sink], -1) {
			return math.Inf(-1)
		}
		sent := unmet
		for node := sink; node != source; node = arcs[lastArc[node]].from {
			sent = min(sent, arcs[lastArc[node]].capacity)
		}
		for node := sink; node != source; node = arcs[lastArc[node]].from {
			arcs[lastArc[node]].capacity -= sent
			arcs[lastArc[node]^1].capacity += sent
		}
		unmet -= sent
		gained += sent * gain[sink]
	}
	return gained
}

// bestPaths is the Bellman-Ford algorithm over the arcs with room left.
func bestPaths(arcs []arc, nodes, source int) (lastArc []int, gain []float64) {
	const noise = 1e-9
	lastArc, gain = make([]int, nodes), make([]float64, nodes)
	for node := range gain {
		gain[node] = math.Inf(-1)
	}
	gain[source] = 0
	for improved := true; improved; {
		improved = false
		for n, a := range arcs {
			if a.capacity > 0 && gain[a.from]+a.gain > gain[a.to]+noise {
				gain[a.to], lastArc[a.to], improved = gain[a.from]+a.gain, n, true
			}
		}
	}
	return lastArc, gain
}
